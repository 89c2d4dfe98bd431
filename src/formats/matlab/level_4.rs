//! Version 4: each variable is five integers, a name, and its values column after column.

use crate::error::{Result, bail};
use crate::formats::binary::{ByteOrder, Cursor, NumberType, Numbers, Scalar, whole};
use crate::formats::choices::Choices;
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::variables::{self, Variable};

/// A sparse matrix is stored as a table of row, column and value.
const SPARSE_COLUMNS: usize = 3;
/// A complex one has a further column of imaginary parts.
const COMPLEX_SPARSE_COLUMNS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Dense,
    Text,
    Sparse,
}

struct Header {
    scalar: Scalar,
    class: Class,
    shape: Shape,
    has_imaginary_part: bool,
    name: String,
}

impl Header {
    /// Returns a variable's header, or `None` if the bytes are not one.
    fn read(cursor: &mut Cursor) -> Option<Self> {
        // A big-endian type code is a little over 1000, which is 0x03e8.
        let byte_order = match cursor.rest().get(..3)? {
            [0, 0, 3 | 4] => ByteOrder::Big,
            _ => ByteOrder::Little,
        };
        let integer = Scalar::new(NumberType::I32, byte_order);
        let mut next_integer = || cursor.size(integer, "the header").ok();
        let type_code = next_integer()?;
        let shape = Shape::new(next_integer()?, next_integer()?);
        let imaginary_flag = next_integer()?;
        let name_length = next_integer()?;

        // The four decimal digits of the code are the byte order, a zero, the type and the class.
        let number_type = match type_code / 10 % 100 {
            0 => NumberType::F64,
            1 => NumberType::F32,
            2 => NumberType::I32,
            3 => NumberType::I16,
            4 => NumberType::U16,
            5 => NumberType::U8,
            _ => return None,
        };
        let name = cursor
            .take(name_length, "the name")
            .ok()?
            .strip_suffix(&[0])?;
        let class = match type_code % 10 {
            0 => Class::Dense,
            1 => Class::Text,
            2 => Class::Sparse,
            _ => return None,
        };
        let order_agrees = type_code / 1000 == usize::from(byte_order == ByteOrder::Big);
        if !order_agrees || imaginary_flag > 1 || !name.first()?.is_ascii_alphabetic() {
            return None;
        }
        Some(Self {
            scalar: Scalar::new(number_type, byte_order),
            class,
            shape,
            has_imaginary_part: imaginary_flag == 1,
            name: String::from_utf8_lossy(name).into_owned(),
        })
    }
}

/// The format has no signature, so a file is recognised by a first header that makes sense.
pub fn recognises(bytes: &[u8]) -> bool {
    Header::read(&mut Cursor::new(bytes)).is_some()
}

pub fn read(bytes: &[u8], choices: &mut Choices) -> Result<Contents> {
    let mut cursor = Cursor::new(bytes);
    let mut variables = Vec::new();
    while !cursor.is_at_end() {
        let Some(header) = Header::read(&mut cursor) else {
            return Err(cursor.error("a variable's header is damaged"));
        };
        let parts = if header.has_imaginary_part { 2 } else { 1 };
        let length = header.shape.dense_length().saturating_mul(parts);
        let values = cursor.numbers(header.scalar, length, &header.name)?;
        let contents = match header.class {
            Class::Text => {
                variables.extend(Variable::without_numbers(header.name));
                continue;
            }
            Class::Sparse => read_sparse(header.shape, values),
            Class::Dense => read_dense(&header, values),
        };
        variables.push(Variable {
            name: header.name,
            contents,
        });
    }
    variables::pick(variables, choices)
}

/// Reads the real parts, and any imaginary parts after them.
fn read_dense(header: &Header, values: Numbers) -> Result<Contents> {
    let length = header.shape.dense_length();
    let real = Contents::from_dense(header.shape, Order::Columns, values.iter().take(length))?;
    if !header.has_imaginary_part {
        return Ok(real);
    }
    let imaginary = values.iter().skip(length);
    real.with_imaginary(Contents::from_dense(
        header.shape,
        Order::Columns,
        imaginary,
    )?)
}

/// Reads a table of row, column and value, counted from 1, whose last row gives the matrix's size.
fn read_sparse(table_shape: Shape, table: Numbers) -> Result<Contents> {
    let length = table_shape.rows;
    if length == 0 || ![SPARSE_COLUMNS, COMPLEX_SPARSE_COLUMNS].contains(&table_shape.columns) {
        bail!("the sparse matrix is damaged");
    }
    let table: Vec<f64> = table.iter().collect();
    let (rows, rest) = table.split_at(length);
    let (columns, values) = rest.split_at(length);
    let last = length - 1;
    let shape = Shape::new(
        whole(rows[last], "the number of rows")?,
        whole(columns[last], "the number of columns")?,
    );
    let part = |values: &[f64]| {
        let entries = (0..last).map(|k| (rows[k] - 1.0, columns[k] - 1.0, values[k]));
        Contents::from_entries(shape, length, entries)
    };
    match values.split_at(length) {
        (real, []) => part(real),
        (real, imaginary) => part(real)?.with_imaginary(part(imaginary)?),
    }
}
