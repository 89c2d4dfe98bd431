//! Numbers in binary files, read so that no declared length is trusted before the bytes are there.

use crate::error::{Error, Result, bail};
use crate::text::count;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Signed,
    Unsigned,
    Float,
}

/// How one number is stored. The size is 1, 2, 4 or 8, and for a float 4 or 8.
#[derive(Debug, Clone, Copy)]
pub struct Scalar {
    pub kind: Kind,
    pub size: usize,
    pub big_endian: bool,
}

/// A run of stored numbers. Every index that matters is exact as an `f64`.
#[derive(Debug, Clone, Copy)]
pub struct Numbers<'a> {
    pub scalar: Scalar,
    pub bytes: &'a [u8],
}

impl<'a> Numbers<'a> {
    pub fn len(self) -> usize {
        self.bytes.len() / self.scalar.size
    }

    pub fn iter(self) -> impl Iterator<Item = f64> + Clone + 'a {
        let Scalar {
            kind,
            size,
            big_endian,
        } = self.scalar;
        self.bytes.chunks_exact(size).map(move |bytes| {
            let push = |bits: u64, byte: &u8| bits << 8 | u64::from(*byte);
            let bits = if big_endian {
                bytes.iter().fold(0, push)
            } else {
                bytes.iter().rev().fold(0, push)
            };
            match (kind, size) {
                (Kind::Float, 4) => f32::from_bits(bits as u32).into(),
                (Kind::Float, _) => f64::from_bits(bits),
                (Kind::Unsigned, _) => bits as f64,
                (Kind::Signed, _) => ((bits << (64 - 8 * size)) as i64 >> (64 - 8 * size)) as f64,
            }
        })
    }
}

/// A size or count, which must be a whole number from 0 up.
pub fn whole(value: f64, what: &str) -> Result<usize> {
    if value < 0.0 || value.fract() != 0.0 {
        bail!("{what} is {value}, so the file is damaged");
    }
    Ok(value as usize)
}

pub struct Cursor<'a> {
    bytes: &'a [u8],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, at: 0 }
    }

    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.at..]
    }

    /// Puts the present place in front of a message.
    pub fn fault(&self, message: impl AsRef<str>) -> Error {
        Error::new(message).at(format!("byte {}", count(self.at)))
    }

    pub fn take(&mut self, length: usize, what: &str) -> Result<&'a [u8]> {
        let taken = self
            .rest()
            .get(..length)
            .ok_or_else(|| self.fault(format!("the data ends in the middle of {what}")))?;
        self.at += length;
        Ok(taken)
    }

    pub fn numbers(&mut self, scalar: Scalar, how_many: usize, what: &str) -> Result<Numbers<'a>> {
        Ok(Numbers {
            scalar,
            bytes: self.take(how_many.saturating_mul(scalar.size), what)?,
        })
    }

    pub fn number(&mut self, scalar: Scalar, what: &str) -> Result<f64> {
        Ok(self.numbers(scalar, 1, what)?.iter().sum())
    }

    pub fn size(&mut self, scalar: Scalar, what: &str) -> Result<usize> {
        whole(self.number(scalar, what)?, what).map_err(|error| self.fault(error.to_string()))
    }
}
