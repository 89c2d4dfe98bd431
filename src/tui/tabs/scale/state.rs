//! The scale tab's one job, which runs the line-up at ever larger sizes.

use std::sync::mpsc::Sender;
use std::time::Duration;

use crate::lesson::Tab;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::study::scale::{ScaleStudy, Series};
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::studies::Answer;

/// The time that each run gets, as the tab's guide states.
const BUDGET: Duration = Duration::from_secs(2);
const SIZES: usize = 7;

pub struct State {
    pub scaling: Job<ScalingKey, Answer<Vec<Series>>>,
}

#[derive(PartialEq)]
pub struct ScalingKey {
    source: String,
    methods: Vec<MethodSpec>,
    stopping: Stopping,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            scaling: Job::new(events),
        }
    }

    /// Runs the study while the tab is open.
    pub fn sync_scaling(&mut self, context: &Context) {
        let example = context.request.example();
        let methods = context.controls.line_up.clone();
        let stopping = context.stopping;
        let key = (context.view.tab == Tab::Scale).then(|| ScalingKey {
            source: context.request.source.clone(),
            methods: methods.clone(),
            stopping,
        });
        let has_started = self.scaling.keep(key, move |cancel, post| {
            let outcome = ScaleStudy::new(example, methods, stopping, BUDGET).and_then(|study| {
                study.run(&study.ladder(SIZES), cancel, &|so_far| {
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
