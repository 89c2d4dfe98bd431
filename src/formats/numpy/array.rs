//! One array in NumPy's .npy format. The npyz crate allocates whatever a damaged header asks for, so this is ours.

use std::io::{self, Write};

use crate::error::{Error, Result, bail};
use crate::formats::Contents;
use crate::formats::binary::{Cursor, Kind, Numbers, Scalar};
use crate::formats::contents::Order;
use crate::text::clip;

pub const MAGIC: &[u8] = b"\x93NUMPY";

pub struct Array<'a> {
    descriptor: String,
    pub shape: Vec<usize>,
    order: Order,
    data: &'a [u8],
}

impl<'a> Array<'a> {
    pub fn parse(bytes: &'a [u8]) -> Result<Self> {
        let mut cursor = Cursor::new(bytes);
        let opening = cursor.take(MAGIC.len() + 2, "the header")?;
        let size = match opening.strip_prefix(MAGIC) {
            Some([1, _]) => 2,
            Some([2 | 3, _]) => 4,
            _ => bail!("it is not a NumPy array of a known version"),
        };
        let length = cursor.size(
            Scalar {
                kind: Kind::Unsigned,
                size,
                big_endian: false,
            },
            "the header",
        )?;
        let header = String::from_utf8_lossy(cursor.take(length, "the header")?).replace('"', "'");
        let field = |key: &str| {
            Some(
                header
                    .split_once(&format!("'{key}'"))?
                    .1
                    .trim_start()
                    .strip_prefix(':')?
                    .trim_start(),
            )
        };
        let parts = || {
            // A structured type is a list and not a string, and is refused later by this name.
            let descriptor = field("descr")?
                .strip_prefix('\'')
                .map_or(Some("structured"), |rest| rest.split('\'').next())?;
            let sizes = field("shape")?
                .strip_prefix('(')?
                .split_once(')')?
                .0
                .split(',')
                .map(str::trim)
                .filter(|size| !size.is_empty());
            let shape = sizes
                .map(|size| size.trim_end_matches('L').parse().ok())
                .collect::<Option<_>>()?;
            let orders = [("True", Order::Columns), ("False", Order::Rows)];
            let (_, order) = orders.into_iter().find(|(word, _)| {
                field("fortran_order").is_some_and(|text| text.starts_with(word))
            })?;
            Some(Self {
                descriptor: descriptor.to_owned(),
                shape,
                order,
                data: cursor.rest(),
            })
        };
        parts().ok_or_else(|| {
            Error::new(format!(
                "the array's header is damaged: {}",
                clip(header.trim(), 80)
            ))
        })
    }

    pub fn numbers(&self) -> Result<Numbers<'a>> {
        let (kind, size) = match self.descriptor.as_bytes() {
            [b'<' | b'>', b'f', size @ (b'4' | b'8')] => (Kind::Float, size),
            [b'<' | b'>' | b'|', b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Kind::Signed, size),
            [
                b'<' | b'>' | b'|',
                b'u' | b'b',
                size @ (b'1' | b'2' | b'4' | b'8'),
            ] => (Kind::Unsigned, size),
            [_, b'c', ..] => bail!("the values are complex, and residuum solves real systems only"),
            [_, b'O', ..] => bail!(
                "it holds pickled Python objects; save a sparse matrix with scipy.sparse.save_npz"
            ),
            _ => bail!(
                "its type is '{}'; convert it with astype(float)",
                clip(&self.descriptor, 30)
            ),
        };
        let scalar = Scalar {
            kind,
            size: usize::from(size - b'0'),
            big_endian: self.descriptor.starts_with('>'),
        };
        let mut cursor = Cursor::new(self.data);
        let numbers = cursor.numbers(
            scalar,
            self.shape
                .iter()
                .fold(1, |all: usize, &size| all.saturating_mul(size)),
            "the values",
        )?;
        if !cursor.rest().is_empty() {
            bail!("there is more data than its shape {:?} holds", self.shape);
        }
        Ok(numbers)
    }

    /// A short ASCII string, whether it is stored as bytes or as 32-bit characters.
    pub fn word(&self) -> String {
        self.data
            .iter()
            .filter(|&&byte| byte != 0)
            .take(20)
            .map(|&byte| char::from(byte))
            .collect()
    }

    /// The value at these indices of an array with several dimensions, as a place among `numbers()`.
    pub fn place(&self, indices: &[usize]) -> usize {
        let pairs = indices.iter().zip(&self.shape);
        let step = |place: usize, (index, size): (&usize, &usize)| place * size + index;
        if self.order == Order::Rows {
            pairs.fold(0, step)
        } else {
            pairs.rev().fold(0, step)
        }
    }

    pub fn contents(&self) -> Result<Contents> {
        let numbers = self.numbers()?;
        let shape = match self.shape[..] {
            [] => [1, 1],
            [length] => [length, 1],
            [rows, columns] => [rows, columns],
            _ => bail!(
                "the array has {} dimensions, and a matrix has 2",
                self.shape.len()
            ),
        };
        Contents::from_dense(shape, self.order, numbers.iter())
    }
}

/// `shape` is the inside of a Python tuple, such as `5,`.
pub fn write_header(descriptor: &str, shape: &str, out: &mut dyn Write) -> io::Result<()> {
    // Padded so that the data starts at byte 128.
    let header = format!(
        "{:<117}\n",
        format!("{{'descr': '{descriptor}', 'fortran_order': False, 'shape': ({shape}), }}")
    );
    [
        MAGIC,
        &[1, 0],
        &(header.len() as u16).to_le_bytes(),
        header.as_bytes(),
    ]
    .iter()
    .try_for_each(|part| out.write_all(part))
}
