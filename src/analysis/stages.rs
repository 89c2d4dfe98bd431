//! The analysis of a system, built up in stages from the cheapest to the costliest.

use super::facts::Facts;
use super::prospects::Prospects;
use crate::linalg::properties::{Conditioning, Definiteness};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::auto::{self, Attempt};
use crate::methods::{Family, MethodSpec};
use crate::run::Problem;
use crate::system::System;

/// What is known about a system so far. The costly parts arrive later.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub facts: Facts,
    pub recommended: Attempt,
    pub prospects: Prospects,
    pub conditioning: Option<Conditioning>,
}

impl Analysis {
    /// Calls `report` after each stage, the cheapest first.
    pub fn run(system: &System, cancel: &Cancel, report: &dyn Fn(&Self)) -> Result<(), Cancelled> {
        let problem = Problem::new(system);
        let plan = auto::plan(&problem.a, &problem.b, || system.any_grid());

        let mut analysis = Self {
            facts: Facts::of(&problem.a),
            recommended: plan[0].clone(),
            prospects: Prospects::default(),
            conditioning: None,
        };
        report(&analysis);
        analysis.prospects = Prospects::of(&problem.a, &analysis.facts, cancel)?;
        report(&analysis);
        let conditioning = Conditioning::of(&problem, &analysis.facts, cancel)?;
        analysis.recommended = recommend(&plan, &conditioning);
        analysis.conditioning = Some(conditioning);
        report(&analysis);
        Ok(())
    }

    pub fn definiteness(&self) -> Option<Definiteness> {
        self.conditioning?.definiteness
    }

    /// Whether A is known to be symmetric and definite, of either sign.
    pub fn is_definite(&self) -> bool {
        self.conditioning.is_some_and(|known| known.is_definite())
    }

    /// Returns the facts as labels and values, for a table.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let mut rows = self.facts.summary();
        match &self.conditioning {
            Some(conditioning) => rows.extend(conditioning.summary()),
            None => rows.push(("condition", "working…".to_owned())),
        }
        rows
    }
}

/// Returns `auto`'s first choice, corrected by what the analysis knows and `auto` could only guess.
fn recommend(plan: &[Attempt], known: &Conditioning) -> Attempt {
    let first = plan[0].clone();
    let attempt = |spec: &str, reason: &'static str| Attempt {
        spec: MethodSpec::known(spec),
        reason,
        patience: u64::MAX,
    };
    let first_is_cg = first.spec.needs_definite() && first.spec.family() == Family::Krylov;
    let first_is_cholesky = first.spec.needs_definite() && first.spec.family() == Family::Direct;

    if known.is_singular() {
        if !known.is_semidefinite() {
            attempt(
                "gmres",
                "it lowers the residual as far as it can even without a unique solution",
            )
        } else if first_is_cg {
            first
        } else {
            attempt("cg", "it copes with a semidefinite matrix")
        }
    } else if known.definiteness == Some(Definiteness::Indefinite) {
        let suitable = plan.iter().find(|attempt| !attempt.spec.needs_definite());
        suitable.cloned().unwrap_or(first)
    } else if known.definiteness.is_some() && first_is_cholesky {
        attempt("cholesky", "A is symmetric definite, and can be factorised")
    } else {
        first
    }
}
