//! A small system's entries, to be nudged, with x and κ beside them.

use std::iter::once;

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Row, Table, Widget};

use super::state::{Editor, State, augmented_entry};
use crate::lesson::Panel;
use crate::structure::null_space::small::Solutions;
use crate::text::{clip, exact, fitted, significant};
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::list::first_visible;
use crate::tui::widgets::text::{refuse, split_bottom, write_lines};
use crate::working::arithmetic::Arithmetic;
use crate::working::number::Number;

pub const MAX_UNKNOWNS: usize = 8;
/// The room taken by the rules before b and before x, and by the marks for hidden columns.
const RULES_WIDTH: usize = 8;
/// Columns are spread to this width where there is room.
const ROOMY_COLUMN: usize = 12;
/// x is rounded to this many characters. The entries of A and b never are.
const WIDEST_X: usize = 11;

/// A heading, and then a cell for each row.
type Column = Vec<Span<'static>>;

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let editor = &state.editor;
    let faint = context.palette.faint();
    let n = context.system.n();
    if n > MAX_UNKNOWNS {
        let need = format!(
            "The editor takes up to {MAX_UNKNOWNS} unknowns. Press s and type a system, such as [2 1 3; 1 3 4]."
        );
        return refuse(&need, faint, area, buffer);
    }
    let (table, bottom) = split_bottom(area, 1);
    draw_table(editor, context, table, buffer);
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

fn draw_table(editor: &Editor, context: &Context, area: Rect, buffer: &mut Buffer) {
    let n = context.system.n();
    let (columns, widths) = columns_that_fit(editor, context, area.width.into());
    let row = |place: usize| {
        let cells = columns.iter().map(|column| column[place].clone());
        Row::new(cells.map(Span::into_right_aligned_line))
    };
    let first = first_visible(editor.row, usize::from(area.height).saturating_sub(1), n);
    let margin = area.width.saturating_sub(widths.iter().sum()) / 2;
    Table::new((first + 1..=n).map(row), widths)
        .header(row(0))
        .column_spacing(0)
        .render(area.inner(Margin::new(margin, 0)), buffer);
}

/// Returns as many columns of [A b] as fit around the cursor, then those of x, and the width of each.
fn columns_that_fit(editor: &Editor, context: &Context, width: usize) -> (Vec<Column>, Vec<u16>) {
    let n = context.system.n();
    let entries: Vec<Column> = (0..=n).map(|j| entry_column(editor, context, j)).collect();
    let solutions = solution_columns(editor, context);
    let room = width.saturating_sub(RULES_WIDTH);
    let roomy = (room / (entries.len() + solutions.len())).min(ROOMY_COLUMN);
    let total = |columns: &[Column], least| -> usize {
        columns
            .iter()
            .map(|column| column_width(column, least))
            .sum()
    };
    let fits = |shown: &[Column], least| total(shown, least) + total(&solutions, least) <= room;
    let least = (0..=roomy)
        .rev()
        .find(|&least| fits(&entries, least))
        .unwrap_or(0);
    let cursor = editor.column.min(n);
    let first = (0..cursor)
        .find(|&j| fits(&entries[j..=cursor], least))
        .unwrap_or(cursor);
    let last = (cursor..=n)
        .rev()
        .find(|&j| fits(&entries[first..=j], least))
        .unwrap_or(cursor);

    let mut columns = Vec::new();
    let mut widths = Vec::new();
    let mut append = |column: &Column, least| {
        columns.push(column.clone());
        widths.push(column_width(column, least) as u16);
    };
    let filled = |mark| vec![Span::styled(mark, context.palette.faint()); n + 1];
    if first > 0 {
        append(&filled("…"), 0);
    }
    for (j, column) in entries.iter().enumerate().take(last + 1).skip(first) {
        if j == n {
            append(&filled("│"), 0);
        }
        append(column, least);
    }
    if last < n {
        append(&filled("…"), 0);
    }
    append(&filled("│"), 0);
    for column in &solutions {
        append(column, least);
    }
    (columns, widths)
}

/// Includes a space before the widest cell.
fn column_width(column: &Column, least: usize) -> usize {
    column
        .iter()
        .map(|cell| cell.width() + 1)
        .fold(least, usize::max)
}

/// Returns column `j` of [A b].
fn entry_column(editor: &Editor, context: &Context, j: usize) -> Column {
    let system = context.system;
    let name = if j < system.n() {
        clip(&system.column_name(j), ROOMY_COLUMN - 1)
    } else {
        "b".to_owned()
    };
    let mut column = vec![Span::styled(name, context.palette.faint())];
    for i in 0..system.n() {
        let is_cursor = context.has_focus(Panel::Editor) && editor.is_at(i, j);
        let style = if is_cursor {
            theme::bold().patch(theme::selected())
        } else {
            Style::new()
        };
        column.push(Span::styled(in_full(augmented_entry(system, i, j)), style));
    }
    column
}

/// Writes every digit, or the fraction that a long decimal stands for.
fn in_full(entry: f64) -> String {
    let decimal = exact(entry);
    if decimal.len() <= ROOMY_COLUMN {
        return decimal;
    }
    let fraction = Number::given(entry, Arithmetic::Exact).to_string();
    if fraction.len() < decimal.len() {
        fraction
    } else {
        decimal
    }
}

/// Returns x, and x as it was before any edits.
fn solution_columns(editor: &Editor, context: &Context) -> Vec<Column> {
    let (n, palette) = (context.system.n(), context.palette);
    let written = |x: &[f64]| x.iter().map(|&value| fitted(value, WIDEST_X)).collect();
    let column = |heading, cells: Vec<String>, style| -> Column {
        let cells = cells.into_iter().map(|cell| Span::styled(cell, style));
        once(Span::styled(heading, palette.faint()))
            .chain(cells)
            .collect()
    };
    let x = match &context.studies.solution.value {
        None => vec!["…".to_owned(); n],
        Some(Err(_)) => vec![in_place_of_x(context).to_owned(); n],
        Some(Ok(x)) => written(&context.system.substitute(x)),
    };
    let mut columns = vec![column("x", x, palette.accent())];
    if let Some(before) = &editor.before {
        columns.push(column("x was", written(&before.x), palette.faint()));
    }
    columns
}

/// Returns "none" or "many" where that is known of a system without a unique solution.
fn in_place_of_x(context: &Context) -> &'static str {
    let analysis = context.studies.analysis.value.as_ref();
    let solutions = analysis.and_then(|analysis| analysis.singularity?.solutions);
    solutions.map_or("?", Solutions::name)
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
