//! PETSc's binary format: one object after another, all big-endian.

use crate::formats::choices::{Choices, way};
use std::io::{self, Write};
use std::ops::Range;

use super::{Class, Object, assemble};
use crate::error::Result;
use crate::formats::binary::{ByteOrder, Cursor, NumberType, Numbers, Scalar};
use crate::formats::contents::{Contents, Order, Shape};
use crate::linalg::Matrix;
use crate::system::System;

// Each object starts with the id of its class.
pub(super) const MATRIX_CLASS_ID: u32 = 1_211_216;
pub(super) const VECTOR_CLASS_ID: u32 = 1_211_214;
/// The ids of all classes, such as index sets and meshes.
const CLASS_IDS: Range<f64> = 1_211_211.0..1_211_230.0;
/// What a dense matrix has in place of its number of entries.
const DENSE_MARK: f64 = -1.0;
const REAL: Scalar = Scalar::new(NumberType::F64, ByteOrder::Big);
/// The file does not say what its values are, so another kind shows only as a wrong length.
const OTHER_BUILD: &str =
    "it may come from a PETSc built for single or quadruple precision, which is not supported";

/// The numbers that PETSc was built for.
#[derive(Clone, Copy)]
enum Field {
    Real,
    Complex,
}

/// What the first integer of an object shows.
#[derive(Clone, Copy)]
struct Header {
    /// `None` for an object that is no matrix or vector.
    class: Option<Class>,
    /// The integers of the PETSc that wrote it, which have 32 or 64 bits.
    integer: Scalar,
}

/// Returns the header that `bytes` starts with, or `None` if they start no object.
fn identify(bytes: &[u8]) -> Option<Header> {
    for number_type in [NumberType::I32, NumberType::I64] {
        let integer = Scalar::new(number_type, ByteOrder::Big);
        let id = Cursor::new(bytes).number(integer, "the header").ok()?;
        if CLASS_IDS.contains(&id) {
            let class = match id as u32 {
                MATRIX_CLASS_ID => Some(Class::Matrix),
                VECTOR_CLASS_ID => Some(Class::Vector),
                _ => None,
            };
            return Some(Header { class, integer });
        }
    }
    None
}

pub fn recognises(bytes: &[u8]) -> bool {
    identify(bytes).is_some_and(|header| header.class.is_some())
}

/// Only the right field makes each object end where the next begins, or the file ends.
pub fn read(bytes: &[u8], choices: &mut Choices) -> Result<Contents> {
    let (objects, is_whole) = read_as(bytes, Field::Real)
        .or_else(|error| read_as(bytes, Field::Complex).map_err(|_| error))?;
    let contents = assemble(objects, choices)?;
    let cut_short = way(
        "start",
        "only what comes before an object that is no matrix or vector",
    );
    if !is_whole && contents.rhs.is_none() && choices.wanted.needs_rhs() {
        choices.doubt(
            cut_short,
            "it goes on with an object that is no matrix or vector, and b may follow that",
        );
    } else if !is_whole {
        choices.note(cut_short.phrase);
    }
    Ok(contents)
}

/// Returns the matrices and vectors up to the first other object, and whether they are all of the file.
fn read_as(bytes: &[u8], field: Field) -> Result<(Vec<Object>, bool)> {
    let mut cursor = Cursor::new(bytes);
    let mut objects = Vec::new();
    while !cursor.is_at_end() {
        let Some(Header { class, integer }) = identify(cursor.rest()) else {
            return Err(cursor.error(format!("the file goes on past its end; {OTHER_BUILD}")));
        };
        let Some(class) = class else {
            break;
        };
        objects.push(Object {
            class,
            name: String::new(),
            contents: read_object(&mut cursor, class, integer, field)?,
        });
    }
    Ok((objects, cursor.is_at_end()))
}

fn read_object(
    cursor: &mut Cursor,
    class: Class,
    integer: Scalar,
    field: Field,
) -> Result<Contents> {
    cursor.take(integer.size(), "the header")?;
    let rows = cursor.size(integer, "the number of rows")?;
    if class == Class::Vector {
        return read_dense(cursor, Shape::new(rows, 1), field);
    }
    let shape = Shape::new(rows, cursor.size(integer, "the number of columns")?);
    let entries = cursor.number(integer, "the header")?;
    if entries == DENSE_MARK {
        // PETSc keeps b in a vector, and never as a last column.
        return Ok(Contents {
            may_be_augmented: false,
            ..read_dense(cursor, shape, field)?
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
    let mut contents = read_values(cursor, entries as usize, field, |part| {
        let entries = columns.iter().zip(part.iter());
        Contents::from_compressed(shape, Order::Rows, pointers.iter().copied(), entries)
    })?;
    contents.may_be_one_triangle = true;
    Ok(contents)
}

fn read_dense(cursor: &mut Cursor, shape: Shape, field: Field) -> Result<Contents> {
    read_values(cursor, shape.dense_length(), field, |part| {
        Contents::from_dense(shape, Order::Rows, part.iter())
    })
}

/// The real or the imaginary parts of a run of values.
#[derive(Clone, Copy)]
struct Part<'a> {
    numbers: Numbers<'a>,
    first: usize,
    stride: usize,
}

impl<'a> Part<'a> {
    fn iter(self) -> impl Iterator<Item = f64> + Clone + 'a {
        self.numbers.iter().skip(self.first).step_by(self.stride)
    }
}

/// Reads values, and has `place` make an array of their real parts and one of their imaginary parts.
fn read_values(
    cursor: &mut Cursor,
    how_many: usize,
    field: Field,
    place: impl Fn(Part) -> Result<Contents>,
) -> Result<Contents> {
    let stride = match field {
        Field::Real => 1,
        Field::Complex => 2,
    };
    let what = format!("the values; if it is whole, {OTHER_BUILD}");
    let numbers = cursor.numbers(REAL, how_many.saturating_mul(stride), &what)?;
    let part = |first| {
        place(Part {
            numbers,
            first,
            stride,
        })
    };
    match field {
        Field::Real => part(0),
        Field::Complex => part(0)?.with_imaginary(part(1)?),
    }
}

pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let n = system.n() as u32;
    let a = &system.a;
    let rows = || (0..a.n()).map(|i| row_with_diagonal(a, i));
    let entries = a.nnz() + a.basics().zero_diagonals;
    write_integers([MATRIX_CLASS_ID, n, n, entries as u32], out)?;
    write_integers(rows().map(|row| row.count() as u32), out)?;
    write_integers(rows().flatten().map(|(j, _)| j as u32), out)?;
    write_reals(rows().flatten().map(|(_, value)| value), out)?;
    write_vector(&system.b, out)
}

pub fn write_vector(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    write_integers([VECTOR_CLASS_ID, values.len() as u32], out)?;
    write_reals(values.iter().copied(), out)
}

/// Row `i`, with a stored zero if it has no diagonal entry. PETSc's incomplete factorisations refuse a row without one.
fn row_with_diagonal(a: &Matrix, i: usize) -> impl Iterator<Item = (usize, f64)> {
    let left = a.row(i).take_while(move |&(j, _)| j < i);
    let right = a.row(i).skip_while(move |&(j, _)| j <= i);
    left.chain([(i, a.get(i, i))]).chain(right)
}

fn write_integers(integers: impl IntoIterator<Item = u32>, out: &mut dyn Write) -> io::Result<()> {
    for integer in integers {
        out.write_all(&integer.to_be_bytes())?;
    }
    Ok(())
}

fn write_reals(values: impl Iterator<Item = f64>, out: &mut dyn Write) -> io::Result<()> {
    for value in values {
        out.write_all(&value.to_be_bytes())?;
    }
    Ok(())
}
