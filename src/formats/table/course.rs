//! A file as a course's program reads it: a size, then A, then b.

use super::cells::{is_comment, is_numeric, words_of};
use super::separator::Separator;
use super::size::Size;
use super::stream::Stream;
use super::titles;
use crate::error::Result;
use crate::formats::choices::Choices;
use crate::formats::contents::Contents;
use crate::linalg::memory;

/// A size is looked for in this many lines.
const HEAD_LINES: usize = 50;
/// Two bytes of text may become a value, and then an entry.
const MEMORY_PER_BYTE: f64 = 24.0;

/// What the reader of tables is left to do.
pub enum Found {
    Contents(Box<Contents>),
    Table,
    /// A table with a header follows a line that gives its number of rows.
    TableAfterSize {
        line: usize,
        rows: usize,
    },
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Found> {
    let has_digits = |line: &&str| !is_comment(line) && line.contains(|c: char| c.is_ascii_digit());
    let numbers_in = |line: &&str| words_of(line).filter(|cell| is_numeric(cell)).count();
    let longest = text
        .lines()
        .filter(has_digits)
        .take(HEAD_LINES)
        .max_by_key(numbers_in);
    let separator = Separator::detect(longest.unwrap_or_default());
    let Some((first_line, first_row)) = first_row(text, separator)? else {
        return Ok(Found::Table);
    };
    let size = Size::of(first_line, &first_row);
    let last_row = text.lines().rfind(has_digits).unwrap_or_default();
    let ends_in_column = first_row.len() > 1
        && is_numeric(last_row.trim_matches(|c: char| c.is_whitespace() || ",;".contains(c)))
        && !last_row.trim_end_matches([',', ';', ' ']).contains(',');
    // Lines that make no table may start with a size all the same.
    let is_one_line = text.lines().filter(has_digits).nth(1).is_none();
    let is_uneven =
        first_row.len() > 2 && (is_one_line || first_row.len() != words_of(last_row).count());
    if size.is_none() && !ends_in_column && !is_uneven {
        return Ok(Found::Table);
    }
    memory::ensure(MEMORY_PER_BYTE * text.len() as f64)?;
    let leading_size =
        Size::of(first_line, &first_row[..1]).filter(|_| size.is_none() && is_uneven);
    let start = first_line + usize::from(size.is_some());
    let Ok(mut stream) = Stream::of(text, separator, start) else {
        let heads_table = size.filter(|size| size.is_bare && size.second.is_none());
        return Ok(heads_table.map_or(Found::Table, |size| size.before_table(text)));
    };
    let mut found = match size {
        Some(size) => stream.after_size(size, choices)?,
        None => None,
    };
    if let Some(size) = leading_size
        && choices.wanted.is_system()
        && stream.is_no_table()
    {
        stream.drop_first_value();
        found = stream.after_size(size, choices)?;
    }
    if found.is_none() && ends_in_column {
        let whole = Stream::of(text, separator, first_line);
        found = whole
            .ok()
            .and_then(|whole| whole.above_column(choices))
            .transpose()?;
    }
    let Some(contents) = found else {
        return match size {
            Some(size) if stream.starts_with_words() => Ok(size.before_table(text)),
            Some(size) => stream.refuse_wrong_count(size).map(|()| Found::Table),
            None => Ok(Found::Table),
        };
    };
    for (line, title) in titles::of(text, stream.first_line().unwrap_or(start)) {
        titles::skip(title, line, choices);
    }
    Ok(Found::Contents(Box::new(contents)))
}

/// Returns the first line that is no title, with its filled cells.
fn first_row(text: &str, separator: Separator) -> Result<Option<(usize, Vec<String>)>> {
    let head = text
        .split_inclusive('\n')
        .take(HEAD_LINES)
        .map(str::len)
        .sum();
    let mut first = None;
    separator.for_each_row(&text[..head], &mut |line, cells| {
        let words: Vec<String> = cells
            .iter()
            .flat_map(|cell| cell.split_whitespace())
            .map(str::to_owned)
            .collect();
        if first.is_none()
            && (Size::of(line, &words).is_some()
                || words.first().is_some_and(|word| is_numeric(word)))
        {
            first = Some((line, words));
        }
        Ok(())
    })?;
    Ok(first)
}

impl Size {
    fn before_table(self, text: &str) -> Found {
        let is_column = text
            .lines()
            .skip(self.line)
            .all(|line| !line.trim().contains([' ', '\t', ',', ';']));
        if is_column || !self.is_bare || self.second.is_some() {
            return Found::Table;
        }
        Found::TableAfterSize {
            line: self.line,
            rows: self.n,
        }
    }
}
