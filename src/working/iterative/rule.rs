//! Ending a worked iteration by the stopping rule of `solve`.

use crate::run::measure::Measurer;
use crate::run::{Problem, Stopping};
use crate::text::counted;
use crate::working::document::{Rows, Step};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::math::Math;
use crate::working::number::Number;

/// An iteration whose criterion has grown by this factor is not followed further.
const RUNAWAY: f64 = 1e10;

/// Follows the iterates, whatever their arithmetic, and measures each in doubles.
pub struct Rule {
    pub stopping: Stopping,
    problem: Problem,
    measurer: Measurer,
    /// The criterion at each iterate so far. It is NaN where there is none yet.
    pub values: Vec<f64>,
}

impl Rule {
    pub fn of(exercise: &Exercise, assignment: &Assignment) -> Option<Self> {
        let stopping = assignment.until?;
        let system = exercise.in_doubles();
        let problem = Problem::new(&system);
        let measurer = Measurer::new(&problem, stopping, &problem.scaled(&system.x0), false);
        Some(Self {
            stopping,
            problem,
            measurer,
            values: Vec::new(),
        })
    }

    /// Measures the last of `iterates`, which must be shown here each in turn.
    /// Returns whether the iteration should end there.
    pub fn ends_at(&mut self, iterates: &Rows) -> bool {
        let k = iterates.len() - 1;
        let x: Vec<f64> = iterates[k].iter().map(Number::to_f64).collect();
        let x = self.problem.scaled(&x);
        self.values
            .push(self.measurer.afresh(k as u64, &x).criterion);
        self.measurer.before_step(&x);
        self.is_met() || self.has_run_away()
    }

    fn has_run_away(&self) -> bool {
        let first = self.values.iter().find(|value| value.is_finite());
        let ends = first.zip(self.values.last());
        ends.is_some_and(|(first, last)| *last > RUNAWAY * first)
    }

    fn is_met(&self) -> bool {
        self.values
            .last()
            .is_some_and(|&value| value <= self.stopping.tolerance)
    }

    pub fn conclusion(&self) -> Step {
        let done = counted(self.values.len().saturating_sub(1), "iteration");
        let rule = self.stopping.describe();
        if self.is_met() {
            Step::saying(Math::prose(format!("The rule {rule} is met after {done}.")))
        } else {
            let growth = if self.has_run_away() {
                format!(
                    " Its left side has grown over {RUNAWAY:e} times, so the working stops here."
                )
            } else {
                String::new()
            };
            Step::saying(Math::prose(format!(
                "The rule {rule} is not met after {done}.{growth}"
            )))
            .failing()
        }
    }
}
