//! Estimates of the eigenvalues of M⁻¹A, the matrix that a preconditioned Krylov method works on.

use crate::linalg::eigen::{self, Certainty, Eigenvalue, RESOLUTION, modulus};
use crate::linalg::scaling::shifted;
use crate::linalg::vector::{self, dot};
use crate::linalg::{Cancel, Matrix, Norm, memory};
use crate::methods::precond::PRECOND;
use crate::methods::{Method, MethodSpec, Notes};
use crate::run::Problem;
use crate::status::{Halt, Status};
use crate::text::significant;

/// The matrix entries that Lanczos or Arnoldi may read.
const WORK: f64 = 1e9;
/// The vector operations of a step, counted as matrix entries for each unknown.
const VECTOR_WORK: f64 = 5.0;
/// A preconditioned step costs about this many plain ones.
const PRECONDITIONED_WORK: f64 = 3.0;
const LEAST_STEPS: usize = 10;
const MOST_LANCZOS_STEPS: usize = 5000;
/// Arnoldi keeps a vector for each step, and reads them all four times in the next. So few steps may miss the
/// eigenvalues nearest to 0, which is why its values give no κ.
const MOST_ARNOLDI_STEPS: usize = 80;
/// M counts as symmetric if uᵀM⁻¹v and vᵀM⁻¹u agree to this fraction of their size.
const SYMMETRY: f64 = 1e-8;

/// Where the eigenvalues of M⁻¹A lie.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// On one side of zero on the real axis, or at zero.
    OneSided,
    /// On both sides.
    TwoSided,
    /// Anywhere, since A is not symmetric or M is not symmetric definite.
    General,
}

#[derive(Debug, Clone)]
pub struct Ritz {
    pub values: Vec<Eigenvalue>,
    pub shape: Shape,
    /// Whether there is also an eigenvalue that cannot be told from zero.
    pub has_zero: bool,
    pub is_preconditioned: bool,
    /// The steps of Lanczos or Arnoldi.
    pub steps: usize,
    pub certainty: Certainty,
}

impl Ritz {
    /// Starts from a random vector, so the values do not depend on b. If Lanczos is cancelled on
    /// the way, they are returned as unsettled.
    pub fn of(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Result<Self, Halt> {
        let mut pair = Pair {
            a: &problem.a,
            method: problem.build(spec, cancel, &mut Notes::default())?,
            is_preconditioned: is_preconditioned(spec),
        };
        let mut ritz = match Self::by_lanczos(&mut pair, cancel) {
            Some(ritz) => ritz,
            None => Self::by_arnoldi(&mut pair, cancel)?,
        };
        if ritz.values.is_empty() {
            return Err(Status::Breakdown.because("No nonzero eigenvalue could be estimated."));
        }
        if !ritz.is_preconditioned {
            for value in &mut ritz.values {
                value.re = shifted(value.re, problem.matrix_exponent);
                value.im = shifted(value.im, problem.matrix_exponent);
            }
        }
        Ok(ritz)
    }

    /// Returns `None` unless A is symmetric and M symmetric definite.
    fn by_lanczos(pair: &mut Pair, cancel: &Cancel) -> Option<Self> {
        if !pair.is_symmetric() {
            return None;
        }
        let Pair {
            a,
            is_preconditioned,
            ..
        } = *pair;
        let affordable = (WORK / step_work(a, is_preconditioned)) as usize;
        let start = pair.random_residual(1);
        let found = eigen::preconditioned_ritz_values(
            a,
            &mut |r, z| pair.method.precondition(r, z),
            start,
            affordable.clamp(LEAST_STEPS, MOST_LANCZOS_STEPS),
            cancel,
        )?;
        let is_two_sided = *found.values.first()? < 0.0 && *found.values.last()? > 0.0;
        Some(Self {
            values: found.values.into_iter().map(Eigenvalue::from).collect(),
            shape: if is_two_sided {
                Shape::TwoSided
            } else {
                Shape::OneSided
            },
            has_zero: found.has_zero,
            is_preconditioned,
            steps: found.steps,
            certainty: Certainty::of_estimate(found.settled),
        })
    }

    fn by_arnoldi(pair: &mut Pair, cancel: &Cancel) -> Result<Self, Halt> {
        let Pair {
            a,
            is_preconditioned,
            ..
        } = *pair;
        let n = a.n();
        let by_products = WORK / step_work(a, is_preconditioned);
        let by_basis = (WORK / (2.0 * n as f64)).sqrt();
        let steps = (by_products.min(by_basis) as usize)
            .clamp(LEAST_STEPS, MOST_ARNOLDI_STEPS)
            .min(n);
        memory::ensure((size_of::<f64>() * (steps + 2)) as f64 * n as f64)
            .map_err(|error| Status::NotApplicable.because(format!("Too large: {error}.")))?;
        let mut product = vec![0.0; n];
        let operator = &mut |x: &[f64], y: &mut [f64]| {
            a.apply(x, &mut product);
            pair.method.precondition(&product, y);
        };
        let values = eigen::ritz_values(operator, vector::random(n, 1), steps, cancel)?;
        Ok(Self {
            steps: values.len(),
            values,
            shape: Shape::General,
            has_zero: false,
            is_preconditioned,
            certainty: Certainty::Estimate,
        })
    }

    /// Returns the name of the matrix whose eigenvalues these are.
    pub fn subject(&self) -> &'static str {
        if self.is_preconditioned {
            "M⁻¹A"
        } else {
            "A"
        }
    }

    fn least_modulus(&self) -> f64 {
        self.values.iter().map(modulus).fold(f64::MAX, f64::min)
    }

    /// Returns max|λ|/min|λ|, which errs on the low side. It is `None` if the eigenvalues do not
    /// give the condition number, and infinite if one of them cannot be told from zero.
    pub fn condition(&self) -> Option<f64> {
        match self.shape {
            Shape::General => None,
            _ if self.has_zero => Some(f64::INFINITY),
            _ => Some(eigen::radius(&self.values) / self.least_modulus()),
        }
    }

    /// Returns κ with the sign that says how well it is known, such as `κ ≈ 414`.
    pub fn condition_text(&self) -> Option<String> {
        let kappa = self.condition()?;
        Some(if kappa.is_infinite() {
            format!("κ > {:e}", 1.0 / RESOLUTION)
        } else if self.certainty == Certainty::Unsettled {
            format!("κ ≥ {}", significant(kappa, 2))
        } else {
            format!("κ ≈ {}", significant(kappa, 3))
        })
    }

    /// Returns the range of the values, such as `λ ≈ 0.0193 to 7.98`.
    pub fn range_text(&self) -> String {
        let (symbol, low, high) = match (self.shape, self.values.as_slice()) {
            (Shape::OneSided | Shape::TwoSided, [first, .., last]) => ("λ", first.re, last.re),
            (_, [only]) => ("λ", only.re, only.re),
            _ => ("|λ|", self.least_modulus(), eigen::radius(&self.values)),
        };
        let zero = if self.has_zero { "0, and " } else { "" };
        let [low, high] = [low, high].map(|end| significant(end, 3));
        if low == high {
            format!("{symbol} ≈ {zero}{low}")
        } else {
            format!("{symbol} ≈ {zero}{low} to {high}")
        }
    }

    /// Returns the factor by which κ alone says that CG or MINRES shrinks the error in a step.
    pub fn rate(&self) -> Option<f64> {
        let kappa = self.condition().filter(|kappa| kappa.is_finite())?;
        if self.certainty == Certainty::Unsettled {
            return None;
        }
        Some(match self.shape {
            Shape::TwoSided => ((kappa - 1.0) / (kappa + 1.0)).sqrt(),
            _ => (kappa.sqrt() - 1.0) / (kappa.sqrt() + 1.0),
        })
    }
}

/// Returns about what a Krylov step costs, counted in matrix entries.
pub fn step_work(a: &Matrix, is_preconditioned: bool) -> f64 {
    let plain = a.nnz() as f64 + VECTOR_WORK * a.n() as f64;
    if is_preconditioned {
        PRECONDITIONED_WORK * plain
    } else {
        plain
    }
}

/// Returns whether a method has a preconditioner other than the identity.
pub fn is_preconditioned(spec: &MethodSpec) -> bool {
    spec.find(&PRECOND)
        .is_some_and(|entry| !entry.is_identity())
}

/// A, and the method that holds M.
struct Pair<'a> {
    a: &'a Matrix,
    method: Box<dyn Method>,
    is_preconditioned: bool,
}

impl Pair<'_> {
    /// Returns a random vector in which every row has about the same weight in the norm of M⁻¹.
    fn random_residual(&self, seed: u64) -> Vec<f64> {
        let mut r = vector::random(self.a.n(), seed);
        if self.is_preconditioned {
            for (entry, diagonal) in r.iter_mut().zip(self.a.diagonal()) {
                if diagonal != 0.0 {
                    *entry *= diagonal.abs().sqrt();
                }
            }
        }
        r
    }

    fn solve_m(&mut self, r: &[f64]) -> Vec<f64> {
        let mut z = vec![0.0; r.len()];
        self.method.precondition(r, &mut z);
        z
    }

    fn is_symmetric(&mut self) -> bool {
        if !self.a.basics().symmetric {
            return false;
        }
        let [u, v] = [2, 3].map(|seed| self.random_residual(seed));
        let [solved_u, solved_v] = [&u, &v].map(|r| self.solve_m(r));
        let size = Norm::Inf.of(&[dot(&u, &solved_u), dot(&v, &solved_v)]);
        (dot(&u, &solved_v) - dot(&v, &solved_u)).abs() <= SYMMETRY * size
    }
}
