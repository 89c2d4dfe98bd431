//! The modes panel: the selected method's error, as a bar for each eigenvector.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::Widget;

use crate::analysis::field::Field;
use crate::analysis::modes::{Basis, Modes};
use crate::lesson::Panel;
use crate::methods::MethodSpec;
use crate::run::Problem;
use crate::text::count;
use crate::tui::context::Context;
use crate::tui::job::Job;
use crate::tui::studies::{Answer, Revision};
use crate::tui::theme;
use crate::tui::trace;
use crate::tui::widgets::text::{refuse, split_bottom, split_top, working, write_lines};

pub type ModesJob = Job<(Revision, MethodSpec), Answer<Modes>>;

/// A cell filled from below by one to eight eighths.
const EIGHTHS: [&str; 8] = ["▁", "▂", "▃", "▄", "▅", "▆", "▇", "█"];
/// Marks what a bar has lost since the start.
const GONE: &str = "░";
/// The columns that a factor such as `-.38` takes, with a gap.
const FACTOR_WIDTH: u16 = 5;
const WIDEST_SLOT: u16 = 12;
/// One row for the factors, one for the ends' names and one for the explanation.
const FOOT_ROWS: u16 = 3;

/// Finds the modes while their panel has the focus.
pub fn sync(job: &mut ModesJob, context: &Context) {
    let system = context.system.clone();
    let spec = context.selected_spec().clone();
    let key = (context.has_focus(Panel::Modes)).then(|| (context.revision, spec.clone()));
    let has_started = job.keep(key, move |cancel, post| {
        post(Modes::of(&Problem::new(&system), &spec, cancel).map_err(|error| error.to_string()));
    });
    if has_started {
        job.value = None;
    }
}

pub fn draw(job: &ModesJob, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let modes = match &job.value {
        Some(Ok(modes)) => modes,
        Some(Err(reason)) => return refuse(reason, palette.warning(), area, buffer),
        None => return working(palette, area, buffer),
    };
    let Some(lane) = context.selected_lane() else {
        return working(palette, area, buffer);
    };
    if let Some(obstacle) = obstacle(context, modes, area) {
        return refuse(&obstacle, palette.warning(), area, buffer);
    }
    let sizes = |field: Option<&Field>| {
        let whole = field.filter(|field| field.values.len() == modes.modes.len())?;
        Some(modes.sizes(&context.system.substitute(&whole.values)))
    };
    let (Some(now), Some(start)) = (
        sizes(lane.field.as_deref()),
        sizes(lane.backdrop.as_deref()),
    ) else {
        return working(palette, area, buffer);
    };

    let style = context.series()[context.selected].style;
    let (head, rest) = split_top(area, 1);
    let iteration = count(lane.history.last().map_or(0, |last| last.iteration));
    let heading = format!(
        "{}, step {iteration}    █ now  {GONE} at the start",
        lane.label()
    );
    Line::styled(heading, style.patch(theme::bold()))
        .centered()
        .render(head, buffer);

    let (bars, foot) = split_bottom(rest, FOOT_ROWS);
    let slot = (area.width / now.len() as u16).min(WIDEST_SLOT);
    let width = slot * now.len() as u16;
    let left = area.x + (area.width - width) / 2;
    let all_sizes = now.iter().chain(&start);
    let tallest = all_sizes.fold(f64::MIN_POSITIVE, |most, &size| most.max(size));
    for (index, (now, start)) in now.iter().zip(&start).enumerate() {
        let x = left + index as u16 * slot;
        let bar = Rect::new(x, bars.y, (slot - 1).max(1), bars.height);
        draw_ghost(start / tallest, palette.faint(), bar, buffer);
        draw_bar(now / tallest, style, bar, buffer);
    }
    let (factors, foot) = split_top(foot, 1);
    let (ends, note) = split_top(foot, 1);
    let under_bars = |row: Rect| Rect {
        x: left,
        width,
        ..row
    };
    write_factors(modes, slot, under_bars(factors), buffer);
    Line::raw("← smooth").render(under_bars(ends), buffer);
    (Line::raw("rough →").right_aligned()).render(under_bars(ends), buffer);
    write_lines(
        [Line::raw(explanation(modes.basis)).centered()],
        note,
        buffer,
    );
    let matrix = if modes.basis == Basis::IterationMatrix {
        "G"
    } else {
        "A"
    };
    format!("the error in each eigenvector of {matrix}")
}

/// Returns why there will be no bars, if there is a reason.
fn obstacle(context: &Context, modes: &Modes, area: Rect) -> Option<String> {
    let lane = context.selected_lane()?;
    if let Some(Err(reason)) = &context.studies.solution.value {
        Some(format!("The error is unknown: {reason}."))
    } else if super::panel::planes(context.system) > 1 {
        Some("Modes are drawn for lines and planes, not for 3D grids.".to_owned())
    } else if usize::from(area.width) < modes.modes.len() || area.height <= FOOT_ROWS + 1 {
        Some("There is no room for the bars.".to_owned())
    } else if lane.end.is_some() && lane.history.last().is_none() {
        Some(lane.story(&context.stopping))
    } else {
        None
    }
}

fn explanation(basis: Basis) -> &'static str {
    match basis {
        Basis::IterationMatrix => {
            "Each step multiplies a mode by its eigenvalue, written below it."
        }
        Basis::MatrixForWantOfG => "This method has no fixed factor for each mode.",
        Basis::MatrixForSkewG => {
            "G's own modes are not orthogonal. These are A's, and a step may mix them."
        }
    }
}

/// Returns a share of an area's height, to the nearest eighth of a row.
fn eighths_of(share: f64, area: Rect) -> usize {
    (share * f64::from(area.height) * EIGHTHS.len() as f64).round() as usize
}

/// Fills `share` of an area from below.
fn draw_bar(share: f64, style: Style, area: Rect, buffer: &mut Buffer) {
    let mut eighths = eighths_of(share, area);
    for y in (area.top()..area.bottom()).rev() {
        let here = eighths.min(EIGHTHS.len());
        if here > 0 {
            buffer.set_string(
                area.x,
                y,
                EIGHTHS[here - 1].repeat(area.width.into()),
                style,
            );
        }
        eighths -= here;
    }
}

/// Rounds down, so that nothing shows above a bar that has not shrunk.
fn draw_ghost(share: f64, style: Style, area: Rect, buffer: &mut Buffer) {
    let rows = eighths_of(share, area) / EIGHTHS.len();
    for y in (area.top()..area.bottom()).rev().take(rows) {
        buffer.set_string(area.x, y, GONE.repeat(area.width.into()), style);
        trace::note(|trace| {
            let cells = Rect::new(area.x, y, area.width, 1).positions();
            (trace.shades).extend(cells.map(|cell| (cell, buffer[cell].clone())));
        });
    }
}

/// Writes each factor under its bar, or every few if the bars are narrow.
fn write_factors(modes: &Modes, slot: u16, row: Rect, buffer: &mut Buffer) {
    let every = usize::from(FACTOR_WIDTH.div_ceil(slot));
    for (index, mode) in modes.modes.iter().enumerate().step_by(every) {
        let Some(factor) = mode.factor else { continue };
        let text = factor_text(factor, slot);
        let indent = (slot - 1).saturating_sub(text.len() as u16) / 2;
        let x = row.x + index as u16 * slot + indent;
        if x + text.len() as u16 <= row.right() {
            buffer.set_string(x, row.y, text, theme::bold());
        }
    }
}

fn factor_text(factor: f64, slot: u16) -> String {
    // Adding zero turns a rounded −0 into 0.
    let rounded = (100.0 * factor).round() / 100.0 + 0.0;
    if rounded.abs() == 1.0 && factor.abs() < 1.0 {
        // "1.00" would say that the mode never shrinks.
        return format!("≈{rounded}");
    }
    let text = format!("{rounded:.2}");
    if slot > FACTOR_WIDTH {
        text
    } else if rounded.abs() < 1.0 {
        text.replacen("0.", ".", 1)
    } else {
        format!("{rounded:.1}")
    }
}
