//! Diffusion that is much stronger along one direction than across it.
//!
//! The entries do not show this once the direction is turned against the mesh, but relaxation does: the error that
//! it leaves is smooth along the strong direction only. So its differences between neighbours are weighed against its
//! energy eᵀAe. With no preferred direction the two are alike.

use super::patch::{PATCHES, Patch, SWEEPS};
use super::submatrix::Submatrix;
use super::{Diagnosis, DiagnosisKind, factor, quantile};
use crate::linalg::{Matrix, vector};

/// Isotropic diffusion gives a roughness of 0.5 to 2.5, by the shape of its elements.
const ROUGH: f64 = 4.0;
/// Neighbours that belong to different fields differ too. So a row must be one of a scalar field: as short as a
/// plane stencil, as long as that of linear tetrahedra or bricks, or with hardly a coupling of the diagonal's sign.
const PLANE_STENCIL: usize = 9;
const SOLID_STENCILS: [usize; 2] = [15, 27];
const FEW_OF_DIAGONALS_SIGN: f64 = 0.1;

pub fn diagnose(part: &Submatrix, patches: &[Patch]) -> Option<Diagnosis> {
    let mut examples = Vec::new();
    let mut roughnesses = Vec::new();
    for patch in patches.iter().filter(|patch| is_scalar(&patch.part.a)) {
        let roughness = roughness(patch);
        if roughness >= ROUGH {
            examples.push(patch.centre);
            roughnesses.push(roughness);
        }
    }
    if 3 * examples.len() < PATCHES || !part.is_conservative() {
        return None;
    }
    let text = format!(
        "The problem is anisotropic, from its material or from stretched cells: relaxation smooths the error along the strong couplings only. After {SWEEPS} sweeps on a sample, it is about {} times as rough as equal couplings would leave it. Point smoothers and geometric multigrid suffer most.",
        factor(quantile(&roughnesses, 0.5))
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::Anisotropy, text).shown_by(examples);
    Some(diagnosis.trying(&["cg:precond=amg", "cholesky", "auto"]))
}

/// Returns the energy that the error would have if each row coupled evenly to its neighbours, over its real energy.
fn roughness(patch: &Patch) -> f64 {
    let a = &patch.part.a;
    let error = &patch.error;
    let diagonal = a.diagonal();
    let even_coupling = |i: usize| diagonal[i].abs() / (a.row_slices(i).1.len() - 1).max(1) as f64;
    let mut even_energy = 0.0;
    for (i, j, _) in a.entries().filter(|&(i, j, _)| j < i) {
        even_energy += even_coupling(i).min(even_coupling(j)) * (error[i] - error[j]).powi(2);
    }
    // A wave term lowers the energy in every direction alike, so it is added back.
    let deficit = |i: usize| (-diagonal[i].signum() * patch.part.row_sum(i)).max(0.0);
    let deficits: Vec<f64> = (0..a.n()).map(deficit).collect();
    let wave_term = quantile(&deficits, 0.5) * vector::dot(error, error);
    even_energy / (patch.energy + wave_term)
}

fn is_scalar(a: &Matrix) -> bool {
    let longest = (0..a.n())
        .map(|i| a.row_slices(i).1.len())
        .max()
        .unwrap_or(0);
    let sign = a.get(0, 0).signum();
    let mut like_diagonal = 0.0;
    let mut all = 0.0;
    for (_, _, value) in a.entries().filter(|&(i, j, _)| i != j) {
        like_diagonal += (sign * value).max(0.0);
        all += value.abs();
    }
    longest <= PLANE_STENCIL
        || SOLID_STENCILS.contains(&longest)
        || like_diagonal <= FEW_OF_DIAGONALS_SIGN * all
}
