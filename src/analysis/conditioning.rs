//! Definiteness, singularity and condition numbers, by whichever route suits the matrix.

use super::condition_numbers::MAX_SIX_DIGIT_KAPPA;
use super::definiteness::{self, Signs};
use super::facts::Facts;
use super::inverse::IterativeInverse;
use super::properties::{ConditionNumbers, Conditioning, Definiteness};
use crate::factor::factors::Factorised;
use crate::factor::refusals::refuse_singular;
use crate::factor::{cholesky, lu};
use crate::linalg::cache::Cached;
use crate::linalg::eigen::Certainty;
use crate::linalg::{Cancel, Cancelled, Matrix};
use crate::run::Problem;
use crate::select::candidates;
use crate::select::cost::{self, SECOND};
use crate::size;
use crate::status::{Halt, Status};
use crate::structure::null_space::small;
use crate::text::significant;

/// From this κ₂ on, three or more digits of the data can be lost.
const ILL_CONDITIONED: f64 = 1e3;
/// Factors that take this much work are made to settle definiteness.
const WORK_FOR_SIGNS: f64 = SECOND;
/// An estimate of κ takes dozens of solves, so for that factors may take this much.
const WORK_FOR_KAPPA: f64 = 4.0 * SECOND;
/// This many Krylov methods are tried as a stand-in for A⁻¹.
const ITERATIVE_ATTEMPTS: usize = 2;

/// The class that κ₂ puts a matrix in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ConditionClass {
    WellConditioned,
    IllConditioned,
    Singular,
}

impl ConditionClass {
    pub fn name(self) -> &'static str {
        match self {
            Self::WellConditioned => "well-conditioned",
            Self::IllConditioned => "ill-conditioned",
            Self::Singular => "singular",
        }
    }
}

impl Cached for Conditioning {}

impl Conditioning {
    pub const UNKNOWN: Self = Self {
        definiteness: None,
        definiteness_is_estimated: false,
        singular: None,
        singular_is_estimated: false,
        kappa: ConditionNumbers::UNKNOWN,
        certainty: Certainty::Unsettled,
    };

    /// Returns what is known of a matrix once a null vector has been found.
    pub fn of_singular() -> Self {
        Self::UNKNOWN.singular_to_working_precision()
    }

    /// Returns the definiteness, which comes before the condition numbers and costs less.
    pub fn signs_of(problem: &Problem, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        let a = &problem.a;
        if let Some(known) = a.cache.get() {
            return Ok(known);
        }
        let may_factorise = cost::are_factors_within(WORK_FOR_SIGNS, &problem.profile(), cancel);
        let signs = definiteness::examine(a, facts, may_factorise, cancel)?;
        Ok(Self {
            definiteness: signs.definiteness(),
            definiteness_is_estimated: matches!(signs, Signs::Estimated(_)),
            singular: facts.dominance_suffices().then_some(false),
            ..Self::UNKNOWN
        })
    }

    /// Adds singularity and the condition numbers to what `signs_of` found.
    pub fn completed(
        self,
        problem: &Problem,
        facts: &Facts,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        problem
            .a
            .cache
            .try_get_or(|| self.compute(problem, facts, cancel))
    }

    fn compute(self, problem: &Problem, facts: &Facts, cancel: &Cancel) -> Result<Self, Cancelled> {
        let a = &problem.a;
        let mut found = self;
        if is_exactly_singular(a, facts) {
            return Ok(found.exactly_singular());
        }
        if found.is_singular() || found.is_semidefinite() {
            return Ok(found.singular_to_working_precision());
        }
        if cost::are_factors_within(WORK_FOR_KAPPA, &problem.profile(), cancel) {
            match factorise_regular(a, found.is_definite(), cancel) {
                Ok(factorised) => {
                    (found.kappa, found.certainty) =
                        ConditionNumbers::of(a, factorised.factors.as_ref(), cancel)?;
                    found.singular = Some(false);
                }
                Err(halt) if halt.status == Status::Singular => {
                    return Ok(found.singular_to_working_precision());
                }
                Err(_) => {}
            }
        }
        if a.n() > size::SMALL && found.kappa.one.is_nan() {
            found.estimate_iteratively(problem, cancel)?;
        }
        cancel.check()?;
        Ok(found)
    }

    fn exactly_singular(self) -> Self {
        Self {
            singular_is_estimated: false,
            definiteness_is_estimated: self.definiteness_is_estimated && !self.is_semidefinite(),
            certainty: Certainty::Exact,
            ..self.singular_to_working_precision()
        }
    }

    pub(super) fn singular_to_working_precision(mut self) -> Self {
        // An estimate cannot tell a zero eigenvalue from a small one, and a proof is lost in rounding.
        if self.is_definite() {
            self.definiteness = self
                .definiteness_is_estimated
                .then_some(Definiteness::Semidefinite);
        }
        Self {
            singular: Some(true),
            singular_is_estimated: true,
            kappa: ConditionNumbers::SINGULAR,
            certainty: Certainty::Estimate,
            ..self
        }
    }

    /// Fills in κ from the first suitable Krylov method whose solves all succeed, if there is one.
    fn estimate_iteratively(
        &mut self,
        problem: &Problem,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        for candidate in candidates::krylov(&problem.profile())
            .iter()
            .take(ITERATIVE_ATTEMPTS)
        {
            let Ok(inverse) = IterativeInverse::new(problem, &candidate.spec, cancel) else {
                continue;
            };
            let (kappa, certainty) = ConditionNumbers::of(&problem.a, &inverse, cancel)?;
            if !inverse.has_failed() {
                self.kappa = kappa;
                self.certainty = certainty;
                // Solves that succeed suggest that A is regular, but do not prove it.
                self.singular_is_estimated = self.singular.is_none();
                self.singular = Some(false);
                break;
            }
        }
        Ok(())
    }

    pub fn is_singular(&self) -> bool {
        self.singular == Some(true)
    }

    pub fn is_definite(&self) -> bool {
        self.definiteness.is_some_and(Definiteness::is_definite)
    }

    pub fn is_semidefinite(&self) -> bool {
        self.definiteness == Some(Definiteness::Semidefinite)
    }

    /// Returns `None` if κ₂ is unknown.
    pub fn class(&self) -> Option<ConditionClass> {
        if self.is_singular() {
            Some(ConditionClass::Singular)
        } else if self.kappa.two.is_nan() {
            None
        } else if self.kappa.two >= ILL_CONDITIONED {
            Some(ConditionClass::IllConditioned)
        } else {
            Some(ConditionClass::WellConditioned)
        }
    }

    /// Returns the name of the class.
    pub fn verdict(&self) -> Option<&'static str> {
        if self.is_singular() && self.singular_is_estimated {
            return Some("singular to working precision");
        }
        self.class().map(ConditionClass::name)
    }

    /// Writes one of this matrix's condition numbers with the digits it deserves, marked if it is an estimate.
    pub fn format_kappa(&self, kappa: f64) -> String {
        if kappa == f64::INFINITY && self.singular_is_estimated {
            "≈∞".to_owned()
        } else if kappa == f64::INFINITY {
            "∞".to_owned()
        } else if kappa.is_nan() {
            "unknown".to_owned()
        } else if self.certainty != Certainty::Exact {
            format!("≈{}", significant(kappa, 3))
        } else if kappa < MAX_SIX_DIGIT_KAPPA {
            significant(kappa, 6)
        } else {
            significant(kappa, 3)
        }
    }

    /// Writes κ₂ to three digits, or in full if it has four before the point.
    pub fn headline(&self) -> String {
        let digits = if (1e3..1e4).contains(&self.kappa.two) {
            4
        } else {
            3
        };
        significant(self.kappa.two, digits)
    }

    /// Returns labels and values, for a table.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let mut rows = Vec::new();
        if let Some(kind) = self.definiteness {
            let mark = if self.definiteness_is_estimated {
                " (estimate)"
            } else {
                ""
            };
            rows.push(("definiteness", format!("{}{mark}", kind.name())));
        }
        let ConditionNumbers { one, two, infinity } = self.kappa;
        let kappas = [one, two, infinity].map(|kappa| self.format_kappa(kappa));
        rows.push(("κ₁, κ₂, κ∞", kappas.join(", ")));
        let verdict = match (self.verdict(), self.certainty) {
            (Some(verdict), _) if self.is_singular() => verdict.to_owned(),
            (Some(verdict), Certainty::Unsettled) => format!("{verdict} (unsettled)"),
            (Some(verdict), Certainty::Estimate) => format!("≈ {verdict}"),
            (Some(verdict), Certainty::Exact) => verdict.to_owned(),
            (None, _) => "unknown: no solve succeeded".to_owned(),
        };
        rows.push(("condition", verdict));
        rows
    }
}

/// Returns whether A is proved singular: by an empty line, by its row sums, or by its exact rank.
fn is_exactly_singular(a: &Matrix, facts: &Facts) -> bool {
    facts.empty_line.is_some()
        || rows_sum_exactly_to_zero(a)
        || small::examine(a, &vec![0.0; a.n()]).is_some_and(|found| found.is_exact)
}

/// Returns whether every row adds up to zero with no rounding on the way.
fn rows_sum_exactly_to_zero(a: &Matrix) -> bool {
    (0..a.n()).all(|i| {
        let mut sum = 0.0;
        for (_, value) in a.row(i) {
            let next = sum + value;
            if next - sum != value || next - value != sum {
                return false;
            }
            sum = next;
        }
        sum == 0.0
    })
}

/// Factorises A, and fails with `Status::Singular` if the factors show it to be singular.
fn factorise_regular(a: &Matrix, is_definite: bool, cancel: &Cancel) -> Result<Factorised, Halt> {
    let factorised = if is_definite {
        cholesky::factorise(a, cancel)?
    } else {
        lu::factorise(a, cancel)?
    };
    refuse_singular(a, factorised.factors.as_ref(), cancel)?;
    Ok(factorised)
}
