//! The causes that show in the entries of A.

use std::sync::Arc;

use super::patch::Patch;
use super::statement::{Diagnosis, Topic, Treatment};
use super::submatrix::Submatrix;
use super::{anisotropy, asymmetry, coefficients, density, fields, fixed_rows, indefinite, pieces};
use crate::analysis::facts::Facts;
use crate::linalg::{Cancel, Cancelled};
use crate::run::Problem;
use crate::structure::DiagnosisKind;
use crate::structure::nodes::Nodes;

/// Each layer is taken off before the next is examined, so that boundary rows do not pass for bad scaling, nor
/// scaled rows for convection.
pub fn first_look(
    problem: &Problem,
    facts: &Facts,
    nodes: Option<Arc<Nodes>>,
    cancel: &Cancel,
) -> Result<Vec<Diagnosis>, Cancelled> {
    let whole = Submatrix::whole(problem.a.clone());
    let (mut found, free) = fixed_rows::diagnose(&whole, &problem.b);
    if !facts.irreducible {
        found.extend(pieces::diagnose(&problem.a));
    }
    cancel.check()?;

    let wrong_sign = indefinite::wrong_sign(&free);
    let (saddle_point, primal) = match wrong_sign {
        None => fields::saddle_point(&whole, &free),
        Some(_) => (None, free),
    };
    let has_constraints = saddle_point.is_some();
    found.extend(saddle_point);
    found.extend(wrong_sign);
    let (dense, primal) = density::diagnose(&primal);
    found.extend(dense);
    if let Some(scaled) = coefficients::scaled_symmetric(&primal, cancel)? {
        found.push(scaled);
        return Ok(found);
    }
    let uneven = coefficients::jumps(&primal).or_else(|| coefficients::uneven_rows(&primal));
    let is_even = uneven.as_ref().is_none_or(|found| found.is_mild);
    found.extend(uneven);
    // An empty row or column spoils symmetry too, and is reported as what it is.
    if facts.empty_line.is_none() {
        found.extend(asymmetry::diagnose(&primal));
    }
    cancel.check()?;
    if has_constraints {
        // What suits the primal block alone would not solve the whole.
        for diagnosis in &mut found {
            if diagnosis.topic > Topic::Trouble(DiagnosisKind::Scaling) {
                diagnosis.treatment = Treatment::None;
            }
        }
        return Ok(found);
    }
    if found
        .iter()
        .any(|one| one.kind() == Some(DiagnosisKind::WrongSign))
    {
        return Ok(found);
    }

    let patches = Patch::sample(&primal);
    let indefinite = indefinite::at_sight(&primal, &patches);
    let vectors = fields::vector_unknowns(nodes, &whole, &primal);
    if indefinite.is_none() {
        match &vectors {
            Some((_, components)) => found.extend(anisotropy::of_vectors(&patches, components)),
            None if is_even => found.extend(anisotropy::of_scalar(&primal, &patches)),
            None => {}
        }
    }
    found.extend(indefinite);
    found.extend(vectors.map(|(diagnosis, _)| diagnosis));
    Ok(found)
}
