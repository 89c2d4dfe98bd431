//! One step of a method, worked out as on a blackboard.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use super::state::{State, WalkKey};
use crate::analysis::walk::{Cell, Mark, Obstacle, Walk};
use crate::lesson::Tab;
use crate::text::{clip, counted, fitted, wrap};
use crate::tui::context::Context;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::list::{first_visible, more_mark};
use crate::tui::widgets::text::{say, split_bottom, split_top, working, write_lines};
use crate::tui::wording::wording;

/// Room for the row's number and its marker.
const MARGIN: usize = 5;
const RULE: &str = "│ ";
const RULE_WIDTH: usize = 2;
const NARROWEST_COLUMN: usize = 3;
const WIDEST_COLUMN: usize = 13;
/// The sentence under the table gets a quarter of the height, within these limits.
const FEWEST_SENTENCE_ROWS: u16 = 3;
const MOST_SENTENCE_ROWS: u16 = 5;
const WIDEST_SENTENCE: usize = 100;

/// Works out the selected method's steps, while the tab is open.
pub fn sync(state: &mut State, context: &Context) {
    let spec = context.selected_spec().clone();
    let style = context.view.walk;
    let lane = context.selected_lane().filter(|lane| lane.spec == spec);
    let omega = lane.and_then(|lane| lane.relaxation());
    let key = (context.view.tab == Tab::Steps).then(|| WalkKey {
        revision: context.revision,
        spec: spec.clone(),
        omega,
        style,
    });
    let system = context.system.clone();
    state.walk.keep(key, move |_, post| {
        post(Walk::work_out(&system, &spec, omega, style).map_err(explain))
    });
}

fn explain(obstacle: Obstacle) -> String {
    if let Obstacle::Refused(halt) = &obstacle {
        return halt.worded(wording);
    }
    match obstacle.examples_to_try() {
        Some(examples) => format!("{obstacle} Press s and try {examples}."),
        None => obstacle.to_string(),
    }
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let walk = match &state.walk.value {
        None => return working(palette, area, buffer),
        Some(Err(need)) => return say(need, palette.warning(), area, buffer),
        Some(Ok(walk)) => walk,
    };
    let last = walk.frames.len() - 1;
    let step = context.view.step.min(last);
    let frame = &walk.frames[step];
    let sentence_rows = (area.height / 4).clamp(FEWEST_SENTENCE_ROWS, MOST_SENTENCE_ROWS);
    let (table, words) = split_bottom(area, sentence_rows);

    let mut lines = table_lines(walk, step, palette, table);
    let rows_above = table.height.saturating_sub(lines.len() as u16) / 2;
    lines.push(Line::default());
    let style = if frame.is_failure {
        palette.bad()
    } else {
        theme::bold()
    };
    let width = usize::from(area.width.saturating_sub(2)).min(WIDEST_SENTENCE);
    for text in wrap(&frame.text, width, words.height.into()) {
        lines.push(Line::styled(text, style).centered());
    }
    let (_, below) = split_top(area, rows_above);
    write_lines(lines, below, buffer);
    format!(
        "{} · step {step} of {last} · {}",
        walk.title,
        counted(frame.operations, "operation")
    )
}

/// Returns the headings and as many rows as fit, around the active one.
fn table_lines(walk: &Walk, step: usize, palette: Palette, area: Rect) -> Vec<Line<'static>> {
    let frame = &walk.frames[step];
    let total = frame.rows.len();
    // The headings take one row, and the gap above the sentence another.
    let visible = usize::from(area.height).saturating_sub(2).max(1);
    let is_double_spaced = 2 * total <= visible;
    let room = usize::from(area.width).saturating_sub(MARGIN + RULE_WIDTH * walk.rules.len());
    let width = (room / walk.headings.len()).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);

    let ruled = |margin: String, cells: Vec<Vec<Span<'static>>>| {
        let mut line = Line::from(Span::styled(format!("{margin:MARGIN$}"), palette.faint()));
        for (column, spans) in cells.into_iter().enumerate() {
            if walk.rules.contains(&column) {
                line.push_span(Span::styled(RULE, palette.faint()));
            }
            line.extend(spans);
        }
        line.centered()
    };
    let heading = |text: &String| {
        vec![Span::styled(
            format!("{:>1$} ", clip(text, width - 1), width - 1),
            palette.faint(),
        )]
    };

    let mut lines = vec![ruled(
        String::new(),
        walk.headings.iter().map(heading).collect(),
    )];
    let first = first_visible(frame.active.unwrap_or(0), visible, total);
    for (i, row) in frame.rows.iter().enumerate().skip(first).take(visible) {
        if is_double_spaced {
            let blank = vec![Span::raw(" ".repeat(width))];
            lines.push(ruled(String::new(), vec![blank; row.len()]));
        }
        let marker = if frame.active == Some(i) {
            "▸"
        } else {
            more_mark(i, first, visible, total)
        };
        let cells = row
            .iter()
            .map(|cell| cell_spans(cell, width, palette))
            .collect();
        lines.push(ruled(format!("{marker}{:>3} ", i + 1), cells));
    }
    lines
}

/// A pivot is in reverse video and a new value is underlined, so that neither rests on colour.
fn cell_spans(cell: &Cell, width: usize, palette: Palette) -> Vec<Span<'static>> {
    let text = cell
        .value
        .map_or(String::new(), |value| fitted(value, width - 2));
    let style = match cell.mark {
        Mark::Pivot => palette.accent().patch(theme::selected()),
        Mark::Changed => palette
            .warning()
            .add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
        Mark::Plain if cell.value == Some(0.0) => palette.faint(),
        Mark::Plain => Style::new(),
    };
    let padding = " ".repeat(width - 1 - text.len());
    vec![
        Span::raw(padding),
        Span::styled(text, style),
        Span::raw(" "),
    ]
}
