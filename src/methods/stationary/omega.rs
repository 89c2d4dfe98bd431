//! The relaxation factor ω: as given, by Young's theory where that is proved, or by trial.

use std::hash::{DefaultHasher, Hash, Hasher};

use super::omega_trial::{Found, OmegaTrial};
use super::round::Winner;
use crate::linalg::cache::{Cached, Table};
use crate::linalg::{Cancelled, vector};
use crate::methods::Setup;
use crate::spec::{Key, NumberOr, choices};
use crate::status::Halt;
use crate::structure::jacobi_radius::JacobiRadius;
use crate::text::{counted, near_one, omega_text};

pub const OMEGA: Key<f64> = Key::positive("omega", "1", "relaxation factor");
pub const OMEGA_OR_AUTO: Key<NumberOr<OmegaRule>> = Key::positive_or_word(
    "omega",
    "auto",
    "relaxation factor; auto is Young's, or by trial",
);

pub enum OmegaRule {
    Auto,
}
choices!(OmegaRule { Auto => "auto" });

/// An automatic relaxation factor.
#[derive(Clone)]
struct ChosenOmega {
    omega: f64,
    /// How it was found, for the user.
    remark: String,
}

/// Keyed by a hash of the right-hand side and the colouring that the choice was made for.
impl Cached for Table<u64, ChosenOmega> {}

/// Reads [`OMEGA`], and notes it for the user.
pub fn given_omega(setup: &mut Setup) -> f64 {
    noted(setup.settings.get(&OMEGA), setup)
}

/// Reads [`OMEGA_OR_AUTO`], and notes it for the user. A method that sweeps by colours gives its `colouring`.
pub fn given_or_automatic_omega(
    setup: &mut Setup,
    colouring: Option<&[usize]>,
) -> Result<f64, Halt> {
    let omega = match setup.settings.get(&OMEGA_OR_AUTO) {
        NumberOr::Number(omega) => omega,
        NumberOr::Word(OmegaRule::Auto) => automatic_omega(setup, colouring)?,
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

fn automatic_omega(setup: &mut Setup, colouring: Option<&[usize]>) -> Result<f64, Halt> {
    // The method is about to refuse such a matrix.
    if setup.a.basics().zero_diagonals > 0 {
        return Ok(1.0);
    }
    let mut hasher = DefaultHasher::new();
    colouring.hash(&mut hasher);
    for value in setup.b {
        value.to_bits().hash(&mut hasher);
    }
    let known = setup.a.cache.table();
    let chosen = known.try_get_or(hasher.finish(), || choose(setup, colouring))?;
    setup.notes.remarks.push(chosen.remark);
    Ok(chosen.omega)
}

fn choose(setup: &Setup, colouring: Option<&[usize]>) -> Result<ChosenOmega, Cancelled> {
    let young = proved_optimum(setup, colouring)?;
    // Young's theorem is about the final rate. If A is not symmetric, G may be so far from normal
    // that a run never gets there, so the optimum has to beat Gauss-Seidel first.
    if let Some(young) = &young
        && setup.a.basics().symmetric
    {
        return Ok(young.clone());
    }

    let mut b = setup.b.to_vec();
    if b.iter().all(|&value| value == 0.0) {
        b = setup.a.times(&vector::random(b.len(), 1));
    }
    // Sweeping colour by colour is plain SOR on the system sorted by colour.
    let sorted = colouring.map(|colouring| {
        let mut order: Vec<usize> = (0..b.len()).collect();
        order.sort_by_key(|&i| colouring[i]);
        b = order.iter().map(|&i| b[i]).collect();
        setup.a.reordered(&order)
    });
    let trial = OmegaTrial {
        a: sorted.as_ref().unwrap_or(setup.a),
        b: &b,
        cancel: setup.cancel,
    };
    let Some(young) = young else {
        return Ok(worded(trial.search()?));
    };
    if !trial.refutes(young.omega)? {
        return Ok(young);
    }
    let mut chosen = worded(trial.search()?);
    chosen.remark += &format!(
        " Young's {} has the best final rate, but did badly in the trial.",
        omega_text(young.omega)
    );
    Ok(chosen)
}

/// Returns Young's ω, or `None` unless it is proved to give the least spectral radius.
fn proved_optimum(
    setup: &Setup,
    colouring: Option<&[usize]>,
) -> Result<Option<ChosenOmega>, Cancelled> {
    let Some(jacobi) = JacobiRadius::of(setup.a, setup.cancel)? else {
        return Ok(None);
    };
    // Two colours always make a consistent ordering.
    let has_two_colours = colouring.is_some_and(|colours| colours.iter().all(|&colour| colour < 2));
    let is_proved = jacobi.young_applies() || (has_two_colours && jacobi.real_range.is_some());
    let Some(omega) = jacobi.young_omega().filter(|_| is_proved) else {
        return Ok(None);
    };
    let remark = format!(
        "ω = {} is Young's optimum for Jacobi's ρ {} {}.",
        omega_text(omega),
        jacobi.certainty.sign(),
        near_one(jacobi.radius)
    );
    Ok(Some(ChosenOmega { omega, remark }))
}

fn worded(found: Found) -> ChosenOmega {
    let omega = match found {
        Found::Won(Winner { omega, .. })
        | Found::SmoothestMode { omega, .. }
        | Found::Leading { omega, .. } => omega,
        Found::Nothing | Found::NoRoom => 1.0,
    };
    let how = match found {
        Found::Won(_) => "was found by trial on this system".to_owned(),
        Found::SmoothestMode { sweeps, .. } => format!(
            "is an estimate from the smoothest mode, as no ω converged in a trial of {}",
            counted(sweeps, "sweep")
        ),
        Found::Leading { sweeps, .. } => format!(
            "is an estimate, found by trial: it led after {}, which were too few to converge",
            counted(sweeps, "sweep")
        ),
        Found::Nothing => "is used because no ω was found to converge in a trial".to_owned(),
        Found::NoRoom => "is used because a trial would not fit in memory".to_owned(),
    };
    ChosenOmega {
        omega,
        remark: format!("ω = {} {how}.", omega_text(omega)),
    }
}
