//! Eigenvalues of A, and of a stationary method's iteration matrix G = I − M⁻¹A.

use std::sync::{Mutex, PoisonError};

use nalgebra::{Complex, ComplexField, DMatrix};

use crate::linalg::eigen::{self, Certainty, DENSE_LIMIT, Effort, Eigenvalue, Operator};
use crate::linalg::jacobi_radius::JacobiRadius;
use crate::linalg::scaling::shifted;
use crate::linalg::{Cancel, Cancelled, vector};
use crate::methods::{Family, Halt, Method, MethodSpec, Notes, Status};
use crate::run::Problem;

/// A symmetric matrix is cheap enough for all its eigenvalues up to this size.
const SYMMETRIC_DENSE_LIMIT: usize = 1200;
/// Matrix entries that an estimate may read before it is declared unsettled.
pub const FULL_EFFORT: f64 = 1e9;

#[derive(Debug, Clone)]
pub struct Spectrum {
    pub values: Vec<Eigenvalue>,
    /// Whether `values` are all there are, and not just the outer ones or a sample.
    pub is_complete: bool,
    pub radius: f64,
    pub certainty: Certainty,
}

impl Spectrum {
    fn of(values: Vec<Eigenvalue>, is_complete: bool, certainty: Certainty) -> Result<Self, Halt> {
        if values.is_empty() {
            return Err(Status::Breakdown
                .because("The eigenvalues could not be computed: the numbers overflow."));
        }
        Ok(Self {
            radius: eigen::radius(&values),
            values,
            is_complete,
            certainty,
        })
    }

    pub fn of_matrix(problem: &Problem, cancel: &Cancel) -> Result<Self, Halt> {
        let (a, symmetric) = (&problem.a, problem.a.structure().symmetric);
        let apply = &mut |x: &[f64], y: &mut [f64]| a.apply(x, y);
        let found = match a.n() {
            ..=SYMMETRIC_DENSE_LIMIT if symmetric => {
                dense(|| a.plus_transpose().to_dense() / 2.0, cancel)?
            }
            ..=DENSE_LIMIT => dense(|| a.to_dense(), cancel)?,
            n if symmetric => {
                let effort = Effort {
                    least: 30,
                    most: (10.0 * FULL_EFFORT / a.nnz().max(n) as f64).clamp(60.0, 2e4) as usize,
                };
                let start = vector::random(n, 6)
                    .into_iter()
                    .map(|noise| 1.0 + noise)
                    .collect();
                let ends = eigen::extreme_eigenvalues(
                    apply,
                    start,
                    effort,
                    |least, greatest| least * greatest,
                    cancel,
                )?;
                Self::of(
                    vec![ends.least.into(), ends.greatest.into()],
                    false,
                    Certainty::of_estimate(ends.settled),
                )?
            }
            n => outer(apply, vector::random(n, 6), 200, cancel)?,
        };
        let unscaled = |part: f64| shifted(part, problem.matrix_exponent);
        let values = found
            .values
            .iter()
            .map(|value| Complex::new(unscaled(value.re), unscaled(value.im)))
            .collect();
        Self::of(values, found.is_complete, found.certainty)
    }

    /// `effort` bounds the matrix entries that an estimate may read.
    pub fn of_method(
        problem: &Problem,
        spec: &MethodSpec,
        effort: f64,
        cancel: &Cancel,
    ) -> Result<Self, Halt> {
        let (mut method, notes) = iteration(problem, spec, cancel)?;
        let (n, omega) = (problem.a.n(), notes.relaxation.unwrap_or(1.0));
        if let Some((values, is_complete, certainty)) = from_jacobi(problem, spec, omega, cancel)? {
            return Self::of(values, is_complete, certainty);
        }
        let (zeros, mut x) = (vec![0.0; n], vec![0.0; n]);
        // With b = 0, an iteration is just x ↦ Gx.
        let apply = &mut |from: &[f64], to: &mut [f64]| {
            x.copy_from_slice(from);
            once(method.as_mut(), &zeros, &mut x);
            to.copy_from_slice(&x);
        };
        if n <= DENSE_LIMIT {
            return dense(|| eigen::written_out(n, apply), cancel);
        }
        let mut start = problem
            .any_grid()
            .map_or_else(|| vec![1.0; n], |grid| grid.smoothest_mode());
        vector::axpy(0.01, &vector::random(n, 7), &mut start);
        let mut found = outer(
            apply,
            start,
            (effort / (problem.a.nnz() + 10 * n) as f64).min(6000.0) as usize,
            cancel,
        )?;
        if ["sor", "line", "red-black"].contains(&spec.name()) {
            // Kahan's bound, which an estimate from inside the spectrum can fall short of.
            found.radius = found.radius.max((omega - 1.0).abs());
        }
        Ok(found)
    }
}

/// The method set up, if it has an iteration matrix.
fn iteration(
    problem: &Problem,
    spec: &MethodSpec,
    cancel: &Cancel,
) -> Result<(Box<dyn Method>, Notes), Halt> {
    if spec.family() != Family::Stationary || spec.word("rho") == "cycle" {
        return Err(Status::NotApplicable.because(format!(
            "{spec} does not repeat one fixed step, so it has no iteration matrix. Jacobi and SOR do."
        )));
    }
    let mut notes = Notes::default();
    Ok((problem.build(spec, cancel, &mut notes)?, notes))
}

fn once(method: &mut dyn Method, b: &[f64], x: &mut Vec<f64>) {
    method.start(b, x);
    if method.step(b, x).is_err() {
        x.fill(f64::NAN);
    }
}

/// Dense eigenvalues cannot be interrupted, so they take turns, and a stale request leaves the queue.
fn dense(matrix: impl FnOnce() -> DMatrix<f64>, cancel: &Cancel) -> Result<Spectrum, Halt> {
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let matrix = matrix();
    let _turn =
        (matrix.nrows() > 64).then(|| ONE_AT_A_TIME.lock().unwrap_or_else(PoisonError::into_inner));
    cancel.check()?;
    Spectrum::of(
        eigen::all_eigenvalues(&matrix).unwrap_or_default(),
        true,
        Certainty::Exact,
    )
}

fn outer(
    operator: &mut Operator,
    start: Vec<f64>,
    products: usize,
    cancel: &Cancel,
) -> Result<Spectrum, Halt> {
    let mut outer = eigen::outer_eigenvalues(operator, start, products, cancel)?;
    outer.values.truncate(12);
    Spectrum::of(outer.values, false, Certainty::of_estimate(outer.settled))
}

type Derived = (Vec<Eigenvalue>, bool, Certainty);

/// Where theory gives G's eigenvalues λ from Jacobi's μ. That is quicker than computing them, and more accurate,
/// since G can be far from normal.
fn from_jacobi(
    problem: &Problem,
    spec: &MethodSpec,
    omega: f64,
    cancel: &Cancel,
) -> Result<Option<Derived>, Cancelled> {
    let is_ordered = ["gauss-seidel", "sor"].contains(&spec.name())
        || spec.name() == "red-black"
            && problem
                .any_grid()
                .is_some_and(|grid| grid.holds_star(&problem.a));
    if !is_ordered && spec.name() != "jacobi" {
        return Ok(None);
    }
    let Some(jacobi) = JacobiRadius::of(&problem.a, cancel)? else {
        return Ok(None);
    };
    let listed = JacobiRadius::eigenvalues(&problem.a);
    let is_complete = listed
        .as_ref()
        .is_some_and(|listed| listed.len() == problem.a.n());
    let mus = listed.map(|listed| listed.to_vec()).or(jacobi
        .real_range
        .map(|ends| ends.map(Complex::from).to_vec()));
    let Some(mus) = mus.filter(|_| !is_ordered || jacobi.consistently_ordered) else {
        return Ok(None);
    };
    let image = |&mu: &Eigenvalue| {
        // Young: (λ + ω − 1)² = λω²μ², so √λ is ωμ/2 ± this root. The other sign belongs to −μ.
        let root = ((mu * omega).powi(2) / 4.0 - (omega - 1.0)).sqrt();
        // On the branch cut, rounding must not pick different signs for μ and −μ.
        let root = if root.re.abs() < 1e-7 * root.im.abs() {
            Complex::new(0.0, root.im.abs())
        } else {
            root
        };
        if is_ordered {
            (mu * omega / 2.0 + root).powi(2)
        } else {
            (mu - 1.0) * omega + 1.0
        }
    };
    Ok(Some((
        mus.iter().map(image).collect(),
        is_complete,
        jacobi.certainty,
    )))
}

/// A = M − N and G = M⁻¹N, written out.
#[derive(Debug, Clone)]
pub struct Splitting {
    pub matrices: [DMatrix<f64>; 3],
}

impl Splitting {
    pub const NAMES: [&str; 3] = ["M", "N = M − A", "G = M⁻¹N"];
    pub const MAX_UNKNOWNS: usize = 8;

    pub fn of(problem: &Problem, spec: &MethodSpec, cancel: &Cancel) -> Option<Self> {
        let n = Some(problem.a.n()).filter(|&n| n <= Self::MAX_UNKNOWNS)?;
        let (mut method, _) = iteration(problem, spec, cancel).ok()?;
        // From x = 0, an iteration is just b ↦ M⁻¹b.
        let inverse = eigen::written_out(n, &mut |b, to| {
            let mut x = vec![0.0; n];
            once(method.as_mut(), b, &mut x);
            to.copy_from_slice(&x);
        });
        let (a, m) = (problem.a.to_dense(), inverse.clone().lu().try_inverse()?);
        let tidy = |matrix: DMatrix<f64>, size: f64, exponent: i32| {
            matrix.map(|value| {
                if value.abs() <= 1e-12 * size {
                    0.0
                } else {
                    shifted(value, exponent)
                }
            })
        };
        let (rest, size, exponent) = (&m - a, m.amax(), problem.matrix_exponent);
        let g = tidy(inverse * &rest, 1.0, 0);
        Some(Self {
            matrices: [tidy(m, size, exponent), tidy(rest, size, exponent), g],
        })
    }
}

/// One point of the spectral radius against the relaxation parameter.
#[derive(Debug, Clone, Copy)]
pub struct RadiusPoint {
    pub omega: f64,
    pub radius: f64,
    pub certainty: Certainty,
}

/// Reports the curve so far after each of `specs`, which are one method at each value. The least is then refined.
pub fn radius_curve(
    problem: &Problem,
    spec_at: &dyn Fn(f64) -> MethodSpec,
    omegas: &[f64],
    cancel: &Cancel,
    report: &dyn Fn(&[RadiusPoint]),
) -> Result<(), Halt> {
    let mut points: Vec<RadiusPoint> = Vec::new();
    let mut add = |omega: f64| {
        let Spectrum {
            radius, certainty, ..
        } = Spectrum::of_method(problem, &spec_at(omega), FULL_EFFORT / 10.0, cancel)?;
        points.insert(
            points.partition_point(|point| point.omega < omega),
            RadiusPoint {
                omega,
                radius,
                certainty,
            },
        );
        report(&points);
        let least = (0..points.len())
            .min_by(|&i, &j| points[i].radius.total_cmp(&points[j].radius))
            .unwrap_or(0);
        let middle =
            |other: usize| (points[least].omega + points[other.min(points.len() - 1)].omega) / 2.0;
        Ok::<_, Halt>([middle(least.saturating_sub(1)), middle(least + 1)])
    };
    let coarse_first = omegas.iter().step_by(4).chain(
        omegas
            .iter()
            .enumerate()
            .filter(|(at, _)| at % 4 != 0)
            .map(|pair| pair.1),
    );
    let mut beside_least = coarse_first
        .copied()
        .try_fold([1.0; 2], |_, omega| add(omega))?;
    for side in (0..16).map(|round| round % 2) {
        beside_least = add(beside_least[side])?;
    }
    Ok(())
}
