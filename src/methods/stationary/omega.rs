//! The relaxation factor ω: as given, or chosen by Young's theory.

use crate::linalg::jacobi_radius::JacobiRadius;
use crate::methods::{Halt, Setup};
use crate::spec::{Key, NumberOr, choices};
use crate::text::{near_one, omega_text};

pub const OMEGA: Key<f64> = Key::positive("omega", "1", "relaxation factor");
pub const OMEGA_OR_AUTO: Key<NumberOr<OmegaRule>> =
    Key::positive_or_word("omega", "auto", "relaxation factor; auto is Young's");

pub enum OmegaRule {
    Auto,
}
choices!(OmegaRule { Auto => "auto" });

/// Reads [`OMEGA`], and notes it for the user.
pub fn given_omega(setup: &mut Setup) -> f64 {
    noted(setup.settings.get(&OMEGA), setup)
}

/// Reads [`OMEGA_OR_AUTO`], and notes it for the user.
pub fn given_or_automatic_omega(setup: &mut Setup) -> Result<f64, Halt> {
    let omega = match setup.settings.get(&OMEGA_OR_AUTO) {
        NumberOr::Number(omega) => omega,
        NumberOr::Word(OmegaRule::Auto) => automatic_omega(setup)?,
    };
    Ok(noted(omega, setup))
}

fn noted(omega: f64, setup: &mut Setup) -> f64 {
    if omega >= 2.0 {
        setup.notes.warnings.push(format!(
            "ω = {omega} cannot converge from a general start: keep ω below 2."
        ));
    }
    setup.notes.relaxation = Some(omega);
    omega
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
    let remark = match jacobi.young_omega().map(omega_text) {
        Some(omega) if jacobi.young_applies() => {
            format!("ω = {omega} is Young's optimum for {radius}.")
        }
        Some(omega) => format!(
            "ω = {omega} is a guess from {radius}: Young's formula is not proved for this matrix."
        ),
        None if jacobi.dominant_is_real => {
            format!("auto falls back to ω = 1: Young's formula needs ρ < 1, and {radius}.")
        }
        None => format!(
            "auto falls back to ω = 1: Young's formula needs real eigenvalues, and {radius} is a complex one's."
        ),
    };
    setup.notes.remarks.push(remark);
    Ok(jacobi.young_omega().unwrap_or(1.0))
}
