//! The method that a run is using: the one asked for, or each of `auto`'s attempts in turn.

use super::problem::Problem;
use crate::methods::auto::{self, Attempt};
use crate::methods::{Family, Halt, MethodSpec, Notes, Status};

pub struct Plan {
    attempts: Vec<Attempt>,
    /// How each earlier attempt ended.
    failures: Vec<Halt>,
    is_automatic: bool,
}

impl Plan {
    pub fn new(spec: &MethodSpec, problem: &Problem) -> Self {
        let is_automatic = spec.family() == Family::Automatic;
        let attempts = if is_automatic {
            auto::plan(&problem.a, &problem.b, || problem.any_grid())
        } else {
            vec![Attempt {
                spec: spec.clone(),
                reason: "",
                patience: u64::MAX,
            }]
        };
        Self {
            attempts,
            failures: Vec::new(),
            is_automatic,
        }
    }

    fn current(&self) -> &Attempt {
        &self.attempts[self.failures.len()]
    }

    pub fn spec(&self) -> &MethodSpec {
        &self.current().spec
    }

    pub fn patience(&self) -> u64 {
        self.current().patience
    }

    /// Moves on to the next attempt, if there is one and it could end otherwise.
    pub fn fall_back(&mut self, halt: &Halt) -> bool {
        let is_final =
            halt.status.is_success() || matches!(halt.status, Status::Singular | Status::Cancelled);
        let goes_on = !is_final && self.failures.len() + 1 < self.attempts.len();
        if goes_on {
            self.failures.push(halt.clone());
        }
        goes_on
    }

    /// What was chosen and why, and what failed before it.
    pub fn opening_notes(&self) -> Notes {
        if !self.is_automatic {
            return Notes::default();
        }
        let Attempt { spec, reason, .. } = self.current();
        let mut remarks = vec![format!("Chose {spec} because {reason}.")];
        for (attempt, halt) in self.attempts.iter().zip(&self.failures) {
            // The rest is advice, which auto is already acting on.
            let first_sentence = halt
                .message
                .split(". ")
                .next()
                .unwrap_or_default()
                .trim_end_matches('.');
            remarks.push(format!(
                "Before that, {} ended as {} ({first_sentence}).",
                attempt.spec, halt.status
            ));
        }
        Notes {
            remarks,
            chosen: Some(spec.to_string()),
            ..Notes::default()
        }
    }
}
