//! PETSc's binary format: a matrix, then a vector, all big-endian.

use std::io::{self, Write};

use super::Contents;
use super::binary::{Cursor, Kind, Scalar};
use super::contents::Order;
use crate::error::Result;
use crate::system::System;

const MATRIX: u32 = 1_211_216;
const VECTOR: u32 = 1_211_214;
const REAL: Scalar = Scalar {
    kind: Kind::Float,
    size: 8,
    big_endian: true,
};
const OTHER_BUILD: &str = "it may come from a PETSc built for complex or single-precision numbers, which is not supported";

/// The object at the start of `bytes`, and the integers of the PETSc that wrote it, which have 32 or 64 bits.
fn class(bytes: &[u8]) -> Option<(u32, Scalar)> {
    let integer = |size: usize| Scalar {
        kind: Kind::Signed,
        size,
        big_endian: true,
    };
    let starts_with =
        |id: u32, size: usize| Cursor::new(bytes).number(integer(size), "") == Ok(id.into());
    [(MATRIX, 4), (VECTOR, 4), (MATRIX, 8), (VECTOR, 8)]
        .into_iter()
        .find(|&(id, size)| starts_with(id, size))
        .map(|(id, size)| (id, integer(size)))
}

pub fn recognises(bytes: &[u8]) -> bool {
    class(bytes).is_some()
}

pub fn read(bytes: &[u8]) -> Result<Contents> {
    let mut cursor = Cursor::new(bytes);
    let mut contents = object(&mut cursor)?;
    let is_matrix = class(bytes).is_some_and(|class| class.0 == MATRIX);
    if is_matrix && class(cursor.rest()).is_some_and(|class| class.0 == VECTOR) {
        contents = contents.with_rhs("the vector", object(&mut cursor)?)?;
    }
    match class(cursor.rest()) {
        Some(_) => contents
            .warnings
            .push("The file holds further objects, which are not used.".to_owned()),
        None if cursor.rest().is_empty() => {}
        None => return Err(cursor.fault(format!("the file goes on past its end; {OTHER_BUILD}"))),
    }
    Ok(contents)
}

fn object(cursor: &mut Cursor) -> Result<Contents> {
    let (id, integer) =
        class(cursor.rest()).ok_or_else(|| cursor.fault("expected a PETSc matrix or vector"))?;
    cursor.take(integer.size, "the header")?;
    let rows = cursor.size(integer, "the number of rows")?;
    let values = |cursor: &mut Cursor<'_>, how_many: usize| -> Result<Vec<f64>> {
        Ok(cursor
            .numbers(
                REAL,
                how_many,
                &format!("the values; if it is whole, {OTHER_BUILD}"),
            )?
            .iter()
            .collect())
    };
    if id == VECTOR {
        return Contents::from_dense(
            [rows, 1],
            Order::Rows,
            values(cursor, rows)?.iter().copied(),
        );
    }
    let (shape, entries) = (
        [rows, cursor.size(integer, "the number of columns")?],
        cursor.number(integer, "the header")?,
    );
    if entries == -1.0 {
        let dense = Contents::from_dense(
            shape,
            Order::Rows,
            values(cursor, rows.saturating_mul(shape[1]))?
                .iter()
                .copied(),
        )?;
        return Ok(Contents {
            may_be_augmented: false,
            ..dense
        });
    }
    let lengths = cursor.numbers(integer, rows, "the row lengths")?;
    if lengths.iter().sum::<f64>() != entries {
        return Err(cursor.fault(format!(
            "the row lengths do not add up to the {entries} entries declared"
        )));
    }
    let starts = [0.0]
        .into_iter()
        .chain(lengths.iter().scan(0.0, |end, length| {
            Some(*end + length).inspect(|&next| *end = next)
        }));
    let (columns, values) = (
        cursor.numbers(integer, entries as usize, "the column indices")?,
        values(cursor, entries as usize)?,
    );
    Contents::from_compressed(
        shape,
        Order::Rows,
        starts,
        columns.iter().zip(values.iter().copied()),
    )
}

pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let ((starts, columns, values), n) = (system.a.arrays(), system.n() as u32);
    let lengths = starts.windows(2).map(|ends| ends[1] - ends[0]);
    let mut integers = [MATRIX, n, n, values.len() as u32]
        .into_iter()
        .chain(lengths)
        .chain(columns.iter().copied());
    integers.try_for_each(|integer| out.write_all(&integer.to_be_bytes()))?;
    values
        .iter()
        .try_for_each(|value| out.write_all(&value.to_be_bytes()))?;
    [VECTOR, n]
        .iter()
        .try_for_each(|integer| out.write_all(&integer.to_be_bytes()))?;
    system
        .b
        .iter()
        .try_for_each(|value| out.write_all(&value.to_be_bytes()))
}
