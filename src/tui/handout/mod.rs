//! A lesson as one HTML page that needs no other file.

mod stage;

use crate::error::Result;
use crate::lesson::{Lesson, Presses, Slide, TextLine};
use crate::load::is_quick_to_load;
use crate::tui::figure::escaped;
use stage::{Figure, TIME_LIMIT};

const STYLE: &str = include_str!("style.css");

pub struct Handout {
    pub html: String,
    /// A sentence for each figure that was drawn before its slide had finished.
    pub warnings: Vec<String>,
}

impl Handout {
    /// Plays every slide in turn, and fails if the system of one cannot be loaded. `command` opens the live lesson.
    pub fn of(lesson: &Lesson, command: &str) -> Result<Self> {
        let mut sections = preface(command);
        let mut answers = String::new();
        let mut warnings = Vec::new();
        for (number, slide) in (1..).zip(&lesson.slides) {
            let mut figures = Vec::new();
            if slide.has_system() {
                figures =
                    stage::play(slide).map_err(|error| error.at(format!("slide {number}")))?;
            }
            sections += &section_html(number, slide, &figures);
            answers.extend(
                figures
                    .iter()
                    .skip(1)
                    .map(|figure| figure_html(number, figure)),
            );
            if figures.iter().any(|figure| !figure.is_finished) {
                warnings.push(format!("slide {number}: {}", unfinished()));
            }
        }
        if !answers.is_empty() {
            sections += &format!("<h1 id=\"answers\">After the keys</h1>\n{answers}");
        }
        let html = page(&lesson.title, &sections);
        Ok(Self { html, warnings })
    }
}

/// Fails at the first slide that can only show an error. One whose system is slow to load is passed over.
pub fn check(lesson: &Lesson) -> Result<()> {
    for (number, slide) in (1..).zip(&lesson.slides) {
        if slide.has_system() && is_quick_to_load(&slide.request) {
            stage::check(slide).map_err(|error| error.at(format!("slide {number}")))?;
        }
    }
    Ok(())
}

fn page(title: &str, sections: &str) -> String {
    let title = escaped(if title.is_empty() { "Lesson" } else { title });
    format!(
        "<!DOCTYPE html>\n<html>\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n{sections}</body>\n</html>\n"
    )
}

fn preface(command: &str) -> String {
    format!(
        "<p class=\"preface\">Any keys named here work in the live lesson. Open it with <code>{}</code>, \
         and add <code>--slide N</code> to start at slide N.</p>\n",
        escaped(command)
    )
}

/// A slide as it opens. What its keys reveal comes at the end of the page.
fn section_html(number: usize, slide: &Slide, figures: &[Figure]) -> String {
    let mut html = words_html(number, slide);
    if let Some(first) = figures.first() {
        html += &figure_html(number, first);
    }
    if figures.len() > 1 {
        html +=
            "<p class=\"then\">What the keys show is <a href=\"#answers\">at the end</a>.</p>\n";
    }
    format!("<section id=\"slide-{number}\">\n{html}</section>\n")
}

fn words_html(number: usize, slide: &Slide) -> String {
    let caption: Vec<String> = slide.caption.lines().map(escaped).collect();
    format!(
        "<p class=\"caption\"><b>{number}</b> {}</p>\n{}",
        caption.join("\n"),
        text_html(&slide.text)
    )
}

/// Sets a slide's text as the screen does: headings, prose, and indented formulas with their spacing kept.
fn text_html(text: &str) -> String {
    let mut html = String::new();
    for line in text.lines() {
        html += &match TextLine::of(line) {
            TextLine::Heading(words) => format!("<h2>{}</h2>\n", escaped(words)),
            TextLine::Formula(formula) => format!("<pre>{}</pre>\n", escaped(formula)),
            TextLine::Prose(words) => format!("<p>{}</p>\n", escaped(words)),
        };
    }
    html
}

fn figure_html(number: usize, figure: &Figure) -> String {
    let mut note = escaped(&figure.message);
    if !figure.is_finished {
        note = format!("{} {note}", unfinished());
    }
    let lead = figure
        .after
        .map(|presses| presses_html(number, presses))
        .unwrap_or_default();
    format!(
        "<figure>\n{lead}{}<figcaption>{note}</figcaption>\n</figure>\n",
        figure.svg
    )
}

fn presses_html(number: usize, presses: Presses) -> String {
    let times = match presses.times {
        1 => "once".to_owned(),
        2 => "twice".to_owned(),
        many => format!("{many} times"),
    };
    let key = presses.key.symbol();
    format!(
        "<p class=\"caption\"><b>{number}</b> Then, after pressing <kbd>{key}</kbd> {times}:</p>\n"
    )
}

fn unfinished() -> String {
    format!(
        "The figure was drawn after {} seconds, before the work had finished.",
        TIME_LIMIT.as_secs()
    )
}
