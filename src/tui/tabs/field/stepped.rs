//! What the stencil and cycle panels share: their jobs, and the step that they show.

use std::sync::mpsc::Sender;

use crate::analysis::ladder::Ladder;
use crate::analysis::sweep::Sweep;
use crate::lesson::{Panel, View};
use crate::linalg::Cancel;
use crate::methods::MethodSpec;
use crate::status::Halt;
use crate::system::System;
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::{Answer, Revision};
use crate::tui::wording::wording;

type PictureJob<Picture> = Job<(Revision, MethodSpec), Answer<Picture>>;

pub struct Stepped {
    pub sweep: PictureJob<Sweep>,
    pub ladder: PictureJob<Ladder>,
}

impl Stepped {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            sweep: Job::new(events),
            ladder: Job::new(events),
        }
    }

    pub fn sync(&mut self, context: &Context) {
        keep(&mut self.sweep, Panel::Stencil, Sweep::of, context);
        keep(&mut self.ladder, Panel::Cycle, Ladder::of, context);
    }

    pub fn move_step(&self, by: isize, view: &mut View) {
        let last = match (view.focused(), &self.sweep.value, &self.ladder.value) {
            (Panel::Stencil, Some(Ok(sweep)), _) => sweep.last_step(),
            (Panel::Cycle, _, Some(Ok(ladder))) => ladder.last_step(),
            _ => return,
        };
        view.step = view.step.min(last).saturating_add_signed(by).min(last);
    }
}

/// Works out a panel's picture of the selected method, while that panel is on show.
fn keep<Picture: Send + 'static>(
    job: &mut PictureJob<Picture>,
    panel: Panel,
    work_out: fn(&System, &MethodSpec, &Cancel) -> Result<Picture, Halt>,
    context: &Context,
) {
    let spec = context.selected_spec().clone();
    let system = context.system.clone();
    let key = context
        .has_focus(panel)
        .then(|| (context.revision, spec.clone()));
    job.keep(key, move |cancel, post| {
        post(work_out(&system, &spec, cancel).map_err(|halt| halt.worded(wording)));
    });
}

/// Returns the `room` places out of `total` that have `centre` nearest their middle.
pub fn window(total: usize, room: usize, centre: usize) -> std::ops::Range<usize> {
    let length = room.min(total);
    let first = centre.saturating_sub(length / 2).min(total - length);
    first..first + length
}
