//! Harwell-Boeing and Rutherford-Boeing: compressed columns in fixed-width Fortran fields.

use super::contents::Order;
use super::decode::line_of;
use super::{Contents, parse_number};
use crate::error::{Error, Result, bail};
use crate::linalg::memory;
use crate::text::{clip, count};

/// The third line starts with a type such as `RUA`, and the fourth, unless the file is cut short there, with a format.
pub fn recognises(text: &str) -> bool {
    let mut lines = text.lines().skip(2).map(str::trim_start);
    let kind = lines
        .next()
        .and_then(|line| line.split_whitespace().next())
        .unwrap_or_default()
        .to_ascii_uppercase();
    matches!(
        kind.as_bytes(),
        [
            b'R' | b'C' | b'P' | b'I' | b'Q',
            b'S' | b'U' | b'H' | b'Z' | b'R',
            b'A' | b'E'
        ]
    ) && lines
        .next()
        .map_or(text.len() > 80, |line| line.starts_with('('))
}

/// A Fortran format of one repeated field, such as `(16I5)` or `(1P3D24.15)`.
#[derive(Debug, Clone, Copy)]
struct Format {
    per_line: usize,
    width: usize,
    decimals: i32,
    scale: i32,
}

impl Format {
    fn parse(text: &str) -> Option<Self> {
        let text: String = text
            .to_ascii_uppercase()
            .chars()
            .filter(|c| !" ,()".contains(*c))
            .collect();
        let (scale, field) = text
            .split_once('P')
            .map_or(Some((0, text.as_str())), |(scale, field)| {
                Some((scale.parse().ok()?, field))
            })?;
        let (repeat, size) = field.split_once(['I', 'E', 'D', 'F', 'G'])?;
        let size = size.trim_start_matches(['S', 'N']).split('E').next()?;
        let (width, decimals) = size.split_once('.').unwrap_or((size, "0"));
        let per_line = if repeat.is_empty() {
            1
        } else {
            repeat.parse().ok()?
        };
        let decimals = if field.contains('I') {
            0
        } else {
            decimals.parse().ok()?
        };
        Some(Self {
            per_line,
            width: width.parse().ok()?,
            decimals,
            scale,
        })
        .filter(|format| {
            (1..1000).contains(&format.per_line)
                && (1..1000).contains(&format.width)
                && (-99..100).contains(&scale)
        })
    }

    /// The value, and whether its decimal point was only implied.
    fn read(self, field: &str) -> Result<(f64, bool)> {
        // Old compilers write a blank for an exponent's plus sign.
        let plain = field
            .trim()
            .to_ascii_uppercase()
            .replace("E ", "E+")
            .replace("D ", "D+");
        let value = parse_number(&plain)?;
        let has_exponent =
            plain.contains(['E', 'D']) || plain.rfind(['+', '-']).is_some_and(|at| at > 0);
        let (implied, scale) = (
            if plain.contains('.') {
                0
            } else {
                self.decimals.clamp(0, 99)
            },
            if has_exponent { 0 } else { self.scale },
        );
        Ok((
            value / 10f64.powi(implied + scale),
            implied > 0 && value != 0.0,
        ))
    }
}

struct Cards<'a> {
    text: &'a str,
    lines: std::str::Lines<'a>,
    has_implied_points: bool,
}

impl<'a> Cards<'a> {
    fn line(&mut self, what: &str) -> Result<&'a str> {
        let end = &self.text[self.text.trim_end().len()..];
        self.lines
            .find(|line| !line.trim().is_empty())
            .ok_or_else(|| self.fault(end, format!("the file ends before {what}")))
    }

    fn fault(&self, line: &str, message: impl AsRef<str>) -> Error {
        Error::new(message).at(line_of(self.text, line))
    }

    /// The whole numbers on a header line after its first `skip` words; there must be `least` of them.
    fn counts(&self, line: &str, skip: usize, least: usize) -> Result<Vec<usize>> {
        let counts: Vec<usize> = line
            .split_whitespace()
            .skip(skip)
            .map_while(|word| word.parse().ok())
            .collect();
        if counts.len() < least {
            Err(self.fault(
                line,
                format!(
                    "expected {least} whole numbers, found '{}'",
                    clip(line.trim(), 60)
                ),
            ))
        } else {
            Ok(counts)
        }
    }

    /// `check` vets each value, so that a bad one is reported with its line.
    fn values(
        &mut self,
        format: Format,
        how_many: usize,
        what: &str,
        check: impl Fn(f64) -> Result<()>,
    ) -> Result<Vec<f64>> {
        let mut values = Vec::with_capacity(how_many.min(self.text.len()));
        while values.len() < how_many {
            let line = self.line(&format!("all {} {what} are given", count(how_many)))?;
            let expected = format.per_line.min(how_many - values.len());
            // Fields may touch, so columns decide; but some writers ignore their own widths and leave gaps.
            let mut fields: Vec<&str> = line.split_whitespace().collect();
            if fields.len() != expected || fields.iter().any(|field| field.len() > format.width + 1)
            {
                let field = |at: usize| {
                    line.get(at * format.width..line.len().min((at + 1) * format.width))
                        .unwrap_or_default()
                };
                fields = (0..expected).map(field).collect();
                if fields.iter().any(|field| field.trim().is_empty()) {
                    return Err(self.fault(
                        line,
                        format!(
                            "expected {expected} {what} of {} columns each",
                            format.width
                        ),
                    ));
                }
            }
            for field in fields {
                let read = format
                    .read(field)
                    .and_then(|read| check(read.0).map(|()| read));
                let (value, is_implied) =
                    read.map_err(|error| self.fault(line, error.to_string()))?;
                self.has_implied_points |= is_implied;
                values.push(value);
            }
        }
        Ok(values)
    }

    /// A matrix by columns. Without a format for values, they are ones.
    fn matrix(
        &mut self,
        shape: [usize; 2],
        entries: usize,
        formats: [Format; 2],
        value_format: Option<Format>,
    ) -> Result<Contents> {
        let within = |what: &'static str, limit: usize| {
            move |index: f64| match index {
                0.0 => bail!(
                    "a {what} is 0, but this format counts from 1: add 1 to a 0-based file's indices"
                ),
                _ if index < 1.0 || index > limit as f64 => {
                    bail!("the {what} {index} is not from 1 to {}", count(limit))
                }
                _ => Ok(()),
            }
        };
        let starts = self.values(
            formats[0],
            shape[1].saturating_add(1),
            "column pointers",
            within("column pointer", entries.saturating_add(1)),
        )?;
        if starts.last() != Some(&(entries as f64 + 1.0)) {
            bail!(
                "the last column pointer does not match the {} entries declared",
                count(entries)
            );
        }
        let rows = self.values(
            formats[1],
            entries,
            "row indices",
            within("row index", shape[0]),
        )?;
        let values = value_format.map_or_else(
            || Ok(vec![1.0; entries]),
            |format| self.values(format, entries, "values", |_| Ok(())),
        )?;
        let from_zero = |index: &f64| index - 1.0;
        Contents::from_compressed(
            shape,
            Order::Columns,
            starts.iter().map(from_zero),
            rows.iter().map(from_zero).zip(values.iter().copied()),
        )
    }
}

pub fn read(text: &str) -> Result<Contents> {
    let mut cards = Cards {
        text,
        lines: text.lines(),
        has_implied_points: false,
    };
    cards.lines.next();
    let (card_counts, sizes, format_line) = (
        cards.line("the header")?,
        cards.line("the header")?,
        cards.line("the header")?,
    );
    let has_rhs = cards
        .counts(card_counts, 0, 4)?
        .get(4)
        .is_some_and(|&cards| cards > 0);
    let (kind, declared) = (
        sizes.trim_start().to_ascii_uppercase().into_bytes(),
        cards.counts(sizes, 1, 3)?,
    );
    let (shape, entries, is_pattern) = (
        [declared[0], declared[1]],
        declared[2],
        matches!(kind[0], b'P' | b'Q'),
    );
    match kind[..] {
        [b'C', ..] => {
            return Err(cards.fault(
                sizes,
                "the values are complex, and residuum solves real systems only",
            ));
        }
        [_, _, b'E', ..] => {
            return Err(cards.fault(
                sizes,
                "it holds unassembled finite elements; assemble the matrix first",
            ));
        }
        [_, b'S' | b'H' | b'Z', ..] if shape[0] != shape[1] => {
            return Err(cards.fault(sizes, "a symmetric matrix must be square"));
        }
        _ => memory::ensure_system(shape[0].max(shape[1]) as f64, entries as f64)
            .map_err(|error| cards.fault(sizes, error.to_string()))?,
    }
    let formats: Vec<&str> = format_line
        .split(')')
        .filter(|piece| piece.contains('('))
        .collect();
    let format = |at: usize| {
        let unknown = || {
            format!(
                "format {} of '{}' is not like (16I5) or (1P4E20.12)",
                at + 1,
                clip(format_line.trim(), 72)
            )
        };
        formats
            .get(at)
            .copied()
            .and_then(Format::parse)
            .ok_or_else(|| Error::new(unknown()).at(line_of(text, format_line)))
    };
    let (index_formats, value_format) = (
        [format(0)?, format(1)?],
        (!is_pattern).then(|| format(2)).transpose()?,
    );
    let rhs_line = has_rhs
        .then(|| cards.line("the line that describes the right-hand sides"))
        .transpose()?;
    let mut contents = cards.matrix(shape, entries, index_formats, value_format)?;
    if let [_, symmetry @ (b'S' | b'H' | b'Z'), ..] = kind[..] {
        contents
            .mirror(if symmetry == b'Z' { -1.0 } else { 1.0 })
            .map_err(|(_, fault)| cards.fault(sizes, fault))?;
    }
    if is_pattern {
        contents.warn_of_pattern();
    }
    if let Some(line) = rhs_line {
        let (is_sparse, format) = (
            line.trim_start().starts_with(['M', 'm']),
            format(formats.len().clamp(3, 4) - 1)?,
        );
        let numbers = line
            .trim_start()
            .trim_start_matches(|c: char| c.is_alphabetic() || c == ' ');
        let counts = cards.counts(numbers, 0, 1 + usize::from(is_sparse))?;
        let shape = [shape[0], counts[0]];
        let rhs = match is_sparse {
            true => cards.matrix(shape, counts[1], index_formats, Some(format))?,
            false => {
                let values = cards.values(
                    format,
                    shape[0].saturating_mul(shape[1]),
                    "right-hand-side values",
                    |_| Ok(()),
                )?;
                Contents::from_dense(shape, Order::Columns, values.iter().copied())?
            }
        };
        contents = contents.with_rhs("The file", rhs)?;
    } else if let Ok(line) = cards.line("") {
        return Err(cards.fault(
            line,
            format!(
                "there is more data than the {} entries declared",
                count(entries)
            ),
        ));
    }
    let implied = "Some values have no decimal point, so as in Fortran their last digits are taken as decimals.";
    contents
        .warnings
        .extend(cards.has_implied_points.then(|| implied.to_owned()));
    Ok(contents)
}
