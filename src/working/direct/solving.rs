//! The rest of an exercise once A is factorised: substitution, the check, refinement and a second b.

use super::check::check;
use super::exact::Truth;
use super::factors::Factors;
use super::notebook::Notebook;
use super::refinement::refine;
use crate::error::Result;
use crate::working::document::Findings;
use crate::working::exercise::Exercise;
use crate::working::number::Number;

impl Factors {
    /// Solves for b, and then does the rest of the exercise.
    pub fn solve(
        &self,
        exercise: &Exercise,
        refinements: usize,
        notebook: &mut Notebook,
    ) -> Result<Findings> {
        notebook.begin("Forward substitution");
        let y = self.forward(&exercise.b, "b", notebook)?;
        notebook.begin(self.heading_of_back_substitution());
        self.show_upper_system(&y, notebook);
        self.finish(exercise, &y, refinements, notebook)
    }

    /// Goes on from Ux = y: back substitution, the check, any refinement and any second b.
    pub fn finish(
        &self,
        exercise: &Exercise,
        y: &[Number],
        refinements: usize,
        notebook: &mut Notebook,
    ) -> Result<Findings> {
        let typed = exercise.as_typed();
        let truth = Truth::of(&typed.a, &typed.b, notebook.limits)?;
        let mut findings = self.back(exercise, y, &truth, notebook)?;
        check(exercise, &findings, &truth, notebook)?;
        if refinements > 0 {
            refine(exercise, self, refinements, &truth, &mut findings, notebook)?;
        }
        if let Some(second_b) = &exercise.second_b {
            notebook.begin("A second right-hand side");
            let y = self.forward(second_b, "b", notebook)?;
            self.show_upper_system(&y, notebook);
            let typed_b = typed.second_b.as_ref().unwrap_or(second_b);
            let truth = Truth::of(&typed.a, typed_b, notebook.limits)?;
            findings.second_x = self.back(exercise, &y, &truth, notebook)?.x;
        }
        self.report(&mut findings);
        Ok(findings)
    }
}
