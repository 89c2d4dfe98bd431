//! Facts about a system, and what they mean for each method.

pub mod conditioning;
pub mod facts;
pub mod field;
pub mod fill;
pub mod findings;
pub mod forecast;
mod inverse;
pub mod spectrum;
pub mod walk;

use conditioning::{Conditioning, Definiteness};
use facts::Facts;
use findings::{Finding, Prospects};

use crate::linalg::{Cancel, Cancelled};
use crate::methods::MethodSpec;
use crate::methods::auto::{self, Attempt};
use crate::run::{Problem, Stopping};
use crate::system::System;

/// What is known about a system so far. The costly parts arrive later.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub facts: Facts,
    pub recommended: Attempt,
    pub prospects: Prospects,
    pub conditioning: Option<Conditioning>,
}

/// The first of `auto`'s attempts that the analysis has not ruled out.
fn informed_choice(plan: Vec<Attempt>, known: &Conditioning) -> Attempt {
    let instead = |spec: &str, reason: &'static str| Attempt {
        spec: MethodSpec::known(spec),
        reason,
        patience: u64::MAX,
    };
    let needs_definite = |attempt: &Attempt| ["cg", "cholesky"].contains(&attempt.spec.name());
    let first = plan[0].clone();
    match (known.singular, known.definiteness) {
        (Some(true), Some(Definiteness::Semidefinite)) if first.spec.name() == "cg" => first,
        (Some(true), Some(Definiteness::Semidefinite)) => {
            instead("cg", "it copes with a semidefinite matrix")
        }
        (Some(true), _) => instead(
            "gmres",
            "it lowers the residual as far as it can even without a unique solution",
        ),
        (_, Some(Definiteness::Indefinite)) => plan
            .into_iter()
            .find(|attempt| !needs_definite(attempt))
            .unwrap_or(first),
        (_, Some(_)) if first.spec.name() == "cholesky" => {
            instead("cholesky", "A is symmetric definite, and can be factorised")
        }
        _ => first,
    }
}

impl Analysis {
    /// Calls `report` after each stage, the cheapest first.
    pub fn run(system: &System, cancel: &Cancel, report: &dyn Fn(&Self)) -> Result<(), Cancelled> {
        let problem = Problem::new(system);
        let plan = auto::plan(&problem.a, &problem.b, || system.any_grid());
        let (facts, recommended) = (Facts::of(&problem.a), plan[0].clone());
        let mut analysis = Self {
            facts,
            recommended,
            prospects: Prospects::default(),
            conditioning: None,
        };
        report(&analysis);
        analysis.prospects = Prospects::of(&problem.a, &analysis.facts, cancel)?;
        report(&analysis);
        let conditioning = Conditioning::of(&problem, &analysis.facts, cancel)?;
        analysis.recommended = informed_choice(plan, &conditioning);
        analysis.conditioning = Some(conditioning);
        report(&analysis);
        Ok(())
    }

    pub fn findings(&self, stopping: &Stopping) -> Vec<Finding> {
        findings::of(self, stopping)
    }

    /// The facts as labels and values, for a table.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let mut rows = self.facts.summary();
        match &self.conditioning {
            Some(conditioning) => rows.extend(conditioning.summary()),
            None => rows.push(("condition", "working…".to_owned())),
        }
        rows
    }
}
