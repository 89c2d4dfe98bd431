//! Numbers in binary files, read so that no declared length is trusted before the bytes are there.

use crate::error::{Error, Result, bail};
use crate::text::count;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum NumberType {
    I8,
    I16,
    I32,
    I64,
    U8,
    U16,
    U32,
    U64,
    F32,
    F64,
}

/// How one number is stored.
#[derive(Debug, Clone, Copy)]
pub struct Scalar {
    number_type: NumberType,
    byte_order: ByteOrder,
}

impl Scalar {
    pub const fn new(number_type: NumberType, byte_order: ByteOrder) -> Self {
        Self {
            number_type,
            byte_order,
        }
    }

    /// Returns the size in bytes.
    pub fn size(self) -> usize {
        match self.number_type {
            NumberType::I8 | NumberType::U8 => 1,
            NumberType::I16 | NumberType::U16 => 2,
            NumberType::I32 | NumberType::U32 | NumberType::F32 => 4,
            NumberType::I64 | NumberType::U64 | NumberType::F64 => 8,
        }
    }

    fn decode(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, byte: &u8| (bits << 8) | u64::from(*byte);
        let bits = match self.byte_order {
            ByteOrder::Big => bytes.iter().fold(0, append),
            ByteOrder::Little => bytes.iter().rev().fold(0, append),
        };
        match self.number_type {
            NumberType::I8 => f64::from(bits as i8),
            NumberType::I16 => f64::from(bits as i16),
            NumberType::I32 => f64::from(bits as i32),
            NumberType::I64 => bits as i64 as f64,
            NumberType::U8 | NumberType::U16 | NumberType::U32 | NumberType::U64 => bits as f64,
            NumberType::F32 => f64::from(f32::from_bits(bits as u32)),
            NumberType::F64 => f64::from_bits(bits),
        }
    }
}

/// A run of stored numbers. All are read as `f64`, in which any index within the size limits is exact.
#[derive(Debug, Clone, Copy)]
pub struct Numbers<'a> {
    pub scalar: Scalar,
    pub bytes: &'a [u8],
}

impl<'a> Numbers<'a> {
    pub fn len(self) -> usize {
        self.bytes.len() / self.scalar.size()
    }

    pub fn iter(self) -> impl Iterator<Item = f64> + Clone + 'a {
        let scalar = self.scalar;
        self.bytes
            .chunks_exact(scalar.size())
            .map(move |bytes| scalar.decode(bytes))
    }

    /// Returns the numbers as sizes, or an error about `what` if one is not a whole number.
    pub fn sizes(self, what: &str) -> Result<Vec<usize>> {
        self.iter().map(|size| whole(size, what)).collect()
    }
}

/// Returns a size or count, which must be a whole number from 0 up.
pub fn whole(value: f64, what: &str) -> Result<usize> {
    if value < 0.0 || value.fract() != 0.0 {
        bail!("{what} is {value}, so the file is damaged");
    }
    Ok(value as usize)
}

/// A position in a binary file. Each read names `what` it expects, for the error if the file ends there.
pub struct Cursor<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, offset: 0 }
    }

    /// Returns the bytes that are not yet read.
    pub fn rest(&self) -> &'a [u8] {
        &self.bytes[self.offset..]
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    /// Returns an error that names the present position.
    pub fn error(&self, message: impl AsRef<str>) -> Error {
        Error::new(message).at(format!("byte {}", count(self.offset)))
    }

    pub fn take(&mut self, length: usize, what: &str) -> Result<&'a [u8]> {
        let Some(taken) = self.rest().get(..length) else {
            return Err(self.error(format!("the data ends in the middle of {what}")));
        };
        self.offset += length;
        Ok(taken)
    }

    pub fn numbers(&mut self, scalar: Scalar, how_many: usize, what: &str) -> Result<Numbers<'a>> {
        let bytes = self.take(how_many.saturating_mul(scalar.size()), what)?;
        Ok(Numbers { scalar, bytes })
    }

    pub fn number(&mut self, scalar: Scalar, what: &str) -> Result<f64> {
        Ok(scalar.decode(self.take(scalar.size(), what)?))
    }

    /// Reads a number that must be a whole one from 0 up.
    pub fn size(&mut self, scalar: Scalar, what: &str) -> Result<usize> {
        let value = self.number(scalar, what)?;
        whole(value, what).map_err(|error| self.error(error.to_string()))
    }
}
