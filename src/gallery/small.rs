//! Systems small enough to work by hand.

use super::ExampleSpec;
use crate::error::Result;
use crate::linalg::{Matrix, RowBuilder, memory};
use crate::system::System;

fn written<const N: usize>(rows: [[f64; N]; N], b: [f64; N]) -> Result<System> {
    System::new("", Matrix::from_rows(&rows)).with_rhs(b.to_vec())
}

pub fn elimination(_: &ExampleSpec) -> Result<System> {
    let system = written(
        [[2.0, 1.0, -1.0], [1.0, 3.0, 2.0], [1.0, -1.0, 4.0]],
        [1.0, 13.0, 11.0],
    )?;
    Ok(system.with_exact(vec![1.0, 2.0, 3.0]))
}

pub fn gs_converges(_: &ExampleSpec) -> Result<System> {
    Ok(written([[1.0, -0.4], [-1.0, 1.0]], [0.2, 1.0])?.with_exact(vec![1.0, 2.0]))
}

pub fn gs_diverges(_: &ExampleSpec) -> Result<System> {
    Ok(written([[1.0, -1.0], [-2.5, 1.0]], [-1.0, -0.5])?.with_exact(vec![1.0, 2.0]))
}

pub fn near_parallel(spec: &ExampleSpec) -> Result<System> {
    let a21 = spec.real("a21");
    let x1 = 0.4 / (a21 - 1.0);
    Ok(written([[1.0, 2.0], [a21, 2.0]], [10.0, 10.4])?.with_exact(vec![x1, 5.0 - x1 / 2.0]))
}

pub fn sensitive(spec: &ExampleSpec) -> Result<System> {
    let beta = spec.real("beta");
    let system = written([[0.9999, -1.0001], [1.0, -1.0]], [1.0, 1.0 + beta])?;
    Ok(system.with_exact(vec![0.5 + 5000.5 * beta, -0.5 + 4999.5 * beta]))
}

pub fn wilson(_: &ExampleSpec) -> Result<System> {
    let rows = [
        [10.0, 7.0, 8.0, 7.0],
        [7.0, 5.0, 6.0, 5.0],
        [8.0, 6.0, 10.0, 9.0],
        [7.0, 5.0, 9.0, 10.0],
    ];
    Ok(written(rows, [32.0, 23.0, 33.0, 31.0])?.with_exact(vec![1.0; 4]))
}

pub fn singular(spec: &ExampleSpec) -> Result<System> {
    written(
        [[1.0, 2.0], [2.0, 4.0]],
        [
            3.0,
            if spec.word("solutions") == "many" {
                6.0
            } else {
                8.0
            },
        ],
    )
}

pub fn tiny_pivot(spec: &ExampleSpec) -> Result<System> {
    let eps = spec.real("eps");
    let x1 = 1.0 / (1.0 - eps);
    Ok(written([[eps, 1.0], [1.0, 1.0]], [1.0, 2.0])?.with_exact(vec![x1, 2.0 - x1]))
}

pub fn hilbert(spec: &ExampleSpec) -> Result<System> {
    let n = spec.count("n");
    memory::ensure_system(n as f64, (n as f64).powi(2))?;
    let mut builder = RowBuilder::new(n, n * n);
    for i in 0..n {
        builder.push_row((0..n).map(|j| (j, 1.0 / (i + j + 1) as f64)));
    }
    Ok(System::new("", builder.finish()))
}
