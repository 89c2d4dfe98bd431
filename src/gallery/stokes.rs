//! −∇²u + ∇p = 0 and ∇·u = 0 in the unit square, on a staggered grid of m×m cells: a pressure in
//! each cell, and on each face the velocity across it. The matrix is [K Bᵀ; B 0], with the
//! velocities along x first, then those along y, then the pressures.

use super::entry::{ExampleEntry, Ladder};
use crate::error::Result;
use crate::linalg::{Matrix, Triplet, memory};
use crate::spec::{Key, Settings, choices};
use crate::system::System;

pub const STOKES: ExampleEntry = ExampleEntry::new(
    "stokes",
    build,
    &[
        "minres",
        "minres:precond=schur",
        "gmres",
        "gmres:precond=schur",
    ],
    "Slow flow: a saddle point, with zeros on the diagonal",
)
.params(&[M.param, FLOW.param])
.sized_by(&[M.param], Ladder::DOUBLING);

const M: Key<usize> = Key::count("m", 2, "16", "cells a side");
const FLOW: Key<Flow> = Key::choice("flow", "channel", "a closed cavity makes A singular");

/// A cell has two velocities, each with four links of up to two entries and two pressures.
const TRIPLETS_PER_CELL: usize = 24;
/// A wall along the flow is half a cell from the nearest velocity, which doubles its pull.
const WALL: f64 = 2.0;
const LID_SPEED: f64 = 1.0;

#[derive(Clone, Copy, PartialEq)]
enum Flow {
    /// Fluid enters on the left and leaves freely on the right, which fixes the level of p.
    Channel,
    /// The lid of a closed box slides. Any constant can be added to p.
    Cavity,
}
choices!(Flow { Channel => "channel", Cavity => "cavity" });

/// Numbers the unknowns. Cell (i, j) has u(i, j) on its left face and v(i, j) on its lower one.
#[derive(Clone, Copy)]
struct Cells {
    m: usize,
    flow: Flow,
}

impl Cells {
    fn h(self) -> f64 {
        1.0 / self.m as f64
    }

    /// Returns the number of unknown u in a row of cells.
    fn open_faces(self) -> usize {
        match self.flow {
            Flow::Channel => self.m,
            Flow::Cavity => self.m - 1,
        }
    }

    fn u(self, i: usize, j: usize) -> usize {
        j * self.open_faces() + i - 1
    }

    fn v(self, i: usize, j: usize) -> usize {
        self.m * self.open_faces() + (j - 1) * self.m + i
    }

    fn p(self, i: usize, j: usize) -> usize {
        self.m * (self.open_faces() + self.m - 1) + j * self.m + i
    }

    fn unknowns(self) -> usize {
        self.p(0, self.m)
    }

    /// Returns u on the left edge in row `j`. The term in h² makes Poiseuille's parabola exact for
    /// the difference equations.
    fn inflow(self, j: usize) -> f64 {
        let h = self.h();
        let y = (j as f64 + 0.5) * h;
        match self.flow {
            Flow::Channel => y * (1.0 - y) + h * h / 4.0,
            Flow::Cavity => 0.0,
        }
    }

    /// Returns the solution in the channel: the inflow all the way, v = 0 and p = 2(1 − x).
    fn poiseuille_flow(self) -> Vec<f64> {
        let mut x = vec![0.0; self.unknowns()];
        for j in 0..self.m {
            for i in 0..self.m {
                x[self.u(i + 1, j)] = self.inflow(j);
                x[self.p(i, j)] = 2.0 * (1.0 - (i as f64 + 0.5) * self.h());
            }
        }
        x
    }
}

/// The system, while the forces on each velocity are summed into it.
struct Assembly {
    cells: Cells,
    entries: Vec<Triplet>,
    b: Vec<f64>,
}

impl Assembly {
    fn add(&mut self, row: usize, column: usize, value: f64) {
        self.entries.push((row as u32, column as u32, value));
    }

    /// Adds the friction between two unknown velocities.
    fn link(&mut self, first: usize, second: usize, weight: f64) {
        self.add(first, first, weight);
        self.add(second, second, weight);
        self.add(first, second, -weight);
        self.add(second, first, -weight);
    }

    /// Adds the friction between a velocity and a boundary that moves at `speed`.
    fn hold(&mut self, velocity: usize, weight: f64, speed: f64) {
        self.add(velocity, velocity, weight);
        self.b[velocity] += weight * speed;
    }

    /// Adds a cell's push on a face, and the flow through that face to the cell's balance.
    fn couple(&mut self, velocity: usize, pressure: usize, area: f64) {
        self.add(velocity, pressure, area);
        self.add(pressure, velocity, area);
    }

    fn add_u(&mut self, i: usize, j: usize) {
        let cells = self.cells;
        let u = cells.u(i, j);
        let is_outlet = i == cells.m;
        self.couple(u, cells.p(i - 1, j), -cells.h());
        if !is_outlet {
            self.couple(u, cells.p(i, j), cells.h());
        }

        if i == 1 {
            self.hold(u, 1.0, cells.inflow(j));
            self.b[cells.p(0, j)] -= cells.h() * cells.inflow(j);
        } else {
            self.link(u, cells.u(i - 1, j), 1.0);
        }
        if cells.flow == Flow::Cavity && i == cells.open_faces() {
            self.hold(u, 1.0, 0.0);
        }

        // Only half a cell of fluid belongs to a velocity at the outlet.
        let width = if is_outlet { 0.5 } else { 1.0 };
        if j == 0 {
            self.hold(u, WALL * width, 0.0);
        } else {
            self.link(u, cells.u(i, j - 1), width);
        }
        if j + 1 == cells.m {
            let speed = match cells.flow {
                Flow::Channel => 0.0,
                Flow::Cavity => LID_SPEED,
            };
            self.hold(u, WALL * width, speed);
        }
    }

    fn add_v(&mut self, i: usize, j: usize) {
        let cells = self.cells;
        let v = cells.v(i, j);
        self.couple(v, cells.p(i, j - 1), -cells.h());
        self.couple(v, cells.p(i, j), cells.h());

        if j == 1 {
            self.hold(v, 1.0, 0.0);
        } else {
            self.link(v, cells.v(i, j - 1), 1.0);
        }
        if j + 1 == cells.m {
            self.hold(v, 1.0, 0.0);
        }

        if i == 0 {
            self.hold(v, WALL, 0.0);
        } else {
            self.link(v, cells.v(i - 1, j), 1.0);
        }
        if cells.flow == Flow::Cavity && i + 1 == cells.m {
            self.hold(v, WALL, 0.0);
        }
    }
}

fn build(settings: &Settings) -> Result<System> {
    let m = settings.get(&M);
    let flow = settings.get(&FLOW);
    let cell_count = (m as f64).powi(2);
    memory::ensure_system(3.0 * cell_count, TRIPLETS_PER_CELL as f64 * cell_count)?;

    let cells = Cells { m, flow };
    let mut assembly = Assembly {
        cells,
        entries: Vec::with_capacity(TRIPLETS_PER_CELL * m * m),
        b: vec![0.0; cells.unknowns()],
    };
    for j in 0..m {
        for i in 1..=cells.open_faces() {
            assembly.add_u(i, j);
        }
    }
    for j in 1..m {
        for i in 0..m {
            assembly.add_v(i, j);
        }
    }
    let (a, _) = Matrix::from_triplets(cells.unknowns(), assembly.entries.iter());
    let system = System::new("", a).with_rhs(assembly.b)?;
    Ok(match flow {
        Flow::Channel => system.with_exact(cells.poiseuille_flow()),
        Flow::Cavity => system,
    })
}
