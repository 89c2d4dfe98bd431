//! The remedies that the findings may offer, each tried on the system first.

use super::facts::Facts;
use super::prospects::{Prospects, RowSwap};
use crate::advice::{Evidence, Offer};
use crate::linalg::properties::Conditioning;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::MethodSpec;
use crate::methods::auto::Attempt;
use crate::run::remedy::{Remedy, Trials, Verdict};
use crate::run::{Stopping, Transform};
use crate::system::System;

/// The matrix entries that the trials for one finding may visit: a few tenths of a second.
const BUDGET: f64 = 3e8;
/// A recommendation is worth more, and a large system gets the passes over A that a good method needs.
const RECOMMENDATION_BUDGET: f64 = 2e9;
const RECOMMENDATION_PASSES: f64 = 1500.0;
/// A bound on the relative error above this promises fewer than three digits.
const WEAK_ERROR_BOUND: f64 = 1e-3;
/// Rounding errors keep most runs from reaching a tolerance below this.
const TIGHTEST_TOLERANCE: f64 = 1e-14;

/// A remedy, and how it is known to work.
#[derive(Debug, Clone, PartialEq)]
pub struct Cure {
    pub remedy: Remedy,
    pub evidence: Evidence,
}

impl Cure {
    pub fn offer(&self) -> Offer {
        Offer {
            changes: self.remedy.changes(),
            evidence: self.evidence,
        }
    }
}

/// Each is `None` if it was not called for, failed, or was too costly to try.
#[derive(Debug, Clone, Default)]
pub struct Remedies {
    pub recommended: Option<Cure>,
    pub row_swap: Option<Cure>,
    /// A relaxation method to use in Jacobi's place.
    pub relaxation: Option<Cure>,
    pub accuracy: Option<Cure>,
    pub scaling: Option<Cure>,
    pub ordering: Option<Cure>,
}

/// What the trials start from.
pub(super) struct Search<'a> {
    pub system: &'a System,
    pub stopping: Stopping,
    pub facts: &'a Facts,
    pub prospects: &'a Prospects,
    pub conditioning: Conditioning,
    pub cancel: &'a Cancel,
}

impl Search<'_> {
    /// Tries `choices` in order for the recommendation, and then each remedy that the facts call for.
    pub fn run(&self, choices: &[Attempt]) -> Result<Remedies, Cancelled> {
        let methods = choices
            .iter()
            .map(|choice| Remedy::using(choice.spec.clone()));
        let mut remedies = Remedies {
            recommended: self.first_cure(methods.collect(), self.large_budget())?,
            ..Remedies::default()
        };
        if self.conditioning.is_singular() {
            return Ok(remedies);
        }
        let recommended = remedies.recommended.as_ref().map(|cure| &cure.remedy);
        remedies.row_swap = self.row_swap()?;
        remedies.relaxation = self.relaxation()?;
        remedies.accuracy = self.accuracy(recommended)?;
        remedies.scaling = self.scaling(recommended)?;
        remedies.ordering = self.ordering()?;
        Ok(remedies)
    }

    fn large_budget(&self) -> f64 {
        RECOMMENDATION_BUDGET.max(RECOMMENDATION_PASSES * self.system.a.nnz() as f64)
    }

    fn first_cure(&self, remedies: Vec<Remedy>, budget: f64) -> Result<Option<Cure>, Cancelled> {
        let auto = MethodSpec::known("auto");
        let mut trials = Trials::new(self.system, &auto, self.stopping, budget, self.cancel);
        let found = trials.first_that_works(remedies)?;
        Ok(found.map(|(remedy, evidence)| Cure { remedy, evidence }))
    }

    fn row_swap(&self) -> Result<Option<Cure>, Cancelled> {
        if self.prospects.row_swap == RowSwap::NoChange {
            return Ok(None);
        }
        let remedy = Remedy::named("gauss-seidel").after(Transform::SwapRows);
        self.first_cure(vec![remedy], BUDGET)
    }

    fn relaxation(&self) -> Result<Option<Cure>, Cancelled> {
        let Some(jacobi) = self.prospects.jacobi else {
            return Ok(None);
        };
        let method = match jacobi.young_omega() {
            Some(_) => "sor",
            None => "gauss-seidel",
        };
        self.first_cure(vec![Remedy::named(method)], BUDGET)
    }

    /// Tries a direct solve, and then a tolerance that makes the error bound worth having.
    fn accuracy(&self, recommended: Option<&Remedy>) -> Result<Option<Cure>, Cancelled> {
        let kappa = self.conditioning.kappa.two;
        if kappa.is_nan() || kappa * self.stopping.tolerance <= WEAK_ERROR_BOUND {
            return Ok(None);
        }
        let direct = if self.conditioning.is_definite() {
            "cholesky"
        } else {
            "lu"
        };
        let mut remedies = vec![Remedy::named(direct)];
        let exponent = (WEAK_ERROR_BOUND / kappa).log10().floor();
        if let Some(recommended) = recommended
            && let Ok(tolerance) = format!("1e{exponent}").parse()
            && tolerance >= TIGHTEST_TOLERANCE
        {
            remedies.push(Remedy {
                tolerance: Some(tolerance),
                ..recommended.clone()
            });
        }
        self.first_cure(remedies, self.large_budget())
    }

    fn scaling(&self, recommended: Option<&Remedy>) -> Result<Option<Cure>, Cancelled> {
        let mut remedies = Vec::new();
        if self.prospects.scaling_restores_symmetry {
            remedies.extend(["cg:precond=amg", "cg"].map(Remedy::named));
        }
        if self.prospects.scaling_evens_rows {
            remedies.extend(recommended.cloned());
        }
        let scaled = remedies
            .into_iter()
            .map(|remedy| remedy.after(Transform::Equilibrate));
        self.first_cure(scaled.collect(), self.large_budget())
    }

    fn ordering(&self) -> Result<Option<Cure>, Cancelled> {
        if self.prospects.narrower_band(self.facts).is_none() {
            return Ok(None);
        }
        let band_lu = MethodSpec::known("band-lu");
        let remedy = Remedy::using(band_lu.clone()).after(Transform::Reorder);
        let mut trials = Trials::new(self.system, &band_lu, self.stopping, BUDGET, self.cancel);
        Ok(match trials.attempt(&remedy)? {
            Verdict::Works(evidence) => Some(Cure { remedy, evidence }),
            // The narrower band has been measured, and no more than that is claimed.
            Verdict::TooCostly => Some(Cure {
                remedy: Remedy::default().after(Transform::Reorder),
                evidence: Evidence::Proved,
            }),
            Verdict::Singular | Verdict::Fails => None,
        })
    }
}
