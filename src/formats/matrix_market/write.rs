//! Writing Matrix Market files whose values read back bit for bit.

use std::io::{self, Write};

use crate::formats::complex::Complex;
use crate::system::System;
use crate::text::exact;

/// The comment in the file of a b that nobody gave.
pub const ASSUMED_RHS: &str = "% No b was given. This is A times a vector of ones.\n";

pub fn write_matrix(system: &System, out: &mut dyn Write) -> io::Result<()> {
    if system.is_written_complex() {
        return write_complex_matrix(system, out);
    }
    let a = &system.a;
    writeln!(out, "%%MatrixMarket matrix coordinate real general")?;
    writeln!(out, "{} {} {}", a.n(), a.n(), a.nnz())?;
    for (i, j, value) in a.entries() {
        writeln!(out, "{} {} {}", i + 1, j + 1, exact(value))?;
    }
    Ok(())
}

pub fn write_vector(values: &[f64], out: &mut dyn Write) -> io::Result<()> {
    write_real_array(values, "", out)
}

pub fn write_complex_vector(values: &[Complex], out: &mut dyn Write) -> io::Result<()> {
    write_complex_array(values, "", out)
}

pub fn write_rhs(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let comment = if system.b_is_assumed { ASSUMED_RHS } else { "" };
    if system.is_written_complex() {
        write_complex_array(&system.written_rhs(), comment, out)
    } else {
        write_real_array(&system.b, comment, out)
    }
}

fn write_real_array(values: &[f64], comment: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix array real general")?;
    writeln!(out, "{comment}{} 1", values.len())?;
    for &value in values {
        writeln!(out, "{}", exact(value))?;
    }
    Ok(())
}

fn write_complex_matrix(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let n = system.written_n();
    let entries: usize = (0..n).map(|i| system.written_row(i).len()).sum();
    writeln!(out, "%%MatrixMarket matrix coordinate complex general")?;
    writeln!(out, "{n} {n} {entries}")?;
    for i in 0..n {
        for (j, Complex { re, im }) in system.written_row(i) {
            writeln!(out, "{} {} {} {}", i + 1, j + 1, exact(re), exact(im))?;
        }
    }
    Ok(())
}

fn write_complex_array(values: &[Complex], comment: &str, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix array complex general")?;
    writeln!(out, "{comment}{} 1", values.len())?;
    for value in values {
        writeln!(out, "{} {}", exact(value.re), exact(value.im))?;
    }
    Ok(())
}
