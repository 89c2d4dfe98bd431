//! What `residuum analyze` finds, as typed values.

use std::cell::RefCell;
use std::time::Duration;

use super::{Algorithm, Figure};
use crate::advice;
use crate::analysis;
use crate::analysis::diagnosis::Topic;
use crate::analysis::forecast::radius_of;
use crate::analysis::properties::{self, Conditioning};
use crate::error::{Result, bail};
use crate::linalg::{Cancel, memory};
use crate::run::{Problem, Stopping};
use crate::select::Budget;
use crate::structure::DiagnosisKind;
use crate::system::System;

/// The signs of a symmetric matrix's eigenvalues.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Definiteness {
    /// All are above zero.
    Positive,
    /// All are below zero.
    Negative,
    /// Some are zero, and the others have one sign.
    Semidefinite,
    /// Both signs occur.
    Indefinite,
}

/// One thing about a system that makes it hard to solve.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What is wrong.
    pub kind: DiagnosisKind,
    /// The cause, the evidence for it, and what it does to a solver. It counts rows from 1.
    pub text: String,
    /// Some rows that show it, counted from 0.
    pub rows: Vec<usize>,
}

/// What is known about a system. `None` means that it could not be settled, or did not fit in the time.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Analysis {
    /// Whether A = Aᵀ, up to rounding.
    pub symmetric: bool,
    /// How far below the main diagonal the entries reach.
    pub lower_bandwidth: usize,
    /// How far above it they reach.
    pub upper_bandwidth: usize,
    /// Whether the diagonal dominates enough to prove that A is regular and that Jacobi and Gauss-Seidel converge.
    pub diagonally_dominant: bool,
    /// It is also `None` if A is not symmetric.
    pub definiteness: Option<Figure<Definiteness>>,
    /// An estimate of `true` means singular to working precision.
    pub singular: Option<Figure<bool>>,
    /// κ₁ = ‖A‖₁‖A⁻¹‖₁, which is infinite if A is singular.
    pub condition_1: Option<Figure<f64>>,
    /// The same in the 2-norm.
    pub condition_2: Option<Figure<f64>>,
    /// The same in the ∞-norm.
    pub condition_inf: Option<Figure<f64>>,
    /// What makes the system hard, the weightiest first.
    pub diagnoses: Vec<Diagnosis>,
    /// A method that solved the system in a trial, under the default stopping rule.
    pub recommended: Option<Algorithm>,
    /// Whether everything fitted in the time.
    pub complete: bool,
}

impl System {
    /// Analyses the system for at most about `time`. A few passes over A are always made, and a factorisation that
    /// has begun is finished. A complex system's figures are those of its real form.
    ///
    /// # Errors
    /// If the working copies of A would not fit in free memory.
    pub fn analyze(&self, time: Duration) -> Result<Analysis> {
        memory::ensure_copies(&self.a)?;
        let budget = Budget::starting_now(time, &Cancel::default());
        let latest = RefCell::new(None);
        let keep = |so_far: &analysis::Analysis| *latest.borrow_mut() = Some(so_far.clone());
        analysis::Analysis::run(self, Stopping::default(), &budget, &keep)?;
        let found = latest
            .into_inner()
            .expect("an analysis reports when it ends");
        Ok(Analysis::of(&found))
    }

    /// The spectral radius ρ of a stationary method's iteration matrix. In the long run each step multiplies the
    /// error by ρ, so the method converges from every start if ρ < 1.
    ///
    /// # Errors
    /// If the method is not stationary, or cannot take this system.
    pub fn spectral_radius(&self, algorithm: &Algorithm) -> Result<Figure<f64>> {
        match radius_of(&Problem::new(self), &algorithm.spec, &Cancel::default()) {
            Ok(radius) => Ok(Figure::new(radius.value, radius.certainty)),
            Err(halt) => bail!(NotApplicable, "{}", halt.worded(advice::plain)),
        }
    }
}

impl Analysis {
    fn of(found: &analysis::Analysis) -> Self {
        let known = found.conditioning.unwrap_or(Conditioning::UNKNOWN);
        let condition = |kappa: f64| (!kappa.is_nan()).then(|| Figure::new(kappa, known.certainty));
        let [lower_bandwidth, upper_bandwidth] = found.facts.basics.bandwidth;
        let diagnoses = found.troubles().into_iter().filter_map(|diagnosis| {
            Some(Diagnosis {
                kind: diagnosis.kind()?,
                text: diagnosis.text,
                rows: diagnosis.rows,
            })
        });
        let was_tried = found.cure_of(Topic::Recommendation).is_some();
        Self {
            symmetric: found.facts.basics.symmetric,
            lower_bandwidth,
            upper_bandwidth,
            diagonally_dominant: found.facts.dominance_suffices(),
            definiteness: known.definiteness.map(|signs| {
                Figure::estimated_if(known.definiteness_is_estimated, Definiteness::of(signs))
            }),
            singular: known
                .singular
                .map(|singular| Figure::estimated_if(known.singular_is_estimated, singular)),
            condition_1: condition(known.kappa.one),
            condition_2: condition(known.kappa.two),
            condition_inf: condition(known.kappa.infinity),
            diagnoses: diagnoses.collect(),
            recommended: was_tried.then(|| Algorithm {
                spec: found.recommended.spec.clone(),
            }),
            complete: found.missing.is_empty(),
        }
    }
}

impl Definiteness {
    fn of(signs: properties::Definiteness) -> Self {
        match signs {
            properties::Definiteness::Positive => Self::Positive,
            properties::Definiteness::Negative => Self::Negative,
            properties::Definiteness::Semidefinite => Self::Semidefinite,
            properties::Definiteness::Indefinite => Self::Indefinite,
        }
    }
}
