//! u⁗ = 1 on a simply supported beam of unit length.

use super::entry::{ExampleEntry, Ladder, unknowns};
use super::stencil::mesh_width;
use crate::error::Result;
use crate::linalg::{Grid, RowBuilder, memory};
use crate::spec::{Key, Settings};
use crate::system::System;

pub const BEAM: ExampleEntry = ExampleEntry::new(
    "beam",
    build,
    &["pdma", "band-lu", "sor", "cg"],
    "A loaded beam: five diagonals, and κ grows as n⁴",
)
.params(&[N.param])
.sized_by(&[N.param], Ladder::DOUBLING);

const N: Key<usize> = unknowns("21");
const DIAGONALS: usize = 5;

fn build(settings: &Settings) -> Result<System> {
    let n = settings.get(&N);
    let h = mesh_width(n);
    memory::ensure_system(n as f64, DIAGONALS as f64 * n as f64)?;
    let mut builder = RowBuilder::new(n, DIAGONALS * n);
    for i in 0..n {
        // A support takes no moment, so the point beyond it mirrors the one inside with the
        // opposite sign.
        let mut centre = 6.0;
        if i == 0 {
            centre -= 1.0;
        }
        if i + 1 == n {
            centre -= 1.0;
        }
        let by_distance = [centre, -4.0, 1.0];
        let columns = i.saturating_sub(2)..n.min(i + 3);
        builder.push_row(columns.map(|j| (j, by_distance[i.abs_diff(j)])));
    }
    let system = System::new("", builder.finish())
        .with_rhs(vec![h.powi(4); n])?
        .on_grid(Grid::line(n))?;
    // The term in h² makes the beam's own deflection exact for the difference equations.
    let deflection = |x: f64| (x.powi(4) - 2.0 * x.powi(3) + x + h * h * x * (1.0 - x)) / 24.0;
    Ok(system.with_exact((1..=n).map(|i| deflection(i as f64 * h)).collect()))
}
