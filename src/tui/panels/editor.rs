//! A small system's entries, to be nudged, with x and κ beside them.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::{Panel, first_visible, say, split_bottom, write_lines};
use crate::system::System;
use crate::text::{clip, exact, fitted, significant};
use crate::tui::{App, theme};

pub const MAX_UNKNOWNS: usize = 8;

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, n, editor) = (app.display.palette, system.n(), &app.editor);
    if n > MAX_UNKNOWNS {
        return say(
            &format!(
                "The editor takes up to {MAX_UNKNOWNS} unknowns. Press s and type a system, such as [2 1 3; 1 3 4]."
            ),
            palette.faint(),
            area,
            buffer,
        );
    }
    let (table, bottom) = split_bottom(area, 1);
    let has_focus = app.view.focused() == Panel::Editor;
    let width = (usize::from(area.width).saturating_sub(4)
        / (n + 2 + usize::from(editor.before.is_some())))
    .clamp(3, 12);
    let value = |[i, j]: [usize; 2]| {
        if j < n {
            system.a.get(i, j)
        } else {
            system.b[i]
        }
    };
    let solution = app.studies.solution.value.as_ref();
    let row = |texts: Vec<(String, Style)>| {
        let cell = |(at, (text, style)): (usize, (String, Style))| {
            let (rule, text) = (
                if at == n || at == n + 1 { " │" } else { "" },
                clip(&text, width - 1),
            );
            [
                Span::styled(rule, palette.faint()),
                Span::raw(" ".repeat(width - text.chars().count())),
                Span::styled(text, style),
            ]
        };
        texts
            .into_iter()
            .enumerate()
            .flat_map(cell)
            .collect::<Line>()
            .centered()
    };
    let names = (0..n).map(|j| system.unknown(j)).chain(
        ["b", "x"]
            .into_iter()
            .chain(editor.before.iter().map(|_| "x was"))
            .map(str::to_owned),
    );
    let heading = row(names.map(|name| (name, palette.faint())).collect());
    let line = |i: usize| {
        let style = |j: usize| {
            if has_focus && editor.cursor == [i, j] {
                theme::bold().patch(theme::selected())
            } else {
                Style::new()
            }
        };
        let entries = (0..=n).map(|j| (fitted(value([i, j]), width - 1), style(j)));
        let x = solution.map_or("…".to_owned(), |x| {
            x.as_ref()
                .map_or("none".to_owned(), |x| fitted(x[i], width - 1))
        });
        let before = editor
            .before
            .iter()
            .map(|before| (fitted(before.0[i], width - 1), palette.faint()));
        row(entries
            .chain([(x, palette.accent())])
            .chain(before)
            .collect())
    };
    let first = first_visible(
        editor.cursor[0],
        usize::from(table.height).saturating_sub(1),
        n,
    );
    write_lines(
        [heading].into_iter().chain((first..n).map(line)),
        table,
        buffer,
    );
    let known = app
        .studies
        .analysis
        .value
        .as_ref()
        .and_then(|analysis| analysis.conditioning);
    let kappa = known.map_or(String::new(), |known| {
        format!(
            "κ₂ = {}, {}",
            known.kappa_text(1),
            known.verdict().unwrap_or_default()
        )
    });
    let was = editor
        .before
        .as_ref()
        .filter(|before| before.1.is_finite())
        .map_or(String::new(), |before| {
            format!(" (κ₂ was {})", significant(before.1, 6))
        });
    write_lines(
        [Line::raw(format!("{kappa}{was}")).centered()],
        bottom,
        buffer,
    );
    if has_focus {
        format!(
            "+ and − nudge by {}",
            exact(editor.nudge(value(editor.cursor)))
        )
    } else {
        "tab to edit".to_owned()
    }
}
