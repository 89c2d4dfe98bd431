//! Why A is not symmetric: a flow, a few odd rows, or rounding.

use super::figures::{SMALLEST_MESH, highest, quantile, rows_have};
use super::statement::{Diagnosis, Treatment};
use super::submatrix::Submatrix;
use crate::linalg::Matrix;
use crate::structure::DiagnosisKind;
use crate::text::significant;

/// Entries written with five digits or more differ from their mirror images by less than this.
const ROUNDED: f64 = 1e-4;
/// Asymmetry in under this share of the rows is local.
const FEW_ROWS: f64 = 0.15;
/// What flows into a cell flows out, to within this share.
const FLOW_BALANCE: f64 = 0.03;
/// In diffusion the couplings mostly oppose the diagonal: their sum is over this share of their sizes.
const DIFFUSIVE: f64 = 0.3;
/// A longer row is no stencil, and its skew part may cancel by chance.
const LONGEST_STENCIL: usize = 100;
/// Convection matters from this ratio of skew to symmetric couplings, a cell Péclet number of about a half.
const STRONG_FLOW: f64 = 0.25;

/// The couplings of one row, split into the symmetric part S and the skew part K.
#[derive(Default)]
struct Split {
    symmetric_size: f64,
    symmetric_sum: f64,
    skew_size: f64,
    skew_sum: f64,
    diagonal: f64,
    length: usize,
}

impl Split {
    fn of_rows(a: &Matrix) -> Vec<Self> {
        let mut splits: Vec<Self> = (0..a.n()).map(|_| Self::default()).collect();
        for (i, j, value) in a.entries() {
            if i == j {
                splits[i].diagonal = value;
                continue;
            }
            let mirrored = a.get(j, i);
            splits[i].add(value, mirrored);
            if mirrored == 0.0 {
                splits[j].add(0.0, value);
            }
        }
        splits
    }

    fn add(&mut self, value: f64, mirrored: f64) {
        let symmetric = (value + mirrored) / 2.0;
        let skew = (value - mirrored) / 2.0;
        self.symmetric_size += symmetric.abs();
        self.symmetric_sum += symmetric;
        self.skew_size += skew.abs();
        self.skew_sum += skew;
        self.length += 1;
    }

    /// Returns the size of K over that of S. For central differences it is half the cell Péclet number.
    fn skewness(&self) -> f64 {
        if self.skew_size == 0.0 {
            0.0
        } else if self.symmetric_size == 0.0 {
            self.skew_size / self.diagonal.abs()
        } else {
            self.skew_size / self.symmetric_size
        }
    }

    fn looks_like_flow(&self) -> bool {
        self.length <= LONGEST_STENCIL
            && self.skew_sum.abs() <= FLOW_BALANCE * self.skew_size
            && -self.symmetric_sum * self.diagonal.signum() >= DIFFUSIVE * self.symmetric_size
    }
}

pub fn diagnose(part: &Submatrix) -> Option<Diagnosis> {
    if part.n() < SMALLEST_MESH || part.is_symmetric() {
        return None;
    }
    let splits = Split::of_rows(&part.a);
    let skewness: Vec<f64> = splits.iter().map(Split::skewness).collect();
    let mut worst = highest(&skewness);
    let largest = skewness[worst[0]];
    let skewed: Vec<usize> = (0..part.n()).filter(|&i| skewness[i] > ROUNDED).collect();
    worst.retain(|&i| skewed.is_empty() || skewness[i] > ROUNDED);
    let flowing = skewed.iter().filter(|&&i| splits[i].looks_like_flow());

    let diagnosis = if skewed.is_empty() {
        let text = format!(
            "A is symmetric only to {} of its couplings, as when a file keeps too few digits. CG and Cholesky ask for symmetry to rounding.",
            significant(largest, 1)
        );
        Diagnosis::new(DiagnosisKind::Asymmetry, text).treated_by(Treatment::SuitedMethods)
    } else if part.a.basics().diagonal_sign.is_some() && 4 * flowing.count() >= skewed.len() {
        let among_skewed: Vec<f64> = skewed.iter().map(|&i| skewness[i]).collect();
        convection(quantile(&among_skewed, 0.5), largest)
    } else if (skewed.len() as f64) < FEW_ROWS * part.n() as f64 {
        let text = format!(
            "A is nearly symmetric: only {} entries that differ from their mirror images, as a boundary condition can leave them. That is enough to rule out CG and Cholesky.",
            rows_have(skewed.len())
        );
        Diagnosis::new(DiagnosisKind::Asymmetry, text).treated_by(Treatment::SuitedMethods)
    } else {
        return None;
    };
    Some(diagnosis.shown_by(part.users_rows(worst)))
}

fn convection(typical: f64, largest: f64) -> Diagnosis {
    let is_strong = typical >= STRONG_FLOW;
    let (cause, harm) = if is_strong {
        (
            "A is far from symmetric, as strong convection or one-way transitions make it",
            "CG does not apply, multigrid may fail, and relaxation and ILU depend on whether the numbering follows the drift.",
        )
    } else {
        (
            "A is mildly nonsymmetric, as a weak flow makes it",
            "CG does not apply, but what preconditions diffusion should still serve.",
        )
    };
    let mut text = format!(
        "{cause}: the skew part of the couplings is typically {} times their symmetric part",
        significant(typical, 2)
    );
    if largest > 2.0 * typical && largest.is_finite() {
        text += &format!(", and up to {} times", significant(largest, 2));
    }
    Diagnosis::new(DiagnosisKind::Convection, format!("{text}. {harm}"))
        .treated_by(Treatment::SuitedMethods)
        .mild_if(!is_strong)
}
