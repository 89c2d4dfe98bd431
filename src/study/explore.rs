//! The dashboard's sweep: a rough curve first, then measurements where they are affordable, densest near the minimum.

use std::time::{Duration, Instant};

use super::sweep::{Point, Sweep, Theory, best, even_steps};
use crate::linalg::{Cancel, Cancelled, Norm, vector};
use crate::methods::{Notes, Status};
use crate::run::Problem;

/// Above this many entries, runs take long enough that estimates come first.
const LARGE_ENTRIES: usize = 30_000;
/// The time that one point may take before its remaining iterations are extrapolated.
const POINT_BUDGET: Duration = Duration::from_secs(3);
const REFINEMENTS: usize = 6;
/// Matrix entries that one estimate reads, which sets how many sweeps it watches.
const PROBE_WORK: usize = 60_000_000;

#[derive(Debug, Clone, Default)]
pub struct Curve {
    /// In order of ω.
    pub points: Vec<Point>,
    pub theory: Option<Theory>,
    /// Why there is no curve.
    pub obstacle: Option<String>,
}

struct Explorer<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
    report: &'a dyn Fn(Curve),
    curve: Curve,
    /// Learnt from the estimates.
    seconds_per_iteration: f64,
    /// Whether estimates may take the time that ω near 2 needs.
    is_thorough: bool,
}

/// Calls `report` with the curve so far after each point.
pub fn explore(sweep: &Sweep, cancel: &Cancel, report: &dyn Fn(Curve)) -> Result<(), Cancelled> {
    let curve = Curve {
        obstacle: sweep.obstacle(cancel),
        ..Curve::default()
    };
    if curve.obstacle.is_some() {
        report(curve);
        return Ok(());
    }
    let mut explorer = Explorer {
        sweep,
        cancel,
        report,
        curve,
        seconds_per_iteration: 0.0,
        is_thorough: false,
    };
    match sweep.key {
        "rho" => explorer.shifts(),
        _ if sweep.system.a.nnz() > LARGE_ENTRIES => explorer.large(),
        _ => explorer.small(),
    }
}

impl Explorer<'_> {
    /// Peaceman-Rachford's ρ has no natural range, so this works outwards from the automatic one.
    fn shifts(&mut self) -> Result<(), Cancelled> {
        let centre = self.sweep.natural_rho(self.cancel);
        for power in [0, 2, -2, 4, -4, 1, -1, 3, -3, 6, -6] {
            self.measure(centre * 1.6f64.powi(power))?;
        }
        self.refine(Self::measure)
    }

    fn small(&mut self) -> Result<(), Cancelled> {
        self.add_theory()?;
        // The cheap runs come first: those around Young's ω, then downwards, and last 2 itself, which never ends.
        let young = self
            .curve
            .theory
            .map(|theory| (theory.omega * 1e3).floor() / 1e3)
            .filter(|&omega| omega > 1.9);
        for omega in young.into_iter().chain(even_steps(1.9, 1.7, 3)) {
            self.measure(omega)?;
        }
        if young.is_some() {
            self.refine(Self::measure)?;
        }
        for omega in even_steps(1.6, 1.0, 7) {
            self.measure(omega)?;
        }
        self.refine(Self::measure)?;
        for omega in even_steps(0.9, 0.1, 9).into_iter().chain([1.95, 2.0]) {
            self.measure(omega)?;
        }
        self.refine(Self::measure)
    }

    fn large(&mut self) -> Result<(), Cancelled> {
        for omega in [1.0, 1.9, 1.99, 1.5, 1.999, 1.97, 1.75, 0.5, 1.997, 1.25] {
            self.estimate(omega)?;
        }
        self.add_theory()?;
        self.is_thorough = true;
        let near_two: Vec<f64> = self
            .curve
            .points
            .iter()
            .map(|point| point.omega)
            .filter(|&omega| omega > 1.95)
            .collect();
        near_two
            .into_iter()
            .try_for_each(|omega| self.estimate(omega))?;
        self.refine(Self::estimate)?;
        let mut cheapest_first = self.curve.points.clone();
        cheapest_first.sort_by_key(|point| point.iterations);
        let affordable = POINT_BUDGET.as_secs_f64() / self.seconds_per_iteration;
        for point in cheapest_first
            .iter()
            .filter(|point| 2.0 * point.iterations as f64 <= affordable)
        {
            self.measure(point.omega)?;
        }
        if best(&self.curve.points).is_some_and(|point| !point.estimated) {
            self.refine(Self::measure)
        } else {
            Ok(())
        }
    }

    fn add_theory(&mut self) -> Result<(), Cancelled> {
        self.curve.theory = self.sweep.theory(self.cancel)?;
        Ok(())
    }

    /// Halves the gaps on both sides of the best point, again and again.
    fn refine(
        &mut self,
        find: fn(&mut Self, f64) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        for _ in 0..REFINEMENTS {
            let Some(centre) = best(&self.curve.points).map(|point| point.omega) else {
                break;
            };
            let omegas = || self.curve.points.iter().map(|point| point.omega);
            let below = omegas().rfind(|&omega| omega < centre).unwrap_or(centre);
            let (limit, per_unit) = match self.sweep.key {
                "rho" => (centre, 10f64.powf(2.0 - centre.log10().floor())),
                _ => (2.0, if centre > 1.98 { 1e4 } else { 1e3 }),
            };
            let above = omegas().find(|&omega| omega > centre).unwrap_or(limit);
            for neighbour in [below, above] {
                let middle = ((centre + neighbour) / 2.0 * per_unit).round() / per_unit;
                if self.curve.points.iter().all(|point| point.omega != middle) {
                    find(self, middle)?;
                }
            }
        }
        Ok(())
    }

    fn add(&mut self, point: Point) {
        self.curve.points.retain(|known| known.omega != point.omega);
        self.curve.points.insert(
            self.curve
                .points
                .partition_point(|known| known.omega < point.omega),
            point,
        );
        (self.report)(self.curve.clone());
    }

    /// Runs the real problem. If time runs out, the rate over the second half gives the remaining iterations.
    fn measure(&mut self, omega: f64) -> Result<(), Cancelled> {
        let mut run = self.sweep.start(omega, self.cancel);
        let mut run_for = |budget: Duration| {
            let clock = Instant::now();
            while clock.elapsed() < budget && run.step() {}
            *run.latest()
        };
        let (halfway, last) = (run_for(POINT_BUDGET / 2), run_for(POINT_BUDGET / 2));
        self.cancel.check()?;
        self.add(match run.end() {
            Some(end) => Point {
                omega,
                iterations: last.iteration,
                status: end.status,
                estimated: false,
            },
            None => {
                let rate = (last.residual / halfway.residual)
                    .powf(1.0 / (last.iteration - halfway.iteration) as f64);
                self.extrapolate(omega, last.iteration, last.criterion, rate)
            }
        });
        Ok(())
    }

    /// Watches a smooth error decay for a few sweeps. A smooth error is the slowest to go, so it shows the final
    /// rate long before a real run would.
    fn estimate(&mut self, omega: f64) -> Result<(), Cancelled> {
        let (system, spec) = (&self.sweep.system, self.sweep.spec_at(omega));
        let built = Problem::new(system).build(&spec, self.cancel, &mut Notes::default());
        let Ok(mut method) = built else {
            return self.cancel.check();
        };
        let (zeros, sweeps) = (
            vec![0.0; system.n()],
            (PROBE_WORK / system.a.nnz()).clamp(8, 400) / 2,
        );
        // Over-relaxation takes about 1/(2 − ω) sweeps to get up to speed.
        let sweeps = if self.is_thorough {
            ((1.0 / (2.0 - omega)) as usize).clamp(sweeps, 25 * sweeps)
        } else {
            sweeps
        };
        let mut error = system
            .any_grid()
            .map_or_else(|| vec![1.0; system.n()], |grid| grid.smoothest_mode());
        // A trace of every other mode, so that one that grows is seen.
        vector::axpy(1e-5, &vector::random(system.n(), 3), &mut error);
        method.start(&zeros, &error);
        let (clock, mut sizes) = (Instant::now(), [f64::NAN; 2]);
        for size in &mut sizes {
            for _ in 0..sweeps {
                self.cancel.check()?;
                if method.step(&zeros, &mut error).is_err() {
                    return Ok(());
                }
            }
            *size = Norm::Two.of(&error);
        }
        self.seconds_per_iteration = clock.elapsed().as_secs_f64() / (2 * sweeps) as f64;
        let observed = if sizes[1] == 0.0 {
            0.0
        } else {
            (sizes[1] / sizes[0]).powf(1.0 / sweeps as f64)
        };
        // Kahan's bound: whatever a short look suggests, no sweep can do better than |ω − 1|.
        let floor = (omega - 1.0).abs().powi(match spec.name() {
            "ssor" => 2,
            "adi" => system
                .any_grid()
                .map_or(1, |grid| grid.axes().count() as i32),
            _ => 1,
        });
        self.add(self.extrapolate(omega, 0, 1.0, vector::max_or_nan(observed, floor)));
        Ok(())
    }

    fn extrapolate(&self, omega: f64, done: u64, value: f64, rate: f64) -> Point {
        let remaining = (self.sweep.stopping.tolerance.max(f64::EPSILON) / value).ln() / rate.ln();
        let (iterations, status) = match rate < 1.0 {
            true => (
                done.saturating_add(remaining.ceil().max(1.0) as u64),
                Status::Converged,
            ),
            false => (
                done,
                if rate < 1.001 {
                    Status::MaxIterations
                } else {
                    Status::Diverged
                },
            ),
        };
        Point {
            omega,
            iterations,
            status,
            estimated: true,
        }
    }
}
