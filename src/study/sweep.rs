//! Iterations against a method's relaxation parameter, which is called `omega` here even if it is a shift ρ.

use std::ops::{Range, RangeInclusive};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::dispatch::Run;
use crate::error::{Result, bail};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{METHODS, MethodSpec, Notes, Splitting};
use crate::run::{Batch, Detail, Problem, Stopping};
use crate::search::Domain;
use crate::status::{Halt, Status};
use crate::structure::jacobi_radius::JacobiRadius;
use crate::system::System;
use crate::text::{exact, rounded};

/// With fewer runs than this, too many vector lanes would idle.
const FEWEST_BATCHED: usize = 6;
/// A shift in this range can be multiplied up and down without leaving the range of f64.
const SAFE_SHIFTS: Range<f64> = 1e-300..1e300;
/// Rounding to this many digits removes the error of a few operations on decimal numbers.
const STEP_DIGITS: usize = 14;

/// The range to begin with: for a factor, for Jacobi, which seldom converges much above 1, and for a
/// shift, as multiples of the automatic one.
const USUAL_FACTORS: RangeInclusive<f64> = 0.5..=1.95;
const USUAL_JACOBI_FACTORS: RangeInclusive<f64> = 0.04..=1.2;
const USUAL_SHIFTS: RangeInclusive<f64> = 0.1..=3.0;

/// How a real run at one ω ended.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measurement {
    pub omega: f64,
    pub iterations: u64,
    pub status: Status,
}

impl Measurement {
    /// Whether the run met its stopping rule, which is what a sweep counts, even if x is inaccurate.
    pub fn converged(&self) -> bool {
        matches!(self.status, Status::Converged | Status::Inaccurate)
    }
}

/// Returns the first of the converged runs that took the fewest iterations.
pub fn fastest(measurements: &[Measurement]) -> Option<&Measurement> {
    measurements
        .iter()
        .filter(|run| run.converged())
        .min_by_key(|run| run.iterations)
}

/// Young's ω, and whether it is proved for this matrix or only a guess.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Theory {
    pub omega: f64,
    pub proved: bool,
}

/// One system and method, with the relaxation parameter left open.
#[derive(Debug, Clone)]
pub struct Sweep {
    pub system: System,
    pub stopping: Stopping,
    /// The name of the parameter, as a user writes it.
    pub key: &'static str,
    pub kind: Domain,
    spec: MethodSpec,
}

impl Sweep {
    pub fn new(system: &System, spec: &MethodSpec, stopping: Stopping) -> Result<Self> {
        let Some(relaxation) = spec.relaxation() else {
            let names: Vec<&str> = METHODS
                .iter()
                .filter(|entry| entry.details.relaxation.is_some())
                .map(|entry| entry.name)
                .collect();
            bail!(
                "{} has no relaxation parameter to sweep; these have: {}",
                spec.name(),
                names.join(", ")
            );
        };
        Ok(Self {
            system: system.clone(),
            stopping,
            key: relaxation.param.key,
            kind: relaxation.kind,
            spec: spec.clone(),
        })
    }

    /// Returns the method at `omega`, which must be positive and finite.
    pub fn spec_at(&self, omega: f64) -> MethodSpec {
        self.spec
            .with(self.key, &exact(omega))
            .expect("a relaxation parameter takes any positive number")
    }

    pub fn splitting(&self) -> Option<Splitting> {
        self.spec.splitting()
    }

    pub fn start(&self, omega: f64, cancel: &Cancel) -> Run {
        Run::new(
            &self.system,
            &self.spec_at(omega),
            self.stopping,
            Detail::Count,
            cancel,
        )
    }

    /// Runs each value to its end, in parallel, and calls `done` after each.
    pub fn measure(
        &self,
        omegas: &[f64],
        cancel: &Cancel,
        done: &(dyn Fn() + Sync),
    ) -> Vec<Measurement> {
        let batched = self.measure_in_batches(omegas, cancel, done);
        omegas
            .par_iter()
            .zip(batched)
            // Runs differ greatly in length, so each is a task of its own.
            .with_max_len(1)
            .map(|(&omega, batched)| {
                batched.unwrap_or_else(|| {
                    let measurement = self.measure_singly(omega, cancel);
                    done();
                    measurement
                })
            })
            .collect()
    }

    fn measure_singly(&self, omega: f64, cancel: &Cancel) -> Measurement {
        if cancel.is_cancelled() {
            return Measurement {
                omega,
                iterations: 0,
                status: Status::Cancelled,
            };
        }
        let outcome = self.start(omega, cancel).finish();
        Measurement {
            omega,
            iterations: outcome.iterations,
            status: outcome.status,
        }
    }

    /// Runs SOR at many values at once. Returns `None` for each value that must be run singly.
    fn measure_in_batches(
        &self,
        omegas: &[f64],
        cancel: &Cancel,
        done: &(dyn Fn() + Sync),
    ) -> Vec<Option<Measurement>> {
        let results = vec![OnceLock::new(); omegas.len()];
        if self.spec.splitting() == Some(Splitting::Sor)
            && omegas.len() >= FEWEST_BATCHED
            && let Some(batch) = Batch::new(&self.system, self.stopping)
        {
            let taken = AtomicUsize::new(0);
            let next = || {
                let place = taken.fetch_add(1, Ordering::Relaxed);
                omegas.get(place).map(|&omega| (place, omega))
            };
            let keep = |place: usize, ending: Option<(Status, u64)>| {
                if let Some((status, iterations)) = ending {
                    let omega = omegas[place];
                    results[place].get_or_init(|| Measurement {
                        omega,
                        iterations,
                        status,
                    });
                    done();
                }
            };
            let threads = rayon::current_num_threads().min(omegas.len() / FEWEST_BATCHED);
            (0..threads)
                .into_par_iter()
                .for_each(|_| batch.run(&next, &keep, cancel));
        }
        results.into_iter().map(OnceLock::into_inner).collect()
    }

    /// Returns the shift that the method would choose for itself, or 1 if it has none.
    pub fn natural_rho(&self, cancel: &Cancel) -> f64 {
        let with_defaults = MethodSpec::of(self.spec.entry);
        let mut notes = Notes::default();
        // Only the note that set-up leaves is wanted.
        let _ = Problem::new(&self.system).build(&with_defaults, cancel, &mut notes);
        notes
            .relaxation
            .filter(|rho| SAFE_SHIFTS.contains(rho))
            .unwrap_or(1.0)
    }

    /// Returns the range to sweep if none is given.
    pub fn default_range(&self, cancel: &Cancel) -> RangeInclusive<f64> {
        match self.kind {
            Domain::Shift => {
                let rho = self.natural_rho(cancel);
                USUAL_SHIFTS.start() * rho..=USUAL_SHIFTS.end() * rho
            }

            Domain::Factor if self.spec.splitting() == Some(Splitting::Jacobi) => {
                USUAL_JACOBI_FACTORS
            }
            Domain::Factor => USUAL_FACTORS,
        }
    }

    /// Returns why the method cannot run on this system at any value, if it cannot.
    pub fn refusal(&self, cancel: &Cancel) -> Option<Halt> {
        let built =
            Problem::new(&self.system).build(&self.spec_at(1.0), cancel, &mut Notes::default());
        built
            .err()
            .filter(|halt| halt.status == Status::NotApplicable)
    }

    /// Returns Young's ω, or `None` if the method is not point SOR or the formula gives nothing.
    pub fn theory(&self, cancel: &Cancel) -> std::result::Result<Option<Theory>, Cancelled> {
        if !matches!(
            self.spec.splitting(),
            Some(Splitting::Sor | Splitting::RedBlack)
        ) {
            return Ok(None);
        }
        let Some(jacobi) = JacobiRadius::of(&Problem::new(&self.system).a, cancel)? else {
            return Ok(None);
        };
        let proved = jacobi.young_applies();
        Ok(jacobi.young_omega().map(|omega| Theory { omega, proved }))
    }
}

/// Returns `count` evenly spaced values, ends included, rounded so that 1.1 is exactly what `1.1` reads as.
pub fn even_steps(from: f64, to: f64, count: usize) -> Vec<f64> {
    let intervals = (count.max(2) - 1) as f64;
    let mut steps = Vec::with_capacity(count);
    for index in 0..count {
        let value = from + (to - from) * (index as f64 / intervals);
        let within_ends = value.clamp(from.min(to), from.max(to));
        steps.push(rounded(within_ends, STEP_DIGITS));
    }
    steps
}
