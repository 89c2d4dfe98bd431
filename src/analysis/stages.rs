//! The analysis of a system, built up in stages: what is cheap, and then what is most useful.

use super::diagnosis::{Diagnosis, Freedom, Topic, Treatment};
use super::knowledge::Analysis;
use super::parts::Part;
use super::properties::Conditioning;
use super::prospects::Prospects;
use super::treatment::Treatments;
use crate::linalg::Cancelled;
use crate::run::{Problem, Stopping};
use crate::select::cost::{self, SECOND};
use crate::select::{Budget, candidates};
use crate::size;
use crate::structure::DiagnosisKind;
use crate::structure::null_space::NullSpace;
use crate::structure::null_space::small::examine;
use crate::system::System;

/// The condition numbers take a few factorisations, which are quick up to this much work each.
const QUICK_FACTORS: f64 = 0.2 * SECOND;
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
            treatments: Treatments::new(system, stopping, budget),
            system,
            problem,
            budget,
            report,
        };
        report(&stages.analysis);
        stages.find_null_space()?;
        // Where the condition numbers are quick they come first, since they tell which remedies can work.
        let a = &stages.problem.a;
        if size::is_medium(a.n(), a.nnz()) && stages.are_factors_within(QUICK_FACTORS) {
            stages.find_conditioning()?;
            stages.treat(Analysis::troubles)?;
            stages.recommend()?;
        } else {
            // The remedies of a lesser trouble may take all the time, so a method is recommended before them.
            if let Some(leading) = stages.analysis.troubles().into_iter().next() {
                stages.treat_one(leading)?;
            }
            stages.recommend()?;
            stages.treat(Analysis::troubles)?;
            stages.find_conditioning()?;
        }
        stages.treat(Analysis::troubles)?;
        stages.study_prospects()?;
        stages.treat(|analysis| analysis.diagnoses(&[]))?;
        stages.analysis.is_over = true;
        report(&stages.analysis);
        Ok(())
    }
}

/// An analysis in progress.
struct Stages<'a> {
    analysis: Analysis,
    treatments: Treatments<'a>,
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

    fn are_factors_within(&self, work: f64) -> bool {
        cost::are_factors_within(work, &self.problem.profile(), &self.budget.cancel)
    }

    /// Looks for null vectors of any shape, if A is singular and constants may not account for it.
    fn find_null_space(&mut self) -> Result<(), Cancelled> {
        let freedom = self.analysis.freedom.as_ref();
        let known = freedom.and_then(|known| known.dimension);
        // Constraints can leave further modes free, such as a chequered pressure, of which no constant is a sign.
        let may_be_more = || {
            self.analysis.facts.basics.diagonal_sign.is_none() && self.are_factors_within(SECOND)
        };
        if !self.analysis.is_singular() || (known.is_some() && !may_be_more()) {
            return Ok(());
        }
        let search = |cancel: &_| NullSpace::by_inverse_iteration(&self.problem.a, cancel);
        let found = self.budget.share(STAGE_SHARE).spend(search)?;
        if let Some(Some(null_space)) = &found
            && Some(null_space.dimension()) > known
        {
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
        let factorisations = candidates::factorisations(&self.analysis.profile(&self.problem));
        self.analysis.factorisation = Some(factorisations[0].spec.clone());
        self.close(
            Part::Definiteness,
            signs.is_some() || !facts.basics.symmetric,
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

    /// Tries the remedies of each of these diagnoses, unless they have had their turn.
    fn treat(&mut self, diagnoses: fn(&Analysis) -> Vec<Diagnosis>) -> Result<(), Cancelled> {
        for diagnosis in diagnoses(&self.analysis) {
            self.treat_one(diagnosis)?;
        }
        self.close(Part::Remedies, !self.treatments.trials.was_cut_short);
        Ok(())
    }

    fn treat_one(&mut self, diagnosis: Diagnosis) -> Result<(), Cancelled> {
        let is_futile =
            self.analysis.is_unsolvable() && diagnosis.kind() != Some(DiagnosisKind::Inconsistent);
        let earlier = self.analysis.treated.get(&diagnosis.topic);
        let has_had_turn =
            earlier.is_some_and(|(tried, cure)| cure.is_some() || *tried == diagnosis.treatment);
        if is_futile || has_had_turn || diagnosis.treatment == Treatment::None {
            return Ok(());
        }
        let cure = self.treatments.cure(&diagnosis, &self.analysis)?;
        self.analysis
            .treated
            .insert(diagnosis.topic, (diagnosis.treatment, cure));
        (self.report)(&self.analysis);
        Ok(())
    }

    fn recommend(&mut self) -> Result<(), Cancelled> {
        let cut_short_before = std::mem::take(&mut self.treatments.trials.was_cut_short);
        if !self.analysis.is_unsolvable()
            && let Some((choice, cure)) = self.treatments.recommend(&self.analysis)?
        {
            self.analysis.recommended = choice;
            self.analysis.treated.insert(
                Topic::Recommendation,
                (Treatment::SuitedMethods, Some(cure)),
            );
        }
        let was_cut_short =
            std::mem::replace(&mut self.treatments.trials.was_cut_short, cut_short_before);
        let has_found = self.analysis.cure_of(Topic::Recommendation).is_some();
        self.close(Part::Recommendation, has_found || !was_cut_short);
        Ok(())
    }

    fn study_prospects(&mut self) -> Result<(), Cancelled> {
        let study = |cancel: &_| Prospects::of(&self.problem.a, &self.analysis.facts, cancel);
        if let Some(prospects) = self.budget.share(STAGE_SHARE).spend(study)? {
            self.analysis.prospects = prospects;
            self.close(Part::Prospects, true);
        }
        Ok(())
    }
}
