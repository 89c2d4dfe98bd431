//! A well-conditioned system that elimination gets wrong unless it swaps rows.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const TINY_PIVOT: ExampleEntry = ExampleEntry::new(
    "tiny-pivot",
    build,
    &[
        "gauss:pivot=none",
        "gauss:pivot=partial",
        "gauss:pivot=scaled",
    ],
    "Why to pivot: dividing by a tiny entry wipes out the answer",
)
.params(&[EPS.param]);

const EPS: Key<f64> = Key::positive("eps", "1e-20", "the first pivot");

fn build(settings: &Settings) -> Result<System> {
    let eps = settings.get(&EPS);
    let system = dense::from_rows([[eps, 1.0], [1.0, 1.0]], [1.0, 2.0])?;
    let x1 = 1.0 / (1.0 - eps);
    Ok(system.with_exact(vec![x1, 2.0 - x1]))
}
