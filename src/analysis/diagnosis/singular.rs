//! Whether a singular system has no solution or many.

use super::freedom::Freedom;
use super::statement::{Diagnosis, Treatment};
use crate::analysis::Analysis;
use crate::methods::MethodSpec;
use crate::methods::auto::AUTO;
use crate::run::remedy::Remedy;
use crate::run::{SLIGHT_IMBALANCE, Stopping};
use crate::structure::DiagnosisKind;
use crate::structure::null_space::small::Solutions;
use crate::text::significant;

/// Returns all that is said of a matrix that is singular, at least to working precision.
pub fn diagnose(analysis: &Analysis) -> Vec<Diagnosis> {
    // Where dominance proves that there is one solution, a null vector is only the work of rounding.
    if analysis.facts.dominance_suffices() {
        return vec![to_working_precision(analysis)];
    }
    let freedom = analysis.freedom.as_ref();
    if let Some(small) = &analysis.singularity
        && freedom.is_none_or(|known| known.is_computed || known.dimension.is_none())
    {
        let kind = match (small.rank, small.solutions) {
            (None, _) => DiagnosisKind::IllConditioned,
            (_, Some(Solutions::None)) => DiagnosisKind::Inconsistent,
            _ => DiagnosisKind::NullSpace,
        };
        let mut text = small.sentence();
        if let Some(line) = &analysis.facts.empty_line {
            text += &format!(" In A, {line} is all zeros.");
        }
        let rows = freedom.map_or(&analysis.parallel_rows, |known| &known.rows);
        return vec![Diagnosis::new(kind, text).shown_by(rows.clone())];
    }
    let Some(freedom) = freedom else {
        return vec![without_null_vectors(analysis)];
    };
    let null_space = null_space(freedom, analysis.has_seen(DiagnosisKind::VectorUnknowns));
    if freedom.is_balanced() {
        vec![null_space.treated_by(Treatment::SuitedMethods)]
    } else {
        vec![inconsistent(freedom, analysis.stopping), null_space]
    }
}

fn without_null_vectors(analysis: &Analysis) -> Diagnosis {
    if let Some(line) = &analysis.facts.empty_line {
        let text =
            format!("A is singular: {line} is all zeros, as when a node belongs to no element.");
        return Diagnosis::new(DiagnosisKind::NullSpace, text);
    }
    if analysis
        .conditioning
        .is_some_and(|known| !known.singular_is_estimated)
    {
        let text = "A is singular: there is no solution, or there are infinitely many.";
        return Diagnosis::new(DiagnosisKind::NullSpace, text.to_owned());
    }
    to_working_precision(analysis)
}

fn to_working_precision(analysis: &Analysis) -> Diagnosis {
    let mut text =
        "A is singular to working precision: rounding can change every digit of x.".to_owned();
    if analysis.has_seen(DiagnosisKind::Dense) && analysis.facts.basics.symmetric {
        text += " If it comes from a fit, as a kernel or a covariance does, the usual cure is a small shift of the diagonal, A + εI.";
    }
    Diagnosis::new(DiagnosisKind::IllConditioned, text)
}

fn null_space(freedom: &Freedom, has_vector_unknowns: bool) -> Diagnosis {
    let mut text = format!("A is singular: {}.", freedom.description);
    if freedom.is_unused {
        text += " Look for a term that was left out, or drop what is unused.";
    } else if has_vector_unknowns && freedom.is_computed && !freedom.is_rigid_body {
        text += " A body with such a mode can move without strain, as when it turns about a pin or slides on rollers. More supports would fix that.";
    } else if !freedom.is_rigid_body {
        text += " One more condition for each freedom would fix that, such as a boundary condition or a reference value.";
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
    } else if freedom.is_unused {
        format!(
            "There is no solution: {}, and the others are too few to meet them all. ‖r‖₂/‖b‖₂ cannot fall below {floor}.",
            freedom.description
        )
    } else {
        format!(
            "There is no solution: A is singular and b is out of its reach, as when loads or sources do not balance. ‖r‖₂/‖b‖₂ cannot fall below {floor}, so no method can help: A or b must change."
        )
    };
    let rows = if freedom.is_unused {
        &freedom.rows
    } else {
        &freedom.unmatched_rows
    };
    let diagnosis = Diagnosis::new(DiagnosisKind::Inconsistent, text)
        .shown_by(rows.clone())
        .mild_if(freedom.imbalance < stopping.tolerance);
    if !is_slight {
        return diagnosis;
    }
    diagnosis.treated_by(Treatment::Listed(vec![Remedy {
        tolerance: stopping
            .allowing_imbalance(freedom.imbalance)
            .map(|rule| rule.tolerance),
        ..Remedy::using(MethodSpec::of(&AUTO))
    }]))
}
