//! The search for the fastest method, as the dashboard runs it. All other work waits, so that its times are fair.

use std::time::Duration;

use super::app::App;
use super::job::AnyJob;
use super::popups::Popup;
use super::session::NOT_LOADED;
use super::tabs::Change;
use crate::select::tune::{DEFAULT_BUDGET_SECONDS, tune};

impl App {
    pub fn start_tuning(&mut self) {
        if self.session.is_stored() {
            self.session.notice = Some(NOT_LOADED.to_owned());
        }
        let session = &self.session;
        let Some(system) = session.system().filter(|_| !session.loading.running) else {
            return;
        };
        let system = system.clone();
        let stopping = session.stopping;
        self.tabs.for_each_job(|job| {
            if job.is_running() {
                job.clear();
            }
        });
        self.tuning.ensure((), move |cancel, post| {
            let budget = Duration::from_secs(DEFAULT_BUDGET_SECONDS);
            let post_copy = |standings: &_| post(Clone::clone(standings));
            post(tune(&system, stopping, budget, cancel, &post_copy));
        });
        self.show_standings();
    }

    /// Keeps the popup up to date, and puts the leaders in the race when the search ends.
    pub fn sync_tuning(&mut self) {
        if !self.tuning.running {
            return;
        }
        self.tuning.collect();
        if let Some(failure) = self.tuning.failure.take() {
            self.session.notice = Some(failure);
            self.popup = None;
            self.tuning.clear();
            return;
        }
        if !self.tuning.running {
            self.race_leaders();
        }
        self.show_standings();
    }

    /// Replaces the line-up with the leaders so far, under a rule that gives each a right answer.
    pub fn race_leaders(&mut self) {
        let Some(standings) = &self.tuning.value else {
            return;
        };
        let Some(rule) = standings.common_rule() else {
            return;
        };
        let leaders = standings.leaders().iter().map(|trial| trial.spec.clone());
        self.session.set_line_up(leaders.collect());
        self.session.selected = 0;
        self.session.stopping = rule;
        self.session.race.clear();
        self.tabs.announce(Change::SelectedRun);
    }

    fn show_standings(&mut self) {
        let standings = self.tuning.value.clone().unwrap_or_default();
        self.popup = Some(Popup::tuning(standings, self.tuning.running));
    }
}
