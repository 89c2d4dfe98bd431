//! What the analysis has found, in sentences, each with its remedy.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::state::State;
use crate::analysis::diagnosis::Diagnosis;
use crate::text::wrap;
use crate::tui::context::Context;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::{working, working_suffix, write_lines};

/// The columns taken by the bullet and the right margin.
const MARGINS: usize = 3;

/// Returns the findings of the analysis as far as it has got.
pub fn so_far(context: &Context) -> Vec<Diagnosis> {
    let forecasts = context.studies.forecasts.value.as_deref();
    match &context.studies.analysis.value {
        Some(analysis) => analysis.diagnoses(forecasts.unwrap_or_default()),
        None => Vec::new(),
    }
}

/// Returns the rows that the longest finding and its remedy take.
pub fn rows_of_longest(context: &Context, width: u16) -> u16 {
    let rows = |finding: &Diagnosis| paragraph(finding, true, context.palette, width.into()).len();
    let longest = so_far(context).iter().map(rows).max();
    longest.unwrap_or(0).try_into().unwrap_or(u16::MAX)
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let findings = so_far(context);
    if findings.is_empty() {
        return working(context.palette, area, buffer);
    }
    let selected = state.finding.min(findings.len() - 1);
    let mut paragraphs = Vec::new();
    for (index, finding) in findings.iter().enumerate() {
        paragraphs.push(paragraph(
            finding,
            index == selected,
            context.palette,
            area.width.into(),
        ));
    }
    let height = |paragraphs: &[Vec<Line>]| paragraphs.iter().map(Vec::len).sum::<usize>();
    let room = usize::from(area.height);
    let total = height(&paragraphs);
    // The list scrolls just far enough to show the whole of the selected finding.
    let mut first = 0;
    while first < selected && height(&paragraphs[first..=selected]) > room {
        first += 1;
    }
    let gaps = findings.len() - 1;
    let mut lines = Vec::new();
    let is_selected_cut = paragraphs[selected].len() > room;
    for paragraph in paragraphs.into_iter().skip(first) {
        // A finding that does not fit whole waits until the list scrolls to it.
        if !lines.is_empty() && lines.len() + paragraph.len() > room {
            break;
        }
        lines.extend(paragraph);
        if total + gaps <= room {
            lines.push(Line::default());
        }
    }
    write_lines(lines, area, buffer);

    let more = if is_selected_cut && !context.view.zoomed {
        ", zoom for all"
    } else if total > room {
        ", ↑↓ for more"
    } else {
        ""
    };
    let busy = working_suffix(context.studies.analysis.running);
    format!("{} of {}{more}{busy}", selected + 1, findings.len())
}

fn paragraph(
    finding: &Diagnosis,
    is_selected: bool,
    palette: Palette,
    width: usize,
) -> Vec<Line<'static>> {
    let bullet = if is_selected { "▸ " } else { "• " };
    let style = if is_selected {
        theme::bold()
    } else {
        Style::new()
    };
    let mut lines = Vec::new();
    for text in wrap(
        &finding.with_examples(),
        width.saturating_sub(MARGINS),
        usize::MAX,
    ) {
        let indent = if lines.is_empty() { bullet } else { "  " };
        lines.push(Line::from(vec![
            Span::styled(indent, palette.accent()),
            Span::styled(text, style),
        ]));
    }
    if let Some(cure) = &finding.cure {
        let prompt = if is_selected { " (press a)" } else { "" };
        let remedy = format!(
            "→ {}{prompt}; {}",
            cure.remedy.action(),
            cure.evidence.clause()
        );
        for text in wrap(&remedy, width.saturating_sub(MARGINS), usize::MAX) {
            lines.push(Line::styled(format!("  {text}"), palette.accent()));
        }
    }
    lines
}
