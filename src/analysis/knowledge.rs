//! What is known about a system. `stages` fills it in.

use std::collections::BTreeMap;

use super::diagnosis::{self, Diagnosis, Freedom, Topic, Treatment};
use super::facts::Facts;
use super::parts::Part;
use super::properties::{Conditioning, Definiteness};
use super::prospects::Prospects;
use crate::linalg::Cancelled;
use crate::methods::MethodSpec;
use crate::run::remedy::Cure;
use crate::run::{Problem, Stopping};
use crate::select::candidates::Candidate;
use crate::select::{Budget, recommend};
use crate::structure::null_space::NullSpace;
use crate::structure::null_space::small::Singularity;
use crate::structure::parallel_rows::most_parallel_rows;
use crate::structure::row_sums::has_zero_row_sums;
use crate::structure::{DiagnosisKind, Known, Profile};
use crate::system::System;

/// What is known about a system so far. The costly parts arrive later.
#[derive(Debug, Clone)]
pub struct Analysis {
    pub facts: Facts,
    /// The rule that the remedies are tried under.
    pub stopping: Stopping,
    /// The first suitable method that worked in a trial, or else `auto`.
    pub recommended: Candidate,
    /// The factorisation that suits A best, once its definiteness has been looked into.
    pub(super) factorisation: Option<MethodSpec>,
    pub prospects: Prospects,
    pub conditioning: Option<Conditioning>,
    /// The rank and solutions of a small singular system.
    pub singularity: Option<Singularity>,
    /// For each topic whose remedies have been tried, those remedies and the one that worked.
    pub(super) treated: BTreeMap<Topic, (Treatment, Option<Cure>)>,
    /// The parts that are yet to come, or that did not fit in the budget.
    pub missing: Vec<Part>,
    /// Whether nothing more is to come.
    pub is_over: bool,
    pub(super) freedom: Option<Freedom>,
    pub(super) first_look: Vec<Diagnosis>,
    pub(super) parallel_rows: Vec<usize>,
}

impl Analysis {
    /// Returns what a few passes over A reveal.
    pub(super) fn at_first_sight(
        system: &System,
        problem: &Problem,
        stopping: Stopping,
        budget: &Budget,
    ) -> Result<Self, Cancelled> {
        let a = &problem.a;
        let facts = Facts::of(a);
        let mut missing = Part::ALL.to_vec();
        let mut freedom = None;
        if !facts.dominance_suffices() {
            freedom = NullSpace::of_constants(a).map(|found| Freedom::of(&found, &problem.b));
        }
        if freedom.is_none() && has_zero_row_sums(a) {
            freedom = Some(Freedom::of_zero_row_sums(problem));
        } else {
            missing.retain(|&part| part != Part::NullSpace);
        }
        let first_look =
            diagnosis::first_look(problem, &facts, system.nodes.clone(), &budget.cancel)?;
        Ok(Self {
            conditioning: freedom.is_some().then(Conditioning::of_singular),
            facts,
            stopping,
            recommended: recommend::auto(&problem.profile()),
            prospects: Prospects::default(),
            singularity: None,
            treated: BTreeMap::new(),
            factorisation: None,
            missing,
            is_over: false,
            freedom,
            first_look,
            parallel_rows: most_parallel_rows(a),
        })
    }

    /// Whether A is known to be singular, at least to working precision.
    pub fn is_singular(&self) -> bool {
        self.conditioning.is_some_and(|known| known.is_singular())
    }

    /// Returns the remedy that was tried for a topic and worked.
    pub fn cure_of(&self, topic: Topic) -> Option<&Cure> {
        self.treated.get(&topic)?.1.as_ref()
    }

    /// Whether the first look has found this trouble.
    pub(super) fn has_seen(&self, kind: DiagnosisKind) -> bool {
        self.first_look
            .iter()
            .any(|found| found.kind() == Some(kind))
    }

    /// Returns the profile of the system, with what has been found out in place of guesses.
    pub fn profile<'a>(&self, problem: &'a Problem) -> Profile<'a> {
        let is_proved = self
            .conditioning
            .is_some_and(|known| !known.definiteness_is_estimated);
        let is_definite = match self.definiteness() {
            Some(Definiteness::Indefinite) => Some(false),
            Some(_) if is_proved => Some(true),
            _ => self.has_seen(DiagnosisKind::Indefinite).then_some(false),
        };
        let known = Known {
            is_definite,
            is_singular: self.is_singular(),
            ..problem.known()
        };
        Profile::new(&problem.a, known)
    }

    pub fn definiteness(&self) -> Option<Definiteness> {
        self.conditioning?.definiteness
    }

    /// Whether A is known to be symmetric and definite, of either sign.
    pub fn is_definite(&self) -> bool {
        self.conditioning.is_some_and(|known| known.is_definite())
    }

    /// Returns the facts as labels and values, for a table.
    pub fn summary(&self) -> Vec<(&'static str, String)> {
        let mut rows = self.facts.summary();
        rows.extend(self.condition_summary());
        rows
    }

    /// Returns the rows of the summary that take solves to fill.
    pub fn condition_summary(&self) -> Vec<(&'static str, String)> {
        let mut rows = self
            .conditioning
            .map_or_else(Vec::new, |known| known.summary());
        if self.missing.contains(&Part::Condition) && !self.is_singular() {
            rows.truncate(usize::from(self.definiteness().is_some()));
            let state = if self.is_over {
                "left out for lack of time"
            } else {
                "working…"
            };
            rows.push(("condition", state.to_owned()));
        }
        rows
    }

    /// Whether b is so far out of balance that no run can meet the tolerance.
    pub(super) fn is_unsolvable(&self) -> bool {
        let imbalance = self.freedom.as_ref().map(|known| known.imbalance);
        self.stopping.criterion == Stopping::default().criterion
            && imbalance.is_some_and(|imbalance| imbalance > self.stopping.tolerance)
    }
}
