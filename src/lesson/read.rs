//! Reading a lesson. Every mistake is found before the first slide shows, and named with its line.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::key::{KEYS, Key};
use super::migrate;
use super::pace::Pace;
use super::reveal::Presses;
use super::slide::{FORMAT, Lesson, Slide};
use super::view::{ChartAxis, EigenvaluesOf, Figure, Panel, Tab, View};
use crate::analysis::field::Quantity;
use crate::error::{Error, Result, bail};
use crate::formats::{Layout, SYMMETRIC, line_at, parse_number, read_as_text};
use crate::linalg::Norm;
use crate::load::{self, names_file};
use crate::methods::MethodSpec;
use crate::methods::direct::gauss::Pivoting;
use crate::run::{Criterion, Stopping, Transform};
use crate::spec::choose;
use crate::text::{printable, suggestion};

/// No system comes near these, so a larger number is a slip.
const MOST_PLANES: usize = 1_000_000_000;
const MOST_STEPS: usize = 100_000;
/// An `f64` has no more significant digits than this.
const MOST_DIGITS: usize = 17;
const ADD_SYSTEM: &str = "add for example: system = \"poisson2d\"";
const TAB_AS_SPACES: &str = "    ";

pub fn file(path: &Path) -> Result<Lesson> {
    let read = read_as_text(path).and_then(|text| lesson(&text, folder_of(path)));
    read.map_err(|error| error.at(path.display()))
}

/// Returns the folder in which the files that a lesson names are looked for.
pub fn folder_of(lesson: &Path) -> &Path {
    lesson.parent().unwrap_or(Path::new(""))
}

pub fn lesson(text: &str, folder: &Path) -> Result<Lesson> {
    Reader { text, folder }.lesson()
}

struct Reader<'a> {
    text: &'a str,
    folder: &'a Path,
}

impl Reader<'_> {
    /// Adds to an error the line that holds a byte of the text.
    fn locate(&self, offset: usize, error: Error) -> Error {
        let line = line_at(self.text, offset.min(self.text.len()));
        error.at(format!("line {line}"))
    }

    fn mistake(&self, offset: usize, message: &str) -> Error {
        self.locate(offset, Error::new(message))
    }

    fn lesson(&self) -> Result<Lesson> {
        let table = DeTable::parse(self.text).map_err(|error| {
            self.mistake(error.span().map_or(0, |span| span.start), error.message())
        })?;
        let table = table.get_ref();
        self.check_format(table)?;
        self.check_keys(table, &["format", "title", "slide"])?;
        let title = match table.get("title") {
            Some(title) => {
                word(title.get_ref()).map_err(|error| self.locate(title.span().start, error))?
            }
            None => String::new(),
        };
        let listed = table.get("slide");
        let mut slides = Vec::new();
        if let Some(values) = listed.and_then(|listed| listed.get_ref().as_array()) {
            for value in values.iter() {
                slides.push(self.slide(value)?);
            }
        }
        if slides.is_empty() {
            let offset = listed.map_or(self.text.trim_end().len(), |listed| listed.span().start);
            return Err(self.mistake(offset, "there are no slides; start each with [[slide]]"));
        }
        Ok(Lesson {
            title: printable(&title),
            slides,
        })
    }

    fn check_format(&self, table: &DeTable) -> Result<()> {
        let Some(format) = table.get("format") else {
            bail!("line 1: a lesson starts with the line: format = {FORMAT}");
        };
        if word(format.get_ref()).ok() != Some(FORMAT.to_string()) {
            let message = format!(
                "this residuum reads format = {FORMAT}; a later format needs a later release"
            );
            return Err(self.mistake(format.span().start, &message));
        }
        Ok(())
    }

    fn check_keys(&self, table: &DeTable, known: &[&'static str]) -> Result<()> {
        for key in table.keys() {
            let name: &str = key.get_ref();
            if !known.contains(&name) {
                let hint = suggestion(name, known);
                let message = format!("there is no key '{name}' here; {hint}");
                return Err(self.mistake(key.span().start, &message));
            }
        }
        Ok(())
    }

    fn slide(&self, value: &Spanned<DeValue>) -> Result<Slide> {
        let start = value.span().start;
        let Some(table) = value.get_ref().as_table() else {
            return Err(self.mistake(start, "start each slide with [[slide]]"));
        };
        let names: Vec<&str> = KEYS.iter().map(|&(_, name)| name).collect();
        self.check_keys(table, &names)?;
        let mut slide = Slide::default();
        for &(key, name) in KEYS {
            let Some(value) = table.get(name) else {
                continue;
            };
            if key.needs_system() && !table.contains_key("system") {
                let message =
                    format!("this slide has no system, which '{name}' needs; {ADD_SYSTEM}");
                return Err(self.mistake(start, &message));
            }
            let items: &[Spanned<DeValue>] = match value.get_ref().as_array() {
                Some(items) if key.takes_list() => items,
                _ => std::slice::from_ref(value),
            };
            for item in items {
                let outcome =
                    word(item.get_ref()).and_then(|word| self.set(&mut slide, key, &word));
                outcome.map_err(|error| self.locate(item.span().start, error.at(name)))?;
            }
        }
        if !table.contains_key("arithmetic") {
            migrate::select_elimination(&mut slide);
        }
        if slide.has_system() {
            load::check_vectors(&slide.request).map_err(|error| self.locate(start, error))?;
        } else if slide.text.is_empty() {
            let message = format!("this slide has no system and no text; {ADD_SYSTEM}");
            return Err(self.mistake(start, &message));
        }
        Ok(slide)
    }

    /// Resolves a file's name against the lesson's folder, and leaves any other word as it is.
    fn beside_lesson(&self, word: &str) -> String {
        let path = self.folder.join(load::expand_home(word));
        if names_file(word, &path) {
            path.to_string_lossy().into_owned()
        } else {
            word.to_owned()
        }
    }

    fn set(&self, slide: &mut Slide, key: Key, word: &str) -> Result<()> {
        let Slide {
            caption,
            text,
            request,
            line_up,
            stopping,
            staging,
            reveal,
        } = slide;
        let view = &mut staging.view;
        match key {
            Key::Caption => {
                *caption = printable(&word.split_whitespace().collect::<Vec<_>>().join(" "))
            }
            Key::Text => *text = tidy_lines(word),
            Key::System => request.source = load::check_source(self.beside_lesson(word))?,
            Key::Layout => request
                .hints
                .words
                .push(choose(word, &Layout::ALL, Layout::name)?.name().to_owned()),
            Key::Symmetric => request
                .hints
                .words
                .extend(flag(word)?.then(|| SYMMETRIC.to_owned())),
            Key::Reading => request.hints.words.push(word.to_owned()),
            Key::Let => request.hints.constants.push(word.to_owned()),
            Key::Rhs => request.rhs = Some(self.beside_lesson(word)),
            Key::X0 => request.x0 = Some(self.beside_lesson(word)),
            Key::Grid => request.grid = Some(word.parse()?),
            Key::Block => request.block = Some(load::parse_block(word)?),
            Key::Coordinates => request.coordinates = Some(self.beside_lesson(word)),
            Key::Remedies => {
                let name = migrate::remedy_name(word);
                request
                    .transforms
                    .push(choose(name, &Transform::ALL, Transform::name)?)
            }
            Key::Methods => line_up.push(MethodSpec::parse(word)?),
            Key::Select if line_up.is_empty() => {
                bail!("give the slide's methods too, to select one of them")
            }
            Key::Select => staging.selected = whole_number(word, 1, line_up.len())? - 1,
            Key::Criterion => stopping.criterion = choose(word, &Criterion::ALL, Criterion::name)?,
            Key::Norm => stopping.norm = choose(word, &Norm::ALL, Norm::name)?,
            Key::Tolerance => stopping.tolerance = Stopping::parse_tolerance(word)?,
            Key::MaxIterations => stopping.max_iterations = Stopping::parse_limit(word)?,
            Key::Pace => staging.pace = Some(Pace::parse(word)?),
            Key::Paused => staging.paused = flag(word)?,
            Key::Iteration => {
                staging.iteration = iteration(word, stopping.max_iterations)?;
                staging.paused = true;
            }
            Key::Tab => view.tab = choose(word, &Tab::ALL, Tab::name)?,
            Key::Panel => {
                let panels = view.tab.panels();
                let chosen = choose(word, panels, Panel::name)?;
                view.focus = panels
                    .iter()
                    .position(|&panel| panel == chosen)
                    .unwrap_or(0);
            }
            Key::Zoom => view.zoomed = flag(word)?,
            Key::Axis => view.chart_axis = choose(word, &ChartAxis::ALL, ChartAxis::name)?,
            Key::Predicted => view.predicted = flag(word)?,
            Key::Field => view.quantity = choose(word, &Quantity::ALL, Quantity::name)?,
            Key::Alone => view.alone = flag(word)?,
            Key::Fit => view.fitted = flag(word)?,
            Key::Figure => view.figure = choose(word, &Figure::ALL, Figure::name)?,
            Key::Full => view.full = flag(word)?,
            Key::Slice => view.slice = Some(whole_number(word, 1, MOST_PLANES)? - 1),
            Key::Cell => view.cell = whole_number(word, 1, MOST_PLANES)? - 1,
            Key::Window => view.window = Some(window(word)?),
            Key::Sizes => view.sizes = Some(whole_number(word, 2, View::MOST_SIZES)?),
            Key::Step => view.step = whole_number(word, 0, MOST_STEPS)?,
            Key::Pivot => {
                view.board.pivoting = Some(choose(word, &Pivoting::ALL, Pivoting::name)?);
            }
            Key::Digits => {
                view.board
                    .set_digits(Some(whole_number(word, 1, MOST_DIGITS)?));
            }
            Key::Arithmetic => view.board.read_arithmetic(word)?,
            Key::Eigenvalues => {
                view.eigenvalues = choose(word, &EigenvaluesOf::ALL, EigenvaluesOf::name)?
            }
            Key::Reveal => reveal.push(Presses::parse(word)?),
        }
        Ok(())
    }
}

/// Returns a value as it would be typed on the command line, so that quotes round a number make no difference.
fn word(value: &DeValue) -> Result<String> {
    match value {
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) => Ok(number.to_string()),
        DeValue::Float(number) => Ok(number.to_string()),
        DeValue::Boolean(flag) => Ok(flag.to_string()),
        DeValue::Array(items) => {
            let words: Result<Vec<String>> =
                items.iter().map(|item| word(item.get_ref())).collect();
            Ok(format!("[{}]", words?.join(", ")))
        }
        _ => bail!("expected text, a number, or true or false"),
    }
}

/// Keeps a text's line breaks and indentation, and drops the blank lines round it.
fn tidy_lines(text: &str) -> String {
    let lines: Vec<String> = text
        .lines()
        .map(|line| printable(&line.trim_end().replace('\t', TAB_AS_SPACES)))
        .collect();
    lines.join("\n").trim_matches('\n').to_owned()
}

fn iteration(word: &str, limit: u64) -> Result<u64> {
    match word.parse() {
        Ok(iteration) if iteration <= limit => Ok(iteration),
        Ok(_) => bail!("the race stops at iteration {limit}; raise max-iter to reach {word}"),
        Err(_) => bail!("'{word}' is not a whole number from 0 up"),
    }
}

fn window(word: &str) -> Result<[f64; 4]> {
    let numbers = word
        .trim_matches(['[', ']'])
        .split(',')
        .map(|number| parse_number(number.trim()));
    match *numbers.collect::<Result<Vec<f64>>>()? {
        [left, right, bottom, top] if left < right && bottom < top => {
            Ok([left, right, bottom, top])
        }
        _ => bail!("write [left, right, bottom, top], such as [0, 6, 0, 5]"),
    }
}

fn flag(word: &str) -> Result<bool> {
    choose(
        word,
        &[true, false],
        |flag| if flag { "true" } else { "false" },
    )
}

fn whole_number(word: &str, least: usize, most: usize) -> Result<usize> {
    match word.parse() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        _ => bail!("'{word}' is not a whole number from {least} to {most}"),
    }
}
