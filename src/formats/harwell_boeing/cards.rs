//! Reading the lines of a Harwell-Boeing file, which the format calls cards.

use super::fields;
use super::fortran::{Field, Format};
use crate::error::{Error, Result, bail};
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::decode::{last_line_of, line_of, text_after};
use crate::text::{clip, count};

const LONGEST_QUOTED_COUNTS: usize = 60;
/// An array with blank fields may have this many numbers, or one for each byte of a larger file.
const ALWAYS_ALLOWED_NUMBERS: usize = 1_000_000;

/// The formats of the three arrays of a matrix in compressed columns.
#[derive(Clone, Copy)]
pub struct MatrixFormats<'a> {
    pub pointers: &'a Format,
    pub indices: &'a Format,
    /// `None` for a pattern, whose values are all 1.
    pub values: Option<&'a Format>,
}

pub struct Cards<'a> {
    text: &'a str,
    unread: std::str::Lines<'a>,
    /// Whether each value is two numbers, its real and its imaginary part.
    pub is_complex: bool,
    /// Whether a blank line is a card of blank fields. Otherwise it is skipped.
    counts_blank_lines: bool,
    /// Whether any value so far took its decimal point from the format.
    has_implied_points: bool,
    first_line_with_blank: Option<&'a str>,
    first_line_with_skipped_text: Option<&'a str>,
}

impl<'a> Cards<'a> {
    /// Starts at the second line. The first is a title, and may be blank.
    pub fn after_title(text: &'a str) -> Self {
        let mut unread = text.lines();
        unread.next();
        Self {
            text,
            unread,
            is_complex: false,
            counts_blank_lines: false,
            has_implied_points: false,
            first_line_with_blank: None,
            first_line_with_skipped_text: None,
        }
    }

    /// Takes blank lines as cards if the rest of the file needs them to have the `declared` number.
    pub fn expect_cards(&mut self, declared: usize) {
        let filled = self.unread.clone().filter(|line| !line.trim().is_empty());
        self.counts_blank_lines =
            filled.count() < declared && self.unread.clone().count() >= declared;
    }

    /// Returns a warning for each of Fortran's rules that changed a number, or may have.
    pub fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        if self.has_implied_points {
            warnings.push("Some values have no decimal point, so as in Fortran their last digits are taken as decimals.".to_owned());
        }
        if let Some(line) = self.first_line_with_blank {
            warnings.push(format!(
                "As in Fortran, blank fields are taken as zero, first on {}.",
                line_of(self.text, line)
            ));
        }
        if let Some(line) = self.first_line_with_skipped_text {
            warnings.push(format!(
                "As in Fortran, text outside the format's fields is skipped, first on {}; correct line 4 if it holds values.",
                line_of(self.text, line)
            ));
        }
        warnings
    }

    /// Returns the next line that is not blank, or `None` at the end of the file.
    pub fn next_line(&mut self) -> Option<&'a str> {
        self.unread.find(|line| !line.trim().is_empty())
    }

    /// Returns the next line that is not blank, or an error that the file ends before `what`.
    pub fn expect_line(&mut self, what: &str) -> Result<&'a str> {
        self.next_line().ok_or_else(|| {
            Error::new(format!("the file ends before {what}")).at(last_line_of(self.text))
        })
    }

    /// Returns an error that names the line, which must be a slice of the file's text.
    pub fn error(&self, line: &str, message: impl AsRef<str>) -> Error {
        Error::new(message).at(line_of(self.text, line))
    }

    /// Returns the whole numbers, at least `fewest`, that follow the first `skipped_words` of a line.
    pub fn counts(&self, line: &str, skipped_words: usize, fewest: usize) -> Result<Vec<usize>> {
        let words = line.split_whitespace().skip(skipped_words);
        let counts: Vec<usize> = words.map_while(|word| word.parse().ok()).collect();
        if counts.len() < fewest {
            let found = clip(line.trim(), LONGEST_QUOTED_COUNTS);
            return Err(self.error(
                line,
                format!("expected {fewest} whole numbers, found '{found}'"),
            ));
        }
        Ok(counts)
    }

    /// Reads the values of an array, and has `assemble` turn their real parts, and any imaginary
    /// parts, into a matrix.
    pub fn array(
        &mut self,
        format: &Format,
        length: usize,
        what: &str,
        assemble: impl Fn(&[f64]) -> Result<Contents>,
    ) -> Result<Contents> {
        if !self.is_complex {
            return assemble(&self.numbers(format, length, what, |_| Ok(()))?);
        }
        let what = format!("parts of complex {what}");
        let pairs = self.numbers(format, length.saturating_mul(2), &what, |_| Ok(()))?;
        let part = |first| Vec::from_iter(pairs.iter().copied().skip(first).step_by(2));
        assemble(&part(0))?.with_imaginary(assemble(&part(1))?)
    }

    /// Passes each number to `check` as it is read, so that a bad one is reported with its line.
    /// A field may be blank only if 0 passes the check.
    fn numbers(
        &mut self,
        format: &Format,
        how_many: usize,
        what: &str,
        check: impl Fn(f64) -> Result<()>,
    ) -> Result<Vec<f64>> {
        let completion = format!("all {} {what} are given", count(how_many));
        // Blank fields take no room, so without this a small file could hold any number of them.
        let most = self.text.len().max(ALWAYS_ALLOWED_NUMBERS);
        let may_be_blank = check(0.0).is_ok() && how_many <= most;
        let mut numbers = Vec::with_capacity(how_many.min(self.text.len()));
        for fields in format.lines() {
            if numbers.len() == how_many {
                break;
            }
            if fields.is_empty() {
                self.unread.next();
                continue;
            }
            let line = self.next_card(&completion)?;
            let fields = &fields[..fields.len().min(how_many - numbers.len())];
            let Some(texts) = self.cut(line, fields, may_be_blank) else {
                let (expected, width) = (fields.len(), fields[0].width);
                return Err(self.error(
                    line,
                    format!("expected {expected} {what} of {width} columns each"),
                ));
            };
            for (text, &field) in texts.into_iter().zip(fields) {
                let number = self
                    .number(text, field)
                    .and_then(|number| check(number).map(|()| number));
                numbers.push(number.map_err(|error| error.at(line_of(self.text, line)))?);
            }
        }
        Ok(numbers)
    }

    fn next_card(&mut self, what: &str) -> Result<&'a str> {
        if self.counts_blank_lines
            && let Some(line) = self.unread.next()
        {
            return Ok(line);
        }
        self.expect_line(what)
    }

    /// Returns the text in each field, or `None` if the line does not have them all.
    fn cut(&mut self, line: &'a str, fields: &[Field], may_be_blank: bool) -> Option<Vec<&'a str>> {
        let cut = fields::cut(line, fields)?;
        if cut.texts.contains(&"") {
            // A last line that lacks both its last field and its line break was cut short.
            let is_cut_short =
                cut.texts.last() == Some(&"") && text_after(self.text, line).is_empty();
            if !may_be_blank || is_cut_short {
                return None;
            }
            self.first_line_with_blank.get_or_insert(line);
        }
        if cut.skips_text {
            self.first_line_with_skipped_text.get_or_insert(line);
        }
        Some(cut.texts)
    }

    fn number(&mut self, text: &str, field: Field) -> Result<f64> {
        if text.is_empty() {
            return Ok(0.0);
        }
        let number = fields::read(text, field)?;
        self.has_implied_points |= number.has_implied_point;
        Ok(number.value)
    }

    /// Reads the column pointers, row indices and values of a sparse matrix.
    pub fn matrix(
        &mut self,
        shape: Shape,
        entries: usize,
        formats: MatrixFormats,
    ) -> Result<Contents> {
        let pointers = self.numbers(
            formats.pointers,
            shape.columns.saturating_add(1),
            "column pointers",
            |pointer| check_index(pointer, "column pointer", entries.saturating_add(1)),
        )?;
        if pointers.last() != Some(&(entries as f64 + 1.0)) {
            bail!(
                "the last column pointer does not match the {} entries declared",
                count(entries)
            );
        }
        let rows = self.numbers(formats.indices, entries, "row indices", |row| {
            check_index(row, "row index", shape.rows)
        })?;
        let from_zero = |index: &f64| index - 1.0;
        let assemble = |values: &[f64]| {
            Contents::from_compressed(
                shape,
                Order::Columns,
                pointers.iter().map(from_zero),
                rows.iter().map(from_zero).zip(values.iter().copied()),
            )
        };
        match formats.values {
            Some(format) => self.array(format, entries, "values", assemble),
            None => assemble(&vec![1.0; entries]),
        }
    }
}

fn check_index(index: f64, what: &str, largest: usize) -> Result<()> {
    if index == 0.0 {
        bail!("a {what} is 0, but this format counts from 1: add 1 to a 0-based file's indices");
    }
    if index < 1.0 || index > largest as f64 {
        bail!("the {what} {index} is not from 1 to {}", count(largest));
    }
    Ok(())
}
