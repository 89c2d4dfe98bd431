//! What MATLAB, Octave, R, Julia and SciPy show on the screen.
//!
//! `line` tells what each line is, `cells` reads the numbers in it, and `array` puts together the
//! lines of one variable.

mod array;
mod cells;
mod line;

use super::lines::first_name;
use std::collections::BTreeMap;

use super::choices::{Choices, way};
use super::contents::Contents;
use super::number::LONGEST_QUOTED_LINE;
use super::shown::Shown;
use super::table::{self, Layout};
use super::variables::is_named_like_rhs;
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::system::Rounding;
use crate::text::clip;
use array::Array;
use line::Line;

/// A display shows what it is within this many lines that are not blank.
const LINES_TO_RECOGNISE: usize = 30;
/// Two bytes of text may become an entry, of which there are several copies.
const MEMORY_PER_BYTE: f64 = 48.0;
const ROUNDED: &str = "This is a screen display, whose numbers may be rounded; for all their digits, save the matrix to a file.";

/// Returns the trimmed lines with their numbers, without blank ones and comments.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    (1..)
        .zip(text.lines().map(str::trim))
        .filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '%']))
}

pub fn recognises(text: &str) -> bool {
    let mut is_announced = false;
    let mut has_prompt = false;
    for (_, text) in lines(text).take(LINES_TO_RECOGNISE) {
        match Line::of(text) {
            Line::Heading(_) | Line::Columns { .. } | Line::Factor { name: "", .. } => return true,
            Line::Entry(entry) => return is_announced || entry.is_distinctive,
            Line::Other if line::is_from_r(text) => return true,
            Line::Other if is_announced && cells::are_numbers(text) => return true,
            Line::Other if has_prompt && cells::are_labelled_numbers(text) => return true,
            Line::Prompt(_) => (is_announced, has_prompt) = (true, true),
            Line::Name(_) | Line::Factor { .. } => is_announced = true,
            _ => is_announced = false,
        }
    }
    false
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    memory::ensure(MEMORY_PER_BYTE * text.len() as f64)?;
    if is_table_under_name(text, choices) {
        return table::read(text, choices);
    }
    read_arrays(text, choices).map_err(|error| error.with_remark("It was read as a screen display"))
}

/// Whether the text is `i j value` triplets, with a name above them.
fn is_table_under_name(text: &str, choices: &Choices) -> bool {
    const WIDTH: usize = 3;
    let rows = || lines(text).skip(1).map(|(_, row)| row);
    let is_triplet = |row: &str| cells::are_numbers(row) && row.split_whitespace().count() == WIDTH;
    lines(text)
        .take(1)
        .all(|(_, first)| matches!(Line::of(first), Line::Name(_)))
        && rows().all(is_triplet)
        && (Layout::ALL
            .iter()
            .any(|layout| choices.hints.has(layout.name()))
            || rows().count() > WIDTH)
}

fn read_arrays(text: &str, choices: &mut Choices) -> Result<Contents> {
    let mut reader = Reader::default();
    for (number, line) in lines(text) {
        reader.take(number, line, choices)?;
    }
    reader.start("")?;
    if reader.arrays.is_empty() {
        bail!("it shows no numbers");
    }
    for (&name, &(number, command)) in &reader.unshown {
        if reader.arrays.has(name) || is_named_like_rhs(name) {
            let cause = format!(
                "line {number}: '{}' is not run, and {name} is not shown after it",
                clip(command, LONGEST_QUOTED_LINE)
            );
            choices.doubt(way("shown", "only the numbers that are shown"), cause);
        }
    }
    let mut contents = reader.arrays.into_contents(choices)?;
    if reader.may_be_rounded {
        contents.warn(ROUNDED);
    }
    Ok(contents)
}

#[derive(Default)]
struct Reader<'a> {
    arrays: Shown,
    current: Array<'a>,
    /// The commands that assign to a variable which has not been shown since, by its name and with their lines.
    unshown: BTreeMap<&'a str, (usize, &'a str)>,
    may_be_rounded: bool,
}

impl<'a> Reader<'a> {
    fn take(&mut self, number: usize, text: &'a str, choices: &mut Choices) -> Result<()> {
        let line = Line::of(text);
        match line {
            Line::Prompt(command) => {
                self.start(line::name_in_command(command))?;
                let assigns = command.contains('=') || command.contains("<-");
                self.unshown
                    .extend(assigns.then_some((first_name(command), (number, command))));
                return Ok(());
            }
            Line::Name(name) | Line::Scalar { name, .. } => self.start(name)?,
            Line::Factor { name, .. } if !name.is_empty() => self.start(name)?,
            Line::Heading(_) if self.current.has_values() => self.start("")?,
            Line::Other if self.is_title(text) => {
                table::titles::skip(text, number, choices);
                return Ok(());
            }
            Line::Other if text.starts_with("[1] ") && self.current.has_values() => {
                self.start("")?
            }
            _ => {}
        }
        let outcome = self.current.take(number, text, line);
        outcome.map_err(|error| error.at(format!("line {number}")))
    }

    /// Whether a line is words above all else. R's column names are too, but they line up with rows.
    fn is_title(&self, text: &str) -> bool {
        let is_sentence = text.ends_with([':', '.']) || table::mentions_number(text);
        self.arrays.is_empty()
            && self.current.is_blank()
            && text.starts_with(char::is_alphabetic)
            && is_sentence
    }

    /// Ends the current array, and starts one called `name`.
    fn start(&mut self, name: &'a str) -> Result<()> {
        let name = if name == "ans" { "" } else { name };
        let array = std::mem::replace(&mut self.current, Array::called(name));
        if array.is_blank() {
            return Ok(());
        }
        self.may_be_rounded |= array.rounding != Rounding::default();
        let (name, line, rounding) = (array.name, array.line, array.rounding);
        self.unshown.remove(name);
        let contents = array.into_contents().map(|contents| Contents {
            rounding,
            rhs_rounding: rounding,
            ..contents
        });
        self.arrays.add(
            name,
            line,
            contents.map_err(|error| error.at(format!("line {line}")))?,
        )
    }
}
