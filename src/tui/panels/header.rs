//! The top lines: which system this is, and what it shows.

use ratatui::buffer::Buffer;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use crate::system::System;
use crate::text::{clip, count, printable};
use crate::tui::layout::Areas;
use crate::tui::{App, theme};

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    let palette = app.display.palette;
    let mut line = Line::from(Span::styled(" residuum ", palette.accent()));
    let room = usize::from(areas.header.width);
    if let Some(request) = app.loading.key() {
        line.push_span(Span::styled(
            format!(" loading {}…", clip(&printable(&request.source), room / 2)),
            palette.warning(),
        ));
    } else if let Some(system) = app.system() {
        // Of a long path, the file's own name matters most.
        let name = if system.name.starts_with('[') {
            &system.name
        } else {
            system.name.rsplit('/').next().unwrap_or_default()
        };
        line.push_span(Span::styled(format!(" {}", clip(name, room * 2 / 5)), theme::bold()));
        for fact in facts(system).into_iter().map(|fact| Span::raw(format!("  {fact}"))) {
            if line.width() + fact.width() <= room {
                line.push_span(fact);
            }
        }
    }
    line.render(areas.header, buffer);
    Line::styled(format!(" {}", about(app)), palette.faint()).render(areas.about, buffer);
}

fn facts(system: &System) -> Vec<String> {
    let symmetry = if system.a.structure().symmetric { "symmetric" } else { "nonsymmetric" };
    let mut facts = vec![format!("n {}", count(system.n())), format!("nnz {}", count(system.a.nnz()))];
    facts.extend(system.b_is_assumed.then(|| "b = A·1".to_owned()));
    facts.push(symmetry.to_owned());
    facts.extend(system.any_grid().filter(|grid| grid.axes().count() > 1).map(|grid| format!("grid {grid}")));
    facts
}

/// A line on what the system shows.
pub fn about(app: &App) -> String {
    let Some(loaded) = &app.loaded else { return String::new() };
    match loaded.request.example() {
        Some(example) => format!("{}.", example.entry.about),
        None if loaded.system.b_is_assumed => "No b was given, so b = A·1 and the solution is all ones.".to_owned(),
        None => String::new(),
    }
}
