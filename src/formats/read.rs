//! Reading a file or a piece of text in whichever format the catalogue recognises.

use super::triangle::{SYMMETRIC, TRIANGULAR};
use std::path::Path;

use super::archive::{Member, Unpacked};
use super::budget::Budget;
use super::catalogue::{self, BinaryReader};
use super::choices::{Choices, Hints, Wanted};
use super::contents::Contents;
use super::readings::only_reading;
use super::{decode, dialects, half_table, hypre, input, invisible, stray_rhs};
use crate::error::{Result, bail};

/// Reads a file, or standard input for `-`.
pub fn read_file(path: &Path, hints: &Hints, wanted: Wanted) -> Result<Contents> {
    let bytes = if path == Path::new("-") {
        input::standard_input_bytes()?
    } else {
        let path = hypre::files::file_or_first_part(path);
        if hypre::files::is_one_of_parts(&path) {
            return only_reading(hints, wanted, |choices| {
                hypre::files::read_all_parts(&path)?.with_triangle_settled(choices)
            });
        }
        input::file_bytes(&path)?
    };
    let mut budget = Budget::for_input(bytes.len());
    let input = Input::unpacked(bytes, &mut budget)?;
    only_reading(hints, wanted, |choices| {
        input
            .read(&mut budget.clone(), choices)?
            .with_triangle_settled(choices)
    })
}

/// Reads text in any of the text formats.
pub fn read_text(text: &str, hints: &Hints, wanted: Wanted) -> Result<Contents> {
    only_reading(hints, wanted, |choices| {
        text_contents(text, choices)?.with_triangle_settled(choices)
    })
}

fn text_contents(text: &str, choices: &mut Choices) -> Result<Contents> {
    let text = &*invisible::without_harmless(text);
    let Some(format) = catalogue::text_format(text) else {
        bail!("it is empty");
    };
    let outcome = (format.read)(text, choices);
    if let Ok(contents) = &outcome {
        stray_rhs::doubt_if_passed_over(text, contents, choices);
    }
    outcome.or_else(|error| {
        let is_triangle = choices.hints.has(SYMMETRIC) || choices.hints.has(TRIANGULAR);
        match half_table::read(text).filter(|_| choices.wanted.is_system()) {
            Some(triangle) if is_triangle => Ok(triangle),
            Some(_) => Err(error.with_remark(
                "If it is one triangle of a matrix, give --symmetric or --triangular",
            )),
            None => Err(dialects::explained(error, text)),
        }
    })
}

/// An input that is out of its archives, so that it can be read more than once.
enum Input {
    File(Vec<u8>),
    Members {
        matrix: Box<(String, Input)>,
        rhs: Option<Box<(String, Input)>>,
    },
}

impl Input {
    fn unpacked(bytes: Vec<u8>, budget: &mut Budget) -> Result<Self> {
        let Some(BinaryReader::Archive(unpack)) = catalogue::binary_reader(&bytes) else {
            return Ok(Self::File(bytes));
        };
        budget.enter_archive()?;
        let (matrix, rhs) = match unpack(bytes, budget)? {
            Unpacked::Stream(bytes) => return Self::unpacked(bytes, budget),
            Unpacked::Members { matrix, rhs } => (matrix, rhs),
        };
        let mut member = |Member { path, bytes }| -> Result<_> {
            let input = Self::unpacked(bytes, budget).map_err(|error| error.at(&path))?;
            Ok(Box::new((path, input)))
        };
        Ok(Self::Members {
            matrix: member(matrix)?,
            rhs: rhs.map(member).transpose()?,
        })
    }

    fn read(&self, budget: &mut Budget, choices: &mut Choices) -> Result<Contents> {
        match self {
            Self::File(bytes) => match catalogue::binary_reader(bytes) {
                Some(BinaryReader::Read(read)) => read(bytes, budget, choices),
                Some(BinaryReader::Refused(message)) => bail!("{message}"),
                _ => text_contents(&decode::to_text(bytes)?, choices),
            },
            Self::Members { matrix, rhs } => {
                let mut read = |(path, input): &(String, Input)| {
                    input.read(budget, choices).map_err(|error| error.at(path))
                };
                let contents = read(matrix)?;
                match rhs {
                    Some(rhs) => contents.with_rhs(&rhs.0, read(rhs)?),
                    None => Ok(contents),
                }
            }
        }
    }
}
