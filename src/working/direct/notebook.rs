//! Where a direct method writes its steps and counts its operations.

use crate::error::Result;
use crate::working::document::{Findings, Step, Working};
use crate::working::limits::Limits;
use crate::working::math::Math;
use crate::working::number::Number;

pub struct Notebook<'a> {
    pub limits: &'a Limits,
    pub steps: Vec<Step>,
    operations: usize,
    /// The heading that the next step will carry.
    section: Option<String>,
}

impl<'a> Notebook<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        Self {
            limits,
            steps: Vec::new(),
            operations: 0,
            section: None,
        }
    }

    pub fn begin(&mut self, section: impl Into<String>) {
        self.section = Some(section.into());
    }

    /// Accounts for a number that took `operations` to calculate.
    pub fn count(&mut self, number: &Number, operations: usize) -> Result<()> {
        self.operations += operations;
        self.limits.check([number])
    }

    pub fn write(&mut self, step: Step) {
        self.steps.push(Step {
            section: self.section.take(),
            operations: Some(self.operations),
            ..step
        });
    }

    /// Writes a sentence with a formula on each line below it.
    pub fn write_lines(&mut self, text: Math, lines: Vec<Math>) {
        self.write(lines.into_iter().fold(Step::saying(text), Step::showing));
    }

    pub fn close(self, title: impl Into<String>, result: Findings) -> Working {
        Working {
            title: title.into(),
            steps: self.steps,
            result,
        }
    }
}

/// Drops the counts of operations, for steps that go after others with counts of their own.
pub fn uncounted(steps: Vec<Step>) -> impl Iterator<Item = Step> {
    steps.into_iter().map(|step| Step {
        operations: None,
        ..step
    })
}
