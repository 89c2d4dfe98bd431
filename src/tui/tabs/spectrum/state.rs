//! What the spectrum tab remembers.

use std::sync::mpsc::Sender;

use crate::analysis::radius_curve::RadiusPoint;
use crate::analysis::spectrum::Spectrum;
use crate::methods::MethodSpec;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::{Answer, Revision};

pub struct State {
    /// The eigenvalues of a method's iteration matrix, or of A if the key has no method.
    pub spectrum: Job<(Revision, Option<MethodSpec>), Answer<Spectrum>>,
    pub radius: Job<(Revision, MethodSpec), Answer<Vec<RadiusPoint>>>,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            spectrum: Job::new(events),
            radius: Job::new(events),
        }
    }
}
