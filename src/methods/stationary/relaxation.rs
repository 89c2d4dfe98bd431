//! What the relaxation methods share: sweeps, and dividing by the diagonal.

use crate::linalg::{Direction, Matrix, Weights};
use crate::methods::{Built, Method};
use crate::status::{Halt, Status};
use crate::text::counted;

/// A sweep that needs no memory of the one before, so that multigrid can use it as a smoother.
pub trait Relaxation: Send {
    /// A backward sweep undoes the order of a forward one, so that the two together are symmetric.
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction);

    /// Does `count` sweeps as a smoother, which may round differently for the sake of speed.
    fn smooth(&mut self, b: &[f64], x: &mut [f64], direction: Direction, count: usize) {
        for _ in 0..count {
            self.sweep(b, x, direction);
        }
    }
}

struct Repeating<R> {
    relaxation: R,
    sweeps: &'static [Direction],
}

impl<R: Relaxation> Method for Repeating<R> {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        for &direction in self.sweeps {
            self.relaxation.sweep(b, x, direction);
        }
        Ok(())
    }
}

/// The method whose iteration is these sweeps.
pub fn repeating(relaxation: impl Relaxation + 'static, sweeps: &'static [Direction]) -> Built {
    Ok(Box::new(Repeating { relaxation, sweeps }))
}

/// ω/aᵢᵢ for every row, or the reason why the diagonal cannot be divided by.
pub fn diagonal_weights(a: &Matrix, omega: f64) -> Result<Weights, Halt> {
    let mut weights = a.diagonal();
    if let Some(i) = weights.iter().position(|&diagonal| diagonal == 0.0) {
        return Err(zero_diagonal(a, i));
    }
    for weight in &mut weights {
        *weight = omega / *weight;
    }
    Ok(weights.into())
}

/// The refusal for a matrix whose first zero on the diagonal is in row `i`.
fn zero_diagonal(a: &Matrix, i: usize) -> Halt {
    let row = i + 1;
    let other_zeros = a.basics().zero_diagonals - 1;
    // Swapping rows i and k puts aₖᵢ and aᵢₖ on the diagonal.
    if let Some((k, _)) = a.row(i).find(|&(k, _)| a.get(k, i) != 0.0) {
        let other_zeros_mended = if a.get(k, k) == 0.0 { 1 } else { 0 };
        if other_zeros == other_zeros_mended {
            return Status::NotApplicable.because(format!(
                "The diagonal is zero in row {row}. Swap rows {row} and {} to clear it of zeros.",
                k + 1
            ));
        }
    }
    let cause = match other_zeros {
        0 => format!("The diagonal is zero in row {row}."),
        _ => format!(
            "The diagonal is zero in row {row} and in {}.",
            counted(other_zeros, "other row")
        ),
    };
    Status::NotApplicable.because(cause)
}
