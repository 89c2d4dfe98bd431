//! The operations panel: the arithmetic that direct methods count, against n.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::state::State;
use crate::study::operations::growth;
use crate::study::scale::{Metric, Series};
use crate::text::count;
use crate::tui::context::Context;
use crate::tui::job::AnyJob;
use crate::tui::plot::{Axis, Plot};
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::{refuse, split_bottom, working, working_suffix, write_lines};

/// The top of the chart is this many times the largest count, which leaves room for the names.
const HEADROOM: f64 = 4.0;

pub fn job(state: &State, is_full: bool) -> &dyn AnyJob {
    if is_full {
        &state.counting
    } else {
        &state.scaling
    }
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let is_full = context.view.full;
    let is_running = job(state, is_full).is_running();
    let (answer, subject) = if is_full {
        (
            &state.counting.value,
            "each method on the fullest matrix that it takes",
        )
    } else {
        (
            &state.scaling.value,
            "counted on this example; f for full matrices",
        )
    };
    match answer {
        Some(Err(need)) => refuse(need, palette.warning(), area, buffer),
        Some(Ok(methods)) if methods.iter().any(has_counts) => {
            draw_chart(methods, palette, area, buffer);
            String::new()
        }
        Some(Ok(_)) if !is_running => {
            let text = "Only a direct method that succeeds has a count. Press m to add one, such as gauss.";
            refuse(text, palette.warning(), area, buffer)
        }
        _ => working(palette, area, buffer),
    };
    format!("{subject}{}", working_suffix(is_running))
}

fn has_counts(method: &Series) -> bool {
    !method.against_n(Metric::Operations).is_empty()
}

fn draw_chart(methods: &[Series], palette: Palette, area: Rect, buffer: &mut Buffer) {
    let looks = palette.line_up(methods.iter().map(|method| &method.spec));
    let (chart, bottom) = split_bottom(area, (methods.len() as u16).min(area.height / 3));
    let legend = methods.iter().zip(&looks).map(|(method, look)| {
        let style = if has_counts(method) {
            look.style
        } else {
            palette.faint()
        };
        Line::styled(
            format!(" {} {}: {}", look.mark, method.spec, last_count(method)),
            style,
        )
    });
    write_lines(legend, bottom, buffer);

    let curves: Vec<_> = methods
        .iter()
        .map(|method| method.against_n(Metric::Operations))
        .collect();
    let points = curves.iter().flatten();
    let x = Axis::snug_log(points.clone().map(|&(n, _)| n)).counting();
    let y = Axis::snug_log(points.flat_map(|&(_, count)| [count, HEADROOM * count])).counting();
    let Some(mut plot) = Plot::new(chart, x, y, "n", palette.faint(), buffer) else {
        return;
    };
    for (curve, look) in curves.iter().zip(&looks) {
        plot.line(curve.iter().copied(), look.style);
    }
    for ((method, curve), look) in methods.iter().zip(&curves).zip(&looks) {
        if let (Some(&end), Some(law)) = (curve.last(), growth(method)) {
            let style = Style::reset().patch(look.style).patch(theme::bold());
            plot.mark(end, look.mark, look.style);
            plot.label(end, &format!("{} ~ {law}", method.spec), style);
        }
    }
}

fn last_count(method: &Series) -> String {
    let Some(&(n, operations)) = method.against_n(Metric::Operations).last() else {
        return "no count".to_owned();
    };
    let bound = if method.counts_are_bounds() {
        "at most "
    } else {
        ""
    };
    format!(
        "{bound}{} operations at n = {}",
        count(operations as u64),
        count(n as u64)
    )
}
