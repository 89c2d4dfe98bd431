//! Writing Matrix Market files whose values read back bit for bit.

use std::io::{self, Write};

use crate::linalg::Matrix;
use crate::text::exact;

pub fn write_matrix(a: &Matrix, out: &mut dyn Write) -> io::Result<()> {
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
