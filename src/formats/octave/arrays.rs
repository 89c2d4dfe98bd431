//! The numeric types of an Octave text file.

use super::lines::{Dimensions, Lines};
use crate::error::{Error, Result, bail};
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::number::{LONGEST_QUOTED_WORD, parse_number};
use crate::linalg::memory;
use crate::text::{clip, count, counted};

/// The ranges of any file may have this many elements in all, though each takes only three numbers.
const ALWAYS_ALLOWED_RANGE_ELEMENTS: usize = 4_000_000;
/// A range reaches its limit if it misses it by no more than this relative rounding error.
const RANGE_TOLERANCE: f64 = 3.0 * f64::EPSILON;
/// A number takes at least two bytes of text, and eight once it is parsed.
const MEMORY_PER_BYTE_OF_TEXT: f64 = 4.0;
/// Shorter text is parsed without asking how much memory is free.
const LEAST_CHECKED_BYTES: usize = 1 << 20;

/// How the values of an array are listed.
#[derive(Clone, Copy)]
enum Storage {
    Full(Order),
    Diagonal,
    /// Lines of row, column and value.
    Sparse {
        entries: usize,
    },
    /// The place of the 1 in each row, or in each column.
    Permutation(Order),
}

/// The text of an array's values.
struct Values<'a> {
    text: &'a str,
    first_line: usize,
    is_complex: bool,
}

pub struct Arrays {
    range_elements_left: usize,
}

impl Arrays {
    pub fn new(text: &str) -> Self {
        Self {
            range_elements_left: text.len().max(ALWAYS_ALLOWED_RANGE_ELEMENTS),
        }
    }

    /// Reads what follows a `# type:` line. Returns `None` for an empty array. The inner error is
    /// about the values alone, and matters only if the array is used.
    pub fn read(&mut self, type_name: &str, lines: &mut Lines) -> Result<Option<Result<Contents>>> {
        if type_name.ends_with("range") {
            lines.skip_remarks();
            return Ok(self.range(&Values::read(lines, false)).transpose());
        }
        let (storage, dimensions) = read_header(type_name, lines)?;
        let values = Values::read(lines, type_name.contains("complex"));
        if dimensions.length() == 0 && values.text.is_empty() {
            return Ok(None);
        }
        Ok(Some(values.to_matrix(storage, &dimensions)))
    }

    /// Writes out `base:increment:limit` as a row. Returns `None` if it is empty.
    fn range(&mut self, values: &Values) -> Result<Option<Contents>> {
        let numbers = values.numbers(3)?;
        let (base, limit, increment) = (numbers[0], numbers[1], numbers[2]);
        let steps = (limit - base) / increment;
        if increment == 0.0 || steps < 0.0 {
            return Ok(None);
        }
        let miss = (base + steps.round() * increment - limit).abs();
        let reaches_limit = miss <= RANGE_TOLERANCE * base.abs().max(limit.abs());
        let steps = if reaches_limit { steps.round() } else { steps };
        let length = (steps as usize).saturating_add(1);
        if length > self.range_elements_left {
            bail!(
                TooLarge,
                "a range of {} elements is too long",
                count(length)
            );
        }
        self.range_elements_left -= length;
        let elements = (0..length)
            .map(|k| (base + k as f64 * increment).clamp(base.min(limit), base.max(limit)));
        Contents::from_dense(Shape::new(1, length), Order::Rows, elements).map(Some)
    }
}

fn read_header(type_name: &str, lines: &mut Lines) -> Result<(Storage, Dimensions)> {
    if type_name == "bool" || type_name.ends_with("scalar") {
        return Ok((Storage::Full(Order::Rows), Dimensions(vec![1, 1])));
    }
    if type_name == "permutation matrix" {
        let size = lines.size("size")?;
        let order = match lines.expect("orient")? {
            "c" => Order::Columns,
            "r" => Order::Rows,
            _ => return Err(lines.error("the orientation above is neither c nor r")),
        };
        return Ok((Storage::Permutation(order), Dimensions(vec![size, size])));
    }
    let storage = if !type_name.ends_with("matrix") {
        let quoted = clip(type_name, LONGEST_QUOTED_WORD);
        let cause = format!("the type '{quoted}' is not read; save only A and b");
        return Err(lines.error(cause));
    } else if type_name.starts_with("sparse") {
        let entries = lines.size("nnz")?;
        Storage::Sparse { entries }
    } else if type_name.contains("diagonal") {
        Storage::Diagonal
    } else if lines.is_at("ndims") {
        Storage::Full(Order::Columns)
    } else {
        Storage::Full(Order::Rows)
    };
    Ok((storage, lines.dimensions()?))
}

impl<'a> Values<'a> {
    fn read(lines: &mut Lines<'a>, is_complex: bool) -> Self {
        lines.peek();
        Self {
            first_line: lines.line(),
            text: lines.values(),
            is_complex,
        }
    }

    /// Parses exactly `expected` numbers. A complex value `(re,im)` counts as two.
    fn numbers(&self, expected: usize) -> Result<Vec<f64>> {
        if self.text.len() >= LEAST_CHECKED_BYTES {
            memory::ensure(MEMORY_PER_BYTE_OF_TEXT * self.text.len() as f64)?;
        }
        let is_gap = |c: char| c.is_whitespace() || (self.is_complex && "(,)".contains(c));
        let mut numbers = Vec::new();
        for (line, text) in (self.first_line..).zip(self.text.lines()) {
            for word in text.split(is_gap).filter(|word| !word.is_empty()) {
                numbers.push(parse_number(word).map_err(|error| error.at(format!("line {line}")))?);
            }
        }
        if numbers.len() != expected {
            let cause = format!(
                "Octave's header calls for {}, but there are {}",
                counted(expected, "number"),
                count(numbers.len())
            );
            return Err(Error::new(cause).at(format!("line {}", self.first_line)));
        }
        Ok(numbers)
    }

    fn to_matrix(&self, storage: Storage, dimensions: &Dimensions) -> Result<Contents> {
        let Dimensions(sizes) = dimensions;
        let &[rows, columns] = &sizes[..] else {
            bail!(
                "the array has {} dimensions, and a matrix has 2",
                sizes.len()
            );
        };
        let shape = Shape::new(rows, columns);
        let (items, indices_per_item) = match storage {
            Storage::Full(_) => (shape.dense_length(), 0),
            Storage::Diagonal | Storage::Permutation(_) => (rows.min(columns), 0),
            Storage::Sparse { entries } => (entries, 2),
        };
        let item_length = indices_per_item + 1 + usize::from(self.is_complex);
        let numbers = self.numbers(items.saturating_mul(item_length))?;
        let part = |place| assemble(storage, shape, numbers.chunks_exact(item_length), place);
        let real = part(indices_per_item)?;
        if self.is_complex {
            return real.with_imaginary(part(indices_per_item + 1)?);
        }
        Ok(real)
    }
}

/// Builds a real matrix from the number at `place` in each item.
fn assemble(
    storage: Storage,
    shape: Shape,
    items: std::slice::ChunksExact<f64>,
    place: usize,
) -> Result<Contents> {
    let length = items.len();
    let values = items.clone().map(|item| item[place]);
    match storage {
        Storage::Full(order) => Contents::from_dense(shape, order, values),
        Storage::Diagonal => {
            let entries = values
                .enumerate()
                .map(|(k, value)| (k as f64, k as f64, value));
            Contents::from_entries(shape, length, entries)
        }
        Storage::Sparse { .. } => {
            let entries = items.map(|item| (item[0] - 1.0, item[1] - 1.0, item[place]));
            Contents::from_entries(shape, length, entries)
        }
        Storage::Permutation(order) => {
            let pointers = (0..=length).map(|k| k as f64);
            let ones = values.map(|index| (index - 1.0, 1.0));
            Contents::from_compressed(shape, order, pointers, ones)
        }
    }
}
