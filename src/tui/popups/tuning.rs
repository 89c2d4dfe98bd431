//! The progress and the ranking of a search for the fastest method.

use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::text::Line;

use super::dialog::{Dialog, Reply};
use super::keys::{Action, Scope};
use crate::error::Result;
use crate::select::tune::{DEFAULT_BUDGET_SECONDS, Standings};
use crate::text::{capitalised, clip, count, counted, pad};
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::write_lines;

const SIZE: Size = Size::new(74, 13);

pub struct Tuning {
    pub standings: Standings,
    pub is_running: bool,
}

impl Dialog for Tuning {
    fn scope(&self) -> Scope {
        Scope::Tuning
    }

    fn title(&self) -> String {
        "Time to a right answer".to_owned()
    }

    fn size(&self) -> Size {
        SIZE
    }

    fn note(&self) -> Option<String> {
        let standings = &self.standings;
        if self.is_running {
            let progress = capitalised(&standings.progress());
            return Some(format!(
                "{progress}. The search takes at most {DEFAULT_BUDGET_SECONDS} s."
            ));
        }
        let mut note = match standings.winner() {
            Some(winner) => format!(
                "The leaders are in the race. The fastest stops at {}.",
                winner.stopping.describe()
            ),
            None => "No method reached a right answer. The Why tab looks for the cause.".to_owned(),
        };
        if !standings.skipped.is_empty() {
            let skipped = counted(standings.skipped.len(), "method");
            note += &format!(" Skipped for lack of time: {skipped}.");
        }
        Some(note)
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let row = |method: &str, [status, iterations, time, memory]: [&str; 4], style: Style| {
            let figures = format!(" {status:<14} {iterations:>6} {time:>8} {memory:>7}");
            let width = usize::from(area.width).saturating_sub(figures.chars().count());
            Line::styled(pad(&clip(method, width), width) + &figures, style)
        };
        let headings = ["status", "iter.", "time", "memory"];
        let mut lines = vec![row("method", headings, palette.faint())];
        for (place, trial) in self.standings.trials.iter().enumerate() {
            let style = if place < self.standings.leaders().len() {
                theme::bold()
            } else if trial.is_right() {
                Style::new()
            } else {
                palette.faint()
            };
            let figures = [
                trial.verdict(),
                count(trial.outcome.iterations),
                trial.time_text(),
                trial.memory_text(),
            ];
            let figures = figures.each_ref().map(String::as_str);
            lines.push(row(&trial.spec.to_string(), figures, style));
        }
        write_lines(lines, area, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        Ok(Some(match action {
            Action::Confirm => Reply::RaceLeaders,
            _ => Reply::Close,
        }))
    }
}
