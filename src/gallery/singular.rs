//! A matrix whose second row is twice its first.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::{Key, Settings, choices};
use crate::system::System;

pub const SINGULAR: ExampleEntry = ExampleEntry::new(
    "singular",
    build,
    &["gauss", "gauss-seidel", "cg"],
    "Dependent equations: no solution, or many",
)
.params(&[SOLUTIONS.param]);

const SOLUTIONS: Key<Solutions> = Key::choice("solutions", "none", "whether b is consistent");

enum Solutions {
    None,
    Many,
}
choices!(Solutions { None => "none", Many => "many" });

fn build(settings: &Settings) -> Result<System> {
    let b = match settings.get(&SOLUTIONS) {
        Solutions::None => [3.0, 8.0],
        Solutions::Many => [3.0, 6.0],
    };
    dense::from_rows([[1.0, 2.0], [2.0, 4.0]], b)
}
