//! PETSc's ASCII viewer, in its default, `ascii_dense` and `ascii_index` formats.

use super::{Class, HEAD_LINES, Object, assemble, parse_values};
use crate::error::{Result, bail};
use crate::formats::choices::Choices;
use crate::formats::complex::parse_complex;
use crate::formats::contents::{Contents, Shape};
use crate::formats::decode::line_of;
use crate::formats::listing::{
    DEFAULT_DIGITS, Listing, data_lines, expected, parse_index, read_lines,
};
use crate::system::Rounding;
use crate::text::counted;

const FORMAT: &str = "PETSc's ASCII output";
const HEADINGS: [(&str, Class); 4] = [
    ("Mat Object:", Class::Matrix),
    ("Matrix Object:", Class::Matrix),
    ("Vec Object:", Class::Vector),
    ("Vector Object:", Class::Vector),
];

pub fn recognises(text: &str) -> bool {
    let mut head = data_lines(text).take(HEAD_LINES);
    head.any(|line| Printed::from_heading(line).is_some() || is_first_row(line))
}

fn is_first_row(line: &str) -> bool {
    let entries = line.strip_prefix("row 0:");
    entries.is_some_and(|entries| entries.trim_start().starts_with('('))
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let mut reader = Reader::default();
    read_lines(text, FORMAT, data_lines(text), |line| reader.read(line))?;
    reader.close()?;
    let contents = assemble(reader.objects, choices)?;
    if let Some(first) = reader.skipped.first() {
        choices.note(format!(
            "the program's other output skipped ({}, starting at {})",
            counted(reader.skipped.len(), "line"),
            line_of(text, first)
        ));
    }
    Ok(contents)
}

#[derive(Default)]
struct Reader<'a> {
    objects: Vec<Object>,
    open: Option<Printed>,
    /// The lines that the program printed around the objects.
    skipped: Vec<&'a str>,
}

impl<'a> Reader<'a> {
    fn read(&mut self, line: &'a str) -> Result<()> {
        if let Some(next) = Printed::from_heading(line) {
            self.close()?;
            self.open = Some(next);
            return Ok(());
        }
        if self.open.is_none() && is_first_row(line) {
            self.open = Some(Printed::new(Class::Matrix, ""));
        }
        match &mut self.open {
            Some(open) if line.starts_with("type:") => {
                open.is_upper_half = line.ends_with("sbaij");
            }
            Some(open) if line.starts_with("Process [") => open.start_process(line)?,
            Some(open) if holds_values(line) => open.read(line)?,
            None if holds_values(line) && !self.objects.is_empty() => {
                bail!("these values follow other text, so they belong to no matrix or vector")
            }
            _ => {
                self.close()?;
                self.skipped.push(line);
            }
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if let Some(printed) = self.open.take()
            && printed.listing.rows > 0
        {
            self.objects.push(printed.into_object()?);
        }
        Ok(())
    }
}

/// Whether a line starts as a row or a value does, and so cannot be the program's own output.
fn holds_values(line: &str) -> bool {
    let first_word = line.split_whitespace().next().unwrap_or_default();
    let is_monitor = line.contains("esidual norm") || line.contains("Function norm");
    let unsigned = first_word.trim_start_matches(['-', '−', '+', '.']);
    let is_number = unsigned.starts_with(|c: char| c.is_ascii_digit())
        || matches!(unsigned.trim_end_matches('.'), "nan" | "inf");
    first_word == "row" || (is_number && !is_monitor)
}

/// An object as far as it has been read.
struct Printed {
    class: Class,
    name: String,
    listing: Listing,
    /// Whether the rows are lists of `(column, value)`.
    is_sparse: bool,
    /// Whether its type is SBAIJ, which stores the upper triangle of a symmetric matrix.
    is_upper_half: bool,
    processes: u32,
}

impl Printed {
    fn new(class: Class, name: &str) -> Self {
        Self {
            class,
            name: name.to_owned(),
            listing: Listing::default(),
            is_sparse: false,
            is_upper_half: false,
            processes: 0,
        }
    }

    /// Reads `Vec Object: b 2 MPI processes`, in which the name is optional.
    fn from_heading(line: &str) -> Option<Self> {
        HEADINGS.into_iter().find_map(|(heading, class)| {
            let words: Vec<&str> = line.strip_prefix(heading)?.split_whitespace().collect();
            Some(match words[..] {
                [name, _, "MPI", _] => Self::new(class, name),
                _ => Self::new(class, ""),
            })
        })
    }

    fn start_process(&mut self, line: &str) -> Result<()> {
        let next = format!("Process [{}]", self.processes);
        if line != next {
            return Err(expected(&next, line));
        }
        self.processes += 1;
        Ok(())
    }

    fn read(&mut self, line: &str) -> Result<()> {
        if self.class == Class::Vector {
            let value = if line.contains(':') {
                self.after_row_number(line)?
            } else {
                line
            };
            return self.listing.push_row(&[parse_complex(value)?]);
        }
        if self.listing.rows == 0 {
            self.is_sparse = line.starts_with("row");
        }
        if self.is_sparse {
            self.read_sparse_row(line)
        } else {
            self.listing.push_row(&parse_values(line)?)
        }
    }

    /// Returns what follows `row 7:` or `7:`, which must be the next row.
    fn after_row_number<'a>(&self, line: &'a str) -> Result<&'a str> {
        let next = self.listing.rows;
        match line.trim_start_matches("row").split_once(':') {
            Some((row, rest)) if row.trim().parse() == Ok(next) => Ok(rest.trim()),
            _ => Err(expected(&format!("row {next}"), line)),
        }
    }

    fn read_sparse_row(&mut self, line: &str) -> Result<()> {
        let mut rest = self.after_row_number(line)?;
        let row = self.listing.rows as u32;
        self.listing.rows += 1;
        while !rest.is_empty() {
            let malformed = || expected("(column, value)", rest);
            let opened = rest.strip_prefix('(').ok_or_else(malformed)?;
            let (entry, after) = opened.split_once(')').ok_or_else(malformed)?;
            let (column, value) = entry.split_once(',').ok_or_else(malformed)?;
            let (column, value) = (parse_index(column)?, parse_complex(value.trim())?);
            // SBAIJ prints its diagonal blocks whole, but their lower halves follow from the upper.
            if column >= row || !self.is_upper_half {
                self.listing.push(row, column, value);
            }
            rest = after.trim_start();
        }
        Ok(())
    }

    fn into_object(self) -> Result<Object> {
        let may_be_rounded = self.listing.may_be_rounded_to(DEFAULT_DIGITS);
        let Shape { rows, columns } = self.listing.shape();
        let mut contents = if self.is_sparse {
            // The number of columns is not printed.
            let shape = Shape::new(rows, columns.max(rows));
            self.listing.into_sparse(shape)?
        } else {
            self.listing.into_contents(Shape::new(rows, columns))?
        };
        if self.is_upper_half && self.is_sparse {
            contents.mirror_lone_triangle()?;
        }
        if may_be_rounded {
            contents.rounding = Rounding::to_digits(DEFAULT_DIGITS);
            contents.warn(format!(
                "PETSc's ASCII viewer rounds to {DEFAULT_DIGITS} digits. Its binary and ascii_matlab formats keep them all."
            ));
        }
        Ok(Object {
            class: self.class,
            name: self.name,
            contents,
        })
    }
}
