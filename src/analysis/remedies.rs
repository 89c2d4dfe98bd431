//! The remedies that the findings may offer, each tried on the system first.

use std::collections::BTreeMap;

use super::Analysis;
use super::budget::Budget;
use super::diagnosis::DiagnosisKind;
use super::prospects::RowSwap;
use crate::advice::{Evidence, Offer};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::direct::affordable::predicted_cost;
use crate::methods::{Family, MethodSpec};
use crate::run::remedy::{Remedy, Trials, Verdict};
use crate::run::{Stopping, Transform};
use crate::system::System;

/// The matrix entries that the trials for one finding may visit: a few tenths of a second.
const BUDGET: f64 = 3e8;
/// A diagnosis or a recommendation is worth more, and a large system gets the passes over A that a good method needs.
const THOROUGH_BUDGET: f64 = 2e9;
const THOROUGH_PASSES: f64 = 5000.0;
/// The share of the time left that one trial may take.
const TRIAL_SHARE: f64 = 0.85;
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
    /// For each diagnosis whose remedies have been tried.
    pub by_kind: BTreeMap<DiagnosisKind, Option<Cure>>,
    pub recommended: Option<Cure>,
    pub row_swap: Option<Cure>,
    /// A relaxation method to use in Jacobi's place.
    pub relaxation: Option<Cure>,
    pub accuracy: Option<Cure>,
    pub scaling: Option<Cure>,
    pub ordering: Option<Cure>,
}

/// The trials of one analysis. None is made twice.
pub(super) struct Search<'a> {
    system: &'a System,
    stopping: Stopping,
    budget: &'a Budget,
    verdicts: Vec<(Remedy, Verdict)>,
    /// Whether the time ran out on some trial.
    pub was_cut_short: bool,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, stopping: Stopping, budget: &'a Budget) -> Self {
        Self {
            system,
            stopping,
            budget,
            verdicts: Vec::new(),
            was_cut_short: false,
        }
    }

    /// Returns the remedies of `analysis`, with those that its findings call for.
    pub fn for_findings(&mut self, analysis: &Analysis) -> Result<Remedies, Cancelled> {
        let recommended = analysis
            .remedies
            .recommended
            .as_ref()
            .map(|cure| &cure.remedy);
        Ok(Remedies {
            accuracy: self.accuracy(analysis, recommended)?,
            row_swap: self.row_swap(analysis)?,
            scaling: self.scaling(analysis, recommended)?,
            relaxation: self.relaxation(analysis)?,
            ordering: self.ordering(analysis)?,
            ..analysis.remedies.clone()
        })
    }

    /// Returns the first of `remedies` that works, allowing each as much work as a good method needs.
    pub fn thorough_cure(&mut self, remedies: Vec<Remedy>) -> Result<Option<Cure>, Cancelled> {
        let work = THOROUGH_BUDGET.max(THOROUGH_PASSES * self.system.a.nnz() as f64);
        self.first_cure(remedies, work)
    }

    fn first_cure(&mut self, remedies: Vec<Remedy>, work: f64) -> Result<Option<Cure>, Cancelled> {
        for remedy in remedies {
            if let Verdict::Works(evidence) = self.verdict(&remedy, work)? {
                return Ok(Some(Cure { remedy, evidence }));
            }
        }
        Ok(None)
    }

    fn verdict(&mut self, remedy: &Remedy, work: f64) -> Result<Verdict, Cancelled> {
        if let Some((_, known)) = self.verdicts.iter().find(|(tried, _)| tried == remedy) {
            return Ok(*known);
        }
        let auto = MethodSpec::known("auto");
        let verdict = self.budget.share(TRIAL_SHARE).spend(|cancel| {
            let family = remedy.method.as_ref().unwrap_or(&auto).family();
            let work = match family {
                // The work of `auto` cannot be told beforehand, and it gives up by itself.
                Family::Automatic => f64::INFINITY,
                // Trials judge by the band, which overrates a sparse factorisation.
                Family::Direct
                    if remedy.transform.is_none() && self.can_factorise(work, cancel) =>
                {
                    f64::INFINITY
                }
                _ => work,
            };
            Trials::new(self.system, &auto, self.stopping, work, cancel).attempt(remedy)
        })?;
        self.was_cut_short |= verdict.is_none();
        let verdict = verdict.unwrap_or(Verdict::TooCostly);
        self.verdicts.push((remedy.clone(), verdict));
        Ok(verdict)
    }

    fn can_factorise(&self, work: f64, cancel: &Cancel) -> bool {
        predicted_cost(&self.system.a, cancel).is_ok_and(|cost| cost.operations <= work)
    }

    fn row_swap(&mut self, analysis: &Analysis) -> Result<Option<Cure>, Cancelled> {
        if analysis.prospects.row_swap == RowSwap::NoChange {
            return Ok(None);
        }
        let remedy = Remedy::named("gauss-seidel").after(Transform::SwapRows);
        self.first_cure(vec![remedy], BUDGET)
    }

    fn relaxation(&mut self, analysis: &Analysis) -> Result<Option<Cure>, Cancelled> {
        let Some(jacobi) = analysis.prospects.jacobi else {
            return Ok(None);
        };
        let method = match jacobi.young_omega() {
            Some(_) => "sor",
            None => "gauss-seidel",
        };
        self.first_cure(vec![Remedy::named(method)], BUDGET)
    }

    /// Tries a direct solve, and then a tolerance that makes the error bound worth having.
    fn accuracy(
        &mut self,
        analysis: &Analysis,
        recommended: Option<&Remedy>,
    ) -> Result<Option<Cure>, Cancelled> {
        let kappa = analysis
            .conditioning
            .map_or(f64::NAN, |known| known.kappa.two);
        if kappa.is_nan() || kappa * self.stopping.tolerance <= WEAK_ERROR_BOUND {
            return Ok(None);
        }
        let direct = if analysis.is_definite() {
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
        self.thorough_cure(remedies)
    }

    fn scaling(
        &mut self,
        analysis: &Analysis,
        recommended: Option<&Remedy>,
    ) -> Result<Option<Cure>, Cancelled> {
        let mut remedies = Vec::new();
        if analysis.prospects.scaling_restores_symmetry {
            remedies.extend(["cg:precond=amg", "cg"].map(Remedy::named));
        }
        if analysis.prospects.scaling_evens_rows {
            remedies.extend(recommended.cloned());
        }
        let scaled = remedies
            .into_iter()
            .map(|remedy| remedy.after(Transform::Equilibrate));
        self.thorough_cure(scaled.collect())
    }

    fn ordering(&mut self, analysis: &Analysis) -> Result<Option<Cure>, Cancelled> {
        if analysis.prospects.narrower_band(&analysis.facts).is_none() {
            return Ok(None);
        }
        let remedy = Remedy::named("band-lu").after(Transform::Reorder);
        Ok(match self.verdict(&remedy, BUDGET)? {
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
