//! Solutions and tables of figures, as files.

use std::io::{self, Write};
use std::path::Path;

use super::matrix_market;
use super::output::{OutputFile, extension};
use crate::error::{Result, bail};
use crate::text::exact;

/// A file for x, opened before the work starts so that a bad name costs nothing.
pub struct VectorFile {
    file: OutputFile,
    format: fn(&[f64], &mut dyn Write) -> io::Result<()>,
}

impl VectorFile {
    pub fn create(path: &Path) -> Result<Self> {
        let format = match extension(path).as_str() {
            "mtx" => matrix_market::write_vector,
            "csv" => write_column,
            _ => bail!(
                "{}: the name of a solution file must end in .mtx or .csv",
                path.display()
            ),
        };
        Ok(Self {
            file: OutputFile::create(path)?,
            format,
        })
    }

    pub fn save(mut self, values: &[f64]) -> Result<()> {
        self.file.write(|out| (self.format)(values, out))?;
        self.file.commit()
    }
}

fn write_column(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    values
        .iter()
        .try_for_each(|&value| writeln!(out, "{}", exact(value)))
}

/// A CSV row: a label of our own making, then figures, of which the unknown ones are left empty.
pub fn write_row(label: &str, figures: &[f64], out: &mut dyn Write) -> io::Result<()> {
    let quote = if label.contains(',') { "\"" } else { "" };
    write!(out, "{quote}{label}{quote}")?;
    for &figure in figures {
        match figure {
            _ if !figure.is_finite() => write!(out, ",")?,
            _ if figure.fract() == 0.0 && figure.abs() < 1e15 => write!(out, ",{figure}")?,
            _ => write!(out, ",{}", exact(figure))?,
        }
    }
    writeln!(out)
}
