//! The comparison panel: a tiny system in full, and below it each method's x, residual and error.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Flex, Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::figures::{brief, difference, page, page_note, result, verdict};
use crate::linalg::Norm;
use crate::text::{fitted, significant};
use crate::tui::context::Context;
use crate::tui::race::Lane;
use crate::tui::theme;
use crate::tui::widgets::large;
use crate::tui::widgets::text::{refuse, say, split_top, working, write_lines};

const MAX_UNKNOWNS: usize = 6;
/// The columns that one method's three vectors need.
const METHOD_WIDTH: u16 = 36;
const NUMBER_WIDTH: u16 = 12;
/// Digits enough to tell a good x from a poor one, and to give the size of a residual or an error.
const VALUE_DIGITS: usize = 6;
const SIZE_DIGITS: usize = 3;
/// The least room between two large figures, which would otherwise read as one.
const FIGURE_GAP: u16 = 4;
/// The columns of the word `residual` and a gap.
const HEADING_WIDTH: u16 = 10;
/// Large type is sized for this figure where it must match from method to method.
const TYPICAL_SIZE: &str = "1e-16";

/// A vector under its heading.
struct Column {
    heading: &'static str,
    values: Vec<f64>,
    digits: usize,
}

impl Column {
    fn new(heading: &'static str, values: Vec<f64>, digits: usize) -> Self {
        Self {
            heading,
            values,
            digits,
        }
    }

    fn largest(&self) -> String {
        brief(Norm::Inf.of(&self.values))
    }

    fn draw(&self, style: Style, area: Rect, buffer: &mut Buffer) {
        let room = usize::from(area.width.saturating_sub(1));
        let mut lines = vec![Line::raw(self.heading)];
        for &value in &self.values {
            let mut text = significant(value, self.digits);
            if text.len() > room {
                text = fitted(value, room);
            }
            lines.push(Line::styled(text, style.patch(theme::bold())));
        }
        write_lines(lines.into_iter().map(Line::right_aligned), area, buffer);
    }
}

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let n = context.system.n();
    let warning = context.palette.warning();
    if n > MAX_UNKNOWNS {
        let text = format!(
            "Every number is shown, so this takes up to {MAX_UNKNOWNS} unknowns. Press Tab for one figure a method."
        );
        return refuse(&text, warning, area, buffer);
    }
    // The system takes a heading and n rows, and each method two headings and n rows.
    let Some(spare_rows) = area.height.checked_sub(2 * n as u16 + 3) else {
        return say(
            "There is too little room. Press z, or enlarge the window.",
            warning,
            area,
            buffer,
        );
    };
    let places = page(context, (area.width / METHOD_WIDTH).into());
    if places.is_empty() {
        return working(context.palette, area, buffer);
    }
    let known = context.studies.only_solution();
    let solution = known.map(|x| context.system.substitute(x));
    let (top, bottom) = split_top(area, n as u16 + 1 + spare_rows.min(1));
    draw_system(context, solution.as_deref(), top, buffer);
    let blocks = Layout::horizontal(vec![Constraint::Fill(1); places.len()]).split(bottom);
    for (place, &block) in places.clone().zip(blocks.iter()) {
        draw_method(context, place, solution.as_deref(), block, buffer);
    }
    format!(
        "residual b − Ax, error x − true x{}",
        page_note(context, &places)
    )
}

fn draw_system(context: &Context, solution: Option<&[f64]>, area: Rect, buffer: &mut Buffer) {
    let system = context.system;
    let n = system.n();
    let mut columns = Vec::new();
    for j in 0..n {
        let entries = (0..n).map(|i| system.a.get(i, j)).collect();
        columns.push(Column::new("", entries, VALUE_DIGITS));
    }
    columns.push(Column::new("b", system.b.to_vec(), VALUE_DIGITS));
    columns.extend(solution.map(|x| Column::new("true x", x.to_vec(), VALUE_DIGITS)));
    let areas = draw_columns(&columns, Style::new(), area, buffer);
    let matrix = areas[0].union(areas[n - 1]);
    let (heading, entries) = split_top(matrix, 1);
    Line::raw("A").centered().render(heading, buffer);
    for y in (entries.top()..entries.bottom()).take(n) {
        for x in [entries.left(), entries.right()] {
            if x < area.right() {
                buffer.set_string(x, y, "│", Style::new());
            }
        }
    }
}

/// Draws columns side by side in the middle of an area, and returns the area of each.
fn draw_columns(columns: &[Column], style: Style, area: Rect, buffer: &mut Buffer) -> Vec<Rect> {
    let width = NUMBER_WIDTH.min(area.width / columns.len() as u16);
    let areas = Layout::horizontal(vec![Constraint::Length(width); columns.len()])
        .flex(Flex::Center)
        .split(area);
    for (column, &area) in columns.iter().zip(areas.iter()) {
        let width = area.width.saturating_sub(1);
        column.draw(style, Rect { width, ..area }, buffer);
    }
    areas.to_vec()
}

fn heading(context: &Context, lane: &Lane, style: Style) -> Line<'static> {
    let style = style.patch(theme::bold());
    if result(lane).is_some_and(|last| last.iteration == 0) {
        return Line::styled("the starting guess", style);
    }
    let verdict = verdict(context, lane);
    Line::from(vec![
        Span::styled(format!("{}: ", lane.label()), style),
        Span::styled(verdict.to_string(), verdict.style),
    ])
}

fn draw_method(
    context: &Context,
    place: usize,
    solution: Option<&[f64]>,
    area: Rect,
    buffer: &mut Buffer,
) {
    let system = context.system;
    let lane = &context.lanes[place];
    let style = context.series()[place].style;
    let (top, rest) = split_top(area, 1);
    heading(context, lane, style).centered().render(top, buffer);
    let Some(last) = result(lane) else {
        say(&lane.story(&context.stopping), Style::new(), rest, buffer);
        return;
    };
    let x = system.substitute(&last.x[..system.n()]);
    let residual = difference(&system.b, &system.a.times(&x));
    let error = solution.map(|solution| difference(&x, solution));
    let mut columns = vec![
        Column::new("x", x, VALUE_DIGITS),
        Column::new("residual", residual, SIZE_DIGITS),
    ];
    columns.extend(error.map(|error| Column::new("error", error, SIZE_DIGITS)));
    let (table, below) = split_top(rest, system.n() as u16 + 1);
    draw_columns(&columns, style, table, buffer);

    // One method sets its residual against its error. Several are set against each other.
    if context.lanes.len() == 1 {
        let sizes: Vec<String> = columns[1..].iter().map(Column::largest).collect();
        let areas = Layout::horizontal(vec![Constraint::Fill(1); sizes.len()])
            .spacing(FIGURE_GAP)
            .horizontal_margin(1)
            .split(below);
        let longest = sizes.iter().max_by_key(|size| large::width(size, 1));
        let model = longest.map_or(TYPICAL_SIZE, String::as_str);
        for (column, &area) in columns[1..].iter().zip(areas.iter()) {
            draw_largest(column, model, style, area, buffer);
        }
    } else if let Some(column) = columns.last() {
        draw_largest(column, TYPICAL_SIZE, style, below, buffer);
    }
}

/// Writes the largest entry of a column in type as large as suits `model`, so that neighbours match.
/// Its heading goes above it, or to its left if that leaves room for larger type.
fn draw_largest(column: &Column, model: &str, style: Style, area: Rect, buffer: &mut Buffer) {
    if area.height < 2 {
        return;
    }
    let magnification_in = |area: Rect| large::magnification([model], area);
    let (_, under_heading) = split_top(area, 1);
    let (_, under_gap) = split_top(under_heading, 1);
    let [_, beside] =
        Layout::horizontal([Constraint::Length(HEADING_WIDTH), Constraint::Fill(1)]).areas(area);
    let heading = Line::raw(format!("largest {}", column.heading)).centered();
    let number = if magnification_in(under_gap) >= magnification_in(beside).max(1) {
        heading.render(under_heading, buffer);
        under_gap
    } else if magnification_in(beside) >= magnification_in(under_heading).max(1) {
        let width = large::width(model, magnification_in(beside));
        let keeps_gap = magnification_in(Rect {
            height: beside.height - 1,
            ..beside
        }) == magnification_in(beside);
        let [left, number] = Layout::horizontal([HEADING_WIDTH, width].map(Constraint::Length))
            .flex(Flex::Center)
            .areas(if keeps_gap { under_heading } else { area });
        let (_, middle) = split_top(left, (left.height - 1) / 2);
        write_lines(["largest", column.heading].map(Line::raw), middle, buffer);
        number
    } else {
        heading.render(area, buffer);
        under_heading
    };
    large::write(
        &column.largest(),
        magnification_in(number),
        style,
        number,
        buffer,
    );
}
