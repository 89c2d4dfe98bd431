//! A change to the system, the method or the stopping rule.

use super::stopping::{Criterion, Stopping};
use super::transform::Transform;
use crate::methods::MethodSpec;
use crate::text::{count, counted, exact};

/// What to do differently. Whatever is `None` stays as the user had it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Remedy {
    pub transform: Option<Transform>,
    pub method: Option<MethodSpec>,
    pub criterion: Option<Criterion>,
    pub tolerance: Option<f64>,
    pub max_iterations: Option<u64>,
}

impl Remedy {
    pub fn using(method: MethodSpec) -> Self {
        Self {
            method: Some(method),
            ..Self::default()
        }
    }

    pub fn after(self, transform: Transform) -> Self {
        Self {
            transform: Some(transform),
            ..self
        }
    }

    /// Returns the user's rule as the remedy changes it.
    pub fn stopping(&self, users: Stopping) -> Stopping {
        Stopping {
            criterion: self.criterion.unwrap_or(users.criterion),
            tolerance: self.tolerance.unwrap_or(users.tolerance),
            max_iterations: self.max_iterations.unwrap_or(users.max_iterations),
            ..users
        }
    }

    /// Returns what to do, such as `swap the rows and use sor`.
    pub fn action(&self) -> String {
        let actions = [
            self.transform.map(|transform| action(transform).to_owned()),
            self.method.as_ref().map(|method| format!("use {method}")),
            self.criterion
                .map(|criterion| format!("stop by the {} criterion", criterion.name())),
            self.tolerance
                .map(|tolerance| format!("set the tolerance to {}", exact(tolerance))),
            self.max_iterations
                .map(|limit| format!("raise the limit to {}", count(limit))),
        ];
        Vec::from_iter(actions.into_iter().flatten()).join(" and ")
    }
}

/// How a remedy is known to work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// Its effect on A has been worked out, but no solve was tried.
    Proved,
    /// A direct solve was tried.
    Solved,
    /// An iteration was tried.
    Converged { iterations: u64 },
}

impl Evidence {
    pub fn clause(self) -> String {
        match self {
            Self::Proved => "its effect on A is proved, but no solve was tried".to_owned(),
            Self::Solved => "tried here, it solves the system".to_owned(),
            Self::Converged { iterations } => {
                format!(
                    "tried here, it converges in {}",
                    counted(iterations, "iteration")
                )
            }
        }
    }
}

/// A remedy that is known to work on this system. No other is put to the user.
#[derive(Debug, Clone, PartialEq)]
pub struct Cure {
    pub remedy: Remedy,
    pub evidence: Evidence,
}

/// A front end's way to apply a remedy, such as its flags. The library has none.
pub type HowToApply = Option<fn(&Remedy) -> String>;

/// Returns `text`, followed by the sentence that offers `cure` if there is one.
pub fn with_cure(text: String, cure: Option<&Cure>, how: HowToApply) -> String {
    let Some(Cure { remedy, evidence }) = cure else {
        return text;
    };
    let how = how.map_or_else(String::new, |how| format!(" ({})", how(remedy)));
    format!(
        "{text} Remedy: {}{how}; {}.",
        remedy.action(),
        evidence.clause()
    )
}

fn action(transform: Transform) -> &'static str {
    match transform {
        Transform::SwapRows => "swap the rows",
        Transform::ScaleRows => "scale the rows",
        Transform::Reorder => "reorder the unknowns",
        Transform::Equilibrate => "scale the rows and columns",
    }
}
