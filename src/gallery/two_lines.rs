//! Two lines that cross at (1, 2). The order of their equations decides whether Gauss-Seidel
//! converges.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::Settings;
use crate::system::System;

pub const GS_CONVERGES: ExampleEntry = ExampleEntry::new(
    "gs-converges",
    converging,
    &["gauss-seidel", "jacobi"],
    "Two lines, ordered so that Gauss-Seidel closes in",
);

pub const GS_DIVERGES: ExampleEntry = ExampleEntry::new(
    "gs-diverges",
    diverging,
    &["gauss-seidel", "jacobi", "gauss"],
    "The same two lines swapped: Gauss-Seidel runs away",
);

fn converging(_: &Settings) -> Result<System> {
    let system = dense::from_rows([[1.0, -0.4], [-1.0, 1.0]], [0.2, 1.0])?;
    Ok(system.with_exact(vec![1.0, 2.0]))
}

fn diverging(_: &Settings) -> Result<System> {
    let system = dense::from_rows([[1.0, -1.0], [-2.5, 1.0]], [-1.0, -0.5])?;
    Ok(system.with_exact(vec![1.0, 2.0]))
}
