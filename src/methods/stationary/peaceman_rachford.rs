//! Alternating directions, for A = H + V on a 2D grid.
//!
//! - Problem class: five points in 2D. With one ρ it converges if H and V are definite.
//! - Parameters: `rho`.
//! - Storage: 2n, and 6n for each shift.
//! - Paper: Peaceman and Rachford, 1955.
//!
//! (H + ρI)u′ = (ρI − V)u + b is the same as u′ = u + (H + ρI)⁻¹(b − Au), and likewise for V.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use super::line::Lines;
use crate::linalg::eigen::tridiagonal_eigenvalue;
use crate::linalg::scaling::shifted;
use crate::linalg::{Cancel, Cancelled, Matrix, blocks};
use crate::methods::direct::tdma::Tridiagonal;
use crate::methods::{Built, Family, Method, MethodEntry, Setup, ensure_memory};
use crate::search::Domain;
use crate::spec::{Key, NumberOr, choices};
use crate::status::{Halt, Status};
use crate::text::significant;

pub const PEACEMAN_RACHFORD: MethodEntry = MethodEntry::new(
    "peaceman-rachford",
    Family::Stationary,
    build,
    "Implicit in x, then in y, with a shift ρ",
)
.params(&[RHO.param])
.relaxation(RHO.param, Domain::Shift)
.step_varies_if(|settings| settings.get(&RHO) == NumberOr::Word(ShiftRule::Cycle));

const RHO: Key<NumberOr<ShiftRule>> =
    Key::positive_or_word("rho", "auto", "the shift; cycle is Wachspress's sequence");

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum ShiftRule {
    Auto,
    Cycle,
}
choices!(ShiftRule { Auto => "auto", Cycle => "cycle" });

/// An eigenvalue below this fraction of the greatest is a zero one, with rounding.
const ZERO_EIGENVALUE: f64 = 1e-12;

/// A as H + V. In each pair, H comes first.
struct Parts<'a> {
    a: &'a Matrix,
    lines: [Lines; 2],
    /// Each part's share of every diagonal entry.
    diagonals: Vec<[f64; 2]>,
    /// −1 if A is negative definite, so that the shift must be subtracted.
    sign: f64,
}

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

fn build(setup: &mut Setup) -> Built {
    let a = setup.a;
    let grid = setup.grid()?;
    let axes: Vec<usize> = grid.axes().collect();
    if axes.len() != 2 || !grid.fits_star_stencil(a) {
        return Err(Status::NotApplicable.because(format!(
            "This method needs a five-point operator on a 2D grid, and A on {grid} is not one."
        )));
    }
    let lines = [Lines::along(grid, axes[0]), Lines::along(grid, axes[1])];
    let parts = Parts {
        a,
        lines,
        diagonals: (0..a.n()).map(|i| split_diagonal(a, lines, i)).collect(),
        sign: a.basics().diagonal_sign.unwrap_or(1.0),
    };
    let shifts = choose_shifts(&parts, setup)?;
    // Each shift has two factorisations of three vectors.
    ensure_memory(
        6.0 * (shifts.len() * a.n()) as f64,
        "A single rho needs less.",
    )?;
    let factorise = |&rho: &f64| {
        setup.cancel.check()?;
        let part =
            |part: usize| lines[part].factorise(a, |i| parts.diagonals[i][part] + parts.sign * rho);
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

/// The values of ρ to run through, in the units of the scaled matrix. Notes them in the user's units.
fn choose_shifts(parts: &Parts, setup: &mut Setup) -> Result<Vec<f64>, Cancelled> {
    let exponent = setup.matrix_exponent;
    let rule = match setup.settings.get(&RHO) {
        NumberOr::Word(rule) => rule,
        NumberOr::Number(rho) => {
            setup.notes.relaxation = Some(rho);
            return Ok(vec![shifted(rho, -exponent)]);
        }
    };
    let [least, greatest] = parts.spectrum(setup.cancel)?;
    match rule {
        ShiftRule::Auto => {
            let rho = (least * greatest).sqrt();
            let shown = shifted(rho, exponent);
            setup.notes.relaxation = Some(shown);
            setup.notes.remarks.push(format!(
                "ρ = {} is √(λmin·λmax) of H and V.",
                significant(shown, 4)
            ));
            Ok(vec![rho])
        }
        ShiftRule::Cycle => {
            let shifts = wachspress(least, greatest);
            let shown: Vec<String> = shifts
                .iter()
                .map(|&rho| significant(shifted(rho, exponent), 3))
                .collect();
            setup
                .notes
                .remarks
                .push(format!("ρ runs through {}.", shown.join(", ")));
            Ok(shifts)
        }
    }
}

/// H's and V's shares of aᵢᵢ.
///
/// Each first takes what balances its own couplings. Where a line ends at a boundary, the coupling across it has
/// been eliminated, so that direction is next given as much again. Any rest is shared in halves.
pub(super) fn split_diagonal(a: &Matrix, lines: [Lines; 2], i: usize) -> [f64; 2] {
    let couplings = lines.map(|lines| lines.couplings(a, i));
    let balance = couplings.map(|pair| -pair.into_iter().flatten().sum::<f64>());
    let eliminated = [0, 1].map(|part| {
        if couplings[part].contains(&None) {
            balance[part]
        } else {
            0.0
        }
    });
    let all_eliminated = eliminated[0] + eliminated[1];
    let surplus = a.get(i, i) - balance[0] - balance[1];
    let restored = if all_eliminated == 0.0 {
        0.0
    } else {
        (surplus / all_eliminated).clamp(0.0, 1.0)
    };
    let rest = surplus - restored * all_eliminated;
    [0, 1].map(|part| balance[part] + restored * eliminated[part] + rest / 2.0)
}

/// A symmetric tridiagonal matrix. `couplings[i]` joins row i to the one before.
#[derive(Default, PartialEq)]
struct SymmetricLine {
    diagonal: Vec<f64>,
    couplings: Vec<f64>,
}

impl Parts<'_> {
    /// The least and greatest eigenvalue of ±H and ±V together.
    fn spectrum(&self, cancel: &Cancel) -> Result<[f64; 2], Cancelled> {
        let mut least = f64::MAX;
        let mut greatest = f64::MIN_POSITIVE;
        for (part, lines) in self.lines.into_iter().enumerate() {
            let mut before = SymmetricLine::default();
            for line in 0..lines.count {
                cancel.check()?;
                let this = self.symmetrised(part, line);
                // With constant coefficients, one line stands for all.
                if this != before {
                    let eigenvalue =
                        |rank: usize| tridiagonal_eigenvalue(&this.diagonal, &this.couplings, rank);
                    least = least.min(eigenvalue(0));
                    greatest = greatest.max(eigenvalue(lines.length - 1));
                }
                before = this;
            }
        }
        if least > ZERO_EIGENVALUE * greatest {
            return Ok([least, greatest]);
        }
        // With insulated ends the least is zero, and the next one up is what matters.
        let longest = self.lines[0].length.max(self.lines[1].length);
        Ok([greatest * (PI / 2.0 / longest as f64).powi(2), greatest])
    }

    /// One line of H or V with couplings √(lᵢuᵢ₋₁), which has the same eigenvalues.
    fn symmetrised(&self, part: usize, line: usize) -> SymmetricLine {
        let unknowns = self.lines[part].unknowns(line);
        let mut couplings = vec![0.0];
        for (i, j) in unknowns.clone().zip(unknowns.clone().skip(1)) {
            couplings.push((self.a.get(i, j) * self.a.get(j, i)).max(0.0).sqrt());
        }
        let diagonal = unknowns
            .map(|i| self.sign * self.diagonals[i][part])
            .collect();
        SymmetricLine {
            diagonal,
            couplings,
        }
    }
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
                for (i, r) in lines.unknowns(line).zip(&mut *correction) {
                    *r = self.residual[i];
                }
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
