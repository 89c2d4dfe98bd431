//! Solutions and tables of figures, as files.

use std::io::{self, Write};
use std::path::Path;

use super::matrix_market;
use super::output::{OutputFile, extension};
use crate::error::{Result, bail};
use crate::text::exact;

/// Whole numbers below this are exact in 64 bits and short enough to write without an exponent.
const LARGEST_PLAIN_INTEGER: f64 = 1e15;

/// A file for x, opened before the work starts so that a bad name costs nothing.
pub struct VectorFile {
    file: OutputFile,
    write: fn(&[f64], &mut dyn Write) -> io::Result<()>,
}

impl VectorFile {
    pub fn create(path: &Path) -> Result<Self> {
        let write = match extension(path).as_str() {
            "mtx" => matrix_market::write_vector,
            "csv" => write_column,
            _ => bail!(
                "{}: the name of a solution file must end in .mtx or .csv",
                path.display()
            ),
        };
        Ok(Self {
            file: OutputFile::create(path)?,
            write,
        })
    }

    pub fn save(mut self, values: &[f64]) -> Result<()> {
        self.file.write(|out| (self.write)(values, out))?;
        self.file.commit()
    }
}

fn write_column(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    for &value in values {
        writeln!(out, "{}", exact(value))?;
    }
    Ok(())
}

/// Writes a CSV row of a label and figures. A figure that is not finite leaves its cell empty.
/// The label must be the program's own, since only a comma in it is guarded against.
pub fn write_row(label: &str, figures: &[f64], out: &mut dyn Write) -> io::Result<()> {
    let quote = if label.contains(',') { "\"" } else { "" };
    write!(out, "{quote}{label}{quote}")?;
    for &figure in figures {
        if !figure.is_finite() {
            write!(out, ",")?;
        } else if figure.fract() == 0.0 && figure.abs() < LARGEST_PLAIN_INTEGER {
            write!(out, ",{figure}")?;
        } else {
            write!(out, ",{}", exact(figure))?;
        }
    }
    writeln!(out)
}
