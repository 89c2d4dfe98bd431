//! Peaceman and Rachford's alternating directions (1955), for A = H + V on a 2D grid.
//!
//! (H + ρI)u′ = (ρI − V)u + b is the same as u′ = u + (H + ρI)⁻¹(b − Au), and likewise for V.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use super::line::Lines;
use crate::linalg::eigen::tridiagonal_eigenvalue;
use crate::linalg::scaling::shifted;
use crate::linalg::{Cancel, Cancelled, Matrix, blocks};
use crate::methods::direct::tdma::Tridiagonal;
use crate::methods::{Built, Halt, Method, Setup, Status, ensure_memory};
use crate::text::significant;

struct PeacemanRachford {
    a: Arc<Matrix>,
    lines: [Lines; 2],
    /// H + ρI and V + ρI for each ρ of the cycle.
    factors: Vec<[Tridiagonal; 2]>,
    next_shift: usize,
    residual: Vec<f64>,
    residual_norm: f64,
    correction: Vec<f64>,
}

pub fn build(setup: &mut Setup) -> Built {
    let (a, grid) = (setup.a, setup.grid()?);
    let (&[across, up], true) = (&grid.axes().collect::<Vec<_>>()[..], grid.holds_star(a)) else {
        let message = format!(
            "This method needs a five-point operator on a 2D grid, and A on {grid} is not one. Use adi."
        );
        return Err(Status::NotApplicable.because(message));
    };
    let lines = [across, up].map(|axis| Lines::along(grid, axis));
    let sign = a.structure().diagonal_sign.unwrap_or(1.0);
    let diagonals: Vec<[f64; 2]> = (0..a.n()).map(|i| split_diagonal(a, lines, i)).collect();
    let shifts = match setup.spec.number("rho") {
        Some(rho) => vec![shifted(rho, -setup.matrix_exponent)],
        None => {
            let [least, greatest] = spectrum(a, lines, &diagonals, sign, setup.cancel)?;
            if setup.spec.word("rho") == "cycle" {
                wachspress(least, greatest)
            } else {
                vec![(least * greatest).sqrt()]
            }
        }
    };
    let shown = |rho: f64| shifted(rho, setup.matrix_exponent);
    match shifts[..] {
        [rho] => setup.notes.relaxation = Some(shown(rho)),
        _ => {
            let values: Vec<String> = shifts
                .iter()
                .map(|&rho| significant(shown(rho), 3))
                .collect();
            setup
                .notes
                .remarks
                .push(format!("ρ runs through {}.", values.join(", ")));
        }
    }
    if let (Some(rho), None) = (setup.notes.relaxation, setup.spec.number("rho")) {
        setup.notes.remarks.push(format!(
            "ρ = {} is √(λmin·λmax) of H and V.",
            significant(rho, 4)
        ));
    }
    ensure_memory(
        6.0 * (shifts.len() * a.n()) as f64,
        "Use a single rho, or adi.",
    )?;
    let factorise = |&rho: &f64| {
        setup.cancel.check()?;
        let part = |part: usize| lines[part].factorise(a, |i| diagonals[i][part] + sign * rho);
        Ok([part(0)?, part(1)?])
    };
    Ok(Box::new(PeacemanRachford {
        a: a.clone(),
        lines,
        factors: shifts.iter().map(factorise).collect::<Result<_, Halt>>()?,
        next_shift: 0,
        residual: vec![0.0; a.n()],
        residual_norm: 0.0,
        correction: vec![0.0; a.n()],
    }))
}

/// H's and V's shares of aᵢᵢ. Each balances its own couplings. What is left goes first to a direction that ends at
/// a boundary here, up to the coupling that it has on its other side, and then in halves.
fn split_diagonal(a: &Matrix, lines: [Lines; 2], i: usize) -> [f64; 2] {
    let couplings = lines.map(|lines| lines.couplings(a, i));
    let own = couplings.map(|pair| -pair.into_iter().flatten().sum::<f64>());
    let lost = [0, 1].map(|part| {
        if couplings[part].contains(&None) {
            own[part]
        } else {
            0.0
        }
    });
    let (left, all_lost) = (a.get(i, i) - own[0] - own[1], lost[0] + lost[1]);
    let restored = if all_lost == 0.0 {
        0.0
    } else {
        (left / all_lost).clamp(0.0, 1.0)
    };
    [0, 1].map(|part| own[part] + restored * lost[part] + (left - restored * all_lost) / 2.0)
}

/// The least and greatest eigenvalue of ±H and ±V together.
fn spectrum(
    a: &Matrix,
    lines: [Lines; 2],
    diagonals: &[[f64; 2]],
    sign: f64,
    cancel: &Cancel,
) -> Result<[f64; 2], Cancelled> {
    let (mut least, mut greatest) = (f64::MAX, f64::MIN_POSITIVE);
    for (part, lines) in lines.into_iter().enumerate() {
        let mut before = (Vec::new(), Vec::new());
        for line in 0..lines.count {
            cancel.check()?;
            // A tridiagonal matrix has the eigenvalues of the symmetric one with couplings √(lᵢuᵢ₋₁).
            let pairs = lines.unknowns(line).zip(lines.unknowns(line).skip(1));
            let couplings = [0.0]
                .into_iter()
                .chain(pairs.map(|(i, j)| (a.get(i, j) * a.get(j, i)).max(0.0).sqrt()));
            let this = (
                lines
                    .unknowns(line)
                    .map(|i| sign * diagonals[i][part])
                    .collect::<Vec<_>>(),
                couplings.collect::<Vec<_>>(),
            );
            if this != before {
                least = least.min(tridiagonal_eigenvalue(&this.0, &this.1, 0));
                greatest = greatest.max(tridiagonal_eigenvalue(&this.0, &this.1, lines.length - 1));
            }
            before = this;
        }
    }
    // With insulated ends the least is zero, and the next one up is what matters.
    let second = greatest * (PI / 2.0 / lines[0].length.max(lines[1].length) as f64).powi(2);
    Ok([
        if least > 1e-12 * greatest {
            least
        } else {
            second
        },
        greatest,
    ])
}

/// Wachspress's geometric sequence from the greatest eigenvalue down to the least.
fn wachspress(least: f64, greatest: f64) -> Vec<f64> {
    let steps = ((least / greatest).ln() / (2.0 * (SQRT_2 - 1.0).ln()))
        .ceil()
        .max(1.0);
    (0..=steps as usize)
        .map(|at| greatest * (least / greatest).powf(at as f64 / steps))
        .collect()
}

impl Method for PeacemanRachford {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.next_shift = 0;
        self.residual_norm = self.a.residual(b, x, &mut self.residual).sqrt();
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        for (lines, factors) in self.lines.iter().zip(&self.factors[self.next_shift]) {
            // The lines do not depend on each other.
            blocks(&mut self.correction, lines.length, |line, correction| {
                lines
                    .unknowns(line)
                    .zip(&mut *correction)
                    .for_each(|(i, r)| *r = self.residual[i]);
                factors.solve_block(line * lines.length, correction);
            });
            lines.add_to_grid(&self.correction, x);
            self.residual_norm = self.a.residual(b, x, &mut self.residual).sqrt();
        }
        self.next_shift = (self.next_shift + 1) % self.factors.len();
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.residual_norm)
    }
}
