//! The scale tab's jobs, which run the line-up at ever larger sizes.

use std::sync::mpsc::Sender;
use std::time::Duration;

use crate::lesson::{Panel, Tab, View};
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::study::operations::on_fullest_matrices;
use crate::study::scale::{ScaleStudy, Series};
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::Answer;

/// The time that each run gets, as the tab's guide states.
const BUDGET: Duration = Duration::from_secs(2);

pub struct State {
    pub scaling: Job<ScalingKey, Answer<Vec<Series>>>,
    /// Counts operations on full matrices, whatever the example.
    pub counting: Job<Vec<MethodSpec>, Answer<Vec<Series>>>,
}

#[derive(PartialEq)]
pub struct ScalingKey {
    source: String,
    methods: Vec<MethodSpec>,
    stopping: Stopping,
    sizes: usize,
}

fn shows_full_matrices(context: &Context) -> bool {
    context.has_focus(Panel::Operations) && context.view.full
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            scaling: Job::new(events),
            counting: Job::new(events),
        }
    }

    pub fn sync_counting(&mut self, context: &Context) {
        let methods = context.controls.line_up.clone();
        let key = shows_full_matrices(context).then(|| methods.clone());
        let has_started = self.counting.keep(key, move |cancel, post| {
            post(on_fullest_matrices(&methods, cancel).map_err(|error| error.to_string()));
        });
        if has_started {
            self.counting.value = None;
        }
    }

    /// Runs the study while the tab shows it.
    pub fn sync_scaling(&mut self, context: &Context) {
        let example = context.request.example();
        let methods = context.controls.line_up.clone();
        let stopping = context.stopping;
        let sizes = context.view.sizes.unwrap_or(View::MOST_SIZES);
        let is_shown = context.view.tab == Tab::Scale && !shows_full_matrices(context);
        let key = is_shown.then(|| ScalingKey {
            source: context.request.source.clone(),
            methods: methods.clone(),
            stopping,
            sizes,
        });
        let has_started = self.scaling.keep(key, move |cancel, post| {
            let outcome = ScaleStudy::new(example, methods, stopping, BUDGET).and_then(|study| {
                study.run(&study.ladder(sizes), cancel, &|so_far| {
                    post(Ok(so_far.to_vec()))
                })
            });
            if let Err(error) = outcome {
                post(Err(format!("Press s: {error}.")));
            }
        });
        if has_started {
            self.scaling.value = None;
        }
    }
}
