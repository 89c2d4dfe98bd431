//! A small system's entries, to be nudged, with x and κ beside them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::{Editor, State, augmented_entry};
use crate::lesson::Panel;
use crate::methods::null_space::small::Solutions;
use crate::text::{clip, exact, fitted, significant};
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::list::first_visible;
use crate::tui::widgets::text::{say, split_bottom, write_lines};

pub const MAX_UNKNOWNS: usize = 8;
/// The columns taken by the rules before b and before x.
const RULES_WIDTH: usize = 4;
const NARROWEST_COLUMN: usize = 3;
const WIDEST_COLUMN: usize = 12;

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let editor = &state.editor;
    let faint = context.palette.faint();
    let n = context.system.n();
    if n > MAX_UNKNOWNS {
        let need = format!(
            "The editor takes up to {MAX_UNKNOWNS} unknowns. Press s and type a system, such as [2 1 3; 1 3 4]."
        );
        return say(&need, faint, area, buffer);
    }
    let mut names: Vec<String> = (0..n).map(|j| context.system.column_name(j)).collect();
    names.extend(["b".to_owned(), "x".to_owned()]);
    if editor.before.is_some() {
        names.push("x was".to_owned());
    }
    let room = usize::from(area.width).saturating_sub(RULES_WIDTH);
    let width = (room / names.len()).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);

    let (table, bottom) = split_bottom(area, 1);
    let headings = names
        .into_iter()
        .map(|name| Span::styled(name, faint))
        .collect();
    let mut lines = vec![ruled(context, headings, width)];
    let first = first_visible(editor.row, usize::from(table.height).saturating_sub(1), n);
    for i in first..n {
        lines.push(ruled(context, row(editor, context, i, width - 1), width));
    }
    write_lines(lines, table, buffer);
    write_lines(
        [Line::raw(conditioning(editor, context)).centered()],
        bottom,
        buffer,
    );

    if context.has_focus(Panel::Editor) {
        format!(
            "+ and − nudge by {}",
            exact(editor.nudge(editor.value(context.system)))
        )
    } else {
        "tab to edit".to_owned()
    }
}

/// Returns row `i` of A, b, x and the earlier x, each number in at most `width` columns.
fn row(editor: &Editor, context: &Context, i: usize, width: usize) -> Vec<Span<'static>> {
    let mut cells = Vec::new();
    for j in 0..=context.system.n() {
        let is_cursor = context.has_focus(Panel::Editor) && editor.is_at(i, j);
        let style = if is_cursor {
            theme::bold().patch(theme::selected())
        } else {
            Style::new()
        };
        cells.push(Span::styled(
            fitted(augmented_entry(context.system, i, j), width),
            style,
        ));
    }
    let x = match &context.studies.solution.value {
        None => "…".to_owned(),
        Some(Err(_)) => in_place_of_x(context).to_owned(),
        Some(Ok(x)) => fitted(context.system.substitute(x)[i], width),
    };
    cells.push(Span::styled(x, context.palette.accent()));
    if let Some(before) = &editor.before {
        cells.push(Span::styled(
            fitted(before.x[i], width),
            context.palette.faint(),
        ));
    }
    cells
}

/// Returns "none" or "many" where that is known of a system without a unique solution.
fn in_place_of_x(context: &Context) -> &'static str {
    let analysis = context.studies.analysis.value.as_ref();
    let solutions = analysis.and_then(|analysis| analysis.singularity?.solutions);
    solutions.map_or("?", Solutions::name)
}

/// Right-aligns cells in columns, with a rule on each side of b.
fn ruled(context: &Context, cells: Vec<Span>, width: usize) -> Line<'static> {
    let b_column = context.system.n();
    let mut line = Line::default();
    for (column, cell) in cells.into_iter().enumerate() {
        if column == b_column || column == b_column + 1 {
            line.push_span(Span::styled(" │", context.palette.faint()));
        }
        let text = clip(&cell.content, width - 1);
        line.push_span(" ".repeat(width - text.chars().count()));
        line.push_span(Span::styled(text, cell.style));
    }
    line.centered()
}

fn conditioning(editor: &Editor, context: &Context) -> String {
    let mut text = String::new();
    if let Some(known) = context.studies.conditioning() {
        text += &format!(
            "κ₂ = {}, {}",
            known.format_kappa(known.kappa.two),
            known.verdict().unwrap_or_default()
        );
    }
    if let Some(kappa) = editor.before.as_ref().and_then(|before| before.kappa_2)
        && kappa.is_finite()
    {
        text += &format!(" (κ₂ was {})", significant(kappa, 6));
    }
    text
}
