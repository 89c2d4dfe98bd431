//! What the race tab remembers.

use std::sync::mpsc::Sender;

use crate::methods::MethodSpec;
use crate::study::curve::SweepCurve;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::pattern::{Picture, Viewport, Window};
use crate::tui::race::RaceKey;
use crate::tui::studies::Revision;

pub struct State {
    pub viewport: Viewport,
    /// Whether a key has moved the cursor or the window.
    pub is_exploring: bool,
    /// The iteration at the bottom of the table, or `None` to follow the run.
    pub table_anchor: Option<u64>,
    pub picture: Job<PictureKey, Picture>,
    pub sweep: Job<(RaceKey, MethodSpec), SweepCurve>,
}

#[derive(PartialEq)]
pub struct PictureKey {
    pub revision: Revision,
    pub window: Window,
    /// The pixels along one side.
    pub side: usize,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            viewport: Viewport::default(),
            is_exploring: false,
            table_anchor: None,
            picture: Job::new(events),
            sweep: Job::new(events),
        }
    }
}
