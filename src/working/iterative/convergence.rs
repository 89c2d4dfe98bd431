//! Whether a sweep converges, from the spectral radius of its iteration matrix.

use super::characteristic;
use super::relaxation::{Relaxation, Scheme};
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step};
use crate::working::exercise::Exercise;
use crate::working::math::Math;
use crate::working::number::Number;
use crate::working::products::{matrix_product, transposed};

/// G is raised to the power 2³⁰, whose norm gives the radius to more digits than are shown.
const SQUARINGS: i32 = 30;
/// Rounding can move a repeated eigenvalue this far, so a radius nearer to 1 decides nothing.
const UNDECIDED: f64 = 1e-4;

impl Relaxation {
    /// Says whether the iteration converges, unless G overflows. The diagonal must hold no zero.
    pub fn verdict(&self, exercise: &Exercise) -> Vec<Step> {
        let a = &exercise.as_typed().a;
        if !characteristic::SIZES.contains(&a.len()) {
            return Vec::from_iter(estimate(self.matrix(a, Arithmetic::Double)));
        }
        let Some((mut step, radius)) =
            characteristic::derivation(&self.matrix(a, Arithmetic::Exact))
        else {
            return Vec::new();
        };
        step.section = Some(format!("The convergence of {}", self.name()));
        let text = Math::prose("The largest root in size is the spectral radius, ").symbol("ρ");
        let mut steps = vec![
            step,
            Step::saying(text.sign("=").figure(radius).words(meaning(radius))),
        ];
        if self.scheme == Scheme::Sor {
            let with = |scheme, omega| Self {
                scheme,
                omega: Number::given(omega, Arithmetic::Exact),
                ..self.clone()
            };
            let jacobi = with(Scheme::Jacobi, 1.0).matrix(a, Arithmetic::Exact);
            let sor = |omega| with(Scheme::Sor, omega).matrix(a, Arithmetic::Double);
            steps.extend(characteristic::best_omega(&jacobi, sor));
        }
        steps
    }

    fn matrix(&self, a: &Rows, arithmetic: Arithmetic) -> Rows {
        let a = map_entries(a, |entry| entry.converted(arithmetic));
        let zeros = vec![Number::given(0.0, arithmetic); a.len()];
        let relaxation = self.converted(arithmetic);
        iteration_matrix(a.len(), arithmetic, |x| {
            for &pass in self.passes() {
                relaxation.relax(pass, &a, &zeros, x);
            }
        })
    }
}

/// Returns G. With b = 0, a `sweep` turns each unit vector into one of its columns.
pub fn iteration_matrix(
    n: usize,
    arithmetic: Arithmetic,
    sweep: impl Fn(&mut Vec<Number>),
) -> Rows {
    let mut columns = vec![vec![Number::given(0.0, arithmetic); n]; n];
    for (j, column) in columns.iter_mut().enumerate() {
        column[j] = Number::given(1.0, arithmetic);
        sweep(column);
    }
    transposed(&columns)
}

/// Says whether an iteration with this G, in doubles, converges. Returns `None` if G has overflowed.
pub fn estimate(g: Rows) -> Option<Step> {
    let radius = spectral_radius(g)?;
    let text = Math::prose("The spectral radius of the iteration matrix is estimated at ");
    Some(Step::saying(text.figure(radius).words(meaning(radius))))
}

fn meaning(radius: f64) -> &'static str {
    if radius < 1.0 - UNDECIDED {
        ". That is below 1, so the iteration converges from every start."
    } else if radius > 1.0 + UNDECIDED {
        ". That is above 1, so the iteration diverges from almost every start."
    } else {
        ". So near to 1, the iteration converges very slowly or not at all."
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

pub fn map_entries(a: &Rows, change: impl Fn(&Number) -> Number) -> Rows {
    a.iter()
        .map(|row| row.iter().map(&change).collect())
        .collect()
}
