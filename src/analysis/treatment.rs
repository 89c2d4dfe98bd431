//! Trying the remedies of a diagnosis on the system, and finding a method to recommend.

use super::diagnosis::{Diagnosis, Topic, Treatment};
use super::knowledge::Analysis;
use crate::linalg::{Cancel, Cancelled};
use crate::methods::MethodSpec;
use crate::methods::auto::AUTO;
use crate::run::Problem;
use crate::run::Stopping;
use crate::run::remedy::{Cure, Remedy};
use crate::select::candidates::{self, Candidate};
use crate::select::cost::SECOND;
use crate::select::trial::Trials;
use crate::select::{Budget, recommend};
use crate::size;
use crate::structure::{DiagnosisKind, Known, Profile};
use crate::system::System;

/// The trials of relaxation or of a band solver get this much work, since nobody would wait longer for those.
const WORK_FOR_CLASSICS: f64 = SECOND;

pub struct Treatments<'a> {
    system: &'a System,
    problem: Problem,
    budget: &'a Budget,
    pub trials: Trials<'a>,
}

impl<'a> Treatments<'a> {
    pub fn new(system: &'a System, stopping: Stopping, budget: &'a Budget) -> Self {
        Self {
            system,
            problem: Problem::new(system),
            budget,
            trials: Trials::new(system, MethodSpec::of(&AUTO), stopping, budget.clone()),
        }
    }

    /// Returns the first remedy of the diagnosis that works.
    pub fn cure(
        &mut self,
        diagnosis: &Diagnosis,
        analysis: &Analysis,
    ) -> Result<Option<Cure>, Cancelled> {
        let profile = analysis.profile(&self.problem);
        let cancel = &self.deadline();
        let remedies = match (&diagnosis.treatment, diagnosis.kind()) {
            (Treatment::Listed(remedies), _) => remedies.clone(),
            (Treatment::SuitedMethods, Some(kind)) if !diagnosis.is_mild => with_each(
                &Remedy::default(),
                &recommend::against(kind, &profile, cancel),
            ),
            (Treatment::SuitedMethods, _) => {
                with_each(&Remedy::default(), &recommend::in_general(&profile, cancel))
            }
            (Treatment::IterationsAfter(change), Some(kind)) => {
                self.iterations_after(change, kind, profile.known, cancel)
            }
            _ => return Ok(None),
        };
        let work = match diagnosis.topic {
            Topic::Band | Topic::JacobiSpeed | Topic::Trouble(DiagnosisKind::Dominance) => {
                WORK_FOR_CLASSICS
            }
            _ => recommend::work_to_allow(&profile, cancel),
        };
        self.trials.first_cure(remedies, work)
    }

    /// Returns the first suitable method that works.
    pub fn recommend(
        &mut self,
        analysis: &Analysis,
    ) -> Result<Option<(Candidate, Cure)>, Cancelled> {
        let profile = analysis.profile(&self.problem);
        let cancel = &self.deadline();
        let mut choices = recommend::in_general(&profile, cancel);
        // On a large system each trial takes long, and a named method that has worked already is a good answer.
        let a = profile.a;
        if !size::is_medium(a.n(), a.nnz()) {
            let has_worked = |choice: &Candidate| {
                let remedy = Remedy::using(choice.spec.clone());
                choice.spec.name() != AUTO.name && self.trials.has_worked(&remedy)
            };
            let proven = candidates::all(&profile).into_iter().find(has_worked);
            choices.splice(0..0, proven);
        }
        let work = recommend::work_to_allow(&profile, cancel);
        let Some(cure) = self
            .trials
            .first_cure(with_each(&Remedy::default(), &choices), work)?
        else {
            return Ok(None);
        };
        let is_chosen = |choice: &Candidate| Some(&choice.spec) == cure.remedy.method.as_ref();
        Ok(choices
            .into_iter()
            .find(is_chosen)
            .map(|choice| (choice, cure)))
    }

    fn iterations_after(
        &self,
        change: &Remedy,
        kind: DiagnosisKind,
        known: Known,
        cancel: &Cancel,
    ) -> Vec<Remedy> {
        let Some(transform) = change.transform else {
            let profile = Profile::new(&self.problem.a, known);
            return with_each(change, &recommend::iterations_against(kind, &profile));
        };
        let Ok(changed) = transform.apply(self.system.clone(), cancel) else {
            return Vec::new();
        };
        let problem = Problem::new(&changed);
        with_each(
            change,
            &recommend::iterations_against(kind, &problem.profile()),
        )
    }

    fn deadline(&self) -> Cancel {
        self.budget.cancel.within(self.budget.left())
    }
}

fn with_each(change: &Remedy, candidates: &[Candidate]) -> Vec<Remedy> {
    let with = |candidate: &Candidate| Remedy {
        method: Some(candidate.spec.clone()),
        ..change.clone()
    };
    candidates.iter().map(with).collect()
}
