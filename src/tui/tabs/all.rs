//! The state of every tab.

use std::sync::mpsc::Sender;

use super::placement::Placement;
use super::tab::{AnyTab, Change};
use super::{field, race, scale, spectrum, steps, why};
use crate::lesson::Tab;
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::AnyJob;

pub struct Tabs {
    pub race: race::State,
    pub field: field::State,
    pub steps: steps::State,
    pub why: why::State,
    pub spectrum: spectrum::State,
    pub scale: scale::State,
}

impl Tabs {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            race: race::State::new(events),
            field: field::State::new(events),
            steps: steps::State::new(events),
            why: why::State::new(events),
            spectrum: spectrum::State::new(events),
            scale: scale::State::new(events),
        }
    }

    pub fn get(&self, tab: Tab) -> &dyn AnyTab {
        match tab {
            Tab::Race => &self.race,
            Tab::Field => &self.field,
            Tab::Steps => &self.steps,
            Tab::Why => &self.why,
            Tab::Spectrum => &self.spectrum,
            Tab::Scale => &self.scale,
        }
    }

    pub fn get_mut(&mut self, tab: Tab) -> &mut dyn AnyTab {
        match tab {
            Tab::Race => &mut self.race,
            Tab::Field => &mut self.field,
            Tab::Steps => &mut self.steps,
            Tab::Why => &mut self.why,
            Tab::Spectrum => &mut self.spectrum,
            Tab::Scale => &mut self.scale,
        }
    }

    pub fn announce(&mut self, change: Change) {
        for tab in Tab::ALL {
            self.get_mut(tab).respond(change);
        }
    }

    /// Closed tabs are told too, so that they can stop their jobs.
    pub fn sync(&mut self, context: &Context, placement: &Placement) {
        for tab in Tab::ALL {
            self.get_mut(tab).sync(context, placement);
        }
    }

    pub fn for_each_job(&mut self, visit: fn(&mut dyn AnyJob)) {
        for tab in Tab::ALL {
            for job in self.get_mut(tab).jobs() {
                visit(job);
            }
        }
    }
}
