//! Methods that repeat x += M⁻¹(b − Ax) with a fixed M.

pub mod block;
pub mod jacobi;
pub mod line;
pub mod peaceman_rachford;
pub mod red_black;
pub mod sor;

use super::{Built, Halt, Method, Setup, Status};
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::{Direction, Matrix};
use crate::text::{near_one, omega_text};

/// A sweep that needs no memory of the one before, so that multigrid can use it as a smoother.
pub trait Relaxation: Send {
    /// A backward sweep undoes the order of a forward one, so that the two together are symmetric.
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction);
}

struct Repeating<Sweep>(Sweep, &'static [Direction]);

impl<Sweep: Relaxation> Method for Repeating<Sweep> {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.1.iter().for_each(|&direction| self.0.sweep(b, x, direction));
        Ok(())
    }
}

/// The method whose iteration is these sweeps.
fn repeating(relaxation: impl Relaxation + 'static, sweeps: &'static [Direction]) -> Built {
    Ok(Box::new(Repeating(relaxation, sweeps)))
}

/// ω/aᵢᵢ for every row, or the reason why the diagonal cannot be divided by.
pub fn diagonal_weights(a: &Matrix, omega: f64) -> Result<Vec<f64>, Halt> {
    let mut weights = a.diagonal();
    if let Some(i) = weights.iter().position(|&diagonal| diagonal == 0.0) {
        let remedy = match a.row(i).find(|&(k, _)| a.get(k, i) != 0.0) {
            Some((k, _)) => format!("Swap rows {} and {} to mend it, or use", i + 1, k + 1),
            None => "No single row swap mends it; use".to_owned(),
        };
        let message = format!("The diagonal is zero in row {}. {remedy} a method that pivots, such as lu.", i + 1);
        return Err(Status::NotApplicable.because(message));
    }
    weights.iter_mut().for_each(|weight| *weight = omega / *weight);
    Ok(weights)
}

/// The ω that the spec asks for, and 1 for a method that has none.
fn omega(setup: &mut Setup) -> Result<f64, Halt> {
    let omega = match setup.spec.word("omega") {
        "" => return Ok(1.0),
        "auto" => automatic_omega(setup)?,
        _ => setup.spec.real("omega"),
    };
    if omega >= 2.0 {
        setup.notes.warnings.push(format!("ω = {omega} cannot converge from a general start: keep ω below 2."));
    }
    setup.notes.relaxation = Some(omega);
    Ok(omega)
}

fn automatic_omega(setup: &mut Setup) -> Result<f64, Halt> {
    let Some(jacobi) = JacobiRadius::of(setup.a, setup.cancel)? else { return Ok(1.0) };
    let radius = format!("Jacobi's ρ {} {}", jacobi.certainty.sign(), near_one(jacobi.radius));
    setup.notes.remarks.push(match jacobi.young_omega().map(omega_text) {
        Some(omega) if jacobi.young_applies() => format!("ω = {omega} is Young's optimum for {radius}."),
        Some(omega) => format!("ω = {omega} is a guess from {radius}: Young's formula is not proved for this matrix."),
        None => format!("ω = 1 is the safe choice: Young's formula needs ρ < 1, and {radius}."),
    });
    Ok(jacobi.young_omega().unwrap_or(1.0))
}
