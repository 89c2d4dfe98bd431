//! Estimating a run's length from a few sweeps.
//!
//! A real run shows its final rate late, once all but its slowest mode has gone. A probe starts from
//! that mode. A second probe starts from noise, since the modes that grow when ω is too large are rough.
//! For SOR on a definite matrix that is cheap to factorise, [`SlowModes`] replaces both.

use super::estimate::{Estimate, Trend, attainable};
use super::sweep::Sweep;
use crate::dispatch::Run;
use crate::linalg::eigen::Certainty;
use crate::linalg::{Cancel, Cancelled, Norm, vector};
use crate::methods::stationary::slow_modes::SlowModes;
use crate::methods::{MethodSpec, Notes, Splitting};
use crate::run::{Detail, Problem, Stopping};
use crate::search::Domain;
use crate::structure::jacobi_radius::JacobiRadius;
use crate::system::System;

/// Matrix entries that the shortest probe reads, which sets how many sweeps it watches.
const PROBE_WORK: usize = 60_000_000;
const MIN_PROBE_SWEEPS: usize = 16;
const MAX_PROBE_SWEEPS: usize = 400;
/// Near ω = 2, a probe is lengthened by at most this factor for each unit of effort beyond the first.
const MAX_TRANSIENT_FACTOR: usize = 4;
/// A probe ends once its error has shrunk by this factor, before rounding errors take over.
const ENOUGH_DECAY: f64 = 1e-5;
/// The solves that find the slowest mode: one for the error of x₀, and the rest inverse iteration.
const MODE_SOLVES: usize = 3;
/// Those solves need not be accurate, and must not take long.
const MODE_TOLERANCE: f64 = 1e-5;
const MODE_ITERATIONS: u64 = 400;
/// They use Cholesky if eliminating the whole band would take at most this many operations.
const MOST_BAND_WORK: f64 = 1e10;
/// Without a proof of convergence, noise must also decay at an ω this much larger. Just past the
/// limit of stability, growth is too slow to be seen.
const STABILITY_MARGIN: f64 = 0.03;
/// An eigenvalue of Jacobi's matrix must pass 1 by this much to show that A is indefinite.
const EIGENVALUE_ROUNDING: f64 = 1e-10;
/// A probe says little of a run that is this many times longer.
const MOST_EXTRAPOLATION: u64 = 100;

/// What is known of whether an ω converges from every start.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Stability {
    Stable,
    Unstable,
    Doubtful,
}

/// The part of a run's error that is the last to go.
struct SlowMode {
    shape: Vec<f64>,
    /// The size of its residual beside the whole of r₀, or 1 if that is not known.
    share: f64,
}

pub struct Prober<'a> {
    sweep: &'a Sweep,
    cancel: &'a Cancel,
    problem: Problem,
    jacobi: Option<JacobiRadius>,
    /// `None` if the system could not be solved for it.
    mode: Option<SlowMode>,
    /// Only for point SOR on a definite matrix, where no theorem gives the rate.
    sor_modes: Option<SlowModes>,
    /// The sign of the diagonal, if A is symmetric and it has only one.
    symmetric_sign: Option<f64>,
}

impl<'a> Prober<'a> {
    pub fn new(sweep: &'a Sweep, cancel: &'a Cancel) -> Result<Self, Cancelled> {
        let problem = Problem::new(&sweep.system);
        let basics = problem.a.basics();
        let symmetric_sign = basics.diagonal_sign.filter(|_| basics.symmetric);
        let mode = slow_mode(&sweep.system, &problem, cancel);
        cancel.check()?;
        let mut prober = Self {
            sweep,
            cancel,
            problem,
            jacobi: None,
            mode,
            sor_modes: None,
            symmetric_sign,
        };
        // Jacobi's limit of stability needs the eigenvalues, and on a grid they are often free.
        if sweep.splitting() == Some(Splitting::Jacobi) || prober.problem.any_grid().is_some() {
            prober.consult_theory()?;
        }
        if sweep.splitting() == Some(Splitting::Sor) && prober.proved_rate(1.0).is_none() {
            prober.sor_modes = SlowModes::of(&prober.problem.a, cancel)?;
        }
        Ok(prober)
    }

    /// Finds Jacobi's eigenvalues for later estimates, which may take long. Only those of a symmetric
    /// matrix are trusted over a probe.
    pub fn consult_theory(&mut self) -> Result<(), Cancelled> {
        if self.symmetric_sign.is_some() {
            self.jacobi = JacobiRadius::of(&self.problem.a, self.cancel)?;
        }
        Ok(())
    }

    pub fn has_slow_mode(&self) -> bool {
        self.mode.is_some()
    }

    /// Returns an estimate, or `None` if none can be trusted. The work grows with `effort`, from 1 up.
    pub fn estimate(&self, omega: f64, effort: usize) -> Result<Option<Estimate>, Cancelled> {
        let Some(mode) = &self.mode else {
            return Ok(None);
        };
        let rate = match self.computed_rate(omega) {
            Some(rate) => rate,
            None => self.observed_rate(omega, &mode.shape, self.sweeps(omega, effort))?,
        };
        let tolerance = attainable(self.sweep.stopping.tolerance);
        // Where b all but lacks the slowest mode, the next slowest decides, and is little faster.
        let share = mode.share.max(tolerance.sqrt()).min(1.0);
        let mut estimate = Estimate::extrapolate(omega, 0, tolerance / share, rate);
        let fastest = Estimate::extrapolate(omega, 0, tolerance, self.kahan_bound(omega));
        if estimate.trend == Trend::Converging
            && (fastest.trend != Trend::Converging || fastest.iterations > estimate.iterations)
        {
            estimate = fastest;
        }
        self.vetted(estimate, effort)
    }

    /// Returns whether the estimate may reflect only a transient of over-relaxation, which can outlast
    /// any probe and favours too low an ω. The G of Jacobi and of SSOR is self-adjoint, and has none.
    pub fn may_be_transient(&self, estimate: &Estimate, effort: usize) -> bool {
        let watched = self.sweeps(estimate.omega, effort) as u64;
        !matches!(
            self.sweep.splitting(),
            None | Some(Splitting::Jacobi | Splitting::Ssor)
        ) && self.computed_rate(estimate.omega).is_none()
            && estimate.iterations > MOST_EXTRAPOLATION * watched
    }

    /// Checks an estimate against the modes that it did not watch. Returns `None` if that leaves doubt.
    pub fn vetted(&self, estimate: Estimate, effort: usize) -> Result<Option<Estimate>, Cancelled> {
        Ok(match self.stability(estimate.omega, effort)? {
            Stability::Unstable => Some(Estimate::diverging(estimate.omega)),
            Stability::Doubtful if estimate.trend == Trend::Converging => None,
            Stability::Stable | Stability::Doubtful => Some(estimate),
        })
    }

    fn stability(&self, omega: f64, effort: usize) -> Result<Stability, Cancelled> {
        if let Some(known) = self.stability_in_theory(omega) {
            return Ok(known);
        }
        let noise = vector::random(self.problem.a.n(), 3);
        let sweeps = self.sweeps(omega, effort);
        let decays = |omega: f64| Ok(self.observed_rate(omega, &noise, sweeps)? < 1.0);
        let larger = omega + STABILITY_MARGIN * omega.min(2.0 - omega).max(0.0);
        Ok(if decays(larger)? {
            Stability::Stable
        } else if decays(omega)? {
            Stability::Doubtful
        } else {
            Stability::Unstable
        })
    }

    fn stability_in_theory(&self, omega: f64) -> Option<Stability> {
        if self.sweep.kind == Domain::Shift {
            return None;
        }
        // Having those modes, A is definite.
        if self.sor_modes.is_some() && omega < 2.0 {
            return Some(Stability::Stable);
        }
        let jacobi = self.jacobi?;
        let [least, greatest] = jacobi.real_range?;
        if greatest > 1.0 + EIGENVALUE_ROUNDING || omega >= 2.0 {
            return Some(Stability::Unstable);
        }
        // On a definite A, every kind of SOR converges for 0 < ω < 2 (Ostrowski and Reich).
        if self.sweep.splitting() != Some(Splitting::Jacobi) {
            return Some(Stability::Stable);
        }
        // The roughest mode is multiplied by 1 − ω(1 − least). An estimate of `least` errs towards 0.
        let is_symmetric_about_zero = jacobi.consistently_ordered && omega <= 1.0;
        let reach = omega * (1.0 - least);
        Some(if reach >= 2.0 {
            Stability::Unstable
        } else if jacobi.certainty == Certainty::Exact
            || is_symmetric_about_zero
            || reach * (1.0 + STABILITY_MARGIN) < 2.0
        {
            Stability::Stable
        } else {
            Stability::Doubtful
        })
    }

    /// Returns the final rate, where it can be had without watching a run.
    fn computed_rate(&self, omega: f64) -> Option<f64> {
        let of_modes = || Some(self.sor_modes.as_ref()?.rate(omega));
        self.proved_rate(omega)
            .or_else(of_modes)
            .filter(|rate| rate.is_finite())
    }

    /// Returns the rate of the smoothest mode, where it follows from an exact eigenvalue.
    fn proved_rate(&self, omega: f64) -> Option<f64> {
        let jacobi = self.jacobi.filter(|jacobi| {
            jacobi.certainty == Certainty::Exact && jacobi.young_omega().is_some()
        })?;
        let [_, mu] = jacobi.real_range?;
        match self.sweep.splitting()? {
            Splitting::Jacobi => Some((1.0 - omega * (1.0 - mu)).abs()),
            Splitting::Sor | Splitting::RedBlack if jacobi.young_applies() => {
                // (λ + ω − 1)² = λω²μ², whose roots are complex past the optimum.
                let half = omega * mu / 2.0;
                let discriminant = half * half - (omega - 1.0);
                Some(if discriminant > 0.0 {
                    (half + discriminant.sqrt()).powi(2)
                } else {
                    omega - 1.0
                })
            }
            _ => None,
        }
    }

    /// Returns the rate at which `error` shrinks in the second half of `sweeps`, or NaN if the method fails.
    fn observed_rate(&self, omega: f64, error: &[f64], sweeps: usize) -> Result<f64, Cancelled> {
        let spec = self.sweep.spec_at(omega);
        let built = self
            .problem
            .build(&spec, self.cancel, &mut Notes::default());
        self.cancel.check()?;
        let Ok(mut method) = built else {
            return Ok(f64::NAN);
        };
        // With b = 0, the iterate is the error.
        let zeros = vec![0.0; error.len()];
        let mut error = error.to_vec();
        method.start(&zeros, &error);
        let first_size = self.size(&error);
        let mut size = first_size;
        let mut rate = f64::NAN;
        let half = sweeps / 2;
        for _ in 0..2 {
            for _ in 0..half {
                self.cancel.check()?;
                if method.step(&zeros, &mut error).is_err() {
                    return Ok(f64::NAN);
                }
            }
            let earlier = std::mem::replace(&mut size, self.size(&error));
            rate = (size / earlier).powf(1.0 / half as f64);
            if size <= ENOUGH_DECAY * first_size {
                break;
            }
        }
        Ok(rate)
    }

    /// Returns √|eᵀAe| if A is symmetric, which SOR lowers steadily and a null space does not add to.
    fn size(&self, error: &[f64]) -> f64 {
        match self.symmetric_sign {
            Some(_) => vector::dot(error, &self.problem.a.times(error))
                .abs()
                .sqrt(),
            None => Norm::Two.of(error),
        }
    }

    fn sweeps(&self, omega: f64, effort: usize) -> usize {
        let shortest =
            (PROBE_WORK / self.problem.a.nnz()).clamp(MIN_PROBE_SWEEPS, MAX_PROBE_SWEEPS);
        // Over-relaxation takes about 1/(2 − ω) sweeps to reach its final rate, which is half a probe.
        let for_transient = (2.0 / (2.0 - omega)) as usize;
        let longest = shortest * (effort + MAX_TRANSIENT_FACTOR * (effort - 1));
        for_transient.clamp(shortest * effort, longest)
    }

    /// Returns the best rate possible, whatever a short look suggests: |ω − 1| for each pass over the unknowns.
    fn kahan_bound(&self, omega: f64) -> f64 {
        let passes = match self.sweep.splitting() {
            None => return 0.0,
            Some(Splitting::Ssor) => 2,
            Some(Splitting::Adi) => self
                .problem
                .any_grid()
                .map_or(1, |grid| grid.axes().count()),
            Some(_) => 1,
        };
        (omega - 1.0).abs().powi(passes as i32)
    }
}

/// Finds the slowest mode in the error of x₀, by inverse iteration on D⁻¹A. Returns `None` if the
/// system cannot be solved quickly.
fn slow_mode(system: &System, problem: &Problem, cancel: &Cancel) -> Option<SlowMode> {
    let a = &problem.a;
    let x0: Vec<f64> = system.x0.iter().map(|&x| problem.scaled_x(x)).collect();
    let mut residual = vec![0.0; a.n()];
    a.residual(&problem.b, &x0, &mut residual);
    let diagonal = a.diagonal();

    let mut shape = direction_of_solution(system, residual.clone(), cancel)?;
    for _ in 1..MODE_SOLVES {
        let rhs = shape.iter().zip(&diagonal).map(|(x, d)| x * d).collect();
        // A singular system may have no solution for this right-hand side.
        match direction_of_solution(system, rhs, cancel) {
            Some(smoother) => shape = smoother,
            None => break,
        }
    }
    let mut share = 1.0;
    if a.basics().symmetric {
        // The modes are A-orthogonal, so the error holds vᵀr₀/vᵀAv times v.
        let image = a.times(&shape);
        let amount = vector::dot(&shape, &residual) / vector::dot(&shape, &image);
        share = amount.abs() * Norm::Two.of(&image) / Norm::Two.of(&residual);
    }
    Some(SlowMode { shape, share })
}

/// Returns A⁻¹`rhs`, scaled so that its largest entry is 1.
fn direction_of_solution(system: &System, rhs: Vec<f64>, cancel: &Cancel) -> Option<Vec<f64>> {
    let system = System {
        b: rhs.into(),
        x0: vec![0.0; system.n()].into(),
        exact: None,
        substitution: None,
        given: None,
        ..system.clone()
    };
    let stopping = Stopping {
        tolerance: MODE_TOLERANCE,
        max_iterations: MODE_ITERATIONS,
        ..Stopping::default()
    };
    let solve = |method: &str| {
        let spec = MethodSpec::known(method);
        Run::new(&system, &spec, stopping, Detail::Count, cancel).finish()
    };
    // Factors serve all the solves, so they are worth more here than `auto` reckons.
    let basics = system.a.basics();
    let [below, above] = basics.bandwidth;
    let band_work = system.n() as f64 * below as f64 * above as f64;
    let is_worth_factorising = basics.symmetric && band_work <= MOST_BAND_WORK;
    let outcome = is_worth_factorising
        .then(|| solve("cholesky"))
        .filter(|outcome| outcome.status.is_success())
        .unwrap_or_else(|| solve("auto"));
    let mut x = outcome.x;
    let largest = Norm::Inf.of(&x);
    if !outcome.status.is_success() || !largest.is_normal() {
        return None;
    }
    vector::scale(1.0 / largest, &mut x);
    Some(x)
}
