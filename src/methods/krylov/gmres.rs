//! Restarted GMRES (Saad and Schultz, 1986), preconditioned on the right so that it minimises the true residual.

use std::sync::Arc;

use nalgebra::DMatrix;

use crate::linalg::Matrix;
use crate::linalg::basis::{combine, project};
use crate::linalg::vector::{axpy, scale};
use crate::methods::precond::Precondition;
use crate::methods::{Built, Halt, Method, Setup, Status, ensure_memory};

struct Gmres {
    a: Arc<Matrix>,
    m: Precondition,
    /// x at the start of the cycle.
    origin: Vec<f64>,
    basis: Vec<Vec<f64>>,
    /// vᵢ·w and vᵢ·vⱼ in step j.
    products: Vec<[f64; 2]>,
    /// vᵢ·vⱼ for i < j, which only rounding keeps from zero.
    overlaps: DMatrix<f64>,
    /// The Hessenberg matrix, made triangular by the rotations.
    triangle: DMatrix<f64>,
    /// Cosine and sine of one rotation for each step of this cycle.
    rotations: Vec<(f64, f64)>,
    /// ‖r₀‖e₁ after the rotations. Its last entry is the residual norm.
    rotated: Vec<f64>,
    weights: Vec<f64>,
    work: Vec<f64>,
}

pub fn build(setup: &mut Setup) -> Built {
    let (n, restart) = (setup.a.n(), setup.spec.count("restart").min(setup.a.n()));
    ensure_memory(
        (restart as f64 + 4.0) * (n + 2 * restart) as f64,
        "Use a shorter restart, or bicgstab.",
    )?;
    let [origin, work] = super::vectors(setup)?;
    Ok(Box::new(Gmres {
        a: setup.a.clone(),
        m: Precondition::new(setup)?,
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

impl Method for Gmres {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.origin.copy_from_slice(x);
        self.rotations.clear();
        self.rotated[0] = self.a.residual(b, x, &mut self.basis[0]).sqrt();
        scale(1.0 / self.rotated[0], &mut self.basis[0]);
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let j = self.rotations.len();
        let (known, [next, ..]) = self.basis.split_at_mut(j + 1) else {
            unreachable!("a full cycle restarts")
        };
        let mut column = self.triangle.column_mut(j);
        // w = AM⁻¹vⱼ, less its part hᵢ along each vᵢ in turn. With hᵢ = vᵢ·w − Σₖ hₖ·vₖ·vᵢ over k < i, this is modified
        // Gram-Schmidt in two passes over the basis.
        self.a.apply(self.m.apply(&known[j]), next);
        project(known, [next, &known[j]], &mut self.products);
        for (i, &[along, overlap]) in self.products[..=j].iter().enumerate() {
            self.overlaps[(i, j)] = overlap;
            column[i] = (0..i).fold(along, |part, k| part - column[k] * self.overlaps[(k, i)]);
        }
        let squares = combine(-1.0, &column.as_slice()[..=j], known, next);
        let (below, size) = (
            squares.sqrt(),
            (column.rows(0, j + 1).norm_squared() + squares).sqrt(),
        );
        for (i, &(cos, sin)) in self.rotations.iter().enumerate() {
            (column[i], column[i + 1]) = (
                cos * column[i] + sin * column[i + 1],
                cos * column[i + 1] - sin * column[i],
            );
        }
        // A new rotation clears the entry below the diagonal, unless the step has added nothing.
        let diagonal = column[j].hypot(below);
        let adds_something = diagonal > 8.0 * f64::EPSILON * size;
        if adds_something {
            let (cos, sin) = (column[j] / diagonal, below / diagonal);
            (column[j], self.rotated[j], self.rotated[j + 1]) =
                (diagonal, cos * self.rotated[j], -sin * self.rotated[j]);
            self.rotations.push((cos, sin));
        } else if j == 0 {
            let fault = if size.is_finite() {
                "is zero, so A is singular"
            } else {
                "is not finite"
            };
            return Err(Status::Breakdown.because(format!("The divisor ‖AM⁻¹r‖ {fault}. Try lu.")));
        }
        if adds_something && below > f64::EPSILON * size && j + 1 < self.weights.len() {
            scale(1.0 / below, next);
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
