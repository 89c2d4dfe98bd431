//! A program's method or preconditioner as the engine's own, with the driver's scaling undone around each call.

use std::borrow::Cow;
use std::sync::Arc;

use super::{BoxError, Matrix, Method, Preconditioner};
use crate::linalg::scaling::shifted;
use crate::methods::precond::{self, BuiltPreconditioner};
use crate::methods::{self, Built, Setup};
use crate::status::{Halt, Status};
use crate::text::printable;

/// A program's way to set its code up for a matrix.
pub type Factory<T> = dyn Fn(&Matrix) -> Result<Box<T>, BoxError> + Send + Sync;

/// The user's own A, and the powers of two that take the driver's vectors to the user's units.
#[derive(Clone)]
struct Unscaled {
    a: Matrix,
    rhs_exponent: i32,
    x_exponent: i32,
}

impl Unscaled {
    fn of(setup: &Setup) -> Self {
        let a = match setup.matrix_exponent {
            0 => setup.a.clone(),
            by => Arc::new(setup.a.map(|_, _, value| shifted(value, by))),
        };
        Self {
            a: Matrix(a),
            rhs_exponent: setup.rhs_exponent,
            x_exponent: setup.rhs_exponent - setup.matrix_exponent,
        }
    }
}

fn shifted_copy(values: &[f64], exponent: i32) -> Cow<'_, [f64]> {
    if exponent == 0 {
        return Cow::Borrowed(values);
    }
    values
        .iter()
        .map(|&value| shifted(value, exponent))
        .collect()
}

fn shift(values: &mut [f64], exponent: i32) {
    if exponent != 0 {
        for value in values {
            *value = shifted(*value, exponent);
        }
    }
}

/// Returns the program's error as a sentence of the verdict.
fn halt(status: Status, lead: &str, error: &BoxError) -> Halt {
    let cause = printable(&error.to_string());
    status.because(format!("{lead}: {}.", cause.trim_end_matches('.')))
}

fn set_up<T: ?Sized>(factory: &Factory<T>, a: &Matrix) -> Result<Box<T>, Halt> {
    factory(a).map_err(|error| halt(Status::NotApplicable, "Its set-up refused A", &error))
}

struct UsersMethod {
    method: Box<dyn Method>,
    unscaled: Unscaled,
}

pub fn method(factory: &Factory<dyn Method>, setup: &Setup) -> Built {
    let unscaled = Unscaled::of(setup);
    let method = set_up(factory, &unscaled.a)?;
    Ok(Box::new(UsersMethod { method, unscaled }))
}

impl methods::Method for UsersMethod {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        let b = shifted_copy(b, self.unscaled.rhs_exponent);
        let x = shifted_copy(x, self.unscaled.x_exponent);
        self.method.start(&self.unscaled.a, &b, &x);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let Unscaled {
            a,
            rhs_exponent,
            x_exponent,
        } = &self.unscaled;
        let b = shifted_copy(b, *rhs_exponent);
        let stepped = if *x_exponent == 0 {
            self.method.step(a, &b, x)
        } else {
            // On a copy, so that a panic cannot leave x in the wrong units.
            let mut users_x = shifted_copy(x, *x_exponent).into_owned();
            let stepped = self.method.step(a, &b, &mut users_x);
            shift(&mut users_x, -x_exponent);
            x.copy_from_slice(&users_x);
            stepped
        };
        stepped.map_err(|error| halt(Status::Breakdown, "Its step failed", &error))?;
        check_finite(x)
    }
}

/// The judge sees x only through the residual, which would call a NaN an overflow and misses an empty column.
fn check_finite(x: &[f64]) -> Result<(), Halt> {
    let Some(at) = x.iter().position(|value| !value.is_finite()) else {
        return Ok(());
    };
    let (status, what) = if x[at].is_nan() {
        (Status::Breakdown, "NaN")
    } else {
        (Status::Diverged, "infinite")
    };
    Err(status.because(format!("Its step made entry {} of x {what}.", at + 1)))
}

struct UsersPreconditioner {
    preconditioner: Box<dyn Preconditioner>,
    unscaled: Unscaled,
}

pub fn preconditioner(factory: &Factory<dyn Preconditioner>, setup: &Setup) -> BuiltPreconditioner {
    let unscaled = Unscaled::of(setup);
    let preconditioner = set_up(factory, &unscaled.a)?;
    Ok(Box::new(UsersPreconditioner {
        preconditioner,
        unscaled,
    }))
}

impl precond::Preconditioner for UsersPreconditioner {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        z.fill(0.0);
        let r = shifted_copy(r, self.unscaled.rhs_exponent);
        self.preconditioner.apply(&self.unscaled.a, &r, z);
        shift(z, -self.unscaled.x_exponent);
    }

    fn transposed(&self) -> BuiltPreconditioner {
        let Some(preconditioner) = self.preconditioner.transposed() else {
            return Err(Status::NotApplicable.because(
                "This method needs Mᵀ, which the preconditioner does not give. bicgstab and gmres do without.",
            ));
        };
        Ok(Box::new(Self {
            preconditioner,
            unscaled: self.unscaled.clone(),
        }))
    }
}
