//! Iterations against a method's relaxation parameter.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::error::{Result, bail};
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{METHODS, MethodSpec, Notes, Status};
use crate::run::{Batch, Detail, Problem, Run, Stopping};
use crate::system::System;
use crate::text::{exact, significant};

/// With fewer runs than this, too many vector lanes would idle.
const FEWEST_BATCHED: usize = 6;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Point {
    pub omega: f64,
    pub iterations: u64,
    pub status: Status,
    /// Extrapolated from an observed rate, and not run to the end.
    pub estimated: bool,
}

/// The converged point with the fewest iterations. A measured point beats any estimate.
pub fn best(points: &[Point]) -> Option<&Point> {
    points
        .iter()
        .filter(|point| point.status == Status::Converged)
        .min_by_key(|point| (point.estimated, point.iterations))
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
    pub key: &'static str,
    spec: MethodSpec,
}

impl Sweep {
    pub fn new(system: &System, spec: &MethodSpec, stopping: Stopping) -> Result<Self> {
        let Some(key) = spec.relaxation_key() else {
            let sweepable = |name: &&str| MethodSpec::known(name).relaxation_key().is_some();
            let names: Vec<&str> = METHODS
                .iter()
                .map(|entry| entry.name)
                .filter(sweepable)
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
            key,
            spec: spec.clone(),
        })
    }

    /// `omega` must be positive and finite.
    pub fn spec_at(&self, omega: f64) -> MethodSpec {
        self.spec
            .with(self.key, &exact(omega))
            .expect("a relaxation parameter takes any positive number")
    }

    pub fn start(&self, omega: f64, cancel: &Cancel) -> Run {
        Run::new(
            &self.system,
            &self.spec_at(omega),
            self.stopping,
            Detail::Verdict,
            cancel,
        )
    }

    /// Runs each value to its end, and calls `done` after each.
    pub fn measure(&self, omegas: &[f64], cancel: &Cancel, done: &(dyn Fn() + Sync)) -> Vec<Point> {
        let endings: Vec<OnceLock<(Status, u64)>> =
            omegas.iter().map(|_| OnceLock::new()).collect();
        let is_batched = self.spec.name() == "sor" && omegas.len() >= FEWEST_BATCHED;
        if let Some(batch) = is_batched
            .then(|| Batch::new(&self.system, self.stopping))
            .flatten()
        {
            let taken = AtomicUsize::new(0);
            let next = || {
                Some(taken.fetch_add(1, Ordering::Relaxed))
                    .and_then(|place| Some((place, *omegas.get(place)?)))
            };
            let keep = |place: usize, ending: Option<(Status, u64)>| {
                if ending.is_some_and(|ending| endings[place].set(ending).is_ok()) {
                    done();
                }
            };
            let threads = rayon::current_num_threads().min(omegas.len() / FEWEST_BATCHED);
            (0..threads)
                .into_par_iter()
                .for_each(|_| batch.run(&next, &keep, cancel));
        }
        let measure = |(&omega, ending): (&f64, OnceLock<(Status, u64)>)| {
            let (status, iterations) = ending.into_inner().unwrap_or_else(|| {
                let outcome = cancel.check().map(|()| self.start(omega, cancel).finish());
                done();
                outcome.map_or((Status::Cancelled, 0), |end| (end.status, end.iterations))
            });
            Point {
                omega,
                iterations,
                status,
                estimated: false,
            }
        };
        omegas
            .par_iter()
            .zip(endings)
            .with_max_len(1)
            .map(measure)
            .collect()
    }

    /// The ρ that the method would choose for itself, around which a sweep of ρ belongs.
    pub fn natural_rho(&self, cancel: &Cancel) -> f64 {
        let mut notes = Notes::default();
        let _ = Problem::new(&self.system).build(
            &MethodSpec::known(self.spec.name()),
            cancel,
            &mut notes,
        );
        notes
            .relaxation
            .filter(|rho| (1e-300..1e300).contains(rho))
            .unwrap_or(1.0)
    }

    /// The ends of a sweep for which none are given.
    pub fn default_range(&self, cancel: &Cancel) -> [f64; 2] {
        match self.spec.name() {
            _ if self.key == "rho" => {
                let rho = self.natural_rho(cancel);
                [0.1 * rho, 3.0 * rho]
            }
            "jacobi" => [0.04, 1.2],
            _ => [0.5, 1.95],
        }
    }

    /// Why the method cannot run on this system at any value.
    pub fn obstacle(&self, cancel: &Cancel) -> Option<String> {
        let refusal = Problem::new(&self.system)
            .build(&self.spec_at(1.0), cancel, &mut Notes::default())
            .err()?;
        (refusal.status == Status::NotApplicable).then_some(refusal.message)
    }

    pub fn theory(&self, cancel: &Cancel) -> std::result::Result<Option<Theory>, Cancelled> {
        if !["sor", "red-black"].contains(&self.spec.name()) {
            return Ok(None);
        }
        let jacobi = JacobiRadius::of(&Problem::new(&self.system).a, cancel)?;
        Ok(jacobi.and_then(|jacobi| {
            Some(Theory {
                omega: jacobi.young_omega()?,
                proved: jacobi.young_applies(),
            })
        }))
    }
}

/// `count` values from `from` to `to`, ends included, rid of the last digits' rounding so that 1.1 is 1.1.
pub fn even_steps(from: f64, to: f64, count: usize) -> Vec<f64> {
    let step = |at: usize| {
        let value = from + (to - from) * (at as f64 / (count.max(2) - 1) as f64);
        significant(value.clamp(from.min(to), from.max(to)), 14)
            .parse()
            .unwrap_or(value)
    };
    (0..count).map(step).collect()
}
