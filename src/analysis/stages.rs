//! The analysis of a system, built up in stages: what is cheap, and then what is most useful.

use super::budget::{Budget, Part};
use super::diagnosis::{DiagnosisKind, Freedom};
use super::knowledge::Analysis;
use super::prospects::Prospects;
use super::remedies::Search;
use crate::linalg::Cancelled;
use crate::linalg::properties::{Conditioning, Definiteness};
use crate::methods::Family;
use crate::methods::auto::{self, Attempt};
use crate::methods::null_space::NullSpace;
use crate::methods::null_space::small::examine;
use crate::run::remedy::Remedy;
use crate::run::{Problem, Stopping};
use crate::system::System;

/// Up to this size the condition numbers are quick, so they are found before any remedy is tried.
const QUICKLY_CONDITIONED: usize = 5000;
/// The share of the time left that one stage may take, so that a slow one does not shut out the rest.
const STAGE_SHARE: f64 = 0.75;
/// The same for definiteness, which is worth less than the condition numbers that follow it.
const DEFINITENESS_SHARE: f64 = 0.4;

impl Analysis {
    /// Calls `report` after each stage. The first takes a few passes over A, and is made whatever the budget.
    pub fn run(
        system: &System,
        stopping: Stopping,
        budget: &Budget,
        report: &dyn Fn(&Self),
    ) -> Result<(), Cancelled> {
        let problem = Problem::new(system);
        let mut stages = Stages {
            analysis: Self::at_first_sight(system, &problem, stopping, budget)?,
            search: Search::new(system, stopping, budget),
            system,
            problem,
            budget,
            report,
        };
        report(&stages.analysis);
        stages.find_null_space()?;
        if system.n() <= QUICKLY_CONDITIONED {
            stages.find_conditioning()?;
            stages.treat_diagnoses()?;
            stages.recommend()?;
        } else {
            stages.treat_diagnoses()?;
            stages.recommend()?;
            stages.find_conditioning()?;
            stages.treat_diagnoses()?;
        }
        stages.study_prospects()?;
        stages.analysis.is_over = true;
        report(&stages.analysis);
        Ok(())
    }
}

/// An analysis in progress.
struct Stages<'a> {
    analysis: Analysis,
    search: Search<'a>,
    system: &'a System,
    problem: Problem,
    budget: &'a Budget,
    report: &'a dyn Fn(&Analysis),
}

impl Stages<'_> {
    /// Records whether `part` is complete, and reports.
    fn close(&mut self, part: Part, is_complete: bool) {
        let missing = &mut self.analysis.missing;
        missing.retain(|&other| other != part);
        if !is_complete {
            missing.push(part);
            missing.sort();
        }
        (self.report)(&self.analysis);
    }

    /// Looks for null vectors of any shape, if A is singular and constants do not account for it.
    fn find_null_space(&mut self) -> Result<(), Cancelled> {
        let freedom = self.analysis.freedom.as_ref();
        if !self.analysis.is_singular() || freedom.is_some_and(|known| known.dimension.is_some()) {
            return Ok(());
        }
        let search = |cancel: &_| NullSpace::by_inverse_iteration(&self.problem.a, cancel);
        let found = self.budget.share(STAGE_SHARE).spend(search)?;
        if let Some(Some(null_space)) = &found {
            self.analysis.freedom = Some(Freedom::of(null_space, &self.problem.b));
        }
        self.close(Part::NullSpace, found.is_some());
        Ok(())
    }

    fn find_conditioning(&mut self) -> Result<(), Cancelled> {
        let was_singular = self.analysis.is_singular();
        let facts = self.analysis.facts.clone();
        let share = self.budget.share(DEFINITENESS_SHARE);
        let signs = share.spend(|cancel| Conditioning::signs_of(&self.problem, &facts, cancel))?;
        let mut known = signs.unwrap_or(Conditioning::UNKNOWN);
        if was_singular {
            known = known.singular_to_working_precision();
        }
        self.analysis.conditioning = Some(known);
        self.close(
            Part::Definiteness,
            signs.is_some() || !facts.structure.symmetric,
        );

        let share = self.budget.share(STAGE_SHARE);
        let whole = share.spend(|cancel| known.completed(&self.problem, &facts, cancel))?;
        self.analysis.conditioning = whole.or(Some(known));
        if self.analysis.is_singular() {
            self.analysis.singularity = examine(&self.system.a, &self.system.b);
        }
        self.close(Part::Condition, whole.is_some() || was_singular);
        if was_singular {
            Ok(())
        } else {
            self.find_null_space()
        }
    }

    /// Tries the remedies of each diagnosis that has not had its turn.
    fn treat_diagnoses(&mut self) -> Result<(), Cancelled> {
        for diagnosis in self.analysis.diagnoses() {
            let is_futile =
                self.analysis.is_unsolvable() && diagnosis.kind != DiagnosisKind::Inconsistent;
            if is_futile || self.analysis.remedies.by_kind.contains_key(&diagnosis.kind) {
                continue;
            }
            let cure = self.search.thorough_cure(diagnosis.candidates)?;
            self.analysis.remedies.by_kind.insert(diagnosis.kind, cure);
            (self.report)(&self.analysis);
        }
        self.close(Part::Remedies, !self.search.was_cut_short);
        Ok(())
    }

    fn recommend(&mut self) -> Result<(), Cancelled> {
        let choices = if self.analysis.is_unsolvable() {
            Vec::new()
        } else {
            self.choices()
        };
        let methods = choices
            .iter()
            .map(|choice| Remedy::using(choice.spec.clone()));
        let cut_short_before = std::mem::take(&mut self.search.was_cut_short);
        let cure = self.search.thorough_cure(methods.collect())?;
        let worked = cure.as_ref().and_then(|cure| cure.remedy.method.as_ref());
        if let Some(choice) = choices.iter().find(|choice| Some(&choice.spec) == worked) {
            self.analysis.recommended = choice.clone();
        }
        let is_complete = cure.is_some() || !self.search.was_cut_short;
        self.search.was_cut_short = cut_short_before;
        self.analysis.remedies.recommended = cure;
        self.close(Part::Recommendation, is_complete);
        Ok(())
    }

    /// Returns the methods that might be recommended, the likeliest first.
    fn choices(&self) -> Vec<Attempt> {
        let plan = auto::plan(&self.problem.a, &self.problem.b, || self.system.any_grid());
        let mut choices = Vec::new();
        if self.system.n() > QUICKLY_CONDITIONED {
            let cures = self
                .analysis
                .diagnoses()
                .into_iter()
                .filter_map(|found| found.cure);
            let methods = cures.filter_map(|cure| cure.remedy.method);
            choices.extend(
                methods.map(|spec| {
                    Attempt::plain(&spec.to_string(), "it copes with what was diagnosed")
                }),
            );
            choices.extend(plan);
        } else {
            let known = self.analysis.conditioning.unwrap_or(Conditioning::UNKNOWN);
            choices.push(first_choice(&plan, &known));
            let suits = |choice: &Attempt| known.is_definite() || !choice.spec.needs_definite();
            choices.extend(plan.into_iter().filter(suits));
        }
        choices.push(self.analysis.recommended.clone());
        choices
    }

    fn study_prospects(&mut self) -> Result<(), Cancelled> {
        let study = |cancel: &_| Prospects::of(&self.problem.a, &self.analysis.facts, cancel);
        let Some(prospects) = self.budget.share(STAGE_SHARE).spend(study)? else {
            return Ok(());
        };
        self.analysis.prospects = prospects;
        self.close(Part::Prospects, true);
        if !self.analysis.is_singular() {
            self.analysis.remedies = self.search.for_findings(&self.analysis)?;
        }
        self.close(Part::Remedies, !self.search.was_cut_short);
        Ok(())
    }
}

/// Returns `auto`'s first choice, corrected by what the analysis knows and `auto` could only guess.
fn first_choice(plan: &[Attempt], known: &Conditioning) -> Attempt {
    let first = plan[0].clone();

    let first_is_cg = first.spec.needs_definite() && first.spec.family() == Family::Krylov;
    let first_is_cholesky = first.spec.needs_definite() && first.spec.family() == Family::Direct;

    if known.is_singular() {
        if !known.is_semidefinite() {
            Attempt::plain(
                "gmres",
                "it lowers the residual as far as it can even without a unique solution",
            )
        } else if first_is_cg {
            first
        } else {
            Attempt::plain("cg", "it copes with a semidefinite matrix")
        }
    } else if known.definiteness == Some(Definiteness::Indefinite) {
        let suitable = plan.iter().find(|attempt| !attempt.spec.needs_definite());
        suitable.cloned().unwrap_or(first)
    } else if known.definiteness.is_some() && first_is_cholesky {
        Attempt::plain("cholesky", "A is symmetric definite, and can be factorised")
    } else {
        first
    }
}
