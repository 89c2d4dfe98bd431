//! Reading a file or a piece of text in whichever format the catalogue recognises.

use std::path::Path;

use super::archive::{Member, Unpacked};
use super::budget::Budget;
use super::catalogue::{self, BinaryReader};
use super::contents::Contents;
use super::table::Layout;
use super::{decode, half_table, hypre, input, invisible};
use crate::error::{Result, bail};

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path, layout: Option<Layout>) -> Result<Contents> {
    let bytes = if path == Path::new("-") {
        input::standard_input_bytes()?
    } else {
        let path = hypre::file_or_first_part(path);
        if let Some(contents) = hypre::read_all_parts(&path)? {
            return Ok(contents);
        }
        input::file_bytes(&path)?
    };
    let mut budget = Budget::for_input(bytes.len());
    read_bytes(bytes, layout, &mut budget)
}

/// Returns the text of a file, in whichever encoding it was saved.
pub fn read_as_text(path: &Path) -> Result<String> {
    decode::to_text(input::file_bytes(path)?)
}

/// Reads text in any of the text formats. `layout` settles a table that could be read in two ways.
pub fn read_text(text: &str, layout: Option<Layout>) -> Result<Contents> {
    let text = &*invisible::without_harmless(text);
    let Some(format) = catalogue::text_format(text) else {
        bail!("it is empty");
    };
    (format.read)(text, layout).or_else(|error| match half_table::read(text) {
        Some(triangle) => Ok(Contents {
            refusal_unless_symmetric: Some(error),
            ..triangle
        }),
        None => Err(error),
    })
}

fn read_bytes(bytes: Vec<u8>, layout: Option<Layout>, budget: &mut Budget) -> Result<Contents> {
    match catalogue::binary_reader(&bytes) {
        Some(BinaryReader::Plain(read)) => read(&bytes),
        Some(BinaryReader::Compressed(read)) => read(&bytes, budget),
        Some(BinaryReader::Tables(read)) => read(&bytes, layout, budget),
        Some(BinaryReader::Archive(unpack)) => {
            budget.enter_archive()?;
            let unpacked = unpack(bytes, budget)?;
            read_unpacked(unpacked, layout, budget)
        }
        Some(BinaryReader::Refused(message)) => bail!("{message}"),
        None => read_text(&decode::to_text(bytes)?, layout),
    }
}

fn read_unpacked(
    unpacked: Unpacked,
    layout: Option<Layout>,
    budget: &mut Budget,
) -> Result<Contents> {
    match unpacked {
        Unpacked::Stream(bytes) => read_bytes(bytes, layout, budget),
        Unpacked::Members { matrix, rhs } => {
            let contents = read_member(matrix, layout, budget)?;
            let Some(rhs) = rhs else {
                return Ok(contents);
            };
            let rhs_path = rhs.path.clone();
            contents.with_rhs(&rhs_path, read_member(rhs, layout, budget)?)
        }
    }
}

fn read_member(member: Member, layout: Option<Layout>, budget: &mut Budget) -> Result<Contents> {
    read_bytes(member.bytes, layout, budget).map_err(|error| error.at(&member.path))
}
