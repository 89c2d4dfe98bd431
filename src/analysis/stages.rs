//! The analysis of a system, built up in stages from the cheapest to the costliest.

use super::facts::Facts;
use super::prospects::Prospects;
use super::remedies::{Remedies, Search};
use crate::linalg::properties::{Conditioning, Definiteness};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::auto::{self, Attempt};
use crate::methods::null_space::NullSpace;
use crate::methods::null_space::small::{Singularity, examine};
use crate::methods::{Family, MethodSpec};
use crate::run::{Problem, Stopping};
use crate::system::System;

/// Unknowns whose level no equation fixes.
#[derive(Debug, Clone)]
pub struct Floating {
    pub description: String,
    /// The least relative residual that any x can have.
    pub imbalance: f64,
}

/// What is known about a system so far. The costly parts arrive later.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub facts: Facts,
    /// The rule that the remedies are tried under.
    pub stopping: Stopping,
    /// The first suitable method that worked in a trial, or else `auto`.
    pub recommended: Attempt,
    pub prospects: Prospects,
    pub conditioning: Option<Conditioning>,
    /// The rank and solutions of a small singular system.
    pub singularity: Option<Singularity>,
    pub floating: Option<Floating>,
    pub remedies: Remedies,
}

impl Analysis {
    /// Calls `report` after each stage, the cheapest first.
    pub fn run(
        system: &System,
        stopping: Stopping,
        cancel: &Cancel,
        report: &dyn Fn(&Self),
    ) -> Result<(), Cancelled> {
        let problem = Problem::new(system);
        let plan = auto::plan(&problem.a, &problem.b, || system.any_grid());

        let mut analysis = Self {
            facts: Facts::of(&problem.a),
            stopping,
            recommended: attempt(
                "auto",
                "it scales, refines and changes method as it needs to",
            ),
            prospects: Prospects::default(),
            conditioning: None,
            singularity: None,
            floating: None,
            remedies: Remedies::default(),
        };
        report(&analysis);
        analysis.prospects = Prospects::of(&problem.a, &analysis.facts, cancel)?;
        report(&analysis);
        let conditioning = Conditioning::of(&problem, &analysis.facts, cancel)?;
        analysis.conditioning = Some(conditioning);
        if conditioning.is_singular() {
            analysis.singularity = examine(&system.a, &system.b);
            analysis.floating = NullSpace::of_constants(&problem.a).map(|null_space| Floating {
                description: null_space.describe(),
                imbalance: null_space.imbalance(&problem.b),
            });
        }
        report(&analysis);

        let mut choices = vec![first_choice(&plan, &conditioning)];
        for choice in plan {
            if conditioning.is_definite() || !choice.spec.needs_definite() {
                choices.push(choice);
            }
        }
        choices.push(analysis.recommended.clone());
        let search = Search {
            system,
            stopping,
            facts: &analysis.facts,
            prospects: &analysis.prospects,
            conditioning,
            cancel,
        };
        analysis.remedies = search.run(&choices)?;
        let worked = analysis
            .remedies
            .recommended
            .as_ref()
            .and_then(|cure| cure.remedy.method.as_ref());
        if let Some(choice) = choices.iter().find(|choice| Some(&choice.spec) == worked) {
            analysis.recommended = choice.clone();
        }
        report(&analysis);
        Ok(())
    }

    /// Whether A is known to be singular, at least to working precision.
    pub fn is_singular(&self) -> bool {
        self.conditioning.is_some_and(|known| known.is_singular())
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
fn first_choice(plan: &[Attempt], known: &Conditioning) -> Attempt {
    let first = plan[0].clone();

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

fn attempt(spec: &str, reason: &'static str) -> Attempt {
    Attempt {
        spec: MethodSpec::known(spec),
        reason,
        patience: u64::MAX,
    }
}
