//! The spectrum of Jacobi's iteration matrix J = I − D⁻¹A, and Young's theory of SOR that rests on it.

use std::f64::consts::PI;
use std::sync::Arc;

use super::eigen::{self, Certainty, DENSE_LIMIT, Effort, Eigenvalue};
use super::{Cancel, Cancelled, Grid, Matrix, vector};

/// Matrix entries that an estimate may read before it gives up.
const WORK_BUDGET: f64 = 1.5e10;
const EIGENVALUES_KEY: &str = "jacobi eigenvalues";
/// The most eigenvalues of a grid that are listed.
const SAMPLE: usize = 4096;

#[derive(Debug, Clone, Copy)]
pub struct JacobiRadius {
    pub radius: f64,
    pub certainty: Certainty,
    /// The least and greatest eigenvalue, where all are known to be real.
    pub real_range: Option<[f64; 2]>,
    pub consistently_ordered: bool,
    /// Whether an eigenvalue of the largest modulus is real. If not, over-relaxation does harm.
    pub leader_is_real: bool,
}

impl JacobiRadius {
    /// Whether Young's formulas are proved for this matrix.
    pub fn young_applies(&self) -> bool {
        self.consistently_ordered && self.real_range.is_some()
    }

    /// 2/(1 + √(1 − ρ²)), which needs a real eigenvalue ρ that is below 1 by more than rounding.
    pub fn young_omega(&self) -> Option<f64> {
        (self.radius < 1.0 - 1e-13 && self.leader_is_real)
            .then(|| 2.0 / (1.0 + ((1.0 - self.radius) * (1.0 + self.radius)).sqrt()))
    }

    /// The eigenvalues themselves, where they came with the radius. For a large grid it is a sample with the extremes.
    pub fn eigenvalues(a: &Matrix) -> Option<Arc<Vec<Eigenvalue>>> {
        a.recall(EIGENVALUES_KEY)
    }

    fn of_values(values: &[Eigenvalue], certainty: Certainty, consistently_ordered: bool) -> Self {
        let (radius, parts) = (eigen::radius(values), values.iter().map(|value| value.re));
        let is_real = certainty == Certainty::Exact
            && values.iter().all(|value| value.im.abs() <= 1e-10 * radius);
        let real_range = is_real.then(|| {
            [
                parts.clone().fold(0.0, f64::min),
                parts.clone().fold(0.0, f64::max),
            ]
        });
        let leader_is_real = is_real
            || parts
                .clone()
                .any(|part| part.abs() >= radius - 0.01 * (1.0 - radius).abs().min(radius));
        Self {
            radius,
            certainty,
            real_range,
            consistently_ordered,
            leader_is_real,
        }
    }

    /// Nothing if a diagonal entry is zero, or J overflows.
    pub fn of(a: &Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        a.try_remember("jacobi radius", || Self::compute(a, cancel))
            .map(|known: Arc<Option<Self>>| *known)
    }

    fn compute(a: &Matrix, cancel: &Cancel) -> Result<Option<Self>, Cancelled> {
        let diagonal = a.diagonal();
        if diagonal.contains(&0.0) {
            return Ok(None);
        }
        let exactly = |values: Vec<Eigenvalue>, ordered: bool| {
            Self::of_values(
                &a.remember(EIGENVALUES_KEY, || values),
                Certainty::Exact,
                ordered,
            )
        };
        if let Some(values) = constant_stencil_eigenvalues(a) {
            return Ok(Some(exactly(values, true)));
        }
        // An unknown that its own row fixes (a boundary value) adds only a zero eigenvalue.
        let fixed: Vec<bool> = (0..a.n())
            .map(|i| a.off_diagonal(i).next().is_none())
            .collect();
        let jacobi = a.map(|i, j, value| {
            if i == j || fixed[j] {
                0.0
            } else {
                -value / diagonal[i]
            }
        });
        let consistently_ordered = jacobi
            .undirected()
            .has_potential(0.0, |i, j, _| if j > i { 1.0 } else { -1.0 });
        cancel.check()?;
        // If the ratios |Jᵢⱼ/Jⱼᵢ| cancel round every cycle, a diagonal similarity makes them all 1. The twin has
        // J's eigenvalues without its sensitivity to rounding, and is symmetric if mirrored entries share their sign.
        let twin = jacobi
            .has_potential(1e-7, |i, j, value| (value / jacobi.get(j, i)).abs().ln())
            .then(|| {
                jacobi.map(|i, j, value| {
                    (value.abs().sqrt() * jacobi.get(j, i).abs().sqrt()).copysign(value)
                })
            });
        let operator = twin.as_ref().unwrap_or(&jacobi);
        if a.n() <= DENSE_LIMIT {
            return Ok(eigen::all_eigenvalues(&operator.to_dense())
                .map(|values| exactly(values, consistently_ordered)));
        }
        // The slowest mode of a discretised equation is smooth, so a mostly constant start finds it soonest.
        let start: Vec<f64> = vector::random(a.n(), 1)
            .iter()
            .map(|noise| 1.0 + noise)
            .collect();
        let steps = ((WORK_BUDGET / (a.nnz() + 4 * a.n()) as f64) as usize).clamp(60, 20_000);
        let apply = &mut |x: &[f64], y: &mut [f64]| operator.apply(x, y);
        if twin
            .as_ref()
            .is_some_and(|twin| twin.entries().all(|(i, j, value)| twin.get(j, i) == value))
        {
            let gap = |least: f64, greatest: f64| 1.0 - greatest.max(-least);
            let ends = eigen::extreme_eigenvalues(
                apply,
                start,
                Effort {
                    least: 30,
                    most: steps,
                },
                gap,
                cancel,
            )?;
            let least = if consistently_ordered {
                -ends.greatest.max(-ends.least)
            } else {
                ends.least
            };
            let found = Self::of_values(
                &[least.into(), ends.greatest.into()],
                Certainty::Exact,
                consistently_ordered,
            );
            let found = Self {
                certainty: Certainty::of_estimate(ends.settled),
                ..found
            };
            return Ok((least + ends.greatest).is_finite().then_some(found));
        }
        let outer = eigen::outer_eigenvalues(apply, start, steps / 12, cancel)?;
        Ok((!outer.values.is_empty()).then(|| {
            Self::of_values(
                &outer.values,
                Certainty::of_estimate(outer.settled),
                consistently_ordered,
            )
        }))
    }
}

/// On a grid with the same stencil everywhere the eigenvectors are sines, and the eigenvalues have a
/// closed form.
fn constant_stencil_eigenvalues(a: &Matrix) -> Option<Vec<Eigenvalue>> {
    let grid = Grid::recognise(a)?;
    let centre = a.get(0, 0);
    let pair = |axis: usize| [a.get(grid.stride(axis), 0), a.get(0, grid.stride(axis))];
    let sides: Vec<(usize, [f64; 2])> = grid.axes().map(|axis| (axis, pair(axis))).collect();
    let constant = grid.positions().enumerate().all(|(i, at)| {
        let matches = |&(axis, values): &(usize, [f64; 2])| {
            (0..2).all(|side| {
                grid.neighbour(at, axis, side)
                    .is_none_or(|j| a.get(i, j) == values[side])
            })
        };
        a.get(i, i) == centre && sides.iter().all(matches)
    });
    let eigenvalue = |index: usize| {
        let share = |&(axis, [before, after]): &(usize, [f64; 2])| {
            let angle = PI * (grid.position(index)[axis] + 1) as f64 / (grid.0[axis] + 1) as f64;
            Eigenvalue::from(before / centre * (after / centre)).sqrt() * 2.0 * angle.cos()
        };
        sides.iter().map(share).sum::<Eigenvalue>()
    };
    let corners = Grid([2; 3])
        .positions()
        .map(|corner| grid.index([0, 1, 2].map(|axis| corner[axis] * (grid.0[axis] - 1))));
    let listed = (0..a.n())
        .step_by(a.n().div_ceil(SAMPLE) | 1)
        .chain(corners.filter(|_| a.n() > SAMPLE));
    (constant && eigen::modulus(&eigenvalue(0)).is_finite())
        .then(|| listed.map(eigenvalue).collect())
}
