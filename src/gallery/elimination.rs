//! Three equations whose elimination is easy by hand.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::Settings;
use crate::system::System;

pub const ELIMINATION: ExampleEntry = ExampleEntry::new(
    "elimination",
    build,
    &["gauss:pivot=none", "jacobi", "gauss-seidel"],
    "Three equations to eliminate by hand; x = [1 2 3]",
);

fn build(_: &Settings) -> Result<System> {
    let rows = [[2.0, 1.0, -1.0], [1.0, 3.0, 2.0], [1.0, -1.0, 4.0]];
    let system = dense::from_rows(rows, [1.0, 13.0, 11.0])?;
    Ok(system.with_exact(vec![1.0, 2.0, 3.0]))
}
