//! One sheet, which is written out as tab-separated text and read as a table.

use crate::formats::choices::{Choices, Said};
use std::collections::BTreeMap;

use calamine::Data;

use super::refusal::Allowance;
use crate::error::{Error, Result, bail};
use crate::formats::contents::Contents;
use crate::formats::table;
use crate::text::clip;

/// Longer text is neither a number nor a name, and is clipped.
const LONGEST_TEXT: usize = 100;
/// No spreadsheet has more rows.
const MOST_ROWS: u32 = 1 << 24;
/// An empty line of text takes so little memory that this many count as one cell.
const EMPTY_ROWS_PER_CELL: usize = 16;
const LETTERS: u64 = 26;

/// Where a cell is, counted from 0.
#[derive(Clone, Copy)]
pub struct Place {
    pub row: u32,
    pub column: u32,
}

impl std::fmt::Display for Place {
    /// Writes a name such as `AB12`.
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mut letters = String::new();
        let mut rest = u64::from(self.column) + 1;
        while rest > 0 {
            letters.insert(0, char::from(b'A' + ((rest - 1) % LETTERS) as u8));
            rest = (rest - 1) / LETTERS;
        }
        write!(out, "{letters}{}", u64::from(self.row) + 1)
    }
}

pub enum Value {
    Number(f64),
    Text(String),
    /// A date, a time or a truth value. It may be part of a title, but is never taken as a number.
    Other(&'static str),
    /// What a failed formula shows.
    Failure(String),
    /// A formula that was saved without its result.
    Uncalculated,
}

impl Value {
    /// Returns `None` for an empty cell.
    pub fn from_data(data: &Data) -> Option<Self> {
        Some(match data {
            Data::Empty => return None,
            Data::String(text) => return Self::from_text(text),
            Data::Int(number) => Self::Number(*number as f64),
            Data::Float(number) => Self::Number(*number),
            Data::Bool(_) => Self::Other("a truth value"),
            Data::Error(error) => Self::Failure(clip(&error.to_string(), LONGEST_TEXT)),
            _ => Self::Other("a date or time"),
        })
    }

    /// Returns the text without anything that would end a cell of a table, or `None` if it is blank.
    pub fn from_text(text: &str) -> Option<Self> {
        let start = &text[..text.floor_char_boundary(4 * LONGEST_TEXT)];
        let plain = start.replace(|c: char| c.is_control() || c == '"', " ");
        let plain = plain.trim();
        (!plain.is_empty()).then(|| Self::Text(clip(plain, LONGEST_TEXT)))
    }

    fn is_data(&self) -> bool {
        match self {
            Self::Text(text) => text
                .trim_start_matches(['+', '-', '−', '.', '('])
                .starts_with(|c: char| c.is_ascii_digit()),
            Self::Other(_) => false,
            _ => true,
        }
    }

    fn to_text(&self, is_among_data: bool) -> Result<String> {
        match self {
            Self::Number(number) => Ok(number_text(*number)),
            Self::Text(text) => Ok(text.clone()),
            Self::Other(kind) if is_among_data => bail!("it holds {kind}, not a number"),
            Self::Other(kind) => Ok((*kind).to_owned()),
            Self::Failure(shown) => bail!("it holds the error {shown}, not a number"),
            Self::Uncalculated => bail!(
                "its formula has no stored result; open the workbook in a spreadsheet and save it again"
            ),
        }
    }
}

/// Writes a number with every digit, and so that its point cannot be taken to group thousands.
fn number_text(number: f64) -> String {
    if number.fract() == 0.0 && number.abs() <= f64::from(u32::MAX) {
        return number.to_string();
    }
    format!("{number:.16e}")
}

/// The filled cells of a row, by column.
type Row = BTreeMap<u32, Value>;

pub struct Sheet {
    pub name: String,
    rows: BTreeMap<u32, Row>,
}

impl Sheet {
    pub fn new(name: &str) -> Self {
        Self {
            name: clip(name, LONGEST_TEXT),
            rows: BTreeMap::new(),
        }
    }

    pub fn set(&mut self, place: Place, value: Option<Value>) {
        if let Some(value) = value {
            let row = self.rows.entry(place.row).or_default();
            row.insert(place.column, value);
        }
    }

    /// Whether the sheet holds more than words.
    pub fn has_data(&self) -> bool {
        self.rows.values().flat_map(Row::values).any(Value::is_data)
    }

    fn columns(&self) -> impl Iterator<Item = u32> {
        self.rows.values().flat_map(Row::keys).copied()
    }

    pub fn read(&self, choices: &mut Choices, allowance: &mut Allowance) -> Result<Contents> {
        let at_sheet = |error: Error| error.at(format!("sheet {}", self.name));
        let left = self.columns().min().unwrap_or(0);
        let right = self.columns().max().unwrap_or(0);
        let text = self.to_text(left, right, allowance).map_err(at_sheet)?;
        table::read(&text, choices)
            .map_err(|error| at_sheet(error.reworded(|message| name_cells(message, left))))
    }

    /// Rewrites what was said of the table's lines for the sheet's rows.
    pub(in crate::formats) fn in_own_terms(&self, said: Said) -> Said {
        let left = self.columns().min().unwrap_or(0);
        Said {
            phrases: said
                .phrases
                .iter()
                .map(|phrase| name_cells(phrase, left))
                .collect(),
            doubt: said
                .doubt
                .map(|cause| format!("sheet {}: {}", self.name, name_cells(&cause, left))),
        }
    }

    /// Writes the columns `left..=right`, with each row on the line of its own number.
    fn to_text(&self, left: u32, right: u32, allowance: &mut Allowance) -> Result<String> {
        let last_row = self.rows.keys().next_back().copied().unwrap_or(0);
        if last_row >= MOST_ROWS {
            bail!("a cell lies below the last row that a sheet can have");
        }
        let width = (right - left) as usize + 1;
        allowance.spend(self.rows.len() * width + last_row as usize / EMPTY_ROWS_PER_CELL)?;
        let mut text = String::new();
        let mut present_row = 0;
        for (&row, cells) in &self.rows {
            text.extend((present_row..row).map(|_| '\n'));
            present_row = row;
            // A spreadsheet turns a typed 1/2 into a date, so a row of dates is no title.
            let others = cells
                .values()
                .filter(|cell| matches!(cell, Value::Other(_)));
            let is_data = others.count() > 1 || cells.values().any(Value::is_data);
            for column in left..=right {
                if let Some(value) = cells.get(&column) {
                    let at_cell =
                        |error: Error| error.at(format!("cell {}", Place { row, column }));
                    text.push_str(&value.to_text(is_data).map_err(at_cell)?);
                }
                text.push('\t');
            }
        }
        Ok(text)
    }
}

/// Turns a table's `line 2, column 3` into `cell C2`, and its `line 2` into `row 2`.
/// `left` is the sheet's column at which the table starts.
fn name_cells(message: &str, left: u32) -> String {
    if let Some((place, cause)) = message.split_once(": ")
        && let Some(place) = parse_place(place, left)
    {
        return format!("cell {place}: {cause}");
    }
    let mut words: Vec<&str> = message.split(' ').collect();
    for next in 1..words.len() {
        if words[next].starts_with(|c: char| c.is_ascii_digit()) {
            words[next - 1] = match words[next - 1] {
                "line" => "row",
                other => other,
            };
        }
    }
    words.join(" ")
}

fn parse_place(place: &str, left: u32) -> Option<Place> {
    let (line, column) = place.strip_prefix("line ")?.split_once(", column ")?;
    let from_zero = |number: &str| number.parse::<u32>().ok()?.checked_sub(1);
    Some(Place {
        row: from_zero(line)?,
        column: from_zero(column)?.checked_add(left)?,
    })
}
