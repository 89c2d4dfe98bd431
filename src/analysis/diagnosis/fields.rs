//! Unknowns of several sorts: the constraints of a saddle point, and the components of a vector.

use std::sync::Arc;

use super::figures::SMALLEST_MESH;
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::structure::DiagnosisKind;
use crate::structure::nodes::Nodes;
use crate::structure::saddle::Saddle;
use crate::text::count;

/// Returns the diagnosis, and `part` without the constraints. `part` is `whole` without its fixed rows.
pub fn saddle_point(whole: &Submatrix, part: &Submatrix) -> (Option<Diagnosis>, Submatrix) {
    // A few equations with a zero on the diagonal are more likely in the wrong order.
    let is_plausible = part.n() >= SMALLEST_MESH || (part.n() > 2 && part.is_symmetric());
    let Some(saddle) = Saddle::of(&part.a).filter(|_| is_plausible) else {
        return (None, part.clone());
    };
    let constraints = &saddle.constraints;
    let evidence = if constraints.iter().all(|&i| part.a.get(i, i) == 0.0) {
        "a zero on the diagonal, which relaxation and plain multigrid would divide by"
    } else {
        "at most a stabilising term on the diagonal"
    };
    let role = match constraints.len() {
        1 => "is a constraint on the other unknowns, such as one that fixes their mean. It has",
        _ => {
            "are constraints on the other unknowns, such as incompressibility in a flow or voltage sources in a circuit. Each has"
        }
    };
    let text = format!(
        "This is a saddle point: {} of the {} equations {role} {evidence}. CG and Cholesky do not apply.",
        count(constraints.len()),
        count(whole.n())
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::SaddlePoint, text)
        .shown_by(part.users_rows(constraints.iter().copied()))
        .treated_by(Treatment::SuitedMethods);
    (Some(diagnosis), part.keeping(&saddle.primal))
}

/// Returns the diagnosis, and the component of each of the user's unknowns.
///
/// `given` are the nodes that the user has named. `free` is `whole` without its fixed rows.
pub fn vector_unknowns(
    given: Option<Arc<Nodes>>,
    whole: &Submatrix,
    free: &Submatrix,
) -> Option<(Diagnosis, Vec<usize>)> {
    if free.n() < SMALLEST_MESH {
        return None;
    }
    let (nodes, part) = match given.or_else(|| Nodes::detect(&whole.a)) {
        Some(nodes) => (nodes, whole),
        None => (Nodes::detect(&free.a)?, free),
    };
    if nodes.components() < 2 {
        return None;
    }
    let example = nodes.node(part.n() / 2);
    let node = part.users_rows((0..part.n()).filter(|&i| nodes.node(i) == example));
    let text = format!(
        "The unknowns come {} to a node, as the displacements of an elastic body do. Classical multigrid takes them for one scalar field and misses the slow motions, such as bending, so a preconditioner should keep each node together.",
        nodes.components()
    );
    let mut components = vec![0; whole.n()];
    for (i, row) in part.users_rows(0..part.n()).into_iter().enumerate() {
        components[row] = nodes.component(i);
    }
    let diagnosis = Diagnosis::new(DiagnosisKind::VectorUnknowns, text).shown_by(node);
    Some((diagnosis.treated_by(Treatment::SuitedMethods), components))
}
