//! Restating a system so that it suits more methods. The solution stays the same, and the judge sees the original.

use std::sync::Arc;

use super::decoupling::Decoupling;
use crate::linalg::equilibration::with_symmetry_restored;
use crate::linalg::scaling::Scaling;
use crate::linalg::substitution::Substitution;
use crate::linalg::{Cancel, Matrix, Norm, memory, vector};
use crate::methods::Family;
use crate::run::problem::Problem;
use crate::run::restatement::{Change, Restatement, Substituted};
use crate::run::task::Task;
use crate::size;
use crate::structure::null_space::NullSpace;
use crate::structure::row_sizes::{UNEVEN, has_uneven_rows, row_sizes};
use crate::text::counted;

/// An imbalance below this is only the rounding of b, and is not mentioned.
pub const ROUNDING_IMBALANCE: f64 = 1e-12;

#[derive(Clone)]
pub struct Presolved {
    /// Its b is consistent, if A has a null space.
    pub problem: Problem,
    /// How it follows from the task's problem.
    pub restatement: Restatement,
    /// x₀, in its unknowns.
    pub start: Vec<f64>,
    pub null_space: Option<Arc<NullSpace>>,
    /// The share of the given b, in the 2-norm, that no x can produce.
    pub imbalance: f64,
    /// What was changed, for the user.
    pub remarks: Vec<String>,
    is_scaled_by_matching: bool,
}

impl Presolved {
    pub fn of(task: &Task) -> Self {
        let mut presolved = Self::unchanged(task);
        // A factorisation copes with fixed unknowns and uneven rows by itself.
        let a = &task.problem.a;
        let is_best_left_alone = || {
            let profile = task.problem.profile();
            profile.is_dominant_tridiagonal()
                || (profile.strong_dominance().is_some() && !has_uneven_diagonal(a))
        };
        if a.n() > size::SMALL && !is_best_left_alone() {
            presolved.decouple_fixed_unknowns();
            presolved.even_out(&task.cancel);
        }
        // A cancelled search finds nothing.
        let a = &presolved.problem.a;
        let found = if presolved.problem.profile().strong_dominance().is_some() {
            None
        } else if a.n() > size::HOMEWORK {
            NullSpace::if_evident(a, &task.cancel).unwrap_or_default()
        } else {
            NullSpace::of_constants(a)
        };
        if let Some(null_space) = found {
            presolved.project(null_space);
        }
        presolved
    }

    fn unchanged(task: &Task) -> Self {
        Self {
            problem: task.problem.clone(),
            restatement: Restatement::default(),
            start: task.start(),
            null_space: None,
            imbalance: 0.0,
            remarks: Vec::new(),
            is_scaled_by_matching: false,
        }
    }

    /// Returns the form to turn to when factors of this one have failed, or `None` if scaling cannot be to blame.
    ///
    /// The weights of a maximum-product matching undo any units of the equations and the unknowns at once.
    pub fn rescaled(&self, task: &Task) -> Option<Self> {
        let a = &task.problem.a;
        if self.is_scaled_by_matching
            || self.null_space.is_some()
            || Scaling::by_largest(a).is_within(UNEVEN)
        {
            return None;
        }
        let scaling = a.matching_scaling(&task.cancel).ok()??;
        let mut presolved = Self::unchanged(task);
        presolved.scale(
            a.map(|i, j, value| scaling.entry(i, j, value)),
            scaling,
            "rows and columns",
        );
        presolved.is_scaled_by_matching = true;
        Some(presolved)
    }

    fn decouple_fixed_unknowns(&mut self) {
        let Some((decoupling, a)) = Decoupling::of(&self.problem.a) else {
            return;
        };
        let b = decoupling.rhs(self.problem.b.to_vec());
        if !vector::all_finite(&b) {
            return;
        }
        decoupling.satisfy(&b, &mut self.start);
        self.problem = self.problem.restated(a, b, None);
        self.remarks.push(format!(
            "Rows that only fix their own unknown were decoupled from the others first: {} in all.",
            counted(decoupling.fixed_count(), "row")
        ));
        self.restatement.push(decoupling);
    }

    /// Symmetry is worth more than even rows, so it is kept, or restored where units have hidden it.
    fn even_out(&mut self, cancel: &Cancel) {
        let a = self.problem.a.clone();
        let is_uneven = || has_uneven_rows(&a) || has_uneven_diagonal(&a);
        if a.basics().symmetric || !is_uneven() || memory::ensure_copies(&a).is_err() {
            return;
        }
        if let Ok(Some(symmetric)) = with_symmetry_restored(&a, cancel) {
            self.scale(symmetric.a, symmetric.scaling, "rows and columns");
        } else if has_uneven_rows(&a) {
            let sizes = row_sizes(&a);
            let scaling = Scaling {
                rows: sizes.iter().map(|size| size.recip()).collect(),
                ..Scaling::none(a.n())
            };
            self.scale(a.map(|i, _, value| value / sizes[i]), scaling, "rows");
        }
    }

    /// Takes on `scaled`, which is A after `scaling`, unless that takes b out of range.
    fn scale(&mut self, scaled: Matrix, mut scaling: Scaling, what: &str) {
        let b = &self.problem.b;
        // Rows times t and columns over t give the same matrix. This t keeps b, and so its squares, in range.
        let t = Norm::Inf.of(b) / Norm::Inf.of_pairs(b, &scaling.rows, |b, row| b * row);
        if t.is_normal() {
            vector::scale(t, &mut scaling.rows);
            vector::scale(t.recip(), &mut scaling.columns);
        }
        let identity = || Substitution::identity(b.len());
        let change = Substituted {
            equations: Arc::new(identity().with_rows_scaled(&scaling.rows)),
            unknowns: Arc::new(identity().scaled(&scaling.columns)),
        };
        let b = change.rhs(b.to_vec());
        let start = change.unknowns(self.start.clone());
        let mut factors = scaling.rows.iter().chain(&scaling.columns);
        if !factors.all(|factor| factor.is_normal())
            || !vector::all_finite(&b)
            || !vector::all_finite(&start)
        {
            return;
        }
        self.problem = self.problem.restated(scaled, b, Some(&scaling.columns));
        self.start = start;
        self.restatement.push(change);
        self.remarks.push(format!("The {what} were scaled first."));
    }

    /// Removes from b what no x can produce.
    pub fn project(&mut self, null_space: Arc<NullSpace>) {
        self.imbalance = self
            .imbalance
            .hypot(null_space.worst_imbalance(&self.problem.b));
        null_space.make_consistent(Arc::<Vec<f64>>::make_mut(&mut self.problem.b));
        self.null_space = Some(null_space);
    }

    /// Says what the null space is, and how far b is from consistent.
    pub fn singularity(&self) -> Option<String> {
        let null_space = self.null_space.as_ref()?;
        Some(if self.imbalance <= ROUNDING_IMBALANCE {
            format!(
                "A is singular, so x is not unique: {}.",
                null_space.describe()
            )
        } else {
            null_space.describe_imbalance(self.imbalance)
        })
    }

    /// What a method of this family is given. Factors need a regular matrix, so for them the free modes are pinned.
    pub fn problem_for(&self, family: Family) -> Problem {
        let mut problem = self.problem.clone();
        if let (Some(null_space), Family::Direct) = (&self.null_space, family) {
            problem.a = Arc::new(null_space.pinned(&problem.a));
        }
        problem
    }
}

/// Unknowns in different units show on the diagonal, also where they leave the largest entry of each row alike.
fn has_uneven_diagonal(a: &Matrix) -> bool {
    let diagonal = a.diagonal();
    let largest = Norm::Inf.of(&diagonal);
    diagonal
        .iter()
        .any(|&entry| entry != 0.0 && UNEVEN * entry.abs() <= largest)
}
