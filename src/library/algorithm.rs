//! A method with its parameters and its preconditioner, as a value.

use std::fmt;
use std::str::FromStr;

use super::adapter::{self, Factory};
use super::{BoxError, Matrix, Method, Preconditioner};
use crate::error::{Error, bail};
use crate::methods::precond::PRECOND;
use crate::methods::{MethodSpec, Setup};

/// A way to solve any system: a built-in method, a method of your own, or a built-in one with your preconditioner.
///
/// A built-in one is parsed from its name on the command line: `"sor:omega=1.5".parse()`. It displays as that text.
///
/// Your own displays under the name that you give it, followed by `(yours)` if a built-in one has that name too.
/// It is equal only to its clones.
#[derive(Clone, PartialEq)]
pub struct Algorithm {
    pub(super) spec: MethodSpec,
}

impl Algorithm {
    /// Makes an algorithm of your own [`Method`].
    ///
    /// `set_up` is called for each run, perhaps on several threads at once, and must take all it needs from the
    /// matrix that it is given: the dashboard and the search for a remedy try other systems too. If it returns an
    /// error, the run is [`NotApplicable`](crate::Status::NotApplicable).
    pub fn iterative<M: Method + 'static>(
        name: &str,
        set_up: impl Fn(&Matrix) -> Result<M, BoxError> + Send + Sync + 'static,
    ) -> Self {
        Self::custom(name, false, Box::new(move |a| Ok(Box::new(set_up(a)?))))
    }

    /// Does the same for a method whose every step is x += M⁻¹(b − Ax) with one M, as Jacobi's is.
    ///
    /// Such a method has a spectral radius, from which the dashboard predicts its iterations. The claim is tested
    /// on random vectors before it is relied on.
    pub fn stationary<M: Method + 'static>(
        name: &str,
        set_up: impl Fn(&Matrix) -> Result<M, BoxError> + Send + Sync + 'static,
    ) -> Self {
        Self::custom(name, true, Box::new(move |a| Ok(Box::new(set_up(a)?))))
    }

    fn custom(name: &str, is_stationary: bool, factory: Box<Factory<dyn Method>>) -> Self {
        let builder = Box::new(move |setup: &Setup| adapter::method(&factory, setup));
        Self {
            spec: MethodSpec::custom(name, is_stationary, builder),
        }
    }

    /// Gives a built-in Krylov method, such as `"cg"` or `"gmres:restart=50"`, your own [`Preconditioner`].
    /// `set_up` is called as for [`Self::iterative`].
    ///
    /// # Errors
    /// If the method is unknown, takes no preconditioner, or names one already.
    pub fn preconditioned<P: Preconditioner + 'static>(
        method: &str,
        name: &str,
        set_up: impl Fn(&Matrix) -> Result<P, BoxError> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        Self::with_factory(method, name, Box::new(move |a| Ok(Box::new(set_up(a)?))))
    }

    fn with_factory(
        method: &str,
        name: &str,
        factory: Box<Factory<dyn Preconditioner>>,
    ) -> Result<Self, Error> {
        let plain = MethodSpec::parse(method)?;
        if plain.is_set(&PRECOND.param) {
            bail!(Parameter, "{plain} names a preconditioner already");
        }
        let builder = Box::new(move |setup: &Setup| adapter::preconditioner(&factory, setup));
        match plain.with_custom_preconditioner(name, builder) {
            Some(spec) => Ok(Self { spec }),
            None => bail!(
                NotApplicable,
                "{plain} takes no preconditioner; a Krylov method such as cg or gmres does"
            ),
        }
    }
}

impl FromStr for Algorithm {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        MethodSpec::parse(text).map(|spec| Self { spec })
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.spec.to_string())
    }
}

impl fmt::Debug for Algorithm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Algorithm")
            .field(&self.to_string())
            .finish()
    }
}
