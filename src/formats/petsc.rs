//! PETSc's binary format: a matrix, then a vector, all big-endian.

use std::io::{self, Write};

use super::binary::{ByteOrder, Cursor, NumberType, Numbers, Scalar};
use super::contents::{Contents, Order, Shape};
use crate::error::Result;
use crate::system::System;

// Each object starts with the id of its class.
const MATRIX_CLASS_ID: u32 = 1_211_216;
const VECTOR_CLASS_ID: u32 = 1_211_214;
/// What a dense matrix has in place of its number of entries.
const DENSE_MARK: f64 = -1.0;
const REAL: Scalar = Scalar::new(NumberType::F64, ByteOrder::Big);
/// The file does not say what its values are, so another kind shows only as a wrong length.
const OTHER_BUILD: &str = "it may come from a PETSc built for complex or single-precision numbers, which is not supported";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Matrix,
    Vector,
}

/// What the first integer of an object shows.
#[derive(Clone, Copy)]
struct Object {
    class: Class,
    /// The integers of the PETSc that wrote it, which have 32 or 64 bits.
    integer: Scalar,
}

/// Returns the object that `bytes` starts with, or `None` if it is no matrix or vector.
fn identify(bytes: &[u8]) -> Option<Object> {
    for number_type in [NumberType::I32, NumberType::I64] {
        let integer = Scalar::new(number_type, ByteOrder::Big);
        let id = Cursor::new(bytes).number(integer, "the header").ok()?;
        if id == f64::from(MATRIX_CLASS_ID) {
            return Some(Object {
                class: Class::Matrix,
                integer,
            });
        }
        if id == f64::from(VECTOR_CLASS_ID) {
            return Some(Object {
                class: Class::Vector,
                integer,
            });
        }
    }
    None
}

pub fn recognises(bytes: &[u8]) -> bool {
    identify(bytes).is_some()
}

pub fn read(bytes: &[u8]) -> Result<Contents> {
    let class_of = |bytes: &[u8]| identify(bytes).map(|object| object.class);
    let mut cursor = Cursor::new(bytes);
    let mut contents = read_object(&mut cursor)?;
    if class_of(bytes) == Some(Class::Matrix) && class_of(cursor.rest()) == Some(Class::Vector) {
        contents = contents.with_rhs("the vector", read_object(&mut cursor)?)?;
    }
    if recognises(cursor.rest()) {
        contents.warn("The file holds further objects, which are not used.");
    } else if !cursor.is_at_end() {
        return Err(cursor.error(format!("the file goes on past its end; {OTHER_BUILD}")));
    }
    Ok(contents)
}

fn read_object(cursor: &mut Cursor) -> Result<Contents> {
    let Some(Object { class, integer }) = identify(cursor.rest()) else {
        return Err(cursor.error("expected a PETSc matrix or vector"));
    };
    cursor.take(integer.size(), "the header")?;
    let rows = cursor.size(integer, "the number of rows")?;
    if class == Class::Vector {
        return read_dense(cursor, Shape::new(rows, 1));
    }
    let shape = Shape::new(rows, cursor.size(integer, "the number of columns")?);
    let entries = cursor.number(integer, "the header")?;
    if entries == DENSE_MARK {
        // PETSc keeps b in a vector, and never as a last column.
        return Ok(Contents {
            may_be_augmented: false,
            ..read_dense(cursor, shape)?
        });
    }
    let row_lengths = cursor.numbers(integer, rows, "the row lengths")?;
    let mut pointers = vec![0.0];
    let mut end = 0.0;
    for length in row_lengths.iter() {
        end += length;
        pointers.push(end);
    }
    if end != entries {
        return Err(cursor.error(format!(
            "the row lengths do not add up to the {entries} entries declared"
        )));
    }
    let columns = cursor.numbers(integer, entries as usize, "the column indices")?;
    let values = read_values(cursor, entries as usize)?;
    Contents::from_compressed(
        shape,
        Order::Rows,
        pointers.into_iter(),
        columns.iter().zip(values.iter()),
    )
}

fn read_dense(cursor: &mut Cursor, shape: Shape) -> Result<Contents> {
    let values = read_values(cursor, shape.dense_length())?;
    Contents::from_dense(shape, Order::Rows, values.iter())
}

fn read_values<'a>(cursor: &mut Cursor<'a>, how_many: usize) -> Result<Numbers<'a>> {
    cursor.numbers(
        REAL,
        how_many,
        &format!("the values; if it is whole, {OTHER_BUILD}"),
    )
}

pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let n = system.n() as u32;
    let (pointers, columns, values) = system.a.arrays();
    write_integers([MATRIX_CLASS_ID, n, n, values.len() as u32], out)?;
    write_integers(pointers.windows(2).map(|ends| ends[1] - ends[0]), out)?;
    write_integers(columns.iter().copied(), out)?;
    write_reals(values, out)?;
    write_integers([VECTOR_CLASS_ID, n], out)?;
    write_reals(&system.b, out)
}

fn write_integers(integers: impl IntoIterator<Item = u32>, out: &mut dyn Write) -> io::Result<()> {
    for integer in integers {
        out.write_all(&integer.to_be_bytes())?;
    }
    Ok(())
}

fn write_reals(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    for value in values {
        out.write_all(&value.to_be_bytes())?;
    }
    Ok(())
}
