//! Writing Matrix Market files whose values read back bit for bit.

use std::io::{self, Write};

use crate::formats::complex::Complex;
use crate::system::System;
use crate::text::exact;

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
    writeln!(out, "%%MatrixMarket matrix array real general")?;
    writeln!(out, "{} 1", values.len())?;
    for &value in values {
        writeln!(out, "{}", exact(value))?;
    }
    Ok(())
}

pub fn write_rhs(system: &System, out: &mut dyn Write) -> io::Result<()> {
    if system.is_written_complex() {
        write_complex_vector(&system.written_rhs(), out)
    } else {
        write_vector(&system.b, out)
    }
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

pub fn write_complex_vector(values: &[Complex], out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "%%MatrixMarket matrix array complex general")?;
    writeln!(out, "{} 1", values.len())?;
    for value in values {
        writeln!(out, "{} {}", exact(value.re), exact(value.im))?;
    }
    Ok(())
}
