//! SOR's final rate at every ω, from its action on a few slow modes of a definite matrix.
//!
//! With S = (L − Lᵀ)/2, SOR's M = D/ω + L is A/2 + (1/ω − 1/2)D + S. Each eigenvalue μ of A⁻¹M gives one
//! of G, 1 − 1/μ, so the slowest modes are the first that Arnoldi's method finds for A⁻¹M. D and S are
//! projected on those modes once, and then each ω is a small eigenvalue problem.
//!
//! Watching a short run cannot replace this: on a slow system it shows a transient, which favours too low an ω.

use nalgebra::DMatrix;

use crate::factor::affordable::cholesky_within;
use crate::factor::condition::Factors;
use crate::linalg::{Cancel, Cancelled, Matrix, eigen, memory, vector};
use crate::search::{GREATEST_FACTOR, round_factor};

/// A is factorised only if it has at most this many entries, and that takes a second or two.
const MOST_ENTRIES: usize = 5_000_000;
const MOST_OPERATIONS: f64 = 3e10;
/// The modes change with ω, so some are gathered at each of these, and then at the best ω so far.
const GATHERING_OMEGAS: [f64; 3] = [1.0, 1.89, 1.988];
const MODES_PER_OMEGA: usize = 8;
/// A vector that keeps less than this fraction of its energy when orthogonalised adds nothing.
const LEAST_NEW_ENERGY: f64 = 1e-16;
/// The search for the best ω multiplies 2 − ω by this at each step.
const SEARCH_RATIO: f64 = 0.95;

/// D and S in an A-orthonormal basis of slow modes.
pub struct SlowModes {
    diagonal: DMatrix<f64>,
    skew: DMatrix<f64>,
}

impl SlowModes {
    /// Returns `None` unless A is symmetric, definite and cheap to factorise.
    pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        let most_modes = (GATHERING_OMEGAS.len() + 1) * MODES_PER_OMEGA;
        let bytes = most_modes * a.n() * size_of::<f64>();
        if a.nnz() > MOST_ENTRIES || memory::ensure(bytes as f64).is_err() {
            return Ok(None);
        }
        let factorised = cholesky_within(a, MOST_OPERATIONS, cancel);
        cancel.check()?;
        let Some(factorised) = factorised else {
            return Ok(None);
        };
        let mut basis = ModeBasis::new(a, factorised.factors.as_ref());
        for omega in GATHERING_OMEGAS {
            basis.gather(omega, cancel)?;
        }
        if basis.modes.is_empty() {
            return Ok(None);
        }
        basis.gather(basis.projected.best_omega(), cancel)?;
        Ok(Some(basis.projected).filter(|modes| modes.rate(1.0) < 1.0))
    }

    /// Estimates the spectral radius of G, or returns NaN if that fails. It is never below Kahan's |ω − 1|.
    pub fn rate(&self, omega: f64) -> f64 {
        let projected = &self.diagonal * diagonal_weight(omega) + &self.skew;
        let Some(values) = eigen::all_eigenvalues(&projected) else {
            return f64::NAN;
        };
        // With μ = value + 1/2, 1 − 1/μ = (value − 1/2)/(value + 1/2).
        let of_g: Vec<_> = values.iter().map(|z| (z - 0.5) / (z + 0.5)).collect();
        eigen::radius(&of_g).max((omega - 1.0).abs())
    }

    /// Returns the ω from 1 up that has the least rate.
    pub fn best_omega(&self) -> f64 {
        let mut best = 1.0;
        let mut least_rate = self.rate(best);
        let mut gap = SEARCH_RATIO;
        // Further on, Kahan's bound alone rules out anything better.
        while 2.0 - gap <= GREATEST_FACTOR && 1.0 - gap < least_rate {
            let omega = round_factor(2.0 - gap);
            let rate = self.rate(omega);
            if rate < least_rate {
                best = omega;
                least_rate = rate;
            }
            gap *= SEARCH_RATIO;
        }
        best
    }
}

fn diagonal_weight(omega: f64) -> f64 {
    1.0 / omega - 0.5
}

/// The modes found so far. Products are multiplied by `sign`, so that A counts as positive definite.
struct ModeBasis<'a> {
    a: &'a Matrix,
    factors: &'a dyn Factors,
    diagonal: Vec<f64>,
    sign: f64,
    modes: Vec<Vec<f64>>,
    projected: SlowModes,
}

impl<'a> ModeBasis<'a> {
    fn new(a: &'a Matrix, factors: &'a dyn Factors) -> Self {
        let diagonal = a.diagonal();
        Self {
            a,
            factors,
            sign: diagonal[0].signum(),
            diagonal,
            modes: Vec::new(),
            projected: SlowModes {
                diagonal: DMatrix::zeros(0, 0),
                skew: DMatrix::zeros(0, 0),
            },
        }
    }

    /// Takes Arnoldi steps with A⁻¹M, from the smoothest vector known.
    fn gather(&mut self, omega: f64, cancel: &Cancel) -> Result<(), Cancelled> {
        let mut latest = self.smoothest();
        for _ in 0..MODES_PER_OMEGA {
            cancel.check()?;
            let mut next = self.skew_times(&latest);
            let stretched = self.diagonal_times(&latest);
            vector::axpy(diagonal_weight(omega), &stretched, &mut next);
            self.factors.solve(&mut next);
            let Some(mode) = self.orthonormalised(next) else {
                break;
            };
            latest.clone_from(&mode);
            self.push(mode);
        }
        Ok(())
    }

    /// Returns the combination of the modes with the least vᵀAv/vᵀDv, or noise if there are none yet.
    fn smoothest(&self) -> Vec<f64> {
        if self.modes.is_empty() {
            let noise = vector::random(self.a.n(), 5);
            let pairs = noise.iter().zip(&self.diagonal);
            return pairs.map(|(x, d)| x / d.abs().sqrt()).collect();
        }
        let ritz = self.projected.diagonal.clone().symmetric_eigen();
        let weights = ritz.eigenvectors.column(ritz.eigenvalues.imax());
        let mut smoothest = vec![0.0; self.a.n()];
        for (&weight, mode) in weights.iter().zip(&self.modes) {
            vector::axpy(weight, mode, &mut smoothest);
        }
        smoothest
    }

    /// Returns `None` if the modes already span `v`.
    fn orthonormalised(&self, mut v: Vec<f64>) -> Option<Vec<f64>> {
        let energy = |v: &[f64]| self.sign * vector::dot(v, &self.a.times(v));
        let before = energy(&v);
        // The second pass removes what rounding left of the first.
        for _ in 0..2 {
            let image = self.a.times(&v);
            for mode in &self.modes {
                vector::axpy(-self.sign * vector::dot(mode, &image), mode, &mut v);
            }
        }
        let after = energy(&v);
        let is_new = before > 0.0 && after.is_normal() && after > LEAST_NEW_ENERGY * before;
        if !is_new || self.modes.len() == self.a.n() {
            return None;
        }
        vector::scale(1.0 / after.sqrt(), &mut v);
        Some(v)
    }

    /// Adds a mode, with its row and column of each projection.
    fn push(&mut self, mode: Vec<f64>) {
        let stretched = self.diagonal_times(&mode);
        let turned = self.skew_times(&mode);
        let last = self.modes.len();
        self.modes.push(mode);
        let SlowModes { diagonal, skew } = &mut self.projected;
        diagonal.resize_mut(last + 1, last + 1, 0.0);
        skew.resize_mut(last + 1, last + 1, 0.0);
        for (i, other) in self.modes.iter().enumerate() {
            diagonal[(i, last)] = self.sign * vector::dot(other, &stretched);
            diagonal[(last, i)] = diagonal[(i, last)];
            if i < last {
                skew[(i, last)] = self.sign * vector::dot(other, &turned);
                skew[(last, i)] = -skew[(i, last)];
            }
        }
    }

    fn diagonal_times(&self, v: &[f64]) -> Vec<f64> {
        v.iter().zip(&self.diagonal).map(|(x, d)| x * d).collect()
    }

    fn skew_times(&self, v: &[f64]) -> Vec<f64> {
        let mut image = vec![0.0; v.len()];
        for (i, sum) in image.iter_mut().enumerate() {
            for (j, value) in self.a.off_diagonal(i) {
                let half = if j < i { 0.5 } else { -0.5 };
                *sum += half * value * v[j];
            }
        }
        image
    }
}
