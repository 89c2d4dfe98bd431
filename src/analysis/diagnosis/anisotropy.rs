//! Diffusion that is much stronger along one direction than across it.
//!
//! The entries do not show this once the direction is turned against the mesh, but relaxation does: the error that
//! it leaves is smooth along the strong direction only. So a few patches are relaxed from a random start, and the
//! differences between neighbours are weighed against the energy eᵀAe. With no preferred direction they are alike.

use std::collections::HashSet;

use super::submatrix::Submatrix;
use super::{Diagnosis, Kind, SMALLEST_MESH, factor};
use crate::linalg::{Matrix, vector};

const PATCHES: usize = 7;
const PATCH_ROWS: usize = 3000;
const SWEEPS: usize = 40;
/// Isotropic diffusion gives a roughness of 1 to 3, by the shape of its elements.
const ROUGH: f64 = 5.0;
/// A patch that never gains more rows than this in a step lies along a line, which has only one direction.
const LINE_WIDTH: usize = 6;
/// Neighbours that belong to different fields differ too. So a row must be one of a scalar field: as short as a
/// plane stencil, as long as that of linear tetrahedra or bricks, or with hardly a coupling of the diagonal's sign.
const PLANE_STENCIL: usize = 9;
const SOLID_STENCILS: [usize; 2] = [15, 27];
const FEW_OF_DIAGONALS_SIGN: f64 = 0.1;

struct Patch {
    /// The user's number for a row inside it.
    example: usize,
    roughness: f64,
}

pub fn diagnose(part: &Submatrix) -> Option<Diagnosis> {
    if part.n() < SMALLEST_MESH || !part.is_symmetric() || !part.is_conservative() {
        return None;
    }
    let centres = (0..PATCHES).map(|k| (2 * k + 1) * part.n() / (2 * PATCHES));
    let mut rough: Vec<Patch> = centres
        .filter_map(|centre| relax_around(part, centre))
        .collect();
    if std::env::var("DBG").is_ok() {
        eprintln!(
            "rough {:.1?}",
            rough.iter().map(|p| p.roughness).collect::<Vec<_>>()
        );
    }
    rough.retain(|patch| patch.roughness >= ROUGH);
    if 3 * rough.len() < PATCHES {
        return None;
    }
    rough.sort_by(|p, q| q.roughness.total_cmp(&p.roughness));
    let text = format!(
        "The problem is anisotropic, from its material or from stretched cells: relaxation smooths the error along the strong couplings only. After {SWEEPS} sweeps on a sample, it is about {} times as rough as equal couplings would leave it. Point smoothers and geometric multigrid suffer most.",
        factor(rough[rough.len() / 2].roughness)
    );
    let diagnosis = Diagnosis::new(Kind::Anisotropy, text)
        .shown_by(rough.iter().map(|patch| patch.example))
        .trying(&["cg:precond=amg", "cholesky", "auto"]);
    Some(diagnosis)
}

fn relax_around(part: &Submatrix, centre: usize) -> Option<Patch> {
    let patch = part.keeping(&rows_around(&part.a, centre)?);
    let a = &patch.a;
    if !is_scalar(a) {
        return None;
    }
    let diagonal = a.diagonal();
    let mut error = vector::random(a.n(), centre as u64);
    for _ in 0..SWEEPS {
        for i in 0..a.n() {
            let pull: f64 = a.off_diagonal(i).map(|(j, value)| value * error[j]).sum();
            error[i] = -pull / diagonal[i];
        }
    }
    let energy = diagonal[0].signum() * vector::dot(&error, &a.times(&error));
    // The energy if each row spread its diagonal entry evenly over its neighbours.
    let even_coupling = |i: usize| diagonal[i].abs() / (a.row_slices(i).1.len() - 1).max(1) as f64;
    let mut even_energy = 0.0;
    for (i, j, _) in a.entries().filter(|&(i, j, _)| j < i) {
        even_energy += even_coupling(i).min(even_coupling(j)) * (error[i] - error[j]).powi(2);
    }
    energy.is_normal().then(|| Patch {
        example: part.users_rows([centre])[0],
        roughness: even_energy / energy,
    })
}

/// Returns the rows nearest to `centre` in order, or `None` if they lie along a line.
fn rows_around(a: &Matrix, centre: usize) -> Option<Vec<usize>> {
    let mut reached = HashSet::from([centre]);
    let mut rows = vec![centre];
    let mut front = 0..1;
    let mut widest = 0;
    while !front.is_empty() {
        for place in front.clone() {
            for (j, _) in a.row(rows[place]) {
                if rows.len() < PATCH_ROWS && reached.insert(j) {
                    rows.push(j);
                }
            }
        }
        front = front.end..rows.len();
        widest = widest.max(front.len());
    }
    rows.sort_unstable();
    (widest > LINE_WIDTH).then_some(rows)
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
