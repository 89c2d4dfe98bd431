//! gzip, and the tar archives of the SuiteSparse collection.

use std::io::Read;

use super::budget::Budget;
use super::os_error::damage;
use crate::error::{Result, bail};

const GZIP_MAGIC: &[u8] = &[0x1f, 0x8b];
/// Where a tar header has the word `ustar` and one more byte.
const TAR_MAGIC_PLACE: std::ops::Range<usize> = 257..263;

/// What an archive holds. The bytes may be in any format.
pub enum Unpacked {
    /// One file with no name of its own.
    Stream(Vec<u8>),
    Members {
        matrix: Member,
        rhs: Option<Member>,
    },
}

/// A file in an archive.
pub struct Member {
    pub path: String,
    pub bytes: Vec<u8>,
}

impl Member {
    fn stem(&self) -> &str {
        stem(&self.path)
    }
}

pub fn is_gzip(bytes: &[u8]) -> bool {
    bytes.starts_with(GZIP_MAGIC)
}

pub fn is_tar(bytes: &[u8]) -> bool {
    let has_magic = matches!(bytes.get(TAR_MAGIC_PLACE), Some(b"ustar\0" | b"ustar "));
    // Text might have the word in that place, but would not be padded with zeros.
    has_magic && bytes[..TAR_MAGIC_PLACE.start].contains(&0)
}

pub fn unpack_gzip(bytes: Vec<u8>, budget: &mut Budget) -> Result<Unpacked> {
    let decompressor = flate2::bufread::MultiGzDecoder::new(&bytes[..]);
    Ok(Unpacked::Stream(budget.unpack(decompressor)?))
}

/// The matrix is the member that the others are named after, as `name.mtx` is beside `name_b.mtx`
/// and `name_coord.mtx`. Tar does not compress, so nothing is charged to the budget.
pub fn unpack_tar(bytes: Vec<u8>, _: &mut Budget) -> Result<Unpacked> {
    let mut members = tar_members(&bytes)?;
    if members.is_empty() {
        bail!("the archive holds no files");
    }
    members.sort_by_key(|member| member.stem().len());
    let matrix = members.remove(0);
    let prefix = format!("{}_", matrix.stem());
    if let Some(other) = members
        .iter()
        .find(|member| !member.stem().starts_with(&prefix))
    {
        bail!(
            "the archive holds both {} and {}; unpack it and name one",
            matrix.path,
            other.path
        );
    }
    let rhs_stem = format!("{prefix}b");
    let rhs = members.into_iter().find(|member| member.stem() == rhs_stem);
    Ok(Unpacked::Members { matrix, rhs })
}

/// Returns the regular files that might hold a matrix or a vector.
fn tar_members(archive: &[u8]) -> Result<Vec<Member>> {
    let damaged = |error: std::io::Error| damage(error).at("the tar archive is damaged");
    let mut members = Vec::new();
    for entry in tar::Archive::new(archive).entries().map_err(damaged)? {
        let mut entry = entry.map_err(damaged)?;
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        if !entry.header().entry_type().is_file() || is_hidden_or_notice(&path) {
            continue;
        }
        let mut bytes = Vec::new();
        let length = entry.read_to_end(&mut bytes).map_err(damaged)?;
        if length as u64 != entry.size() {
            bail!("the tar archive ends in the middle of {path}");
        }
        members.push(Member { path, bytes });
    }
    Ok(members)
}

fn is_hidden_or_notice(path: &str) -> bool {
    file_name(path).starts_with('.')
        || stem(path).eq_ignore_ascii_case("readme")
        || stem(path).eq_ignore_ascii_case("license")
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or_default()
}

/// Returns `name` for `folder/name.mtx` and for `folder/name.mtx.gz`.
fn stem(path: &str) -> &str {
    let name = file_name(path);
    match name.trim_end_matches(".gz").rsplit_once('.') {
        Some((stem, _extension)) => stem,
        None => name,
    }
}
