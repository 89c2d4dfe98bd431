//! gzip, and the tar archives of the SuiteSparse collection.

use std::io::Read;

use super::{Contents, Layout, io_error};
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::text::significant;

/// Any input may unpack to this much, since a dense matrix of mostly zeros shrinks a thousandfold.
const ALWAYS_ALLOWED: usize = 256 << 20;
/// Beyond that, to this multiple of its own size. Real sparse matrices stay under 30.
const MOST_EXPANSION: usize = 100;
const MOST_LAYERS: usize = 4;

/// What may still be unpacked from one input, over all its members and layers.
pub struct Budget {
    allowed: usize,
    used: usize,
    layers: usize,
}

impl Budget {
    pub fn for_input(bytes: usize) -> Self {
        Self {
            allowed: bytes.saturating_mul(MOST_EXPANSION).max(ALWAYS_ALLOWED),
            used: 0,
            layers: 0,
        }
    }

    pub fn unpack(&mut self, mut packed: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let step = bytes.len().max(1 << 20).min(self.allowed + 1 - self.used);
            memory::ensure(2.0 * step as f64)?;
            let read = packed.by_ref().take(step as u64).read_to_end(&mut bytes);
            let read = read.map_err(|error| {
                io_error(error).at("the compressed data is damaged or cut short")
            })?;
            self.used += read;
            if self.used > self.allowed {
                let megabytes = significant(self.allowed as f64 / 1e6, 3);
                bail!(
                    "it unpacks to more than {megabytes} MB, out of all proportion to its size; if it is sound, unpack it first"
                );
            }
            if read < step {
                return Ok(bytes);
            }
        }
    }

    fn descend(&mut self) -> Result<()> {
        self.layers += 1;
        if self.layers > MOST_LAYERS {
            bail!("it holds archives within archives, more than {MOST_LAYERS} deep");
        }
        Ok(())
    }
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

pub fn is_tar(bytes: &[u8]) -> bool {
    matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar ")) && bytes[..257].contains(&0)
}

pub fn gunzip(bytes: Vec<u8>, budget: &mut Budget) -> Result<Vec<u8>> {
    budget.descend()?;
    budget.unpack(flate2::bufread::MultiGzDecoder::new(&bytes[..]))
}

/// A member's path, and its name without folder or extensions.
struct Member {
    path: String,
    stem: String,
    bytes: Vec<u8>,
}

/// The matrix is the member that the others are named after: `name.mtx` beside `name_b.mtx` and `name_coord.mtx`.
pub fn read_tar(bytes: Vec<u8>, layout: Option<Layout>, budget: &mut Budget) -> Result<Contents> {
    budget.descend()?;
    let damaged = |error: std::io::Error| io_error(error).at("the tar archive is damaged");
    let mut members = Vec::new();
    for entry in tar::Archive::new(&bytes[..]).entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let name = path.rsplit('/').next().unwrap_or_default();
        let stem = name
            .trim_end_matches(".gz")
            .rsplit_once('.')
            .map_or(name, |(stem, _)| stem)
            .to_owned();
        let is_aside = name.starts_with('.')
            || ["readme", "license"]
                .iter()
                .any(|word| stem.eq_ignore_ascii_case(word));
        if entry.header().entry_type().is_file() && !is_aside {
            let mut bytes = Vec::new();
            if entry.read_to_end(&mut bytes).map_err(damaged)? as u64 != entry.size() {
                bail!("the tar archive ends in the middle of {path}");
            }
            members.push(Member { path, stem, bytes });
        }
    }
    drop(bytes);
    members.sort_by_key(|member| member.stem.len());
    let is_companion = |member: &Member| {
        member
            .stem
            .strip_prefix(&members[0].stem)
            .is_some_and(|rest| rest.starts_with('_'))
    };
    match members.iter().skip(1).find(|member| !is_companion(member)) {
        _ if members.is_empty() => bail!("the archive holds no files"),
        Some(other) => bail!(
            "the archive holds both {} and {}; unpack it and name one",
            members[0].path,
            other.path
        ),
        None => {}
    }
    let matrix = members.remove(0);
    let rhs = members
        .into_iter()
        .find(|member| member.stem == format!("{}_b", matrix.stem));
    let mut read = |member: Member| {
        super::read_bytes(member.bytes, layout, budget).map_err(|error| error.at(&member.path))
    };
    let contents = read(matrix)?;
    match rhs {
        Some(rhs) => contents.with_rhs(&rhs.path.clone(), read(rhs)?),
        None => Ok(contents),
    }
}
