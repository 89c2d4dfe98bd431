//! What the why tab remembers.

use std::sync::mpsc::Sender;

use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::pattern::OrderedPicture;
use crate::tui::studies::Revision;

pub struct State {
    /// The index of the selected finding.
    pub finding: usize,
    /// Keyed by the system and by the pixels along the side of a picture.
    pub orderings: Job<(Revision, usize), Orderings>,
}

pub struct Orderings {
    pub given: OrderedPicture,
    pub after_rcm: OrderedPicture,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            finding: 0,
            orderings: Job::new(events),
        }
    }
}
