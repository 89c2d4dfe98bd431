//! The top lines: which system this is, and what it shows.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use unicode_width::UnicodeWidthStr;

use super::app::App;
use super::layout::Areas;
use super::playback::CHANGED;
use super::session::Session;
use super::theme;
use super::widgets::text::write_text;
use crate::analysis::properties::{Conditioning, Definiteness};
use crate::lesson::Tab;
use crate::load::names_example;
use crate::system::{Stored, Subject, System};
use crate::text::{capitalised, clip, count, printable};

/// On a narrower screen only the open tab is spelled out.
const WIDTH_FOR_TAB_NAMES: u16 = 100;

pub fn draw(app: &App, areas: &Areas, buffer: &mut Buffer) {
    let session = &app.session;
    let palette = session.display.palette;
    // A slide as written needs only the names of its lesson and its system.
    let lesson = app.lesson.as_ref().filter(|_| !app.has_left_slide());
    let tabs = if lesson.is_none() {
        tab_bar(session, areas.header.width)
    } else {
        Line::default()
    };
    let room = usize::from(areas.header.width).saturating_sub(tabs.width() + 1);
    tabs.right_aligned().render(areas.header, buffer);

    let mut line = Line::from(Span::styled(" residuum ", palette.accent()));
    if let Some(lesson) = lesson {
        let title = clip(lesson.title(), room.saturating_sub(line.width() + 1));
        line.push_span(Span::styled(format!(" {title}"), theme::bold()));
        if let Some(race) = session
            .race_context()
            .filter(|race| *race.request == lesson.slide().request)
        {
            let name = short_name(
                race.subject.name(),
                room.saturating_sub(line.width() + 2).min(room / 2),
            );
            line.push_span(Span::styled(format!("  {name}"), palette.faint()));
        }
    } else if let Some(request) = session.loading.key() {
        let spare = room.saturating_sub(line.width() + " loading …".chars().count());
        let source = clip(&printable(&request.source), spare);
        line.push_span(Span::styled(
            format!(" loading {source}…"),
            palette.warning(),
        ));
    } else if let Some(race) = session.race_context() {
        // The name leaves two fifths of the room to the facts.
        let spare = room.saturating_sub(line.width() + 2).min(room * 3 / 5);
        let name = short_name(race.subject.name(), spare);
        line.push_span(Span::styled(format!(" {name}"), theme::bold()));
        let facts = match race.subject {
            Subject::Loaded(system) => facts(system, race.studies.conditioning()),
            Subject::Stored(stored) => stored_facts(stored),
        };
        for fact in facts {
            let fact = Span::raw(format!("  {fact}"));
            if line.width() + fact.width() <= room {
                line.push_span(fact);
            }
        }
    }
    line.render(areas.header, buffer);

    let band = areas.about.inner(Margin::new(1, 0));
    match app.caption() {
        Some(caption) => {
            write_text(&caption, theme::bold(), band, buffer);
            // Only the slide's number comes before the mark, so bytes are columns.
            if app.has_left_slide()
                && let Some(column) = caption.find(CHANGED)
            {
                let mark = Rect::new(band.x + column as u16, band.y, CHANGED.len() as u16, 1);
                buffer.set_style(mark, palette.warning().patch(theme::selected()));
            }
        }
        None => write_text(&about(session), palette.faint(), band, buffer),
    }
}

/// Fits a name into `width`. A path loses its folders, an example its parameters, and a typed matrix is shown whole or not at all.
fn short_name(name: &str, width: usize) -> String {
    let short = if let Some((example, _)) = name.split_once(':').filter(|_| names_example(name)) {
        if name.width() <= width { name } else { example }
    } else if !name.starts_with('[') {
        name.rsplit('/').next().unwrap_or(name)
    } else if name.width() <= width {
        name
    } else {
        "typed matrix"
    };
    clip(short, width)
}

fn tab_bar(session: &Session, width: u16) -> Line<'static> {
    let mut bar = Line::default();
    for (number, tab) in (1..).zip(Tab::ALL) {
        let title = format!(" {number} {} ", capitalised(tab.name()));
        bar.push_span(if tab == session.view.tab {
            Span::styled(
                title,
                session.display.palette.accent().patch(theme::selected()),
            )
        } else if width >= WIDTH_FOR_TAB_NAMES {
            Span::raw(title)
        } else {
            Span::raw(format!(" {number} "))
        });
    }
    bar
}

/// Returns short facts about the system, the most important first.
fn facts(system: &System, conditioning: Option<Conditioning>) -> Vec<String> {
    let mut facts = vec![
        format!("n {}", count(system.n())),
        format!("nnz {}", count(system.a.nnz())),
    ];
    if system.is_complex() {
        facts.insert(0, "real form".to_owned());
    }
    if system.b_is_assumed {
        facts.push("b = A·1".to_owned());
    }
    let kind = match conditioning {
        Some(known) if known.singular == Some(true) => "singular",
        Some(known) if known.definiteness == Some(Definiteness::Positive) => "SPD",
        _ if system.a.basics().symmetric => "symmetric",
        _ => "nonsymmetric",
    };
    facts.push(kind.to_owned());
    if let Some(known) = conditioning
        && known.kappa.two.is_finite()
    {
        facts.push(format!(
            "κ₂ {} {}",
            known.certainty.sign(),
            known.headline()
        ));
    }
    if let Some(grid) = system.any_grid()
        && grid.axes().count() > 1
    {
        facts.push(format!("grid {grid}"));
    }
    facts
}

fn stored_facts(stored: &Stored) -> Vec<String> {
    let mut facts = vec![
        format!("n {}", count(stored.n)),
        format!("nnz {}", count(stored.nnz)),
    ];
    if !stored.has_rhs {
        facts.push("b = A·1".to_owned());
    }
    facts
}

/// Returns a sentence on what the system shows, which may be empty.
pub fn about(session: &Session) -> String {
    if session.is_stored() {
        return "Only PETSc reads this file; it is not loaded here.".to_owned();
    }
    let Some(loaded) = &session.loaded else {
        return String::new();
    };
    if loaded.system.is_complex() {
        "The system is complex. Counts, rows and spectra belong to its real form.".to_owned()
    } else if let Some(example) = loaded.request.example()
        && loaded.request.transforms.is_empty()
    {
        format!("{}.", example.entry.about)
    } else if loaded.system.b_is_assumed {
        "No b was given, so b = A·1 and the solution is all ones.".to_owned()
    } else {
        String::new()
    }
}
