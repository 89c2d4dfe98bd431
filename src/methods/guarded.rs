//! A method that runs a calling program's code, and turns a panic in it into a breakdown.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::method::{Built, Method, Setup};
use crate::error::cause_of_panic;
use crate::status::{Halt, Status};

/// The method, or what became of it. One that has panicked is never called again.
struct Guarded(Result<Box<dyn Method>, Halt>);

pub(super) fn build(build: fn(&mut Setup) -> Built, setup: &mut Setup) -> Built {
    let method = caught(|| build(setup))??;
    Ok(Box::new(Guarded(Ok(method))))
}

fn caught<T>(work: impl FnOnce() -> T) -> Result<T, Halt> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = cause_of_panic(panic.as_ref());
        Status::Breakdown.because(format!("It panicked: {}.", cause.trim_end_matches('.')))
    })
}

impl Guarded {
    fn call<T>(&mut self, work: impl FnOnce(&mut dyn Method) -> T) -> Result<T, Halt> {
        let method = self.0.as_mut().map_err(|halt| halt.clone())?;
        caught(|| work(method.as_mut())).inspect_err(|halt| self.0 = Err(halt.clone()))
    }
}

/// Only a step can fail, so a panic anywhere else is reported by the next one.
impl Method for Guarded {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        let _ = self.call(|method| method.start(b, x));
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.call(|method| method.step(b, x))?
    }

    fn flush(&mut self, x: &mut [f64]) {
        let _ = self.call(|method| method.flush(x));
    }

    fn tracked_residual(&self) -> Option<f64> {
        self.0.as_ref().ok()?.tracked_residual()
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        if self.call(|method| method.precondition(r, z)).is_err() {
            z.fill(f64::NAN);
        }
    }
}
