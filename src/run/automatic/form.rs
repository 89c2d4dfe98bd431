//! The form in which `auto` hands a system to its methods. The solution stays the same.

use std::sync::Arc;

use super::constraints;
use super::review::HOMEWORK_SIZE;
use crate::linalg::Cancel;
use crate::methods::null_space::NullSpace;
use crate::methods::{Family, auto};
use crate::run::problem::Problem;
use crate::run::rows::{UNEVEN, row_spread};
use crate::run::task::Task;
use crate::run::transform::Transform;
use crate::system::System;
use crate::text::counted;

/// An imbalance below this is only the rounding of b, and is not mentioned.
pub const ROUNDING_IMBALANCE: f64 = 1e-12;

pub struct Form {
    /// Its b is consistent, if A has a null space.
    pub system: System,
    pub null_space: Option<Arc<NullSpace>>,
    /// The share of the given b, in the 2-norm, that no x can produce.
    pub imbalance: f64,
    /// What was changed, for the user.
    pub remarks: Vec<String>,
}

impl Form {
    pub fn of(task: &Task) -> Self {
        let mut form = Self {
            system: task.system.clone(),
            null_space: None,
            imbalance: 0.0,
            remarks: Vec::new(),
        };
        // A factorisation copes with fixed unknowns and uneven rows by itself.
        let a = &task.problem.a;
        if a.n() > auto::ALWAYS_FACTORISED && !auto::is_tridiagonal_and_dominant(a) {
            form.decouple_fixed_unknowns();
            form.even_out_rows(&task.cancel);
        }
        let a = Problem::new(&form.system).a;
        // A small singular system is reported with its rank, unless it only floats. A cancelled search finds nothing.
        let found = if a.n() > HOMEWORK_SIZE {
            NullSpace::if_evident(&a, &task.cancel).unwrap_or_default()
        } else if auto::has_zero_row_sums(&a) {
            NullSpace::of_constants(&a)
        } else {
            None
        };
        if let Some(null_space) = found {
            form.project(null_space);
        }
        form
    }

    fn decouple_fixed_unknowns(&mut self) {
        if let Some((system, fixed)) = constraints::decoupled(&self.system) {
            self.system = system;
            self.remarks.push(format!(
                "{} that only fix their own unknown were taken out first.",
                counted(fixed, "row")
            ));
        }
    }

    /// Symmetry is worth more than even rows, so a symmetric matrix is left as it is.
    fn even_out_rows(&mut self, cancel: &Cancel) {
        let a = &self.system.a;
        if a.structure().symmetric || row_spread(a) < UNEVEN {
            return;
        }
        if let Ok(scaled) = Transform::ScaleRows.apply(self.system.clone(), cancel) {
            self.system = scaled;
            self.remarks
                .push("The rows were scaled to one size first.".to_owned());
        }
    }

    /// Removes from b what no x can produce.
    pub fn project(&mut self, null_space: Arc<NullSpace>) {
        self.imbalance = null_space.imbalance(&self.system.b);
        null_space.make_consistent(Arc::<Vec<f64>>::make_mut(&mut self.system.b));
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
        let mut problem = Problem::new(&self.system);
        if let (Some(null_space), Family::Direct) = (&self.null_space, family) {
            problem.a = Arc::new(null_space.pinned(&problem.a));
        }
        problem
    }
}
