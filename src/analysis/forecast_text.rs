//! A forecast as the cells of a table, and as a note under it.

use super::forecast::{Forecast, MeasuredRun};
use super::prediction::{NILPOTENT_RADIUS, SURELY_DIVERGENT};
use super::ritz::Ritz;
use crate::linalg::eigen::Certainty;
use crate::methods::Family;
use crate::status::Status;
use crate::text::{count, counted, near_one, roughly};

/// A smaller ρ is only rounding, and is written as 0.
const ZERO_RADIUS: f64 = 1e-12;
/// A larger count is rounded even if ρ is exact, since it rests on the last digits of ρ.
const MAX_EXACT_COUNT: f64 = 1e9;

impl Forecast {
    /// Returns the headings of a table of these forecasts.
    pub fn headings<'a>(forecasts: impl IntoIterator<Item = &'a Self>) -> [&'static str; 3] {
        let mut has_radius = false;
        let mut has_condition = false;
        for forecast in forecasts {
            has_radius |= forecast.spectral_radius.is_ok();
            has_condition |= forecast.ritz.as_ref().and_then(Ritz::condition).is_some();
        }
        let figure = match (has_radius, has_condition) {
            (_, false) => "ρ(G)",
            (false, true) => "M⁻¹A",
            (true, true) => "ρ or κ",
        };
        [figure, "predicted", "measured"]
    }

    /// Returns what the Ritz values are, and what the count rests on.
    fn krylov_note(&self, ritz: &Ritz) -> String {
        let mut note = format!("{} has {}.", ritz.subject(), ritz.range_text());
        if let Some(steps) = self.by_condition_alone {
            note += &format!(" κ alone gives about {}.", roughly(steps));
        }
        if let Some(caveat) = self.caveat {
            note += &format!(" {}", caveat.sentence());
        } else if self.predicted > Some(self.trial_iterations as f64) {
            note += &format!(
                " The prediction extends a trial of the first {} iterations.",
                count(self.trial_iterations)
            );
        }
        note
    }

    /// Returns the caveat in full, with what ρ alone would have predicted.
    pub fn note(&self) -> Option<String> {
        if let Some(ritz) = &self.ritz {
            return Some(self.krylov_note(ritz));
        }
        let mut note = self.caveat?.sentence().to_owned();
        if let Some(steps) = self.by_radius_alone
            && self.predicted != self.by_radius_alone
        {
            note += &format!(" ρ alone gives about {}", roughly(steps));
            if self.predicted.is_some() {
                let trial = counted(self.trial_iterations as usize, "iteration");
                note += &format!("; the prediction rests on a trial of {trial}");
            }
            note += ".";
        }
        Some(note)
    }

    /// Returns the cells under [`Self::headings`].
    pub fn cells(&self) -> [String; 3] {
        [
            self.condition_cell().unwrap_or_else(|| self.radius_cell()),
            self.predicted_cell(),
            self.measured_cell(),
        ]
    }

    fn condition_cell(&self) -> Option<String> {
        Some(self.ritz.as_ref()?.condition_text()?.replace(' ', ""))
    }

    fn radius_cell(&self) -> String {
        let Ok(radius) = &self.spectral_radius else {
            return "-".to_owned();
        };
        let mark = if radius.certainty == Certainty::Exact {
            ""
        } else {
            "≈"
        };
        let value = if radius.value < ZERO_RADIUS {
            0.0
        } else {
            radius.value
        };
        format!("{mark}{}", near_one(value))
    }

    fn predicted_cell(&self) -> String {
        let Ok(radius) = &self.spectral_radius else {
            return self
                .predicted
                .map_or("-".to_owned(), |steps| format!("≈{}", roughly(steps)));
        };
        if radius.certainty == Certainty::Unsettled {
            return "unsettled".to_owned();
        }
        let is_exact =
            radius.certainty == Certainty::Exact && self.predicted == self.by_radius_alone;
        match self.predicted {
            Some(steps) if is_exact && steps < MAX_EXACT_COUNT => count(steps as u64),
            Some(steps) => format!("≈{}", roughly(steps)),
            None if self.caveat.is_some() => "-".to_owned(),
            None if radius.value > SURELY_DIVERGENT => "diverges".to_owned(),
            None if radius.value < NILPOTENT_RADIUS => "≤ n".to_owned(),
            None => "-".to_owned(),
        }
    }

    fn measured_cell(&self) -> String {
        if self.spec.family() == Family::External {
            return "not run".to_owned();
        }
        let Some(MeasuredRun { status, iterations }) = self.measured else {
            return "too long".to_owned();
        };
        match status {
            Status::Converged | Status::Solved => count(iterations),
            Status::MaxIterations => format!(">{}", count(iterations)),
            Status::NotApplicable => "n/a".to_owned(),
            _ => status.to_string(),
        }
    }
}
