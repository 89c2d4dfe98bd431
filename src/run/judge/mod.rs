//! The one judge of a final x, whichever method gave it and whatever was done to the system on the way.
//!
//! The error of x solves A·δ = b − Ax. The judge forms that residual from the user's own A and b in extra precision,
//! solves for δ, and compares it with x one field at a time, so that units do not matter.

mod audit;
mod by_factors;
mod by_iteration;
mod case;
mod corrector;
mod finding;
mod sizes;

use std::sync::{Arc, OnceLock};

pub use audit::{Audit, limit_of_doubt};
pub use corrector::{Corrector, Paused};
pub use finding::{Aim, Finding};

use self::audit::FieldError;
use self::case::Case;
use super::problem::Problem;
use super::restatement::Restatement;
use crate::factor::affordable::factorise_within;
use crate::factor::factors::Factorised;
use crate::linalg::cache::Cached;
use crate::linalg::{Cancel, Cancelled, Matrix, parallel, vector};
use crate::methods::direct::factorise::solving_by;
use crate::methods::{Family, Method, MethodSpec, Notes};
use crate::size;
use crate::status::Status;
use crate::structure::fields::Fields;
use crate::structure::null_space::{NullSpace, small};

/// Factors that are made without need may take this many operations, which is some tenths of a second.
const QUICK_OPERATIONS: f64 = 6e9;
/// When nothing else can tell, factors may take this many, which is some seconds.
const MOST_OPERATIONS: f64 = 3e11;
/// A method that is called in for the correction gets at most this many iterations for one solve.
const MOST_ITERATIONS: u64 = 1000;

/// Lists the methods that suit a problem, the cheapest first, for when the judge has to call one in.
pub type Solvers = fn(&Problem) -> Vec<MethodSpec>;

/// Factors that the judge has made to check an iteration.
#[derive(Clone)]
struct OwnFactors(Arc<Factorised>);
impl Cached for OwnFactors {}

pub struct Judge {
    /// The system that the user gave.
    problem: Problem,
    fields: Arc<OnceLock<Fields>>,
    solvers: Solvers,
    cancel: Cancel,
}

impl Judge {
    pub fn new(problem: Problem, solvers: Solvers, cancel: &Cancel) -> Self {
        Self {
            problem,
            fields: Arc::default(),
            solvers,
            cancel: cancel.clone(),
        }
    }

    /// Has a spare thread, if there is one, find the fields while the run goes on.
    pub fn prepare(&self) {
        if parallel::is_worth_threads(self.problem.a.nnz()) {
            let (problem, fields) = (self.problem.clone(), self.fields.clone());
            // If no thread can be started, `examine` finds them itself.
            let _ = std::thread::Builder::new().spawn(move || {
                fields.get_or_init(|| Fields::of(&problem.a, problem.nodes()));
            });
        }
    }

    /// Finds the error of `x`. `own` is the method that gave it, if that is at hand.
    pub fn examine(
        &self,
        x: &[f64],
        own: Option<Corrector>,
        aim: Aim,
    ) -> Result<Finding, Cancelled> {
        let Problem { a, b, .. } = &self.problem;
        if b.iter().all(|&value| value == 0.0) || !vector::all_finite(x) {
            return Ok(Audit::Unknown.into());
        }
        let fields = self
            .fields
            .get_or_init(|| Fields::of(a, self.problem.nodes()));
        let case = Case {
            problem: &self.problem,
            fields,
            x,
            residual: a.accurate_residual(b, x),
        };
        let mut at_least = FieldError::default();
        let found = self.first_finding(&case, own, aim, &mut at_least)?;
        // Work that was cut short has shown nothing.
        if found.is_none() {
            self.cancel.check()?;
        }
        Ok(found.unwrap_or(Audit::CannotTell(at_least).into()))
    }

    /// Tries the ways to solve for the correction, from the cheapest sure one on. Those that fail raise `at_least`.
    fn first_finding(
        &self,
        case: &Case,
        mut own: Option<Corrector>,
        aim: Aim,
        at_least: &mut FieldError,
    ) -> Result<Option<Finding>, Cancelled> {
        let a = &self.problem.a;
        if let Some(mut factors) = own.take_if(|own| own.family == Family::Direct)
            && let Some(finding) = by_factors::find(case, &mut factors)
        {
            return Ok(Some(finding));
        }
        let is_medium = size::is_medium(a.n(), a.nnz());
        let knows_null_space = own.as_ref().is_some_and(|own| own.null_space.is_some());
        // Only factors show what the digits left out of an input can do.
        if ((is_medium && aim.may_factorise) || self.problem.roundings.is_some())
            && !knows_null_space
            && let Some(finding) = self.by_new_factors(case, QUICK_OPERATIONS)?
        {
            return Ok(Some(finding));
        }
        let mut iterate = |mut corrector: Corrector| {
            if case.fields.may_float() && corrector.null_space.is_none() {
                corrector.null_space = NullSpace::of_pure_neumann(corrector.a, &self.cancel)?;
            }
            let found = by_iteration::find(case, &mut corrector, aim, &self.cancel)?;
            if let Err(seen) = found
                && seen.size > at_least.size
            {
                *at_least = seen;
            }
            Ok(found.ok())
        };
        if let Some(own) = own
            && let Some(finding) = iterate(own)?
        {
            return Ok(Some(finding));
        }
        // Such a caller has other methods of its own to turn to.
        if aim.will_correct {
            return Ok(None);
        }
        let mut has_factorised = false;
        for spec in (self.solvers)(&self.problem) {
            let family = spec.family();
            let finding = if family != Family::Direct {
                match self
                    .problem
                    .build(&spec, &self.cancel, &mut Notes::default())
                {
                    Ok(mut method) => iterate(Corrector {
                        iteration_limit: MOST_ITERATIONS,
                        ..called_in(a, method.as_mut(), family)
                    })?,
                    Err(_) => None,
                }
            } else if !std::mem::replace(&mut has_factorised, true) {
                self.by_new_factors(case, MOST_OPERATIONS)?
            } else {
                None
            };
            if finding.is_some() {
                return Ok(finding);
            }
        }
        Ok(None)
    }

    /// Returns `None` if factors would take more than `operations`, or prove unstable.
    fn by_new_factors(&self, case: &Case, operations: f64) -> Result<Option<Finding>, Cancelled> {
        let a = &self.problem.a;
        // Rounding may leave the factors of a singular matrix just short of being refused.
        if NullSpace::of_constants(a).is_none() {
            let factorise = || factorise_within(a, operations, &self.cancel).map(Arc::new);
            match a.cache.try_get_or(|| factorise().map(OwnFactors)) {
                Ok(OwnFactors(factors)) => return Ok(with_factors(case, a, factors, None)),
                Err(halt) if halt.status == Status::Singular => {}
                Err(_) => return Ok(None),
            }
        }
        let Some(null_space) = NullSpace::of_pure_neumann(a, &self.cancel)? else {
            let exactly = small::examine(a, &self.problem.b).filter(|found| found.is_exact);
            let audit = match exactly.and_then(|found| found.solutions) {
                Some(small::Solutions::Many) => Audit::OneOfMany,
                _ => Audit::Singular,
            };
            return Ok(Some(audit.into()));
        };
        let pinned = null_space.pinned(a);
        let Ok(factors) = factorise_within(&pinned, operations, &self.cancel) else {
            return Ok(None);
        };
        Ok(with_factors(
            case,
            &pinned,
            Arc::new(factors),
            Some(null_space),
        ))
    }
}

fn with_factors(
    case: &Case,
    a: &Matrix,
    factors: Arc<Factorised>,
    null_space: Option<Arc<NullSpace>>,
) -> Option<Finding> {
    let mut method = solving_by(factors);
    let mut corrector = Corrector {
        null_space,
        ..called_in(a, method.as_mut(), Family::Direct)
    };
    by_factors::find(case, &mut corrector)
}

/// A method that was set up on the user's own system for the judge's sake.
fn called_in<'a>(a: &'a Matrix, method: &'a mut dyn Method, family: Family) -> Corrector<'a> {
    Corrector {
        a,
        method,
        family,
        restatement: Restatement::default(),
        null_space: None,
        iteration_limit: 1,
        run: None,
    }
}
