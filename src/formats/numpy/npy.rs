//! One array in NumPy's .npy format: a signature, a version, a Python dictionary, and the values.
//!
//! The npyz crate is not used because it allocates whatever a damaged header asks for.

use std::io::{self, Write};

use crate::error::{Result, bail};
use crate::formats::binary::{ByteOrder, Cursor, NumberType, Numbers, Scalar};
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::number::LONGEST_QUOTED_WORD;
use crate::text::clip;

const MAGIC: &[u8] = b"\x93NUMPY";
/// The major and minor version that is written. Both follow the signature, a byte each.
const VERSION: [u8; 2] = [1, 0];
/// Where the values start in a file that is written. NumPy aligns them to 64 bytes.
const DATA_OFFSET: usize = 128;
const LONGEST_QUOTED_HEADER: usize = 80;
/// A string is read only as the name of a sparse format, which is far shorter than this.
const LONGEST_STRING: usize = 20;

pub fn recognises(bytes: &[u8]) -> bool {
    bytes.starts_with(MAGIC)
}

pub fn read(bytes: &[u8]) -> Result<Contents> {
    Array::parse(bytes)?.contents()
}

#[derive(Clone, Copy)]
pub enum Part {
    Real,
    Imaginary,
}

pub struct Array<'a> {
    /// The byte order, kind and size of a value, such as `<f8`.
    dtype: String,
    pub shape: Vec<usize>,
    order: Order,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let mut cursor = Cursor::new(bytes);
        let opening = cursor.take(MAGIC.len() + VERSION.len(), "the header")?;
        let length_type = match opening.strip_prefix(MAGIC) {
            Some([1, _]) => NumberType::U16,
            Some([2 | 3, _]) => NumberType::U32,
            _ => bail!("it is not a NumPy array of a known version"),
        };
        let length = cursor.size(Scalar::new(length_type, ByteOrder::Little), "the header")?;
        let header = String::from_utf8_lossy(cursor.take(length, "the header")?).replace('"', "'");
        match (
            parse_dtype(&header),
            parse_shape(&header),
            parse_order(&header),
        ) {
            (Some(dtype), Some(shape), Some(order)) => Ok(Self {
                dtype: dtype.to_owned(),
                shape,
                order,
                data: cursor.rest(),
            }),
            _ => bail!(
                "the array's header is damaged: {}",
                clip(header.trim(), LONGEST_QUOTED_HEADER)
            ),
        }
    }

    /// Returns the values, which must be real, in the order in which they are stored.
    pub fn numbers(&self) -> Result<Numbers<'a>> {
        if self.is_complex() {
            bail!("its values are complex, but real ones belong here");
        }
        self.all_parts()
    }

    /// Returns one part of each value.
    pub fn values(&self, part: Part) -> Result<impl Iterator<Item = f64> + Clone + use<'a>> {
        let numbers = self.all_parts()?.iter();
        Ok(numbers.skip(part as usize).step_by(self.parts()))
    }

    /// Reads the real parts with `read`, and then the imaginary parts if there are any.
    pub fn read_parts(&self, read: impl Fn(Part) -> Result<Contents>) -> Result<Contents> {
        let real = read(Part::Real)?;
        if !self.is_complex() {
            return Ok(real);
        }
        real.with_imaginary(read(Part::Imaginary)?)
    }

    /// Returns the number of values that the shape calls for.
    pub fn length(&self) -> usize {
        self.shape.iter().copied().fold(1, usize::saturating_mul)
    }

    fn is_complex(&self) -> bool {
        matches!(self.dtype.as_bytes(), [_, b'c', ..])
    }

    /// Returns how many numbers make one value.
    fn parts(&self) -> usize {
        if self.is_complex() { 2 } else { 1 }
    }

    fn all_parts(&self) -> Result<Numbers<'a>> {
        let length = self.length().saturating_mul(self.parts());
        let mut cursor = Cursor::new(self.data);
        let numbers = cursor.numbers(self.scalar()?, length, "the values")?;
        if !cursor.is_at_end() {
            bail!("there is more data than its shape {:?} holds", self.shape);
        }
        Ok(numbers)
    }

    fn scalar(&self) -> Result<Scalar> {
        // The first character is `<` for little-endian, `>` for big-endian, or `|` for neither.
        let number_type = match self.dtype.as_bytes() {
            b"<f4" | b">f4" | b"<c8" | b">c8" => Some(NumberType::F32),
            b"<f8" | b">f8" | b"<c16" | b">c16" => Some(NumberType::F64),
            [_, b'c', ..] => bail!("its complex type is not read; convert it with astype(complex)"),
            [_, b'O', ..] => bail!(
                "it holds pickled Python objects; save a sparse matrix with scipy.sparse.save_npz"
            ),
            [b'<' | b'>' | b'|', kind, size] => integer_type(*kind, *size),
            _ => None,
        };
        let Some(number_type) = number_type else {
            bail!(
                "its type is '{}'; convert it with astype(float)",
                clip(&self.dtype, LONGEST_QUOTED_WORD)
            );
        };
        let byte_order = if self.dtype.starts_with('>') {
            ByteOrder::Big
        } else {
            ByteOrder::Little
        };
        Ok(Scalar::new(number_type, byte_order))
    }

    /// Returns a short ASCII string, whether it is stored as bytes or as 32-bit characters.
    pub fn string(&self) -> String {
        let characters = self
            .data
            .iter()
            .filter(|&&byte| byte != 0)
            .map(|&byte| char::from(byte));
        characters.take(LONGEST_STRING).collect()
    }

    /// Returns where the value with these indices, one for each dimension, lies among `numbers()`.
    pub fn flat_index(&self, indices: &[usize]) -> usize {
        let dimensions = indices.iter().zip(&self.shape);
        let step = |flat: usize, (index, size): (&usize, &usize)| flat * size + index;
        match self.order {
            Order::Rows => dimensions.fold(0, step),
            Order::Columns => dimensions.rev().fold(0, step),
        }
    }

    pub fn contents(&self) -> Result<Contents> {
        let shape = match self.shape[..] {
            [] => Shape::new(1, 1),
            [length] => Shape::new(length, 1),
            [rows, columns] => Shape::new(rows, columns),
            _ => bail!(
                "the array has {} dimensions, and a matrix has 2",
                self.shape.len()
            ),
        };
        self.read_parts(|part| Contents::from_dense(shape, self.order, self.values(part)?))
    }
}

/// Returns the type of a signed (`i`), unsigned (`u`) or boolean (`b`) value, or `None` for any other.
fn integer_type(kind: u8, size: u8) -> Option<NumberType> {
    match (kind, size) {
        (b'i', b'1') => Some(NumberType::I8),
        (b'i', b'2') => Some(NumberType::I16),
        (b'i', b'4') => Some(NumberType::I32),
        (b'i', b'8') => Some(NumberType::I64),
        (b'u' | b'b', b'1') => Some(NumberType::U8),
        (b'u' | b'b', b'2') => Some(NumberType::U16),
        (b'u' | b'b', b'4') => Some(NumberType::U32),
        (b'u' | b'b', b'8') => Some(NumberType::U64),
        _ => None,
    }
}

/// Returns the header from the value of `key` onwards, or `None` if it has no such key. A header is
/// like `{'descr': '<f8', 'fortran_order': False, 'shape': (3, 3), }`.
fn value_of<'a>(header: &'a str, key: &str) -> Option<&'a str> {
    let (_, after_key) = header.split_once(&format!("'{key}'"))?;
    Some(after_key.trim_start().strip_prefix(':')?.trim_start())
}

fn parse_dtype(header: &str) -> Option<&str> {
    match value_of(header, "descr")?.strip_prefix('\'') {
        Some(after_quote) => after_quote.split('\'').next(),
        // A structured type is a list and not a string. It is refused later under this name.
        None => Some("structured"),
    }
}

fn parse_shape(header: &str) -> Option<Vec<usize>> {
    let (tuple, _) = value_of(header, "shape")?
        .strip_prefix('(')?
        .split_once(')')?;
    let sizes = tuple
        .split(',')
        .map(str::trim)
        .filter(|size| !size.is_empty());
    // Python 2 writes a long integer as `3L`.
    sizes
        .map(|size| size.trim_end_matches('L').parse().ok())
        .collect()
}

fn parse_order(header: &str) -> Option<Order> {
    let is_fortran = value_of(header, "fortran_order")?;
    if is_fortran.starts_with("True") {
        Some(Order::Columns)
    } else if is_fortran.starts_with("False") {
        Some(Order::Rows)
    } else {
        None
    }
}

/// Writes what precedes the values of a vector, or of a scalar if there is no `length`.
pub fn write_header(dtype: &str, length: Option<usize>, out: &mut dyn Write) -> io::Result<()> {
    let shape = match length {
        Some(length) => format!("({length},)"),
        None => "()".to_owned(),
    };
    let dictionary = format!("{{'descr': '{dtype}', 'fortran_order': False, 'shape': {shape}, }}");
    let header_length = DATA_OFFSET - MAGIC.len() - VERSION.len() - size_of::<u16>();
    out.write_all(MAGIC)?;
    out.write_all(&VERSION)?;
    out.write_all(&(header_length as u16).to_le_bytes())?;
    let header = format!("{dictionary:<width$}\n", width = header_length - 1);
    out.write_all(header.as_bytes())
}
