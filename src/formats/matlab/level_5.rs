//! Versions 5 to 7: tagged elements, which version 7 compresses one by one.

use crate::error::{Error, Result, bail};
use crate::formats::archive::Budget;
use crate::formats::binary::{Cursor, Kind, Numbers, Scalar, whole};
use crate::formats::contents::Order;
use crate::formats::{Contents, variables};

const HEADER_BYTES: usize = 128;
// Kinds of element.
const MATRIX: usize = 14;
const COMPRESSED: usize = 15;
// Classes of array, and its flags.
const STRUCT: usize = 2;
const SPARSE: usize = 5;
const NUMERIC: std::ops::RangeInclusive<usize> = 6..=15;
const IS_LOGICAL: usize = 0x200;
const IS_COMPLEX: usize = 0x800;

type Variables = Vec<variables::Variable>;

pub fn is_level_5(bytes: &[u8]) -> bool {
    matches!(
        bytes.get(HEADER_BYTES - 4..HEADER_BYTES),
        Some(b"\x00\x01IM" | b"\x01\x00MI")
    ) || bytes.starts_with(b"MATLAB 5.0")
}

pub fn read_level_5(bytes: &[u8], budget: &mut Budget) -> Result<Contents> {
    let mut cursor = Cursor::new(bytes);
    let big_endian = cursor.take(HEADER_BYTES, "the header")?.ends_with(b"MI");
    let (mut file, mut variables) = (Elements { cursor, big_endian }, Vec::new());
    while !file.cursor.rest().is_empty() {
        let mut add = |file: &mut Elements| match file.next("a variable")? {
            (MATRIX, body) => collect(file.inside(body), None, &mut variables),
            (COMPRESSED, packed) => {
                let unpacked = budget.unpack(flate2::bufread::ZlibDecoder::new(packed))?;
                let (_, body) = file.inside(&unpacked).next("a compressed variable")?;
                collect(file.inside(body), None, &mut variables)
            }
            (kind, _) => Err(file.cursor.fault(format!(
                "an element of kind {kind} stands where a variable belongs"
            ))),
        };
        add(&mut file)?;
    }
    variables::pick(variables)
}

struct Elements<'a> {
    cursor: Cursor<'a>,
    big_endian: bool,
}

impl<'a> Elements<'a> {
    fn inside<'b>(&self, body: &'b [u8]) -> Elements<'b> {
        Elements {
            cursor: Cursor::new(body),
            big_endian: self.big_endian,
        }
    }

    fn next(&mut self, what: &str) -> Result<(usize, &'a [u8])> {
        let word = Scalar {
            kind: Kind::Unsigned,
            size: 4,
            big_endian: self.big_endian,
        };
        let tag = self.cursor.size(word, what)?;
        // Up to four bytes share a word with their length.
        if tag >> 16 != 0 {
            return Ok((
                tag & 0xffff,
                &self.cursor.take(4, what)?[..(tag >> 16).min(4)],
            ));
        }
        let length = self.cursor.size(word, what)?;
        let body = self.cursor.take(length, what)?;
        let padding = if tag == COMPRESSED {
            0
        } else {
            length.next_multiple_of(8) - length
        };
        self.cursor
            .take(padding.min(self.cursor.rest().len()), what)?;
        Ok((tag, body))
    }

    fn numbers(&mut self, what: &str) -> Result<Numbers<'a>> {
        let (code, bytes) = self.next(what)?;
        let (kind, size) = match code {
            1 | 3 | 5 => (Kind::Signed, 1 << (code / 2)),
            2 | 4 | 6 => (Kind::Unsigned, 1 << (code / 2 - 1)),
            7 => (Kind::Float, 4),
            9 => (Kind::Float, 8),
            12 => (Kind::Signed, 8),
            13 => (Kind::Unsigned, 8),
            _ => bail!("{what} cannot be of type {code}, so the file is damaged"),
        };
        Ok(Numbers {
            scalar: Scalar {
                kind,
                size,
                big_endian: self.big_endian,
            },
            bytes,
        })
    }

    fn sizes(&mut self, what: &str) -> Result<Vec<usize>> {
        self.numbers(what)?
            .iter()
            .map(|size| whole(size, what))
            .collect()
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .trim_end_matches('\0')
        .to_owned()
}

/// Adds a numeric array, or the numeric fields of a struct such as SuiteSparse's `Problem`. `field` names one of those.
fn collect(mut array: Elements, field: Option<String>, variables: &mut Variables) -> Result<()> {
    if array.cursor.rest().is_empty() {
        return Ok(());
    }
    let flags = array
        .sizes("the array's flags")?
        .first()
        .copied()
        .unwrap_or(0);
    let (class, is_field) = (flags & 0xff, field.is_some());
    if !(class == SPARSE || NUMERIC.contains(&class) || class == STRUCT && !is_field) {
        return Ok(());
    }
    let (dimensions, own_name) = (
        array.sizes("a dimension")?,
        text(array.next("the array's name")?.1),
    );
    let name = field.unwrap_or(own_name);
    if class == STRUCT {
        let width = array
            .sizes("the length of the field names")?
            .first()
            .copied()
            .unwrap_or(0)
            .max(1);
        let names = array.next("the field names")?.1.chunks_exact(width);
        for field in names.filter(|_| dimensions.iter().all(|&size| size == 1)) {
            let body = array.next("a field")?.1;
            collect(
                array.inside(body),
                Some(format!("{name}.{}", text(field))),
                variables,
            )?;
        }
    } else if !name.is_empty() && !dimensions.contains(&0) {
        // A nameless array is MATLAB's own record of its objects.
        variables.push((name, matrix(array, flags, &dimensions)));
    }
    Ok(())
}

fn matrix(mut array: Elements, flags: usize, dimensions: &[usize]) -> Result<Contents> {
    let Ok(shape) = <[usize; 2]>::try_from(dimensions) else {
        bail!(
            "the array has {} dimensions, and a matrix has 2",
            dimensions.len()
        )
    };
    if flags & IS_COMPLEX != 0 {
        return Err(Error::new(super::COMPLEX));
    }
    if flags & 0xff != SPARSE {
        return Contents::from_dense(shape, Order::Columns, array.numbers("the values")?.iter());
    }
    let (rows, starts) = (
        array.numbers("the row indices")?,
        array.numbers("the column pointers")?,
    );
    // MATLAB mislabels the values of a sparse logical array, which are all true anyway.
    if flags & IS_LOGICAL != 0 {
        let mut pattern = Contents::from_compressed(
            shape,
            Order::Columns,
            starts.iter(),
            rows.iter().map(|row| (row, 1.0)),
        )?;
        pattern.warn_of_pattern();
        return Ok(pattern);
    }
    Contents::from_compressed(
        shape,
        Order::Columns,
        starts.iter(),
        rows.iter().zip(array.numbers("the values")?.iter()),
    )
}
