//! Finding and reading all the files of a set of parts.

use std::path::{Path, PathBuf};

use super::{FORMAT, Header, Parts, recognises};
use crate::error::{Result, bail};
use crate::formats::contents::Contents;
use crate::formats::input::read_as_text;
use crate::formats::listing::data_lines;
use crate::formats::os_error::io_error;

/// The digits of the number that ends a part's name.
const PART_DIGITS: usize = 5;

/// Returns the first part if `path` is no file but the prefix of a set of parts, and else `path`.
pub fn file_or_first_part(path: &Path) -> PathBuf {
    let first = part_path(path, 0);
    if !path.exists() && first.is_file() {
        return first;
    }
    path.to_owned()
}

/// Returns the files that reading `path` takes: that one, and all the parts if it names a set of them.
pub fn files_behind(path: &Path) -> Vec<PathBuf> {
    let first = file_or_first_part(path);
    let prefix = first.with_extension("");
    let numbers = (0..).take_while(|&number| {
        part_number(&first).is_some() && part_path(&prefix, number).is_file()
    });
    let mut files: Vec<PathBuf> = numbers.map(|number| part_path(&prefix, number)).collect();
    files.push(path.to_owned());
    files
}

pub fn is_one_of_parts(path: &Path) -> bool {
    part_number(path).is_some() && path.is_file() && is_part(path)
}

/// Reads all the parts of which `path` is one.
pub fn read_all_parts(path: &Path) -> Result<Contents> {
    let prefix = path.with_extension("");
    let mut parts = Parts::default();
    for number in 0..=last_part_number(&prefix)? {
        let part = part_path(&prefix, number);
        if !part.is_file() {
            bail!("the part {} of {FORMAT} is missing", part.display());
        }
        let outcome = read_as_text(&part).and_then(|text| parts.read(&text));
        outcome.map_err(|error| {
            if part == path {
                error
            } else {
                error.at(part.display().to_string())
            }
        })?;
    }
    parts.into_contents()
}

/// The name is evidence too, so this takes a part with one row or none.
fn is_part(path: &Path) -> bool {
    read_as_text(path).is_ok_and(|text| {
        let header = data_lines(&text).next().and_then(Header::parse);
        recognises(&text) || header.is_some_and(|header| header.last_row <= header.first_row)
    })
}

fn part_path(prefix: &Path, number: usize) -> PathBuf {
    let mut name = prefix.as_os_str().to_owned();
    name.push(format!(".{number:0PART_DIGITS$}"));
    name.into()
}

fn part_number(path: &Path) -> Option<usize> {
    let digits = path.extension()?.to_str()?;
    digits.parse().ok().filter(|_| digits.len() == PART_DIGITS)
}

fn last_part_number(prefix: &Path) -> Result<usize> {
    let folder = prefix.parent().filter(|folder| *folder != Path::new(""));
    let mut last = 0;
    for file in std::fs::read_dir(folder.unwrap_or(Path::new("."))).map_err(io_error)? {
        let path = file.map_err(io_error)?.path();
        if path.file_stem() == prefix.file_name() {
            last = last.max(part_number(&path).unwrap_or(0));
        }
    }
    Ok(last)
}
