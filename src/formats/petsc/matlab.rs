//! PETSc's `ascii_matlab` format: a script that builds each object from an array in brackets.

use super::{Class, HEAD_LINES, Object, assemble, parse_values};
use crate::error::{Result, bail};
use crate::formats::choices::Choices;
use crate::formats::complex::{Complex, parse_complex};
use crate::formats::contents::{Contents, Shape};
use crate::formats::decode::last_line_of;
use crate::formats::listing::{Listing, expected, filled_lines, parse_index, read_lines};
use crate::formats::number::parse_number;

const FORMAT: &str = "PETSc's MATLAB output";
const MARKS: [&str; 3] = ["%Mat Object:", "%Vec Object:", "zzz = zeros("];
/// The array that holds the triplets of a sparse matrix.
const TRIPLETS: &str = "zzz";

pub fn recognises(text: &str) -> bool {
    let mut head = filled_lines(text).take(HEAD_LINES);
    head.any(|line| MARKS.iter().any(|mark| line.starts_with(mark)))
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let mut script = Script::default();
    read_lines(text, FORMAT, filled_lines(text), |line| script.read(line))?;
    if script.open.is_some() {
        bail!(
            "{} of {FORMAT}: the file ends before the closing bracket",
            last_line_of(text)
        );
    }
    assemble(script.objects, choices)
}

#[derive(Default)]
struct Script<'a> {
    objects: Vec<Object>,
    /// What a `% Size` comment declares for the next array.
    size: Option<Shape>,
    /// The name of the array whose bracket is open.
    open: Option<&'a str>,
    listing: Listing,
}

impl<'a> Script<'a> {
    fn read(&mut self, line: &'a str) -> Result<()> {
        if line.starts_with(['%', '#']) {
            return self.read_comment(line);
        }
        match self.open {
            None => self.read_statement(line),
            Some(name) if matches!(line, "];" | "]") => self.close(name),
            Some(TRIPLETS) => self.read_triplet(line),
            Some(_) => self.listing.push_row(&parse_values(line)?),
        }
    }

    fn read_comment(&mut self, line: &str) -> Result<()> {
        let words: Vec<&str> = line.split_whitespace().collect();
        if let ["%", "Size", "=", rows, columns] = words[..] {
            let (rows, columns) = (parse_index(rows)?, parse_index(columns)?);
            self.size = Some(Shape::new(rows as usize, columns as usize));
        }
        Ok(())
    }

    fn read_statement(&mut self, line: &'a str) -> Result<()> {
        let (name, value) = line.split_once('=').unwrap_or_default();
        let value = value.trim().trim_end_matches(';');
        let is_allocation = value.starts_with("zeros(") && !value.contains(';');
        if value == "[" {
            self.open = Some(name.trim());
        } else if !is_allocation && value != "spconvert(zzz)" {
            return Err(expected("'name = [' on a line of its own", line));
        }
        Ok(())
    }

    fn read_triplet(&mut self, line: &str) -> Result<()> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let value = match words[..] {
            [_, _, value] => parse_complex(value)?,
            [_, _, re, im] => Complex::new(parse_number(re)?, parse_number(im)?),
            _ => return Err(expected("a row, a column and a value", line)),
        };
        let (row, column) = (parse_index(words[0])?, parse_index(words[1])?);
        if row == 0 || column == 0 {
            bail!("an index is 0, but MATLAB counts from 1");
        }
        self.listing.push(row - 1, column - 1, value);
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        self.open = None;
        let listing = std::mem::take(&mut self.listing);
        let size = self.size.take();
        let shape = size.unwrap_or(listing.shape());
        let class = if size.is_none() && name != TRIPLETS && shape.columns == 1 {
            Class::Vector
        } else {
            Class::Matrix
        };
        let contents = if name == TRIPLETS {
            listing.into_sparse(shape)?
        } else if shape == listing.shape() {
            listing.into_contents(shape)?
        } else {
            bail!(
                "the array is {}×{}, but its size is declared as {}×{}",
                listing.rows,
                listing.columns,
                shape.rows,
                shape.columns
            );
        };
        self.objects.push(Object {
            class,
            name: name.to_owned(),
            contents,
        });
        Ok(())
    }
}
