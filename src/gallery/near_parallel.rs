//! Two nearly parallel lines, whose crossing is sensitive to a change in A.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const NEAR_PARALLEL: ExampleEntry = ExampleEntry::new(
    "near-parallel",
    build,
    &["gauss", "gauss-seidel"],
    "Nearly parallel lines: a21=1.08 moves x from [4 3] to [5 2.5]",
)
.params(&[A21.param]);

const A21: Key<f64> = Key::real("a21", "1.1", "the first entry of row 2");

fn build(settings: &Settings) -> Result<System> {
    let a21 = settings.get(&A21);
    let system = dense::from_rows([[1.0, 2.0], [a21, 2.0]], [10.0, 10.4])?;
    let x1 = 0.4 / (a21 - 1.0);
    Ok(system.with_exact(vec![x1, 5.0 - x1 / 2.0]))
}
