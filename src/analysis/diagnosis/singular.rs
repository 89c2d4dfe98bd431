//! What the equations leave free, and whether b allows a solution.

use super::{Diagnosis, DiagnosisKind, EXAMPLES, highest};
use crate::analysis::Analysis;
use crate::linalg::null_space::{Kind as Shape, NullSpace};
use crate::linalg::{Norm, vector};
use crate::methods::null_space::small::Solutions;
use crate::run::remedy::Remedy;
use crate::run::{Problem, SLIGHT_IMBALANCE, Stopping};
use crate::text::significant;

/// A smaller share of b outside the range of A is only rounding.
const BALANCED: f64 = 1e-12;
/// The same where the null vectors are themselves computed.
const BALANCED_FOR_MODES: f64 = 1e-8;

/// The null space of A, as far as it is known.
#[derive(Debug, Clone)]
pub struct Freedom {
    /// A clause to follow "A is singular: ".
    pub description: String,
    /// No x has a smaller relative residual.
    pub imbalance: f64,
    /// `None` if only a part of the null space is known.
    pub dimension: Option<usize>,
    is_computed: bool,
    /// Whether the description already blames a missing support.
    is_rigid_body: bool,
    rows: Vec<usize>,
    /// Where the part of b that no x can match is largest.
    unmatched_rows: Vec<usize>,
}

impl Freedom {
    pub fn of(null_space: &NullSpace, b: &[f64]) -> Self {
        let mut unmatched = b.to_vec();
        null_space.make_consistent(&mut unmatched);
        vector::axpy(-1.0, b, &mut unmatched);
        let sizes: Vec<f64> = unmatched.iter().map(|value| value.abs()).collect();
        let mut unmatched_rows = highest(&sizes);
        unmatched_rows.retain(|&i| sizes[i] > 0.0);
        Self {
            description: null_space.describe(),
            imbalance: null_space.imbalance(b),
            dimension: Some(null_space.dimension()),
            is_computed: null_space.kind() == Shape::Modes,
            is_rigid_body: null_space.is_rigid_body,
            rows: null_space.example_rows(EXAMPLES),
            unmatched_rows,
        }
    }

    /// Describes a matrix whose rows sum to zero, and which may have other null vectors than the constant.
    pub fn of_zero_row_sums(problem: &Problem) -> Self {
        let b = &problem.b;
        let along_constant = b.iter().sum::<f64>().abs() / (b.len() as f64).sqrt();
        // Only a symmetric matrix is known to have the same null vector on the left.
        let is_known = problem.a.structure().symmetric && along_constant > 0.0;
        Self {
            description: "every row sums to zero, so all the unknowns can shift together"
                .to_owned(),
            imbalance: if is_known {
                along_constant / Norm::Two.of(b)
            } else {
                0.0
            },
            dimension: None,
            is_computed: false,
            is_rigid_body: false,
            rows: vec![0],
            unmatched_rows: vec![0],
        }
    }

    pub fn is_balanced(&self) -> bool {
        let rounding = if self.is_computed {
            BALANCED_FOR_MODES
        } else {
            BALANCED
        };
        self.imbalance <= rounding
    }
}

/// Returns the diagnoses of a singular system.
pub fn diagnose(analysis: &Analysis) -> Vec<Diagnosis> {
    let freedom = analysis.freedom.as_ref();
    if let Some(small) = &analysis.singularity
        && small.rank.is_some()
        && freedom.is_none_or(|known| known.is_computed || known.dimension.is_none())
    {
        let kind = match small.solutions {
            Some(Solutions::None) => DiagnosisKind::Inconsistent,
            _ => DiagnosisKind::NullSpace,
        };
        let rows = freedom.map(|known| known.rows.clone()).unwrap_or_default();
        return vec![Diagnosis::new(kind, small.sentence()).shown_by(rows)];
    }
    let Some(freedom) = freedom else {
        return empty_line(analysis).into_iter().collect();
    };
    let is_of_vectors = |found: &Diagnosis| found.kind == DiagnosisKind::VectorUnknowns;
    let null_space = null_space(freedom, analysis.first_look.iter().any(is_of_vectors));
    if freedom.is_balanced() {
        vec![null_space.trying(&["auto"])]
    } else {
        vec![inconsistent(freedom, analysis.stopping), null_space]
    }
}

fn empty_line(analysis: &Analysis) -> Option<Diagnosis> {
    let line = analysis.facts.empty_line.as_ref()?;
    let text = format!("A is singular: {line} is all zeros, as when a node belongs to no element.");
    Some(Diagnosis::new(DiagnosisKind::NullSpace, text))
}

fn null_space(freedom: &Freedom, has_vector_unknowns: bool) -> Diagnosis {
    let mut text = format!("A is singular: {}.", freedom.description);
    if has_vector_unknowns && freedom.is_computed && !freedom.is_rigid_body {
        text += " The body can still move without strain, as when it turns about a pin or slides on rollers. More supports would fix that.";
    } else if !freedom.is_rigid_body {
        text += " A boundary condition or a reference value would fix that.";
    }
    if freedom.is_balanced() && freedom.dimension.is_some() {
        text += " b is in balance, so there are infinitely many solutions.";
    }
    Diagnosis::new(DiagnosisKind::NullSpace, text).shown_by(freedom.rows.clone())
}

fn inconsistent(freedom: &Freedom, stopping: Stopping) -> Diagnosis {
    let floor = significant(freedom.imbalance, 2);
    let is_slight = freedom.imbalance <= SLIGHT_IMBALANCE && freedom.dimension.is_some();
    let text = if is_slight {
        format!(
            "There is no exact solution: A is singular and b is slightly out of balance, as when inflow and outflow do not quite match. ‖r‖₂/‖b‖₂ cannot fall below {floor}."
        )
    } else {
        format!(
            "There is no solution: A is singular and the loads or sources in b do not balance, so ‖r‖₂/‖b‖₂ cannot fall below {floor}. No method can help: the model needs a support or a boundary condition, or another b."
        )
    };
    let is_harmless = freedom.imbalance < stopping.tolerance;
    let mut diagnosis = Diagnosis::new(DiagnosisKind::Inconsistent, text)
        .shown_by(freedom.unmatched_rows.clone())
        .mild_if(is_harmless);
    if is_slight {
        let looser = stopping.allowing_imbalance(freedom.imbalance);
        diagnosis.candidates.push(Remedy {
            tolerance: looser.map(|rule| rule.tolerance),
            ..Remedy::named("auto")
        });
    }
    diagnosis
}
