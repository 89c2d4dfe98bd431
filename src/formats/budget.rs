//! The limit on unpacking, which keeps a small compressed file from filling the memory.

use std::io::Read;

use super::os_error::damage;
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::text::significant;

/// Any input may unpack to this much, since a dense matrix of mostly zeros shrinks a thousandfold.
const ALWAYS_ALLOWED_BYTES: usize = 256 << 20;
/// A larger input may unpack to this multiple of its own size. Real sparse matrices stay under 30.
const MOST_EXPANSION: usize = 100;
/// How deeply archives may be nested. A `.tar.gz` of `.mtx.gz` files has three layers.
const MOST_LAYERS: usize = 4;
/// The least that is unpacked between two checks of the free memory.
const LEAST_CHUNK_BYTES: usize = 1 << 20;

/// What may still be unpacked from one input, over all its members and layers.
#[derive(Clone)]
pub struct Budget {
    allowed_bytes: usize,
    used_bytes: usize,
    layers: usize,
}

impl Budget {
    pub fn for_input(input_bytes: usize) -> Self {
        Self {
            allowed_bytes: input_bytes
                .saturating_mul(MOST_EXPANSION)
                .max(ALWAYS_ALLOWED_BYTES),
            used_bytes: 0,
            layers: 0,
        }
    }

    /// Reads a decompressor to its end, and fails as soon as that goes over the budget.
    pub fn unpack(&mut self, mut decompressor: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            // One byte more than the budget is enough to show that it is exceeded.
            let most = self.allowed_bytes + 1 - self.used_bytes;
            let chunk = bytes.len().max(LEAST_CHUNK_BYTES).min(most);
            memory::ensure(2.0 * chunk as f64)?;
            let length = decompressor
                .by_ref()
                .take(chunk as u64)
                .read_to_end(&mut bytes)
                .map_err(|error| damage(error).at("the compressed data is damaged or cut short"))?;
            self.used_bytes += length;
            if self.used_bytes > self.allowed_bytes {
                let megabytes = significant(self.allowed_bytes as f64 / 1e6, 3);
                bail!(
                    TooLarge,
                    "it unpacks to more than {megabytes} MB, out of all proportion to its size; if it is sound, unpack it first"
                );
            }
            if length < chunk {
                return Ok(bytes);
            }
        }
    }

    /// Counts one more layer of archive, and fails if there are too many.
    pub fn enter_archive(&mut self) -> Result<()> {
        self.layers += 1;
        if self.layers > MOST_LAYERS {
            bail!("it holds archives within archives, more than {MOST_LAYERS} deep");
        }
        Ok(())
    }
}
