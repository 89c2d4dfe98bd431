//! A change to the system, the method or the stopping rule.

use crate::advice::Change;
use crate::methods::MethodSpec;
use crate::run::stopping::{Criterion, Stopping};
use crate::run::transform::Transform;
use crate::text::exact;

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

    /// Returns the remedy of using a method of the catalogue, written as on the command line.
    pub fn named(method: &str) -> Self {
        Self::using(MethodSpec::known(method))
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

    /// Returns the changes, for a front end to word.
    pub fn changes(&self) -> Vec<Change> {
        let mut changes = Vec::new();
        if let Some(transform) = self.transform {
            changes.push(Change::Transform {
                name: transform.name(),
                action: action(transform),
            });
        }
        if let Some(method) = &self.method {
            changes.push(Change::Method(method.to_string()));
        }
        if let Some(criterion) = self.criterion {
            changes.push(Change::Criterion(criterion.name()));
        }
        if let Some(tolerance) = self.tolerance {
            changes.push(Change::Tolerance(exact(tolerance)));
        }
        changes.extend(self.max_iterations.map(Change::Limit));
        changes
    }
}

fn action(transform: Transform) -> &'static str {
    match transform {
        Transform::SwapRows => "swap the rows",
        Transform::ScaleRows => "scale the rows",
        Transform::Reorder => "reorder the unknowns",
        Transform::Equilibrate => "scale the rows and columns",
    }
}
