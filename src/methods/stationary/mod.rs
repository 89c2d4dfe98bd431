//! Methods that repeat x += M⁻¹(b − Ax) with a fixed M.

pub mod block;
pub mod jacobi;
pub mod line;
pub mod peaceman_rachford;
pub mod red_black;
pub mod sor;

use super::{Built, Halt, Method, Setup, Status};
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::{Direction, Matrix, Weights};
use crate::text::{counted, near_one, omega_text};

/// A sweep that needs no memory of the one before, so that multigrid can use it as a smoother.
pub trait Relaxation: Send {
    /// A backward sweep undoes the order of a forward one, so that the two together are symmetric.
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction);
}

struct Repeating<Sweep>(Sweep, &'static [Direction]);

impl<Sweep: Relaxation> Method for Repeating<Sweep> {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.1
            .iter()
            .for_each(|&direction| self.0.sweep(b, x, direction));
        Ok(())
    }
}

/// The method whose iteration is these sweeps.
fn repeating(relaxation: impl Relaxation + 'static, sweeps: &'static [Direction]) -> Built {
    Ok(Box::new(Repeating(relaxation, sweeps)))
}

/// ω/aᵢᵢ for every row, or the reason why the diagonal cannot be divided by.
pub fn diagonal_weights(a: &Matrix, omega: f64) -> Result<Weights, Halt> {
    let mut weights = a.diagonal();
    if let Some(i) = weights.iter().position(|&diagonal| diagonal == 0.0) {
        let others = a.structure().zero_diagonals - 1;
        let remedy = match a.row(i).find(|&(k, _)| a.get(k, i) != 0.0) {
            Some((k, _)) if others == usize::from(weights[k] == 0.0) => {
                format!(". Swap rows {} and {} to mend it", i + 1, k + 1)
            }
            _ if others > 0 => format!(
                " and in {}. Try --remedy swap-rows",
                counted(others, "other row")
            ),
            _ => ". Try --remedy swap-rows".to_owned(),
        };
        let message = format!(
            "The diagonal is zero in row {}{remedy}, or use lu, which pivots.",
            i + 1
        );
        return Err(Status::NotApplicable.because(message));
    }
    weights
        .iter_mut()
        .for_each(|weight| *weight = omega / *weight);
    Ok(weights.into())
}

/// The ω that the spec asks for, and 1 for a method that has none.
fn omega(setup: &mut Setup) -> Result<f64, Halt> {
    let omega = match setup.spec.word("omega") {
        "" => return Ok(1.0),
        "auto" => automatic_omega(setup)?,
        _ => setup.spec.real("omega"),
    };
    if omega >= 2.0 {
        setup.notes.warnings.push(format!(
            "ω = {omega} cannot converge from a general start: keep ω below 2."
        ));
    }
    setup.notes.relaxation = Some(omega);
    Ok(omega)
}

fn automatic_omega(setup: &mut Setup) -> Result<f64, Halt> {
    let Some(jacobi) = JacobiRadius::of(setup.a, setup.cancel)? else {
        return Ok(1.0);
    };
    let radius = format!(
        "Jacobi's ρ {} {}",
        jacobi.certainty.sign(),
        near_one(jacobi.radius)
    );
    setup.notes.remarks.push(match jacobi.young_omega().map(omega_text) {
        Some(omega) if jacobi.young_applies() => format!("ω = {omega} is Young's optimum for {radius}."),
        Some(omega) => format!("ω = {omega} is a guess from {radius}: Young's formula is not proved for this matrix."),
        None if jacobi.leader_is_real => {
            format!("auto falls back to ω = 1: Young's formula needs ρ < 1, and {radius}.")
        }
        None => format!(
            "auto falls back to ω = 1: Young's formula needs real eigenvalues, and {radius} is a complex one's."
        ),
    });
    Ok(jacobi.young_omega().unwrap_or(1.0))
}
