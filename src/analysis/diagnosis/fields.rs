//! Unknowns of several sorts: the constraints of a saddle point, and the components of a vector.

use std::sync::Arc;

use super::submatrix::Submatrix;
use super::{Diagnosis, DiagnosisKind, SMALLEST_MESH};
use crate::linalg::nodes::Nodes;
use crate::methods::saddle::Saddle;
use crate::text::count;

/// Returns the diagnosis, and A without the constraints.
pub fn saddle_point(part: &Submatrix) -> (Option<Diagnosis>, Submatrix) {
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
        1 => "constrains the other unknowns, as when a multiplier fixes their mean. It has",
        _ => "constrain the other unknowns, as incompressibility does a velocity. Each has",
    };
    let text = format!(
        "This is a saddle point: {} of the {} equations {role} {evidence}. CG and Cholesky do not apply.",
        count(constraints.len()),
        count(part.n())
    );
    let direct = if part.is_symmetric() { "ldl" } else { "lu" };
    let methods = ["gmres:precond=schur,restart=100", direct, "auto"];
    let first_worth_trying = usize::from(part.n() < SMALLEST_MESH);
    let diagnosis = Diagnosis::new(DiagnosisKind::SaddlePoint, text)
        .shown_by(part.users_rows(constraints.iter().copied()))
        .trying(&methods[first_worth_trying..]);
    (Some(diagnosis), part.keeping(&saddle.primal))
}

/// `given` are the nodes that the user has named. `free` is `whole` without its fixed rows.
pub fn vector_unknowns(
    given: Option<Arc<Nodes>>,
    whole: &Submatrix,
    free: &Submatrix,
) -> Option<Diagnosis> {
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
    let methods = if free.is_symmetric() {
        ["cg:precond=aggregation", "cholesky", "auto"]
    } else {
        ["gmres:precond=aggregation", "lu", "auto"]
    };
    Some(
        Diagnosis::new(DiagnosisKind::VectorUnknowns, text)
            .shown_by(node)
            .trying(&methods),
    )
}
