//! What the spectrum tab remembers.

use std::sync::mpsc::Sender;

use crate::analysis::radius_curve::RadiusPoint;
use crate::analysis::ritz::Ritz;
use crate::analysis::spectrum::Spectrum;
use crate::methods::MethodSpec;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::{Answer, Revision};

#[derive(Clone)]
pub struct RitzOf {
    pub spec: MethodSpec,
    pub answer: Answer<Ritz>,
}

pub struct State {
    /// The eigenvalues of a method's iteration matrix, or of A if the key has no method.
    pub spectrum: Job<(Revision, Option<MethodSpec>), Answer<Spectrum>>,
    pub radius: Job<(Revision, MethodSpec), Answer<Vec<RadiusPoint>>>,
    /// The Ritz values of the Krylov methods, as far as they are known.
    pub ritz: Job<(Revision, Vec<MethodSpec>), Vec<RitzOf>>,
}

impl State {
    /// Returns a method's Ritz values, once they are there.
    pub fn ritz_of(&self, spec: &MethodSpec) -> Option<&Answer<Ritz>> {
        let known = self.ritz.value.as_ref()?;
        Some(&known.iter().find(|found| found.spec == *spec)?.answer)
    }

    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            spectrum: Job::new(events),
            radius: Job::new(events),
            ritz: Job::new(events),
        }
    }
}
