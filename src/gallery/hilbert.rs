//! The Hilbert matrix, aᵢⱼ = 1/(i + j − 1), with b = A·1.

use super::entry::{ExampleEntry, Ladder, unknowns};
use crate::error::Result;
use crate::linalg::{RowBuilder, memory};
use crate::spec::{Key, Settings};
use crate::system::System;

pub const HILBERT: ExampleEntry = ExampleEntry::new(
    "hilbert",
    build,
    &["gauss", "gauss-seidel", "cg"],
    "Round-off: each unknown costs one and a half digits",
)
.params(&[N.param])
.sized_by(&[N.param], LADDER);

const N: Key<usize> = unknowns("8");
/// The rungs are close, because no digit of x is left by about n = 13.
const LADDER: Ladder = Ladder {
    first: 3,
    growth: 1.4,
};

fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    memory::ensure_system(n as f64, (n as f64).powi(2))?;
    let mut builder = RowBuilder::new(n, n * n);
    for i in 0..n {
        builder.push_row((0..n).map(|j| (j, 1.0 / (i + j + 1) as f64)));
    }
    Ok(System::new("", builder.finish()))
}
