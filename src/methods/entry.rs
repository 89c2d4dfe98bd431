//! What the catalogue says about a method. Code outside `methods/` asks these questions and never compares names.

use super::merits::{Cost, Fill, Merits};
use super::method::{Built, Setup};
use crate::search::Domain;
use crate::spec::{Entry, Param, Settings, Spec, Value};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Factorises at set-up and finishes in one iteration.
    Direct,
    /// Repeats one linear map, so it has an iteration matrix.
    Stationary,
    Krylov,
    /// Stands for other methods, which the driver tries in turn.
    Automatic,
    /// Runs in another program, which reports its residuals.
    External,
}

/// How much of the unknowns' numbering a method's iterates depend on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Numbering {
    /// At most on which of two coupled unknowns comes first. The driver may then renumber for speed.
    Precedence,
    /// On the numbers themselves, as bands, blocks and grid lines do.
    Positions,
}

/// The M of x += M⁻¹(b − Ax), for the splittings that theory says something about.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Splitting {
    /// M = D/ω
    Jacobi,
    /// M = D/ω + L, which is Gauss-Seidel at ω = 1.
    Sor,
    /// An SOR sweep forward, then one backward.
    Ssor,
    /// SOR with the unknowns taken a colour at a time.
    RedBlack,
    /// SOR on whole grid lines.
    Line,
    /// A line sweep along each axis.
    Adi,
}

/// The parameter that a sweep varies.
#[derive(Debug, Clone, Copy)]
pub struct RelaxationParam {
    pub param: Param,
    pub kind: Domain,
}

/// How a method is worked by hand.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Working {
    /// Elimination below the pivots, by the method's pivot rule.
    Gauss,
    /// The same above the pivots too.
    GaussJordan,
    /// Elimination on A alone, for PA = LU.
    Lu,
    /// LU an entry at a time, with ones on the diagonal of L.
    Doolittle,
    /// The same with ones on the diagonal of U.
    Crout,
    Cholesky,
    Ldl,
    Cramer,
    Tdma,
    /// Elimination that never swaps rows.
    Pdma,
    /// Each equation solved in turn for its own unknown, as the method's splitting says.
    PointSweep,
    /// The equations of a grid line or a block solved together, one group after another.
    GroupSweep,
    SteepestDescent,
    ConjugateGradient,
}

#[derive(Debug)]
pub struct MethodDetails {
    pub family: Family,
    pub build: fn(&mut Setup) -> Built,
    /// Whether it is meant only for symmetric definite matrices.
    pub needs_definite: bool,
    /// Whether x is the best in the Krylov space of a symmetric A, so that eigenvalues set the pace.
    is_lanczos: bool,
    pub(super) numbering: Numbering,
    pub relaxation: Option<RelaxationParam>,
    pub splitting: Option<Splitting>,
    pub working: Option<Working>,
    /// Whether these settings make a stationary method's step differ from one iteration to the next.
    step_varies: fn(&Settings) -> bool,
    pub merits: Merits,
}

pub type MethodEntry = Entry<MethodDetails>;
pub type MethodSpec = Spec<MethodDetails>;

impl MethodEntry {
    /// An entry that claims nothing beyond its family, which is always safe. The methods below add to it.
    pub const fn new(
        name: &'static str,
        family: Family,
        build: fn(&mut Setup) -> Built,
        about: &'static str,
    ) -> Self {
        let details = MethodDetails {
            family,
            build,
            needs_definite: false,
            is_lanczos: false,
            numbering: Numbering::Positions,
            relaxation: None,
            splitting: None,
            working: None,
            step_varies: |_| false,
            merits: Merits::costing(match family {
                Family::Direct => Cost::Factors(Fill::Dense),
                Family::Krylov => Cost::Krylov {
                    products: 1.0,
                    vectors: 0.0,
                },
                _ => Cost::Passes {
                    set_up: 10.0,
                    step: 1.0,
                },
            }),
        };
        Self {
            name,
            about,
            params: &[],
            details,
        }
    }

    pub const fn params(mut self, params: &'static [Param]) -> Self {
        self.params = params;
        self
    }

    pub const fn needs_definite(mut self) -> Self {
        self.details.needs_definite = true;
        self
    }

    pub const fn lanczos(mut self) -> Self {
        self.details.is_lanczos = true;
        self
    }

    pub const fn numbering(mut self, numbering: Numbering) -> Self {
        self.details.numbering = numbering;
        self
    }

    /// Lets a sweep vary `param`, which must be among the entry's parameters.
    pub const fn relaxation(mut self, param: Param, kind: Domain) -> Self {
        self.details.relaxation = Some(RelaxationParam { param, kind });
        self
    }

    pub const fn splitting(mut self, splitting: Splitting) -> Self {
        self.details.splitting = Some(splitting);
        self
    }

    pub const fn working(mut self, working: Working) -> Self {
        self.details.working = Some(working);
        self
    }

    pub const fn step_varies_if(mut self, test: fn(&Settings) -> bool) -> Self {
        self.details.step_varies = test;
        self
    }

    pub const fn merits(mut self, merits: Merits) -> Self {
        self.details.merits = merits;
        self
    }
}

impl MethodSpec {
    pub fn family(&self) -> Family {
        self.entry.details.family
    }

    pub fn merits(&self) -> &'static Merits {
        &self.entry.details.merits
    }

    pub fn needs_definite(&self) -> bool {
        self.entry.details.needs_definite
    }

    pub fn is_lanczos(&self) -> bool {
        self.entry.details.is_lanczos
    }

    pub fn splitting(&self) -> Option<Splitting> {
        self.entry.details.splitting
    }

    pub fn working(&self) -> Option<Working> {
        self.entry.details.working
    }

    /// Whether every iteration multiplies the error by the same matrix G.
    pub fn has_iteration_matrix(&self) -> bool {
        self.family() == Family::Stationary && !(self.entry.details.step_varies)(self)
    }

    pub fn relaxation(&self) -> Option<RelaxationParam> {
        self.entry.details.relaxation
    }

    /// Returns ω or ρ, or `None` if the method has neither or works it out during set-up.
    pub fn relaxation_value(&self) -> Option<f64> {
        match self.value(&self.relaxation()?.param)? {
            Value::Real(number) => Some(number),
            Value::Count(_) | Value::Word(_) => None,
        }
    }
}
