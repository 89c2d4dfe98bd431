//! The progress and the ranking of a search for the fastest method.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{self, Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Row, Table, Widget};

use super::dialog::{Dialog, Reply};
use super::keys::{Action, Scope};
use crate::error::Result;
use crate::select::tune::{DEFAULT_BUDGET_SECONDS, Standings};
use crate::text::{capitalised, clip, count, counted};
use crate::tui::theme::{self, Palette};

const SIZE: Size = Size::new(74, 13);
/// The widths of the method, its status, iterations, time and memory.
const WIDTHS: [Constraint; 5] = [Fill(1), Length(14), Length(7), Length(8), Length(7)];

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
        let [method_column, ..] = Layout::horizontal(WIDTHS).spacing(1).areas::<5>(area);
        let row = |method: &str, status: String, figures: [String; 3]| {
            let words = [clip(method, method_column.width.into()), status].map(Line::from);
            let figures = figures.map(|figure| Line::from(figure).right_aligned());
            Row::new(words.into_iter().chain(figures))
        };
        let mut rows = Vec::new();
        for (place, trial) in self.standings.trials.iter().enumerate() {
            let style = if place < self.standings.leaders().len() {
                theme::bold()
            } else if trial.is_right() {
                Style::new()
            } else {
                palette.faint()
            };
            let figures = [
                count(trial.outcome.iterations),
                trial.time_text(),
                trial.memory_text(),
            ];
            rows.push(row(&trial.spec.to_string(), trial.verdict(), figures).style(style));
        }
        let headings = ["iter.", "time", "memory"].map(str::to_owned);
        Table::new(rows, WIDTHS)
            .header(row("method", "status".to_owned(), headings).style(palette.faint()))
            .render(area, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        Ok(Some(match action {
            Action::Confirm => Reply::RaceLeaders,
            _ => Reply::Close,
        }))
    }
}
