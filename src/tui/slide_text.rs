//! A slide's text: its place on the screen, and how it is set.

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};
use ratatui::style::{Modifier, Style};
use ratatui::text::Line;
use unicode_width::UnicodeWidthStr;

use super::theme::{self, Palette};
use super::widgets::text::{split_bottom, split_top, write_lines};
use crate::lesson::TextLine;
use crate::text::{counted, wrap};

/// Longer lines of prose are hard to read.
const WIDEST_PROSE: usize = 76;
/// Text no wider than this stands to the left of the panel.
const WIDEST_COLUMN: usize = 36;
const MARGIN: Margin = Margin::new(1, 0);

pub struct Shares {
    pub text: Rect,
    pub panel: Rect,
}

/// Divides `body` between a text and the panel that goes with it.
pub fn share(text: &str, body: Rect) -> Shares {
    let margins = 2 * MARGIN.horizontal;
    let widest = text.lines().map(str::width).max().unwrap_or(0);
    let column_width = widest.min(WIDEST_COLUMN) as u16 + margins;
    let [column, beside] = Layout::horizontal([Length(column_width), Fill(1)]).areas(body);
    let rows_above = set(text, body).len() + 1;
    let most_rows_above = usize::from(body.height / 2);

    let breaks_a_formula = text.lines().any(|line| {
        matches!(TextLine::of(line), TextLine::Formula(_)) && line.width() > WIDEST_COLUMN
    });
    let suits_column = widest <= WIDEST_COLUMN || rows_above > most_rows_above && !breaks_a_formula;
    if suits_column && column.width <= beside.width {
        return Shares {
            text: column,
            panel: beside,
        };
    }
    let (text, panel) = split_top(body, rows_above.min(most_rows_above) as u16);
    Shares { text, panel }
}

/// Returns by how many rows the text can scroll in `area`, which is 0 if it fits.
pub fn most_scroll(text: &str, area: Rect) -> usize {
    let rows = set(text, area).len();
    let height = usize::from(area.height);
    // One row goes to saying that there is more.
    if rows > height { rows + 1 - height } else { 0 }
}

/// Draws the text as one block in the middle of `area`. If it is too long, it starts `scroll` rows down.
pub fn draw(text: &str, scroll: usize, palette: Palette, area: Rect, buffer: &mut Buffer) {
    let rows = set(text, area);
    let most_scroll = most_scroll(text, area);
    let scroll = scroll.min(most_scroll);
    let width = rows.iter().map(|row| row.text.width()).max().unwrap_or(0);
    let height = rows.len().min(area.height.into());
    let mut block = area.centered(Length(width as u16), Length(height as u16));
    // An odd spare row goes below, where it parts the text from a panel.
    block.y = area.y + (area.height - block.height) / 2;
    if most_scroll > 0 {
        let (upper, last_row) = split_bottom(area, 1);
        block.height = upper.height;
        let note = match most_scroll - scroll {
            0 => format!("↑ {}", counted(scroll, "more line")),
            below => format!("↓ {}", counted(below, "more line")),
        };
        let note = Line::styled(note, palette.warning()).centered();
        write_lines([note], last_row, buffer);
    }
    let lines = rows.iter().skip(scroll);
    let lines = lines.map(|row| Line::styled(row.text.as_str(), style(row.source, palette)));
    write_lines(lines, block, buffer);
}

/// A row of the screen, and the line that it is part of.
struct Row<'a> {
    text: String,
    source: TextLine<'a>,
}

/// Breaks the text into rows for `area`. A line that fits keeps its spacing, so that columns stay aligned.
fn set(text: &str, area: Rect) -> Vec<Row<'_>> {
    let room = usize::from(area.inner(MARGIN).width);
    let mut rows = Vec::new();
    for source in text.lines().map(TextLine::of) {
        let (line, width) = match source {
            TextLine::Formula(line) => (line, room),
            TextLine::Heading(line) | TextLine::Prose(line) => (line, room.min(WIDEST_PROSE)),
        };
        let pieces = if line.width() <= width {
            vec![line.to_owned()]
        } else {
            wrap(line, width, usize::MAX)
        };
        rows.extend(pieces.into_iter().map(|text| Row { text, source }));
    }
    rows
}

fn style(line: TextLine, palette: Palette) -> Style {
    match line {
        TextLine::Heading(_) => theme::bold().add_modifier(Modifier::UNDERLINED),
        TextLine::Formula(_) => palette.accent().patch(theme::bold()),
        TextLine::Prose(_) => Style::new(),
    }
}
