//! The mark of an unknown. Old values are hollow and new ones filled, so that they differ without colour too.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use crate::analysis::sweep::{Age, Moment};
use crate::methods::stationary::order::{Group, Reads};
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::standout;

pub const TILE_COLUMNS: u16 = 3;
/// The old and the new mark of each colour of a red-black sweep. Any other sweep has the first.
const MARKS: [[char; 2]; 3] = [['○', '●'], ['□', '■'], ['△', '▲']];
const SOLVING: char = '◆';
// Places among the palette's series.
const BLUE: usize = 0;
const ORANGE: usize = 1;
const RED: usize = 6;

pub struct Tiles<'a> {
    pub moment: &'a Moment<'a>,
    pub palette: Palette,
}

impl Tiles<'_> {
    /// Returns an unknown as it is stored. Where old values are still to be read, a new one stands beside the old.
    pub fn stored(&self, i: usize) -> Span<'static> {
        self.tile(self.moment.age(i), self.colour(i))
    }

    /// Returns the value of an unknown that the present turn reads.
    pub fn read(&self, i: usize) -> Span<'static> {
        self.tile(self.moment.age_read(i), self.colour(i))
    }

    pub fn solving_style(&self) -> Style {
        let hue = match self.moment.pass.colours {
            Some(_) => BLUE,
            None => ORANGE,
        };
        self.palette.series(hue).style.patch(theme::bold())
    }

    fn colour(&self, i: usize) -> Option<usize> {
        Some(self.moment.pass.colours.as_ref()?[i])
    }

    fn tile(&self, age: Age, colour: Option<usize>) -> Span<'static> {
        let [old, new] = MARKS[colour.unwrap_or(0) % MARKS.len()];
        let hue = match colour {
            None if age == Age::New => self.palette.series(BLUE).style,
            None | Some(1) => Style::new(),
            Some(0) => self.palette.series(RED).style,
            Some(further) => self.palette.series(further).style,
        };
        let filled = hue.patch(theme::selected());
        match age {
            // It may be drawn over a filled tile.
            Age::Old => Span::styled(format!(" {old} "), standout().patch(hue)),
            Age::New if self.moment.pass.reads == Reads::Old => {
                Span::styled(format!("{old} {new}"), filled)
            }
            Age::New => Span::styled(format!(" {new} "), filled),
            Age::Solving => Span::styled(
                format!(" {SOLVING} "),
                self.solving_style().patch(theme::selected()),
            ),
        }
    }

    pub fn legend(&self) -> Vec<Line<'static>> {
        let pass = self.moment.pass;
        let new = match pass.reads {
            Reads::Old => " new, beside old",
            Reads::Newest => " new",
        };
        let solving = match pass.group {
            Group::Point => " being computed",
            Group::Line { .. } | Group::Block => " solved together",
        };
        let line = |age: Age, words: &'static str| {
            let mut line = Line::from(self.tile(age, pass.colours.as_ref().map(|_| 0)));
            if pass.colours.is_some() && age != Age::Solving {
                line.push_span(self.tile(age, Some(1)));
            }
            line.push_span(words);
            line
        };
        vec![
            line(Age::Old, " old"),
            line(Age::Solving, solving),
            line(Age::New, new),
        ]
    }
}
