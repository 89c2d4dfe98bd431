//! −∇²u = 1 by linear elements on an irregular mesh of the unit square, with the nodes numbered at random.

use super::ExampleSpec;
use super::stencil::spacing;
use crate::error::Result;
use crate::linalg::{Matrix, Triplet, memory, vector};
use crate::system::System;

/// How far a node may stray from its place in a regular lattice, in mesh widths. Cells stay convex up to 0.25.
const JITTER: f64 = 0.24;

type Point = [f64; 2];

pub fn build(spec: &ExampleSpec) -> Result<System> {
    let (n, seed) = (spec.count("n"), spec.count("seed") as u64);
    memory::ensure_system(n as f64, 14.0 * n as f64)?;
    // The first n interior nodes of an m×m lattice are unknowns; the others are held at zero, like the edge.
    let m = (n - 1).isqrt() + 1;
    let (side, h) = (m + 2, spacing(m));
    let (noise, keys) = (
        vector::random(2 * side * side, seed),
        vector::random(n, !seed),
    );
    let mut numbers: Vec<u32> = (0..n as u32).collect();
    numbers.sort_by(|&a, &b| keys[a as usize].total_cmp(&keys[b as usize]));
    let node = |[i, j]: [usize; 2]| {
        let is_inside = (1..=m).contains(&i) && (1..=m).contains(&j);
        let stray = |axis: usize| {
            if is_inside {
                JITTER * noise[2 * (j * side + i) + axis]
            } else {
                0.0
            }
        };
        let number = is_inside
            .then(|| numbers.get((j - 1) * m + i - 1).copied())
            .flatten();
        (
            [(i as f64 + stray(0)) * h, (j as f64 + stray(1)) * h],
            number,
        )
    };
    let (mut entries, mut diagonal, mut b) = (
        Vec::<Triplet>::with_capacity(13 * n),
        vec![0.0; n],
        vec![0.0; n],
    );
    for (i, j) in (0..=m).flat_map(|j| (0..=m).map(move |i| (i, j))) {
        let cell = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]].map(node);
        let length = |from: usize, to: usize| {
            let edge = between(cell[from].0, cell[to].0);
            dot(edge, edge)
        };
        // Cutting along the shorter diagonal gives the better-shaped triangles.
        let triangles = if length(0, 2) <= length(1, 3) {
            [[0, 1, 2], [0, 2, 3]]
        } else {
            [[0, 1, 3], [1, 2, 3]]
        };
        for corners in triangles.map(|triangle| triangle.map(|corner| cell[corner])) {
            let opposite =
                [0, 1, 2].map(|at| between(corners[(at + 1) % 3].0, corners[(at + 2) % 3].0));
            let area =
                (opposite[0][0] * opposite[1][1] - opposite[0][1] * opposite[1][0]).abs() / 2.0;
            let unknowns = || (0..3).filter_map(|at| Some((at, corners[at].1?)));
            for (p, row) in unknowns() {
                let stiffness = |q: usize| dot(opposite[p], opposite[q]) / (4.0 * area);
                b[row as usize] += area / 3.0;
                diagonal[row as usize] += stiffness(p);
                entries.extend(
                    unknowns()
                        .filter(|&(q, _)| q != p)
                        .map(|(q, column)| (row, column, stiffness(q))),
                );
            }
        }
    }
    entries.extend(
        diagonal
            .into_iter()
            .zip(0..)
            .map(|(value, i)| (i, i, value)),
    );
    System::new("", Matrix::from_triplets(n, entries.iter()).0).with_rhs(b)
}

fn between(from: Point, to: Point) -> Point {
    [to[0] - from[0], to[1] - from[1]]
}

fn dot(a: Point, b: Point) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}
