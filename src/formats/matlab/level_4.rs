//! Version 4: each variable is five integers, a name and its values by columns.

use crate::error::{Error, Result, bail};
use crate::formats::binary::{Cursor, Kind, Numbers, Scalar, whole};
use crate::formats::contents::Order;
use crate::formats::{Contents, variables};

const TEXT: usize = 1;
const SPARSE: usize = 2;

struct Header {
    scalar: Scalar,
    class: usize,
    shape: [usize; 2],
    is_complex: bool,
    name: String,
}

/// The first integer's decimal digits give the byte order, zero, the kind of number and the class.
fn header(cursor: &mut Cursor) -> Option<Header> {
    let big_endian = cursor.rest().get(..3)? == [0, 0, 3] || cursor.rest().get(..3)? == [0, 0, 4];
    let mut next = || {
        cursor
            .size(
                Scalar {
                    kind: Kind::Signed,
                    size: 4,
                    big_endian,
                },
                "",
            )
            .ok()
    };
    let (code, shape, complex, name_length) = (next()?, [next()?, next()?], next()?, next()?);
    let scalars = [
        (Kind::Float, 8),
        (Kind::Float, 4),
        (Kind::Signed, 4),
        (Kind::Signed, 2),
        (Kind::Unsigned, 2),
        (Kind::Unsigned, 1),
    ];
    let (kind, size) = *scalars.get(code / 10 % 100)?;
    let name = cursor
        .take(name_length, "")
        .ok()?
        .strip_suffix(&[0])
        .filter(|name| name.first().is_some_and(u8::is_ascii_alphabetic))?;
    let header = Header {
        scalar: Scalar {
            kind,
            size,
            big_endian,
        },
        class: code % 10,
        shape,
        is_complex: complex == 1,
        name: String::from_utf8_lossy(name).into_owned(),
    };
    (code / 1000 == usize::from(big_endian) && header.class <= SPARSE && complex <= 1)
        .then_some(header)
}

pub fn is_level_4(bytes: &[u8]) -> bool {
    header(&mut Cursor::new(bytes)).is_some()
}

pub fn read_level_4(bytes: &[u8]) -> Result<Contents> {
    let (mut cursor, mut variables) = (Cursor::new(bytes), Vec::new());
    while !cursor.rest().is_empty() {
        let Header {
            scalar,
            class,
            shape,
            is_complex,
            name,
        } = header(&mut cursor).ok_or_else(|| cursor.fault("a variable's header is damaged"))?;
        let values = cursor.numbers(
            scalar,
            shape[0]
                .saturating_mul(shape[1])
                .saturating_mul(1 + usize::from(is_complex)),
            &name,
        )?;
        match class {
            TEXT => {}
            _ if is_complex || class == SPARSE && shape[1] == 4 => {
                variables.push((name, Err(Error::new(super::COMPLEX))))
            }
            SPARSE => variables.push((name, sparse(shape, values))),
            _ => variables.push((
                name,
                Contents::from_dense(shape, Order::Columns, values.iter()),
            )),
        }
    }
    variables::pick(variables)
}

/// Three columns of row, column and value, whose last row gives the size.
fn sparse(shape: [usize; 2], values: Numbers) -> Result<Contents> {
    let [length @ (1..), 3] = shape else {
        bail!("the sparse matrix is damaged")
    };
    let values: Vec<f64> = values.iter().collect();
    let shape = [
        whole(values[length - 1], "the number of rows")?,
        whole(values[2 * length - 1], "the number of columns")?,
    ];
    Contents::from_entries(
        shape,
        length,
        (0..length - 1).map(|at| {
            (
                values[at] - 1.0,
                values[length + at] - 1.0,
                values[2 * length + at],
            )
        }),
    )
}
