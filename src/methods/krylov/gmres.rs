//! Restarted GMRES (Saad and Schultz, 1986), preconditioned on the right so that it minimises the true residual.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::checks::vectors;
use crate::linalg::Matrix;
use crate::linalg::basis::{combine, project};
use crate::linalg::vector::{axpy, scale};
use crate::methods::petsc::Counterpart;
use crate::methods::precond::{self, OptionalPreconditioner};
use crate::methods::{
    Built, Family, Halt, Method, MethodEntry, Numbering, Setup, Status, ensure_memory,
};
use crate::spec::{Key, Param, joined};

pub const GMRES: MethodEntry = MethodEntry::new(
    "gmres",
    Family::Krylov,
    build,
    "The least residual at each step, for any A",
)
.params(&PARAMS)
.numbering(Numbering::Precedence)
.petsc(|context| {
    let restart = context.settings.get(&RESTART);
    Counterpart::new(format!(
        "gmres -ksp_gmres_restart {restart} -ksp_gmres_modifiedgramschmidt -ksp_pc_side right"
    ))
});

const RESTART: Key<usize> = Key::count("restart", 1, "30", "steps in a cycle");
const PARAMS: [Param; 1 + precond::PARAMS.len()] = joined(&[RESTART.param], &precond::PARAMS);

/// A diagonal entry of the triangle below this fraction of its column is only rounding.
const NEGLIGIBLE_DIAGONAL: f64 = 8.0 * f64::EPSILON;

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
        basis: (0..=restart).map(|_| vec![0.0; n]).collect(),
        products: vec![[0.0; 2]; restart],
        overlaps: DMatrix::zeros(restart, restart),
        triangle: DMatrix::zeros(restart, restart),
        rotations: Vec::with_capacity(restart),
        rotated: vec![0.0; restart + 1],
        weights: vec![0.0; restart],
        work,
    }))
}

impl Gmres {
    /// Arnoldi's step j. Leaves w = AM⁻¹vⱼ, less its part hᵢ along each vᵢ, in the next basis vector, and each hᵢ in
    /// column j of the triangle. Returns w·w.
    fn orthogonalise(&mut self, j: usize) -> f64 {
        let (known, rest) = self.basis.split_at_mut(j + 1);
        let w = &mut rest[0];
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
}

impl Method for Gmres {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.origin.copy_from_slice(x);
        self.rotations.clear();
        self.rotated[0] = self.a.residual(b, x, &mut self.basis[0]).sqrt();
        scale(1.0 / self.rotated[0], &mut self.basis[0]);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let j = self.rotations.len();
        let squares = self.orthogonalise(j);
        let subdiagonal = squares.sqrt();
        let column_size = (self.triangle.column(j).rows(0, j + 1).norm_squared() + squares).sqrt();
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
        } else if j == 0 {
            let fault = if column_size.is_finite() {
                "is zero, so A is singular"
            } else {
                "is not finite"
            };
            return Err(Status::Breakdown.because(format!("The divisor ‖AM⁻¹r‖ {fault}. Try lu.")));
        }

        let has_new_direction = adds_something && subdiagonal > f64::EPSILON * column_size;
        let has_room = j + 1 < self.weights.len();
        if has_new_direction && has_room {
            scale(1.0 / subdiagonal, &mut self.basis[j + 1]);
        } else {
            self.flush(x);
            self.start(b, x);
        }
        Ok(())
    }

    /// x = x₀ + M⁻¹Vy, where y solves the triangular system so far.
    fn flush(&mut self, x: &mut [f64]) {
        let steps = self.rotations.len();
        x.copy_from_slice(&self.origin);
        if steps == 0 {
            return;
        }
        self.work.fill(0.0);
        for i in (0..steps).rev() {
            let later: f64 = (i + 1..steps)
                .map(|j| self.triangle[(i, j)] * self.weights[j])
                .sum();
            self.weights[i] = (self.rotated[i] - later) / self.triangle[(i, i)];
        }
        combine(1.0, &self.weights[..steps], &self.basis, &mut self.work);
        axpy(1.0, self.m.apply(&self.work), x);
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.rotated[self.rotations.len()].abs())
    }
}
