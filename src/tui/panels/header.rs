//! The top lines: which system this is, and what it shows.

use ratatui::buffer::Buffer;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;

use ratatui::layout::Margin;

use super::write_text;
use crate::analysis::conditioning::Definiteness;
use crate::system::System;
use crate::text::{capitalised, clip, count, printable};
use crate::tui::layout::Areas;
use crate::tui::tabs::Tab;
use crate::tui::{App, theme};

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    let palette = app.display.palette;
    let mut line = Line::from(Span::styled(" residuum ", palette.accent()));
    let tabs = tabs(app);
    let room = usize::from(areas.header.width).saturating_sub(tabs.width() + 1);
    tabs.right_aligned().render(areas.header, buffer);
    if let Some(request) = app.loading.key() {
        line.push_span(Span::styled(
            format!(
                " loading {}…",
                clip(&printable(&request.source), room.saturating_sub(20))
            ),
            palette.warning(),
        ));
    } else if let Some(system) = app.system() {
        // Of a long path, the file's own name matters most.
        let name = if system.name.starts_with('[') {
            &system.name
        } else {
            system.name.rsplit('/').next().unwrap_or_default()
        };
        line.push_span(Span::styled(
            format!(" {}", clip(name, room.saturating_sub(12).min(room * 3 / 5))),
            theme::bold(),
        ));
        for fact in facts(app, system)
            .into_iter()
            .map(|fact| Span::raw(format!("  {fact}")))
        {
            if line.width() + fact.width() <= room {
                line.push_span(fact);
            }
        }
    }
    line.render(areas.header, buffer);
    let band = areas.about.inner(Margin::new(1, 0));
    match caption(app) {
        Some(caption) => write_text(&caption, theme::bold(), band, buffer),
        None => write_text(&about(app), palette.faint(), band, buffer),
    }
}

/// On a narrow screen only the open tab is spelled out.
fn tabs(app: &App) -> Line<'static> {
    let tab = |(tab, number): (Tab, usize)| match (tab == app.view.tab, capitalised(tab.name())) {
        (true, name) => Span::styled(
            format!(" {number} {name} "),
            app.display.palette.accent().patch(theme::selected()),
        ),
        (false, name) if app.size.width >= 100 => Span::raw(format!(" {number} {name} ")),
        (false, _) => Span::raw(format!(" {number} ")),
    };
    Tab::ALL.into_iter().zip(1..).map(tab).collect()
}

/// The slide's number and caption, during a lesson.
pub fn caption(app: &App) -> Option<String> {
    app.lesson.as_ref().map(|(lesson, at)| {
        format!(
            "{}/{}  {}",
            at + 1,
            lesson.slides.len(),
            lesson.slides[*at].caption
        )
    })
}

fn facts(app: &App, system: &System) -> Vec<String> {
    let known = app
        .studies
        .analysis
        .value
        .as_ref()
        .and_then(|analysis| analysis.conditioning);
    let symmetry = match known.map(|known| (known.singular, known.definiteness)) {
        Some((Some(true), _)) => "singular",
        Some((_, Some(Definiteness::Positive))) => "SPD",
        _ if system.a.structure().symmetric => "symmetric",
        _ => "nonsymmetric",
    };
    let mut facts = vec![
        format!("n {}", count(system.n())),
        format!("nnz {}", count(system.a.nnz())),
    ];
    facts.extend(system.b_is_assumed.then(|| "b = A·1".to_owned()));
    facts.push(symmetry.to_owned());
    let finite = known.filter(|known| known.kappa[1].is_finite());
    facts.extend(finite.map(|known| format!("κ₂ {} {}", known.certainty.sign(), known.headline())));
    facts.extend(
        system
            .any_grid()
            .filter(|grid| grid.axes().count() > 1)
            .map(|grid| format!("grid {grid}")),
    );
    facts
}

/// A line on what the system shows.
pub fn about(app: &App) -> String {
    let Some(loaded) = &app.loaded else {
        return String::new();
    };
    match loaded
        .request
        .example()
        .filter(|_| loaded.request.transforms.is_empty())
    {
        Some(example) => format!("{}.", example.entry.about),
        None if loaded.system.b_is_assumed => {
            "No b was given, so b = A·1 and the solution is all ones.".to_owned()
        }
        None => String::new(),
    }
}
