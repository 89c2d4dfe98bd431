//! What every panel may read.

use std::ops::Deref;

use ratatui::style::Style;

use super::display::Display;
use super::race::{Controls, Lane};
use super::relaxation::Swept;
use super::studies::{Revision, Studies};
use super::theme::{Palette, Series};
use crate::analysis::forecast::Forecast;
use crate::gallery::heat::problem::Conduction;
use crate::lesson::{Panel, View};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::system::{Subject, System};

/// The colour slot that SOR keeps in every race.
const SOR_SLOT: usize = 2;

/// A read-only view of the race. It is all there is to see while the system stays in a file that only PETSc reads.
pub struct RaceContext<'a> {
    pub display: Display,
    pub palette: Palette,
    pub subject: &'a Subject,
    pub request: &'a Request,
    pub revision: Revision,
    pub stopping: Stopping,
    pub view: View,
    pub controls: &'a Controls,
    /// The place of the selected method in the line-up.
    pub selected: usize,
    /// The race as it last reported. For a moment after a change, it lags behind `controls.line_up`.
    pub lanes: &'a [Lane],
    pub studies: &'a Studies,
}

/// A read-only view of a session whose system has loaded. It dereferences to the view of its race.
pub struct Context<'a> {
    pub race: RaceContext<'a>,
    pub system: &'a System,
    /// The system before any remedy, or any other b or x0.
    pub original: &'a System,
    /// The problem behind it, if it is the `heat` example.
    pub conduction: Option<&'a Conduction>,
}

impl<'a> Deref for Context<'a> {
    type Target = RaceContext<'a>;

    fn deref(&self) -> &RaceContext<'a> {
        &self.race
    }
}

impl<'a> RaceContext<'a> {
    pub fn has_focus(&self, panel: Panel) -> bool {
        self.view.focused() == panel
    }

    pub fn selected_spec(&self) -> &'a MethodSpec {
        &self.controls.line_up[self.selected]
    }

    pub fn selected_lane(&self) -> Option<&'a Lane> {
        self.lanes.get(self.selected)
    }

    /// Returns the colour and mark of each lane.
    pub fn series(&self) -> Vec<Series> {
        self.palette
            .line_up(self.lanes.iter().map(|lane| &lane.spec))
    }

    /// Returns the highest iteration that any method has reached.
    pub fn longest_run(&self) -> u64 {
        let latest = self.lanes.iter().filter_map(|lane| lane.history.last());
        latest.map(|sample| sample.iteration).max().unwrap_or(0)
    }

    /// Returns the forecast for a lane, once it is there.
    pub fn forecast(&self, place: usize) -> Option<&'a Forecast> {
        let spec = &self.lanes.get(place)?.spec;
        let forecasts = self.studies.forecasts.value.as_ref()?;
        forecasts.iter().find(|forecast| forecast.spec == *spec)
    }

    pub fn swept(&self) -> Swept {
        Swept::among(&self.controls.line_up, self.selected, self.lanes)
    }

    pub fn swept_style(&self) -> Style {
        let series = self
            .swept()
            .place
            .and_then(|place| self.series().get(place).copied());
        series.unwrap_or(self.palette.series(SOR_SLOT)).style
    }
}
