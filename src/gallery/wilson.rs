//! Wilson's matrix: small whole numbers, positive definite, and ill-conditioned.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::Settings;
use crate::system::System;

pub const WILSON: ExampleEntry = ExampleEntry::new(
    "wilson",
    build,
    &["gauss", "gauss-seidel", "sor", "cg"],
    "A small residual can hide a large error",
);

fn build(_: &Settings) -> Result<System> {
    let rows = [
        [10.0, 7.0, 8.0, 7.0],
        [7.0, 5.0, 6.0, 5.0],
        [8.0, 6.0, 10.0, 9.0],
        [7.0, 5.0, 9.0, 10.0],
    ];
    let system = dense::from_rows(rows, [32.0, 23.0, 33.0, 31.0])?;
    Ok(system.with_exact(vec![1.0; 4]))
}
