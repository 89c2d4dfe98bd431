//! The formats that are read: how each is recognised, and what reads it.
//!
//! The binary formats are tried first, then the text formats. In each list the first entry that
//! recognises the input reads it, so an entry with a strict test goes above one with a loose test.

use super::archive::{self, Unpacked};
use super::budget::Budget;
use super::choices::Choices;
use super::contents::Contents;
use super::table;
use super::{
    abaqus, dealii, equations, harwell_boeing, hypre, matlab, matrix_market, numpy, petsc, script,
};
use super::{display, latex, mathematica};
use super::{octave, workbook};
use crate::error::Result;

struct BinaryFormat {
    /// May be given only the first kilobyte, from which it or a later entry must know the file.
    recognises: fn(&[u8]) -> bool,
    reader: BinaryReader,
}

#[derive(Clone, Copy)]
pub enum BinaryReader {
    /// Reads a file, and unpacks any compressed parts within the budget.
    Read(fn(&[u8], &mut Budget, &mut Choices) -> Result<Contents>),
    /// Unpacks files, whose formats are then recognised in their turn.
    Archive(fn(Vec<u8>, &mut Budget) -> Result<Unpacked>),
    /// The format is not read. The message says how to convert it.
    Refused(&'static str),
}

pub struct TextFormat {
    recognises: fn(&str) -> bool,
    pub read: fn(&str, &mut Choices) -> Result<Contents>,
}

const BINARY_FORMATS: &[BinaryFormat] = &[
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"MATLAB 7.3"),
        reader: BinaryReader::Refused(
            "it is a v7.3 MAT-file; in MATLAB, save it again with save(..., '-v7')",
        ),
    },
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"\x89HDF"),
        reader: BinaryReader::Refused(
            "it is an HDF5 file; export the matrix as .mtx, .npz or a v7 .mat",
        ),
    },
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"BZh"),
        reader: BinaryReader::Refused(
            "it is compressed with bzip2; pipe it in: bzip2 -dc FILE | residuum -",
        ),
    },
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"\xfd7zXZ"),
        reader: BinaryReader::Refused(
            "it is compressed with xz; pipe it in: xz -dc FILE | residuum -",
        ),
    },
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"\x28\xb5\x2f\xfd"),
        reader: BinaryReader::Refused(
            "it is compressed with zstd; pipe it in: zstd -dc FILE | residuum -",
        ),
    },
    BinaryFormat {
        recognises: |bytes| bytes.starts_with(b"Octave-1-"),
        reader: BinaryReader::Refused(
            "it is in Octave's binary format; in Octave, save it again with save -text or save -v7",
        ),
    },
    BinaryFormat {
        recognises: workbook::recognises,
        reader: BinaryReader::Read(workbook::read),
    },
    BinaryFormat {
        recognises: numpy::npz::recognises,
        reader: BinaryReader::Read(numpy::npz::read),
    },
    BinaryFormat {
        recognises: numpy::npy::recognises,
        reader: BinaryReader::Read(|bytes, _, _| numpy::npy::read(bytes)),
    },
    BinaryFormat {
        recognises: matlab::level_5::recognises,
        reader: BinaryReader::Read(matlab::level_5::read),
    },
    BinaryFormat {
        recognises: matlab::level_4::recognises,
        reader: BinaryReader::Read(|bytes, _, choices| matlab::level_4::read(bytes, choices)),
    },
    BinaryFormat {
        recognises: petsc::binary::recognises,
        reader: BinaryReader::Read(|bytes, _, choices| petsc::binary::read(bytes, choices)),
    },
    BinaryFormat {
        recognises: archive::is_gzip,
        reader: BinaryReader::Archive(archive::unpack_gzip),
    },
    BinaryFormat {
        recognises: archive::is_tar,
        reader: BinaryReader::Archive(archive::unpack_tar),
    },
];

const TEXT_FORMATS: &[TextFormat] = &[
    TextFormat {
        recognises: matrix_market::recognises,
        read: |text, _| matrix_market::read(text),
    },
    TextFormat {
        recognises: octave::recognises,
        read: octave::read,
    },
    TextFormat {
        recognises: petsc::matlab::recognises,
        read: petsc::matlab::read,
    },
    TextFormat {
        recognises: petsc::ascii::recognises,
        read: petsc::ascii::read,
    },
    TextFormat {
        recognises: hypre::recognises,
        read: |text, _| hypre::read(text),
    },
    TextFormat {
        recognises: dealii::recognises,
        read: |text, _| dealii::read(text),
    },
    TextFormat {
        recognises: dealii::recognises_formatted,
        read: |text, _| dealii::read_formatted(text),
    },
    TextFormat {
        recognises: abaqus::recognises,
        read: abaqus::read,
    },
    TextFormat {
        recognises: harwell_boeing::recognises,
        read: |text, _| harwell_boeing::read(text),
    },
    TextFormat {
        recognises: script::is_program,
        read: script::read,
    },
    TextFormat {
        recognises: latex::recognises,
        read: latex::read,
    },
    TextFormat {
        recognises: display::recognises,
        read: display::read,
    },
    TextFormat {
        recognises: mathematica::recognises,
        read: mathematica::read,
    },
    TextFormat {
        recognises: script::recognises,
        read: script::read,
    },
    TextFormat {
        recognises: equations::recognises,
        read: equations::read,
    },
    // A table has no mark of its own, so any other text is read as one. This entry stays last.
    TextFormat {
        recognises: |text| !text.trim().is_empty(),
        read: table::read,
    },
];

/// Returns the reader for these bytes, or `None` if they are in no binary format.
pub fn binary_reader(bytes: &[u8]) -> Option<BinaryReader> {
    let format = BINARY_FORMATS
        .iter()
        .find(|format| (format.recognises)(bytes))?;
    Some(format.reader)
}

/// Returns the format of this text, or `None` if it is blank.
pub fn text_format(text: &str) -> Option<&'static TextFormat> {
    TEXT_FORMATS.iter().find(|format| (format.recognises)(text))
}

/// Whether a format knows this text as its own. The last, which takes any text, does not count.
pub fn has_format_mark(text: &str) -> bool {
    let marked = &TEXT_FORMATS[..TEXT_FORMATS.len() - 1];
    marked.iter().any(|format| (format.recognises)(text))
}
