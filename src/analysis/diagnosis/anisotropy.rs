//! Diffusion that is much stronger along one direction than across it.
//!
//! The entries do not show this once the direction is turned against the mesh, but relaxation does: the error that
//! it leaves is smooth along the strong direction only. So its differences between neighbours are weighed against its
//! energy eᵀAe. With no preferred direction the two are alike.

use super::figures::{factor, quantile};
use super::patch::{PATCHES, Patch, SWEEPS};
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::linalg::{Matrix, vector};
use crate::structure::DiagnosisKind;

/// Isotropic diffusion gives a roughness of 0.5 to 2.5, by the shape of its elements.
const ROUGH: f64 = 4.0;
/// An elastic body gives 1 to 4 at a Poisson's ratio of 0.3, up to 10 at 0.45, and over 40 at 0.4995.
const ROUGH_FOR_VECTORS: f64 = 12.0;
/// Two unknowns that share this much of their neighbours lie at one point, and so belong to different fields.
const SAME_NEIGHBOURS: f64 = 0.8;

/// Anisotropy under about 30 to 1 goes unreported.
pub fn of_scalar(part: &Submatrix, patches: &[Patch]) -> Option<Diagnosis> {
    let of_one_field = patches
        .iter()
        .filter(|patch| !has_several_fields(&patch.part.a));
    let (examples, roughness) = rough_places(of_one_field, ROUGH, &|_| 0)?;
    let text = format!(
        "The problem is anisotropic, as a layered material or stretched cells make it: relaxation smooths the error along the strong couplings only. After {SWEEPS} sweeps on a sample, it is about {} times as rough as equal couplings would leave it. Point smoothers and geometric multigrid suffer most.",
        factor(roughness)
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::Anisotropy, text).shown_by(examples);
    part.is_conservative()
        .then(|| diagnosis.treated_by(Treatment::SuitedMethods))
}

/// `components` gives the component of each of the user's unknowns.
pub fn of_vectors(patches: &[Patch], components: &[usize]) -> Option<Diagnosis> {
    let (examples, roughness) =
        rough_places(patches.iter(), ROUGH_FOR_VECTORS, &|i| components[i])?;
    let text = format!(
        "Some deformations cost far less energy than others, as in a nearly incompressible body or in very thin elements: after {SWEEPS} sweeps on a sample, the error is about {} times as rough as equal couplings would leave it. No coarse grid can hold such an error, so multigrid and incomplete factors are slow.",
        factor(roughness)
    );
    let diagnosis = Diagnosis::new(DiagnosisKind::Incompressible, text).shown_by(examples);
    Some(diagnosis.treated_by(Treatment::SuitedMethods))
}

/// Returns the centres of the patches that are at least this rough and their median roughness, unless they are few.
fn rough_places<'a>(
    patches: impl Iterator<Item = &'a Patch>,
    least: f64,
    field_of: &dyn Fn(usize) -> usize,
) -> Option<(Vec<usize>, f64)> {
    let measured = patches.map(|patch| (patch.centre, roughness(patch, field_of)));
    let (centres, values): (Vec<usize>, Vec<f64>) =
        measured.filter(|&(_, value)| value >= least).unzip();
    (3 * centres.len() >= PATCHES).then(|| (centres, quantile(&values, 0.5)))
}

/// Returns the energy that the error would have if each row coupled evenly to its neighbours in the same field, over
/// its real energy.
fn roughness(patch: &Patch, field_of: &dyn Fn(usize) -> usize) -> f64 {
    let a = &patch.part.a;
    let error = &patch.error;
    let diagonal = a.diagonal();
    let fields: Vec<usize> = patch
        .part
        .users_rows(0..a.n())
        .into_iter()
        .map(field_of)
        .collect();
    let even_coupling = |i: usize| {
        let neighbours = a.off_diagonal(i).filter(|&(j, _)| fields[j] == fields[i]);
        diagonal[i].abs() / neighbours.count().max(1) as f64
    };
    let couplings: Vec<f64> = (0..a.n()).map(even_coupling).collect();
    let mut even_energy = 0.0;
    for (i, j, _) in a
        .entries()
        .filter(|&(i, j, _)| j < i && fields[i] == fields[j])
    {
        even_energy += couplings[i].min(couplings[j]) * (error[i] - error[j]).powi(2);
    }
    // A wave term lowers the energy in every direction alike, so it is added back.
    let deficit = |i: usize| (-diagonal[i].signum() * patch.part.row_sum(i)).max(0.0);
    let deficits: Vec<f64> = (0..a.n()).map(deficit).collect();
    let wave_term = quantile(&deficits, 0.5) * vector::dot(error, error);
    even_energy / (patch.energy + wave_term)
}

/// Whether many unknowns have a twin. Neighbours in different fields differ, which would pass for roughness.
fn has_several_fields(a: &Matrix) -> bool {
    const SAMPLED_ROWS: usize = 30;
    let columns = |i: usize| a.row_slices(i).0;
    let are_twins = |i: usize, j: usize| {
        let shared = columns(i)
            .iter()
            .filter(|k| columns(j).binary_search(k).is_ok());
        shared.count() as f64 >= SAME_NEIGHBOURS * columns(i).len().max(columns(j).len()) as f64
    };
    let sample = (0..a.n()).step_by(a.n().div_ceil(SAMPLED_ROWS));
    let sampled = sample.len();
    let with_twin = sample.filter(|&i| a.off_diagonal(i).any(|(j, _)| are_twins(i, j)));
    2 * with_twin.count() > sampled
}
