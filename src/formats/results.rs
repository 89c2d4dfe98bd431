//! Solutions and tables of figures, as files.

use std::io::{self, Write};
use std::path::Path;

use super::complex::{Complex, to_cell};
use super::matrix_market;
use super::output::{OutputFile, extension};
use crate::error::{Result, bail};
use crate::system::Subject;
use crate::text::exact;

/// Whole numbers below this are exact in 64 bits and short enough to write without an exponent.
const LARGEST_PLAIN_INTEGER: f64 = 1e15;

/// A file for x, opened before the work starts so that a bad name costs nothing.
pub struct VectorFile {
    file: OutputFile,
    format: VectorFormat,
}

enum VectorFormat {
    MatrixMarket,
    Csv,
}

impl VectorFile {
    pub fn create(path: &Path) -> Result<Self> {
        let format = match extension(path).as_str() {
            "mtx" => VectorFormat::MatrixMarket,
            "csv" => VectorFormat::Csv,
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

    /// Writes a run's x, as complex numbers if the system is complex.
    pub fn save(mut self, subject: &Subject, x: &[f64]) -> Result<()> {
        self.file
            .write(|out| match (self.format, subject.complex_solution(x)) {
                (VectorFormat::MatrixMarket, None) => matrix_market::write_vector(x, out),
                (VectorFormat::MatrixMarket, Some(x)) => {
                    matrix_market::write_complex_vector(&x, out)
                }
                (VectorFormat::Csv, None) => write_column(x.iter().map(Complex::from), out),
                (VectorFormat::Csv, Some(x)) => write_column(x.into_iter(), out),
            })?;
        self.file.commit()
    }
}

fn write_column(values: impl Iterator<Item = Complex>, out: &mut dyn Write) -> io::Result<()> {
    for value in values {
        writeln!(out, "{}", to_cell(value))?;
    }
    Ok(())
}

/// Returns any text as a CSV field that a spreadsheet will not take for a formula.
pub fn text_field(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@']) {
        "'"
    } else {
        ""
    };
    if text.contains([',', '"', '\n']) {
        format!("\"{guard}{}\"", text.replace('"', "\"\""))
    } else {
        format!("{guard}{text}")
    }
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
