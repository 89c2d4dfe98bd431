//! The matrix: its numbers where they fit, else its signs, else sign and density as shading.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use super::diagonals;
use super::state::{PictureKey, State};
use crate::lesson::Panel;
use crate::run::WorstRows;
use crate::text::{count, counted, exact, fitted, significant};
use crate::tui::context::Context;
use crate::tui::pattern::{Picture, Window};
use crate::tui::tabs::placement::Placement;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::picture::{self, DENSEST, ROW_MARK};
use crate::tui::widgets::text::split_bottom;

/// The columns that a number may take. With less than the narrowest, only its sign is shown.
const NARROWEST_NUMBER: usize = 4;
const WIDEST_NUMBER: usize = 8;
/// The columns of a sign and the space before it.
const SIGN_WIDTH: usize = 2;
/// The rule between A and b.
const RULE: &str = " │";
const RULE_WIDTH: usize = 2;
/// The most rows that the caption names.
const ROWS_NAMED: usize = 3;

/// Returns the pixels a side that the window must be binned into, or `None` if every entry gets a cell of its own.
pub fn pixels(state: &State, context: &Context, area: Rect) -> Option<usize> {
    let span = state.viewport.window.span;
    let (canvas, _) = split_bottom(area, 1);
    let entries_fit = span <= canvas.height.into() && SIGN_WIDTH * span <= canvas.width.into();
    (!entries_fit).then(|| picture::side(context.display, span, canvas))
}

/// Keeps the picture in step with the window, while the panel is on screen and needs one.
pub fn sync(state: &mut State, context: &Context, placement: &Placement) {
    let side = placement
        .inside(Panel::Sparsity)
        .and_then(|area| pixels(state, context, area));
    let window = state.viewport.window;
    let key = side.map(|side| PictureKey {
        revision: context.revision,
        window,
        side,
    });
    let a = context.system.a.clone();
    state.picture.keep(key, move |cancel, post| {
        if let Some(side) = side
            && let Ok(picture) = Picture::of(&a, window, side, cancel)
        {
            post(picture);
        }
    });
}

/// A pattern that fills the screen, as on a slide, is a picture until someone explores it.
fn shows_cursor(state: &State, context: &Context) -> bool {
    context.has_focus(Panel::Sparsity) && (state.is_exploring || !context.view.zoomed)
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let (canvas, bottom) = split_bottom(area, 1);
    let window = state.viewport.window;
    let cursor = shows_cursor(state, context).then_some(state.viewport.cursor);
    let is_binned = pixels(state, context, area).is_some();
    if !is_binned {
        draw_entries(context, window, cursor, canvas, buffer);
    } else if let Some(picture) = &state.picture.value {
        picture::draw(context.display, picture, cursor, canvas, buffer);
        picture::mark_rows(
            context.display,
            picture,
            &marked_rows(context),
            canvas,
            buffer,
        );
        if picture.window.span == context.system.n() {
            diagonals::draw(context.display, &context.system.a, picture, canvas, buffer);
        }
    }
    let caption = match (cursor, worst_rows(context)) {
        (Some(cursor), _) => entry_caption(context, cursor, area.width.into()),
        (None, Some(worst)) => residual_caption(worst, context.palette, area.width.into()),
        (None, None) => matrix_caption(context, is_binned, area.width.into()),
    };
    caption.centered().render(bottom, buffer);

    let n = context.system.n();
    if window.span < n {
        format!("×{}", significant(n as f64 / window.span as f64, 2))
    } else {
        String::new()
    }
}

fn worst_rows<'a>(context: &Context<'a>) -> Option<&'a WorstRows> {
    context.selected_lane()?.worst_rows.as_ref()
}

/// Returns the rows in which the selected method's residual is stuck. If it is spread out, there are none.
fn marked_rows(context: &Context) -> Vec<usize> {
    match worst_rows(context) {
        Some(worst) if worst.is_concentrated() => worst.rows.iter().map(|row| row.index).collect(),
        _ => Vec::new(),
    }
}

fn residual_caption(worst: &WorstRows, palette: Palette, width: usize) -> Line<'static> {
    if !worst.is_concentrated() {
        return Line::styled("r is spread out", palette.faint());
    }
    let naming = |most: usize| format!("{ROW_MARK} worst r: {}", worst.numbers(most));
    let mut captions = (1..=ROWS_NAMED).rev().map(naming);
    let caption = captions.find(|caption| caption.chars().count() <= width);
    Line::styled(
        caption.unwrap_or(format!("{ROW_MARK} worst r")),
        palette.bad(),
    )
}

fn entry_caption(context: &Context, [i, j]: [usize; 2], width: usize) -> Line<'static> {
    let place = format!("a({},{})=", i + 1, j + 1);
    let room = width.saturating_sub(place.len()).max(NARROWEST_NUMBER + 1);
    let value = fitted(context.system.a.get(i, j), room);
    Line::styled(format!("{place}{value}"), theme::bold())
}

/// Returns the key to the colours if any are used, and the bandwidth if there is room.
fn matrix_caption(context: &Context, is_binned: bool, width: usize) -> Line<'static> {
    let palette = context.palette;
    let bandwidth = context
        .system
        .a
        .basics()
        .bandwidth
        .into_iter()
        .max()
        .unwrap_or(0);
    let bandwidth = Span::styled(format!("bandwidth {}", count(bandwidth)), palette.faint());
    if !is_binned || context.display.is_colourless() {
        return Line::from(bandwidth);
    }
    let swatch = |sign: i8, text: &'static str| {
        Span::styled(text, Style::new().fg(palette.entries(sign, DENSEST)))
    };
    let mut line = Line::from(vec![swatch(1, "■+ "), swatch(-1, "■− "), swatch(0, "■± ")]);
    if line.width() + bandwidth.width() <= width {
        line.push_span(bandwidth);
    }
    line
}

/// Returns sentences on the cursor's entry in full, and on where the window is.
pub fn describe(state: &State, context: &Context) -> String {
    if !shows_cursor(state, context) {
        return worst_rows(context)
            .map(|worst| worst.sentence())
            .unwrap_or_default();
    }
    let [i, j] = state.viewport.cursor;
    let window = state.viewport.window;
    let mut text = format!(
        "a({}, {}) = {}.",
        i + 1,
        j + 1,
        exact(context.system.a.get(i, j))
    );
    if let Some(picture) = &state.picture.value
        && picture.window == window
        && picture.side < window.span
        && let Some([y, x]) = picture.pixel([i, j])
    {
        let entries = picture.bins[y * picture.side + x].entries;
        text += &format!(" Its pixel holds {}.", counted(entries, "nonzero"));
    }
    let [rows, columns] = window
        .corner
        .map(|first| format!("{}–{}", count(first + 1), count(first + window.span)));
    if let Some(worst) = worst_rows(context) {
        text += &format!(" {}", worst.sentence());
    }
    format!("{text} Showing rows {rows} and columns {columns}.")
}

/// Returns the width of a column that holds these numbers, with a space before each.
fn column_width(values: &[f64]) -> usize {
    let widths = values
        .iter()
        .map(|&value| fitted(value, WIDEST_NUMBER).len() + 1);
    widths.max().unwrap_or(SIGN_WIDTH)
}

/// Gives each entry of the window a cell, and shows b too if the whole system fits.
fn draw_entries(
    context: &Context,
    window: Window,
    cursor: Option<[usize; 2]>,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (system, palette) = (context.system, context.palette);
    let Window {
        corner: [top, left],
        span,
    } = window;
    let mut values = Vec::new();
    for i in top..top + span {
        values.extend((left..left + span).map(|j| system.a.get(i, j)));
    }
    let width = usize::from(area.width);
    let wanted = column_width(&values);
    let b_width = column_width(&system.b[top..top + span]);
    let shows_b = span == system.n() && span * wanted + RULE_WIDTH + b_width <= width;
    let width_for_a = if shows_b {
        width - RULE_WIDTH - b_width
    } else {
        width
    };
    let room = width_for_a / span.max(1);
    // `fitted` writes # for a number that cannot be shortened enough.
    let shows_numbers = room >= wanted.min(NARROWEST_NUMBER + 1)
        && values
            .iter()
            .all(|&value| !fitted(value, room - 1).contains('#'));
    let cell_width = if shows_numbers {
        room.min(wanted + 2)
    } else {
        SIGN_WIDTH
    };
    let row_pitch = if shows_numbers && usize::from(area.height) >= 2 * span {
        2
    } else {
        1
    };
    let height = (span - 1) * row_pitch + 1;

    let marked = marked_rows(context);
    let mut y = area.y + (area.height - height as u16) / 2;
    for i in top..top + span {
        let mut line = Line::default();
        for j in left..left + span {
            let mut entry = entry_span(
                system.a.get(i, j),
                shows_numbers.then_some(cell_width - 1),
                palette,
            );
            if marked.contains(&i) {
                entry = entry.patch_style(palette.bad().add_modifier(Modifier::UNDERLINED));
            }
            if cursor == Some([i, j]) {
                entry = entry.patch_style(theme::selected());
            }
            line.push_span(" ".repeat(cell_width.saturating_sub(entry.width())));
            line.push_span(entry);
        }
        if shows_b {
            line.push_span(Span::styled(RULE, palette.faint()));
            line.push_span(format!("{:>b_width$}", fitted(system.b[i], WIDEST_NUMBER)));
        }
        line.centered().render(
            Rect {
                y,
                height: 1,
                ..area
            },
            buffer,
        );
        y += row_pitch as u16;
    }
}

/// Returns an entry as a number of at most `width` columns, or as a sign if there is no width for numbers.
fn entry_span(value: f64, width: Option<usize>, palette: Palette) -> Span<'static> {
    if value == 0.0 {
        return Span::styled("·", palette.faint());
    }
    let text = match width {
        Some(width) => fitted(value, width),
        None if value > 0.0 => "+".to_owned(),
        None => "−".to_owned(),
    };
    Span::styled(
        text,
        theme::bold().fg(palette.entries(value.signum() as i8, DENSEST)),
    )
}
