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

use conditioning::Conditioning;
use facts::Facts;
use findings::{Finding, Prospects};

use crate::linalg::{Cancel, Cancelled};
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

impl Analysis {
    /// Calls `report` after each stage, the cheapest first.
    pub fn run(system: &System, cancel: &Cancel, report: &dyn Fn(&Self)) -> Result<(), Cancelled> {
        let problem = Problem::new(system);
        let mut plan = auto::plan(&problem.a, &problem.b, || system.any_grid());
        let (facts, recommended) = (Facts::of(&problem.a), plan[0].clone());
        let mut analysis = Self { facts, recommended, prospects: Prospects::default(), conditioning: None };
        report(&analysis);
        analysis.prospects = Prospects::of(&problem.a, &analysis.facts, cancel)?;
        report(&analysis);
        let conditioning = Conditioning::of(&problem, &analysis.facts, cancel)?;
        if conditioning.definiteness == Some(conditioning::Definiteness::Indefinite) {
            plan.retain(|attempt| !["cg", "cholesky"].contains(&attempt.spec.name()));
            analysis.recommended = plan.into_iter().next().unwrap_or(analysis.recommended);
        }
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
