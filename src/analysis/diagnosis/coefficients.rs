//! Rows of very different sizes, which come either from the material or from the units.
//!
//! A jump in a coefficient leaves A symmetric and its rows summing to zero. A change of units spoils one or the other.

use super::figures::{SMALLEST_MESH, factor, highest, quantile};
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::linalg::equilibration::equilibrate;
use crate::linalg::{Cancel, Cancelled};
use crate::run::Transform;
use crate::run::remedy::Remedy;
use crate::structure::DiagnosisKind;
use crate::structure::row_sizes::UNEVEN;
use crate::text::counted;

/// The share of rows at each extreme that is passed over, since a few thin elements are no change of material.
const OUTLIERS: f64 = 0.02;
/// Irregular meshes and elements of high order stay below this contrast in their couplings.
const HIGH_CONTRAST: f64 = 50.0;
/// Neighbours whose couplings differ by this factor lie across an interface.
const ABRUPT: f64 = 20.0;
/// A lower contrast counts from here, if it builds up in steps too small to come from an irregular mesh.
const LOW_CONTRAST: f64 = 2.5;
const GRADUAL: f64 = 1.35;

pub fn jumps(part: &Submatrix) -> Option<Diagnosis> {
    if part.n() < SMALLEST_MESH || !part.is_symmetric() || !part.is_conservative() {
        return None;
    }
    let strengths: Vec<f64> = (0..part.n()).map(|i| part.strongest_coupling(i)).collect();
    // How many times as strongly each row is coupled as its weakest neighbour.
    let step = |i: usize| {
        let ratios = part
            .a
            .off_diagonal(i)
            .map(|(j, _)| strengths[i] / strengths[j]);
        ratios.filter(|ratio| ratio.is_finite()).fold(1.0, f64::max)
    };
    let steps: Vec<f64> = (0..part.n()).map(step).collect();
    let steepest = highest(&steps);
    let largest_step = steps[steepest[0]];
    let on_interfaces = steps.iter().filter(|&&step| step >= ABRUPT).count();
    let coupled: Vec<f64> = strengths.iter().copied().filter(|&s| s > 0.0).collect();
    if coupled.is_empty() {
        return None;
    }
    let contrast = quantile(&coupled, 1.0 - OUTLIERS) / quantile(&coupled, OUTLIERS);
    // An inclusion may be too small to move the quantiles, but no thin element makes such a step.
    let is_high = contrast >= HIGH_CONTRAST || largest_step >= HIGH_CONTRAST * HIGH_CONTRAST;

    let text = if is_high && on_interfaces > 0 {
        format!(
            "The couplings jump in size: in {} they are up to {} times those of a neighbour, as between two materials or between a short and a long line of a network. The strongly coupled groups fill the residual and are barely held by the weak links, so an iteration stalls, or stops too soon.",
            counted(on_interfaces, "row"),
            factor(largest_step)
        )
    } else if is_high || (contrast >= LOW_CONTRAST && largest_step <= GRADUAL) {
        let harm = if is_high {
            "slows"
        } else {
            "only mildly slows"
        };
        format!(
            "The couplings vary from place to place: they differ by a factor of about {} in gradual steps, as when a coefficient or the cell size does. That {harm} an iteration with no preconditioner.",
            factor(contrast)
        )
    } else {
        return None;
    };
    let mut examples = steepest;
    examples.retain(|&i| on_interfaces == 0 || steps[i] >= ABRUPT);
    let diagnosis = Diagnosis::new(DiagnosisKind::CoefficientJumps, text)
        .shown_by(part.users_rows(examples))
        .treated_by(Treatment::SuitedMethods);
    Some(diagnosis.mild_if(!is_high))
}

/// Diagnoses a symmetric matrix whose rows or columns have been scaled.
pub fn scaled_symmetric(part: &Submatrix, cancel: &Cancel) -> Result<Option<Diagnosis>, Cancelled> {
    if part.is_symmetric() || !equilibrate(&part.a, cancel)?.a.basics().symmetric {
        return Ok(None);
    }
    let spread = Spread::of(part);
    // Nearly any two equations can be scaled into symmetry.
    if part.n() < SMALLEST_MESH && spread.ratio <= UNEVEN {
        return Ok(None);
    }
    let mut text = "Only the scaling of its rows or columns keeps A from being symmetric, as CG needs and multigrid prefers.".to_owned();
    if spread.ratio > UNEVEN {
        text = format!("{} {text}", spread.sentence());
    }
    Ok(Some(spread.diagnosis(text)))
}

pub fn uneven_rows(part: &Submatrix) -> Option<Diagnosis> {
    let spread = Spread::of(part);
    (spread.ratio > UNEVEN).then(|| spread.diagnosis(spread.sentence()))
}

/// Returns the largest entry of each column, if it is the columns that have been scaled and not the rows.
///
/// Scaling a line leaves its diagonal entry among its largest, and upsets that in the lines that cross it.
fn sizes_of_scaled_columns(part: &Submatrix) -> Option<Vec<f64>> {
    /// The rows must be this many times as upset as the columns.
    const CLEARLY: f64 = 2.0;
    if part.n() < SMALLEST_MESH || part.is_symmetric() {
        return None;
    }
    let mut sizes = vec![0.0; part.n()];
    for (_, j, value) in part.a.entries() {
        sizes[j] = value.abs().max(sizes[j]);
    }
    let diagonal = part.a.diagonal();
    let upset = |size: &dyn Fn(usize) -> f64| -> f64 {
        let lines = (0..part.n()).filter(|&i| diagonal[i] != 0.0);
        lines.map(|i| (size(i) / diagonal[i].abs()).ln()).sum()
    };
    (upset(&|i| part.row_size(i)) > CLEARLY * upset(&|j| sizes[j])).then_some(sizes)
}

/// How far the rows differ in size, or the columns if they are the cause.
struct Spread {
    is_of_columns: bool,
    ratio: f64,
    /// The largest row and the smallest, in the user's numbering.
    extremes: Vec<usize>,
}

impl Spread {
    fn of(part: &Submatrix) -> Self {
        // A hub's diagonal entry is large only because it has many neighbours.
        let is_laplacian = part.is_symmetric() && part.is_conservative();
        let size = |i: usize| {
            if is_laplacian {
                part.strongest_coupling(i)
            } else {
                part.row_size(i)
            }
        };
        let of_columns = sizes_of_scaled_columns(part);
        let is_of_columns = of_columns.is_some();
        let sizes = of_columns.unwrap_or_else(|| (0..part.n()).map(size).collect());
        let reported = |i: usize| {
            if is_of_columns {
                sizes[i]
            } else {
                part.row_size(i)
            }
        };
        let rows = (0..part.n()).filter(|&i| sizes[i] > 0.0);
        let by_size = |&i: &usize, &j: &usize| sizes[i].total_cmp(&sizes[j]);
        match (rows.clone().max_by(by_size), rows.min_by(by_size)) {
            (Some(largest), Some(smallest)) => Self {
                is_of_columns,
                ratio: reported(largest) / reported(smallest),
                extremes: part.users_rows([largest, smallest]),
            },
            _ => Self {
                is_of_columns,
                ratio: 1.0,
                extremes: Vec::new(),
            },
        }
    }

    fn sentence(&self) -> String {
        if self.is_of_columns {
            return format!(
                "The columns differ in size by a factor of {}, as when the unknowns are in mixed units. That inflates the condition number.",
                factor(self.ratio)
            );
        }
        format!(
            "The rows differ in size by a factor of {}, as when units are mixed. That hides the small ones in ‖r‖.",
            factor(self.ratio)
        )
    }

    fn diagnosis(&self, text: String) -> Diagnosis {
        let scaled = Remedy::default().after(Transform::Equilibrate);
        Diagnosis::new(DiagnosisKind::Scaling, text)
            .shown_by(self.extremes.clone())
            .treated_by(Treatment::IterationsAfter(scaled))
    }
}
