//! The named arrays in an .npz file, which is a zip archive of .npy files.

use std::io::Cursor;

use zip::ZipArchive;
use zip::result::ZipError;

use super::npy::{self, Array};
use crate::error::{Error, Result, bail};
use crate::formats::binary::Numbers;
use crate::formats::budget::Budget;
use crate::formats::variables::Variable;

struct Member {
    /// The file name without `.npy`.
    name: String,
    bytes: Vec<u8>,
}

pub struct Members(Vec<Member>);

impl Members {
    /// Unpacks the .npy files of an archive, and fails if there are none.
    pub fn unpack(bytes: &[u8], budget: &mut Budget) -> Result<Self> {
        let damaged = |error: ZipError| {
            Error::new(format!("the zip archive is damaged or cut short ({error})"))
        };
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut members = Vec::new();
        for index in 0..archive.len() {
            let file = archive.by_index(index).map_err(damaged)?;
            let file_name = String::from_utf8_lossy(file.name_raw()).into_owned();
            if let Some(name) = file_name.strip_suffix(".npy") {
                let bytes = budget.unpack(file).map_err(|error| error.at(&file_name))?;
                members.push(Member {
                    name: name.to_owned(),
                    bytes,
                });
            }
        }
        if members.is_empty() {
            bail!("it is a zip archive with no NumPy arrays; unpack it and name a file");
        }
        Ok(Self(members))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.iter().any(|member| member.name == name)
    }

    pub fn array(&self, name: &str) -> Result<Array<'_>> {
        let Some(member) = self.0.iter().find(|member| member.name == name) else {
            bail!("{name}: this part of the sparse matrix is missing");
        };
        Array::parse(&member.bytes).map_err(|error| error.at(name))
    }

    pub fn numbers(&self, name: &str) -> Result<Numbers<'_>> {
        self.array(name)?.numbers().map_err(|error| error.at(name))
    }

    /// Reads every member as a dense array, apart from those with the names `except`.
    pub fn to_variables(&self, except: &[&str]) -> Vec<Variable> {
        let to_variable = |member: &Member| Variable {
            name: member.name.clone(),
            contents: npy::read(&member.bytes),
        };
        let members = self.0.iter();
        members
            .filter(|member| !except.contains(&member.name.as_str()))
            .map(to_variable)
            .collect()
    }
}
