//! Whether a point sweep converges, from the spectral radius of its iteration matrix.

use super::relaxation::Relaxation;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step};
use crate::working::math::Math;
use crate::working::number::Number;
use crate::working::products::matrix_product;

/// G is raised to the power 2³⁰, whose norm gives the radius to more digits than are shown.
const SQUARINGS: i32 = 30;
/// Rounding can move a repeated eigenvalue this far, so a radius nearer to 1 decides nothing.
const UNDECIDED: f64 = 1e-4;

impl Relaxation {
    /// Says whether the iteration converges, unless G overflows. The diagonal must hold no zero.
    pub fn verdict(&self, a: &Rows) -> Option<Step> {
        let radius = spectral_radius(self.in_double().iterated_unit_vectors(a))?;
        let meaning = if radius < 1.0 - UNDECIDED {
            ". That is below 1, so the iteration converges from every start."
        } else if radius > 1.0 + UNDECIDED {
            ". That is above 1, so the iteration diverges from almost every start."
        } else {
            ". So near to 1, the iteration converges very slowly or not at all."
        };
        let text = Math::prose("The spectral radius of the iteration matrix is estimated at ");
        Some(Step::saying(text.figure(radius).words(meaning)))
    }

    /// Returns Gᵀ in double precision: with b = 0, a sweep turns each unit vector into a column of G.
    fn iterated_unit_vectors(&self, a: &Rows) -> Rows {
        let a = map_entries(a, |entry| entry.converted(Arithmetic::Double));
        let zeros = vec![Number::Double(0.0); a.len()];
        let mut columns = vec![zeros.clone(); a.len()];
        for (j, column) in columns.iter_mut().enumerate() {
            column[j] = Number::Double(1.0);
            for &pass in self.passes() {
                self.relax(pass, &a, &zeros, column);
            }
        }
        columns
    }
}

/// Takes the limit of ‖Gᵏ‖^(1/k). Unlike an eigenvalue solver, this finds exactly 0 for the
/// nilpotent G that exercises are fond of.
fn spectral_radius(mut power: Rows) -> Option<f64> {
    let mut log_radius = 0.0;
    for squarings in 0..=SQUARINGS {
        let sizes = power.iter().flatten().map(|entry| entry.to_f64().abs());
        let largest = sizes.max_by(f64::total_cmp)?;
        if largest == 0.0 {
            return Some(0.0);
        }
        if !largest.is_finite() {
            return None;
        }
        // Dividing by a power of two rounds nothing.
        let exponent = largest.log2().floor();
        log_radius += exponent / 2f64.powi(squarings);
        let scaled = map_entries(&power, |entry| entry / &Number::Double(exponent.exp2()));
        power = matrix_product(&scaled, &scaled);
    }
    Some(log_radius.exp2())
}

fn map_entries(a: &Rows, change: impl Fn(&Number) -> Number) -> Rows {
    a.iter()
        .map(|row| row.iter().map(&change).collect())
        .collect()
}
