//! MINRES: the least residual in the Krylov space of a symmetric A, by short recurrences.
//!
//! - Problem class: a symmetric A, with a definite M.
//! - Parameters: `precond`, and the parameters of that preconditioner.
//! - Storage: 7n.
//! - Paper: Paige and Saunders, 1975.
//!
//! With a preconditioner it minimises rᵀM⁻¹r. The residual itself is carried along, so that the run is judged on ‖r‖₂.

use std::mem::swap;
use std::sync::Arc;

use super::checks::{quotient, vectors};
use crate::linalg::vector::{axpy, chunk_dot, dot};
use crate::linalg::{Matrix, chunked};
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{Built, Cost, Family, Fit, Merits, Method, MethodEntry, Numbering, Setup};
use crate::status::{Halt, Status};

pub const MINRES: MethodEntry = MethodEntry::new(
    "minres",
    Family::Krylov,
    build,
    "The least residual at each step, for symmetric A",
)
.params(&precond::PARAMS)
.lanczos()
.numbering(Numbering::Precedence)
.merits(Merits {
    suits: |profile| {
        // It takes only the diagonal form of a block preconditioner, which doubles the iterations.
        let iterations = if profile.is_saddle_point() { 2.0 } else { 1.0 };
        let fit = Fit::constant(iterations, "A is symmetric but seems indefinite");
        (profile.is_symmetric() && !profile.seems_definite()).then_some(fit)
    },
    sturdier: Some("gmres"),
    ..Merits::costing(Cost::Krylov {
        products: 1.0,
        vectors: 2.0,
    })
});

/// An entry of the tridiagonal matrix below this fraction of its largest column is only rounding.
const NEGLIGIBLE: f64 = 8.0 * f64::EPSILON;

/// A Givens reflection [cos sin; sin −cos].
#[derive(Clone, Copy)]
struct Reflection {
    cos: f64,
    sin: f64,
}

/// What stands in for the reflections before the first step.
const NO_REFLECTION: Reflection = Reflection {
    cos: -1.0,
    sin: 0.0,
};

/// A column of the triangle to which the reflections reduce Lanczos's tridiagonal matrix.
struct Column {
    two_above: f64,
    above: f64,
    diagonal: f64,
}

/// The numbers that one step hands to the next.
struct Recurrence {
    /// ±1, whichever makes ±M positive definite.
    sign: f64,
    /// The M⁻¹-norm of the Lanczos vector v,
    beta: f64,
    /// and of the one before, if there was one.
    beta_before: Option<f64>,
    last: Reflection,
    before_last: Reflection,
    /// The M⁻¹-norm of the residual.
    phi: f64,
    largest_column: f64,
}

impl Recurrence {
    /// Takes in the next column (β, α, `beta_next`) of the tridiagonal matrix, and returns that of the triangle.
    fn reduce(&mut self, alpha: f64, beta_next: f64) -> Result<Column, Halt> {
        let beta = self.beta_before.map_or(0.0, |_| self.beta);
        let upper = -self.before_last.cos * beta;
        let lower = self.last.sin * upper - self.last.cos * alpha;
        let column = Column {
            two_above: self.before_last.sin * beta,
            above: self.last.cos * upper + self.last.sin * alpha,
            diagonal: lower.hypot(beta_next),
        };
        self.largest_column = self.largest_column.max(alpha.hypot(beta).hypot(beta_next));
        if column.diagonal == 0.0 {
            return Err(Status::Breakdown
                .because("The divisor γ is zero, so A is singular and b is outside its range."));
        }
        self.before_last = self.last;
        self.last = Reflection {
            cos: quotient(lower, column.diagonal, "γ")?,
            sin: beta_next / column.diagonal,
        };
        self.beta_before = Some(self.beta);
        self.beta = beta_next;
        Ok(column)
    }
}

struct Minres {
    a: Arc<Matrix>,
    m: OptionalPreconditioner,
    r: Vec<f64>,
    r_r: f64,
    /// The last two Lanczos vectors, not normalised.
    v: Vec<f64>,
    v_before: Vec<f64>,
    /// M⁻¹v
    z: Vec<f64>,
    az: Vec<f64>,
    /// The last two directions in which x has moved.
    w: Vec<f64>,
    w_before: Vec<f64>,
    /// `None` until the first step from `r`.
    recurrence: Option<Recurrence>,
}

fn build(setup: &mut Setup) -> Built {
    if !setup.a.basics().symmetric {
        return Err(Status::NotApplicable.because("A is not symmetric. Use gmres."));
    }
    let [r, v, v_before, z, az, w, w_before] = vectors(setup)?;
    Ok(Box::new(Minres {
        a: setup.a.clone(),
        m: OptionalPreconditioner::new(setup)?,
        r,
        r_r: 0.0,
        v,
        v_before,
        z,
        az,
        w,
        w_before,
        recurrence: None,
    }))
}

fn indefinite_preconditioner() -> Halt {
    Status::Breakdown.because(
        "The preconditioner is not definite, which minres needs: vᵀM⁻¹v is zero or changes sign. Use gmres with it.",
    )
}

impl Minres {
    /// Makes the residual the first Lanczos vector.
    fn begin(&mut self) -> Result<Recurrence, Halt> {
        self.v.copy_from_slice(&self.r);
        self.z.copy_from_slice(self.m.apply(&self.v));
        for vector in [&mut self.v_before, &mut self.w, &mut self.w_before] {
            vector.fill(0.0);
        }
        let v_z = dot(&self.v, &self.z);
        if v_z == 0.0 && !self.m.is_identity() {
            return Err(indefinite_preconditioner());
        }
        let beta = v_z.abs().sqrt();
        Ok(Recurrence {
            sign: v_z.signum(),
            beta,
            beta_before: None,
            last: NO_REFLECTION,
            before_last: NO_REFLECTION,
            phi: beta,
            largest_column: 0.0,
        })
    }

    /// Lanczos's step, which replaces v by the next vector. Returns α.
    fn extend_basis(&mut self, state: &Recurrence) -> Result<f64, Halt> {
        let curvature = self.a.apply_dot(&self.z, &mut self.az, &self.z);
        let alpha = quotient(curvature, state.beta * state.beta, "vᵀM⁻¹v")?;
        let of_az = state.sign / state.beta;
        let of_v = alpha / state.beta;
        let of_before = state.beta_before.map_or(0.0, |before| state.beta / before);
        let (az, v) = (&self.az, &self.v);
        chunked(v.len(), [&mut self.v_before], |rows, [next]| {
            for ((next, az), v) in next.iter_mut().zip(&az[rows.clone()]).zip(&v[rows]) {
                *next = of_az * az - of_before * *next - of_v * v;
            }
            []
        });
        swap(&mut self.v, &mut self.v_before);
        Ok(alpha)
    }

    /// Replaces w by the next direction, given the factor that normalises z.
    fn next_direction(&mut self, of_z: f64, column: &Column) {
        let (z, w) = (&self.z, &self.w);
        let inverse = 1.0 / column.diagonal;
        chunked(z.len(), [&mut self.w_before], |rows, [next]| {
            for ((next, z), w) in next.iter_mut().zip(&z[rows.clone()]).zip(&w[rows]) {
                *next = inverse * (of_z * z - column.two_above * *next - column.above * w);
            }
            []
        });
        swap(&mut self.w, &mut self.w_before);
    }

    /// r = `of_r`·r − `of_v`·v
    fn update_residual(&mut self, of_r: f64, of_v: f64) {
        let v = &self.v;
        [self.r_r] = chunked(v.len(), [&mut self.r], |rows, [r]| {
            for (r, v) in r.iter_mut().zip(&v[rows]) {
                *r = of_r * *r - of_v * v;
            }
            [chunk_dot(r, r)]
        });
    }
}

impl Method for Minres {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.r_r = self.a.residual(b, x, &mut self.r);
        self.recurrence = None;
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let mut state = match self.recurrence.take() {
            Some(state) => state,
            None => self.begin()?,
        };
        let of_z = state.sign / state.beta;
        let alpha = self.extend_basis(&state)?;
        // The old z is still needed, so the next one waits in the place of Az.
        self.az.copy_from_slice(self.m.apply(&self.v));
        let v_z = state.sign * dot(&self.v, &self.az);
        let rounding = NEGLIGIBLE * state.largest_column.max(alpha.abs());
        if v_z < -rounding * rounding {
            return Err(indefinite_preconditioner());
        }
        let column = state.reduce(alpha, v_z.abs().sqrt())?;
        self.next_direction(of_z, &column);
        swap(&mut self.z, &mut self.az);

        let Reflection { cos, sin } = state.last;
        let length = cos * state.phi;
        state.phi *= sin;
        axpy(length, &self.w, x);
        self.update_residual(sin * sin, length / column.diagonal);
        if state.beta > rounding {
            self.recurrence = Some(state);
        } else {
            // The Krylov space is exhausted, so what is left of the residual starts another.
            self.start(b, x);
        }
        Ok(())
    }

    fn precondition(&mut self, r: &[f64], z: &mut [f64]) {
        z.copy_from_slice(self.m.apply(r));
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.r_r.sqrt())
    }
}
