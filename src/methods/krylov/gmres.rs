//! Restarted GMRES, preconditioned on the right so that it minimises the true residual.
//!
//! - Problem class: any A. With a short restart it may stall.
//! - Parameters: `restart`, `precond`, and the parameters of that preconditioner.
//! - Storage: (restart + 3)n.
//! - Paper: Saad and Schultz, 1986.
//!
//! If A is singular and b lies outside its range, plain GMRES ends up dividing by rounding errors. Where the null
//! space is known, only the part of the residual within the range is iterated on. Elsewhere, the steps that add more
//! rounding than they remove residual are left out of x.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::checks::vectors;
use crate::linalg::basis::{combine, project};
use crate::linalg::vector::{axpy, scale};
use crate::linalg::{Cancel, Matrix, Norm};
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{
    Built, Cost, Family, Fit, Merits, Method, MethodEntry, MethodSpec, Numbering, Setup,
    ensure_memory,
};
use crate::spec::{Key, Param, joined};
use crate::status::{Halt, Status};
use crate::structure::null_space::NullSpace;
use crate::text::significant;

pub const GMRES: MethodEntry = MethodEntry::new(
    "gmres",
    Family::Krylov,
    build,
    "The least residual at each step, for any A",
)
.params(&PARAMS)
.numbering(Numbering::Precedence)
.merits(Merits {
    suits: |profile| {
        // A block preconditioner leaves so few clusters of eigenvalues that restarts cost nothing.
        let iterations = if profile.is_saddle_point() { 1.0 } else { 2.0 };
        let fit = Fit::constant(iterations, "A does not seem to be symmetric definite");
        (!profile.seems_definite()).then_some(fit)
    },
    settings: &["restart=100"],
    alternatives: &["restart=300"],
    ..Merits::costing(Cost::Krylov {
        products: 1.0,
        vectors: 20.0,
    })
});

pub const RESTART: Key<usize> = Key::count("restart", 1, "30", "steps in a cycle");
const PARAMS: [Param; 1 + precond::PARAMS.len()] = joined(&[RESTART.param], &precond::PARAMS);

/// Returns GMRES with as few restarts as its storage allows on `n` unknowns.
pub fn with_longest_cycle(n: usize) -> MethodSpec {
    /// A vector is stored for each step of a cycle.
    const LONGEST_CYCLE: usize = 300;
    let restart = n.min(LONGEST_CYCLE).to_string();
    MethodSpec::of(&GMRES)
        .with(RESTART.param.key, &restart)
        .expect("a system has an unknown")
}

/// A diagonal entry of the triangle below this fraction of its column is only rounding.
const NEGLIGIBLE_DIAGONAL: f64 = 8.0 * f64::EPSILON;

/// Weights y may put an error of this many times ‖AM⁻¹‖‖y‖ into the residual.
const WEIGHT_ROUNDING: f64 = 16.0 * f64::EPSILON;
/// The last steps of a cycle are in doubt only if they lengthen y by more than this factor.
const SUSPECT_GROWTH: f64 = 2.0;
/// They are kept if they gain this many times the rounding that they add to the residual.
const NOISE_MARGIN: f64 = 4.0;
/// A cycle that had to drop steps, and shrank the residual by less than this fraction, is the last.
const LEAST_GAIN: f64 = 1e-6;
/// A part of b below this fraction of it may be only rounding.
const ROUNDING_IN_B: f64 = 1e-12;
/// A part of the residual below this fraction of the rest, about √ε, no longer shows in its norm.
const HIDDEN_PART: f64 = 1e-8;

/// A null space is searched for, once, if a cycle shrinks the residual by less than this fraction,
const STALLED_GAIN: f64 = 1e-3;
/// or makes x so large that rounding in its residual passes this fraction of ‖b‖,
const SUSPECT_NOISE: f64 = 1e-10;
/// provided that A has at most this many entries, since the search factorises it.
const MOST_ENTRIES_SEARCHED: usize = 100_000;

/// Where a cycle stands after some of its steps.
#[derive(Clone, Copy)]
struct Stage {
    residual: f64,
    /// ‖y‖₂
    length: f64,
}

/// The part of b that no x can produce.
#[derive(Clone, Copy)]
struct Imbalance {
    /// As a fraction of ‖b‖₂.
    fraction: f64,
    b_norm: f64,
}

impl Imbalance {
    fn norm(self) -> f64 {
        self.fraction * self.b_norm
    }
}

/// A Givens rotation.
#[derive(Clone, Copy)]
struct Rotation {
    cos: f64,
    sin: f64,
}

struct Gmres {
    a: Arc<Matrix>,
    m: OptionalPreconditioner,
    /// x at the start of the cycle.
    origin: Vec<f64>,
    /// Each vector is only reserved until a step needs it, so that a short run never touches the memory of the rest.
    basis: Vec<Vec<f64>>,
    /// vᵢ·w and vᵢ·vⱼ in step j.
    products: Vec<[f64; 2]>,
    /// vᵢ·vⱼ for i < j, which only rounding keeps from zero.
    overlaps: DMatrix<f64>,
    /// The Hessenberg matrix, made triangular by the rotations.
    triangle: DMatrix<f64>,
    /// One for each step of this cycle.
    rotations: Vec<Rotation>,
    /// ‖r₀‖e₁ after the rotations. Its last entry is the residual norm.
    rotated: Vec<f64>,
    /// y, the weight of each basis vector in x.
    weights: Vec<f64>,
    work: Vec<f64>,
    /// One for the start of this cycle, and one for each step.
    stages: Vec<Stage>,
    /// The largest ‖AM⁻¹v‖ so far, which stands in for ‖AM⁻¹‖.
    operator_norm: f64,
    null_space: Option<Arc<NullSpace>>,
    /// `None` unless b is known to lie outside the range of A.
    imbalance: Option<Imbalance>,
    /// Whether the last cycle found nothing but rounding to add to x.
    is_exhausted: bool,
    /// Whether a search for the null space is affordable and has not been made.
    may_search: bool,
    cancel: Cancel,
}

fn build(setup: &mut Setup) -> Built {
    let n = setup.a.n();
    let restart = setup.settings.get(&RESTART).min(n);
    ensure_memory(
        (restart as f64 + 4.0) * (n + 2 * restart) as f64,
        "Use a shorter restart, or bicgstab.",
    )?;
    let [origin, work] = vectors(setup)?;
    Ok(Box::new(Gmres {
        a: setup.a.clone(),
        m: OptionalPreconditioner::new(setup)?,
        origin,
        basis: (0..=restart).map(|_| Vec::with_capacity(n)).collect(),
        products: vec![[0.0; 2]; restart],
        overlaps: DMatrix::zeros(restart, restart),
        triangle: DMatrix::zeros(restart, restart),
        rotations: Vec::with_capacity(restart),
        rotated: vec![0.0; restart + 1],
        weights: vec![0.0; restart],
        work,
        stages: Vec::with_capacity(restart + 1),
        operator_norm: 0.0,
        null_space: NullSpace::of_constants(setup.a),
        imbalance: None,
        is_exhausted: false,
        may_search: setup.a.nnz() <= MOST_ENTRIES_SEARCHED,
        cancel: setup.cancel.clone(),
    }))
}

impl Gmres {
    /// Arnoldi's step j. Leaves w = AM⁻¹vⱼ, less its part hᵢ along each vᵢ, in the next basis vector, and each hᵢ in
    /// column j of the triangle. Returns w·w.
    fn orthogonalise(&mut self, j: usize) -> f64 {
        let (known, rest) = self.basis.split_at_mut(j + 1);
        let w = &mut rest[0];
        w.resize(self.a.n(), 0.0);
        let mut column = self.triangle.column_mut(j);
        self.a.apply(self.m.apply(&known[j]), w);
        // With hᵢ = vᵢ·w − Σₖ hₖ·vₖ·vᵢ over k < i, this is modified Gram-Schmidt in only two passes over the basis.
        project(known, [w, &known[j]], &mut self.products);
        for (i, &[along, overlap]) in self.products[..=j].iter().enumerate() {
            self.overlaps[(i, j)] = overlap;
            let mut part = along;
            for k in 0..i {
                part -= column[k] * self.overlaps[(k, i)];
            }
            column[i] = part;
        }
        combine(-1.0, &column.as_slice()[..=j], known, w)
    }

    /// Applies the rotations of the earlier steps to column j.
    fn rotate_column(&mut self, j: usize) {
        let mut column = self.triangle.column_mut(j);
        for (i, &Rotation { cos, sin }) in self.rotations.iter().enumerate() {
            let upper = column[i];
            let lower = column[i + 1];
            column[i] = cos * upper + sin * lower;
            column[i + 1] = cos * lower - sin * upper;
        }
    }

    /// Sets the weights y by solving the triangular system of the first `steps` steps.
    fn solve_triangle(&mut self, steps: usize) {
        for i in (0..steps).rev() {
            let later: f64 = (i + 1..steps)
                .map(|j| self.triangle[(i, j)] * self.weights[j])
                .sum();
            self.weights[i] = (self.rotated[i] - later) / self.triangle[(i, i)];
        }
    }

    /// Returns the norm of the part of the residual that is iterated on.
    fn reducible_residual(&self) -> f64 {
        self.rotated[self.rotations.len()].abs()
    }

    fn record_stage(&mut self) {
        let steps = self.rotations.len();
        self.solve_triangle(steps);
        self.stages.push(Stage {
            residual: self.reducible_residual(),
            length: Norm::Two.of(&self.weights[..steps]),
        });
    }

    /// Returns the number of steps after which the residual, with the rounding that y may add, is least.
    fn safest_steps(&self) -> usize {
        let bound = |steps: usize| {
            let stage = self.stages[steps];
            stage.residual + WEIGHT_ROUNDING * self.operator_norm * stage.length
        };
        (0..self.stages.len())
            .min_by(|&p, &q| bound(p).total_cmp(&bound(q)))
            .unwrap_or_default()
    }

    /// Sets x = x₀ + M⁻¹Vy from the first `steps` steps.
    fn form(&mut self, steps: usize, x: &mut [f64]) {
        x.copy_from_slice(&self.origin);
        if steps == 0 {
            return;
        }
        self.work.fill(0.0);
        self.solve_triangle(steps);
        combine(1.0, &self.weights[..steps], &self.basis, &mut self.work);
        axpy(1.0, self.m.apply(&self.work), x);
        if let (Some(null_space), Some(_)) = (&self.null_space, self.imbalance) {
            null_space.remove_from(x);
        }
    }

    /// Forms x from every step, unless the last ones gain less than rounding loses. Returns how many it used.
    fn form_best(&mut self, x: &mut [f64]) -> usize {
        let steps = self.rotations.len();
        let safest = self.safest_steps();
        self.form(steps, x);
        if steps == 0 || self.stages[steps].length <= SUSPECT_GROWTH * self.stages[safest].length {
            return steps;
        }
        // A bound by norms is far too gloomy for a badly scaled A, so the rounding is now measured entry by entry.
        let full_noise = self.a.residual_noise(x, Norm::Two);
        self.form(safest, x);
        let added_noise = full_noise - self.a.residual_noise(x, Norm::Two);
        let gain = self.stages[safest].residual - self.stages[steps].residual;
        if gain > NOISE_MARGIN * added_noise {
            self.form(steps, x);
            return steps;
        }
        safest
    }

    fn end_cycle(&mut self, b: &[f64], x: &mut [f64]) -> Result<(), Halt> {
        let used = self.form_best(x);
        let gain = 1.0 - self.stages[used].residual / self.stages[0].residual;
        let mut is_exhausted = used < self.rotations.len() && gain < LEAST_GAIN;
        if self.may_search
            && self.imbalance.is_none()
            && (gain < STALLED_GAIN
                || self.a.residual_noise(x, Norm::Two) > SUSPECT_NOISE * Norm::Two.of(b))
        {
            self.may_search = false;
            if let Some(null_space) = NullSpace::by_inverse_iteration(&self.a, &self.cancel)?
                && null_space.imbalance(b) > ROUNDING_IN_B
            {
                // This cycle may have spoilt x, so it is done again within the range.
                x.copy_from_slice(&self.origin);
                null_space.remove_from(x);
                self.null_space = Some(null_space);
                is_exhausted = false;
            }
        }
        self.start(b, x);
        self.is_exhausted = is_exhausted;
        Ok(())
    }

    /// Fails if no further step can lower the residual.
    fn ensure_progress_is_possible(&self) -> Result<(), Halt> {
        if let Some(imbalance) = self.imbalance {
            let floor = (HIDDEN_PART * imbalance.fraction).max(ROUNDING_IN_B) * imbalance.b_norm;
            if self.reducible_residual() <= floor {
                return Err(Status::Singular.because(format!(
                    "To working precision, no x brings ‖r‖₂/‖b‖₂ below {}. This x is a least-squares solution.",
                    significant(imbalance.fraction, 3)
                )));
            }
        }
        if self.is_exhausted {
            let restart = self.weights.len();
            return Err(Status::Stagnated.because(if restart < self.a.n() {
                format!("A cycle of {restart} steps gained no more than its rounding errors, and the next would repeat it. The restart may be too short.")
            } else {
                "Further steps would add more rounding error than they remove residual.".to_owned()
            }));
        }
        Ok(())
    }
}

impl Method for Gmres {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.origin.copy_from_slice(x);
        self.rotations.clear();
        self.basis[0].resize(x.len(), 0.0);
        self.rotated[0] = self.a.residual(b, x, &mut self.basis[0]).sqrt();
        self.imbalance = None;
        if let Some(null_space) = &self.null_space {
            let fraction = null_space.imbalance(b);
            if fraction > ROUNDING_IN_B {
                let b_norm = Norm::Two.of(b);
                self.imbalance = Some(Imbalance { fraction, b_norm });
                // The first pass leaves rounding errors in proportion to the part that it removes.
                null_space.make_consistent(&mut self.basis[0]);
                null_space.make_consistent(&mut self.basis[0]);
                self.rotated[0] = Norm::Two.of(&self.basis[0]);
            }
        }
        scale(1.0 / self.rotated[0], &mut self.basis[0]);
        self.is_exhausted = false;
        self.stages.clear();
        self.record_stage();
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        self.ensure_progress_is_possible()?;
        let j = self.rotations.len();
        let squares = self.orthogonalise(j);
        let subdiagonal = squares.sqrt();
        let column_size = (self.triangle.column(j).rows(0, j + 1).norm_squared() + squares).sqrt();
        self.operator_norm = self.operator_norm.max(column_size);
        self.rotate_column(j);

        // A new rotation clears the subdiagonal entry, unless the step has added nothing.
        let diagonal = self.triangle[(j, j)].hypot(subdiagonal);
        let adds_something = diagonal > NEGLIGIBLE_DIAGONAL * column_size;
        if adds_something {
            let cos = self.triangle[(j, j)] / diagonal;
            let sin = subdiagonal / diagonal;
            self.triangle[(j, j)] = diagonal;
            self.rotated[j + 1] = -sin * self.rotated[j];
            self.rotated[j] *= cos;
            self.rotations.push(Rotation { cos, sin });
            self.record_stage();
        } else if j == 0 {
            let fault = if column_size.is_finite() {
                "is zero, so A or the preconditioner is singular"
            } else {
                "is not finite"
            };
            return Err(Status::Breakdown.because(format!("The divisor ‖AM⁻¹r‖ {fault}.")));
        }

        let has_new_direction = adds_something && subdiagonal > f64::EPSILON * column_size;
        let has_room = j + 1 < self.weights.len();
        if has_new_direction && has_room {
            scale(1.0 / subdiagonal, &mut self.basis[j + 1]);
        } else {
            self.end_cycle(b, x)?;
        }
        Ok(())
    }

    fn flush(&mut self, x: &mut [f64]) {
        self.form_best(x);
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(self.m.apply(r));
    }

    fn tracked_residual(&self) -> Option<f64> {
        let outside = self.imbalance.map_or(0.0, Imbalance::norm);
        Some(self.reducible_residual().hypot(outside))
    }
}
