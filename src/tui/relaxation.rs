//! The method whose relaxation parameter is swept, plotted and moved by the arrow keys.

use super::race::Lane;
use crate::methods::{MethodSpec, Splitting};
use crate::search::Domain;
use crate::text::{exact, significant};

/// One press multiplies ρ by this, so that about twenty presses cross a decade.
const RHO_FACTOR: f64 = 1.12;
/// The arrows stop here. The top is past 2, so that divergence can be shown.
const LEAST_OMEGA: f64 = 0.05;
const GREATEST_OMEGA: f64 = 2.2;

/// The presses that move ω by 1, where it is far below 2 or above it.
const COARSEST_STEPS: f64 = 20.0;
const FINER_STEPS: [Band; 3] = [
    Band {
        from: 1.5,
        steps_per_unit: 50.0,
    },
    Band {
        from: 1.94,
        steps_per_unit: 200.0,
    },
    Band {
        from: 1.98,
        steps_per_unit: 1000.0,
    },
];

/// A range of ω that the arrows cross in even steps. It ends where the next begins, or at 2.
struct Band {
    from: f64,
    steps_per_unit: f64,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Down,
    Up,
}

impl Direction {
    pub fn sign(self) -> f64 {
        match self {
            Self::Down => -1.0,
            Self::Up => 1.0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Parameter {
    /// A relaxation factor, of use between 0 and 2.
    Omega,
    /// ADI's shift, which may have any positive size.
    Rho,
}

impl Parameter {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Omega => "ω",
            Self::Rho => "ρ",
        }
    }
}

pub struct Swept {
    /// Its place in the line-up, or `None` if no racing method has a parameter and SOR stands in.
    pub place: Option<usize>,
    pub spec: MethodSpec,
    pub parameter: Parameter,
    /// The parameter's present value, once it is known.
    pub value: Option<f64>,
}

impl Swept {
    pub fn among(line_up: &[MethodSpec], selected: usize, lanes: &[Lane]) -> Self {
        let place = swept_place(line_up, selected);
        let spec = match place {
            Some(place) => line_up[place].clone(),
            None => MethodSpec::known("sor"),
        };
        let parameter = match spec.relaxation().map(|relaxation| relaxation.kind) {
            Some(Domain::Shift) => Parameter::Rho,
            Some(Domain::Factor) | None => Parameter::Omega,
        };
        let value = place.and_then(|_| present_value(&spec, lanes));
        Self {
            place,
            spec,
            parameter,
            value,
        }
    }

    /// Returns the method with its parameter moved to the next round value.
    pub fn moved(self, direction: Direction) -> MethodSpec {
        let value = self.value.unwrap_or(1.0);
        let next = match self.parameter {
            Parameter::Rho => significant(value * RHO_FACTOR.powf(direction.sign()), 3),
            Parameter::Omega => exact(next_omega(value, direction)),
        };
        let Some(relaxation) = self.spec.relaxation() else {
            return self.spec;
        };
        self.spec
            .with(relaxation.param.key, &next)
            .unwrap_or(self.spec)
    }
}

/// Returns the place of the first SOR in a line-up.
pub fn place_of_sor(line_up: &[MethodSpec]) -> Option<usize> {
    // Gauss-Seidel has the same splitting, but no ω.
    line_up
        .iter()
        .position(|spec| spec.splitting() == Some(Splitting::Sor) && spec.relaxation().is_some())
}

/// Prefers the selected method, then SOR, then the first method that has a parameter.
fn swept_place(line_up: &[MethodSpec], selected: usize) -> Option<usize> {
    let sor = place_of_sor(line_up);
    let is_candidate = |spec: &MethodSpec| {
        let Some(relaxation) = spec.relaxation() else {
            return false;
        };
        // Plain Jacobi is in most races, and beside SOR it is not what a user who presses an arrow means to change.
        let is_plain_jacobi =
            spec.splitting() == Some(Splitting::Jacobi) && !spec.is_set(&relaxation.param);
        !is_plain_jacobi || sor.is_none()
    };
    if line_up.get(selected).is_some_and(is_candidate) {
        return Some(selected);
    }
    sor.or_else(|| line_up.iter().position(is_candidate))
}

/// Returns the value that the user gave, or else the one that the running method chose.
fn present_value(spec: &MethodSpec, lanes: &[Lane]) -> Option<f64> {
    let given = spec.relaxation_value();
    given.or_else(|| lanes.iter().find(|lane| lane.spec == *spec)?.relaxation())
}

/// Steps shrink towards ω = 2, where a large system's optimum lies and its valley is narrow.
fn next_omega(omega: f64, direction: Direction) -> f64 {
    // Both tests look just past ω, so that a value on a boundary or on a step moves off it despite rounding.
    let steps_per_unit = match omega + direction.sign() * 1e-9 {
        2.0.. => COARSEST_STEPS,
        near => FINER_STEPS
            .iter()
            .rfind(|band| near >= band.from)
            .map_or(COARSEST_STEPS, |band| band.steps_per_unit),
    };
    let steps = omega * steps_per_unit + direction.sign() * 1e-6;
    let whole_steps = match direction {
        Direction::Up => steps.ceil(),
        Direction::Down => steps.floor(),
    };
    (whole_steps / steps_per_unit).clamp(LEAST_OMEGA, GREATEST_OMEGA)
}
