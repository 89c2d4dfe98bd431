//! A problem of heat conduction as it was posed, and the cells that it is cut into.

use super::wall::{CONDITION, Condition, Side};
use crate::error::Result;
use crate::formats::formula::Varying;
use crate::linalg::Grid;
use crate::spec::{Key, Kind, Param, Settings, choices};

const FORMULA: Kind = Kind::Text {
    check: |text| Varying::parse(text).map(drop),
    allowed: "a number, or a formula in x, y and z such as 1+9*(x>0.5)",
};

pub const CELLS: [Key<usize>; 3] = [
    Key::count("nx", 1, "10", "cells along x"),
    Key::count("ny", 1, "1", "cells along y"),
    Key::count("nz", 1, "1", "cells along z"),
];
pub const LENGTHS: [Key<f64>; 3] = [
    Key::positive("width", "1", "length along x"),
    Key::positive("height", "1", "length along y"),
    Key::positive("depth", "1", "length along z"),
];
pub const CONDUCTIVITY: Key<&str> = Key::text("k", FORMULA, "1", "conductivity");
pub const SOURCE: Key<&str> = Key::text("source", FORMULA, "0", "heat made in a unit of volume");
pub const LOSS: Key<&str> = Key::text(
    "loss",
    FORMULA,
    "0",
    "heat lost from a unit of volume, for each degree",
);
/// In the order of [`Side::all`].
pub const WALLS: [Key<&str>; 6] = [
    Key::text("left", CONDITION, "insulated", "the wall at x = 0"),
    Key::text("right", CONDITION, "insulated", "the wall at x = width"),
    Key::text("bottom", CONDITION, "insulated", "the wall at y = 0"),
    Key::text("top", CONDITION, "insulated", "the wall at y = height"),
    Key::text("front", CONDITION, "insulated", "the wall at z = 0"),
    Key::text("back", CONDITION, "insulated", "the wall at z = depth"),
];
pub const NODES: Key<Nodes> = Key::choice(
    "nodes",
    "centres",
    "whether the outer nodes lie mid-cell or on the walls",
);

#[rustfmt::skip]
pub const PARAMS: [Param; 16] = [
    CELLS[0].param, CELLS[1].param, CELLS[2].param,
    LENGTHS[0].param, LENGTHS[1].param, LENGTHS[2].param,
    CONDUCTIVITY.param, SOURCE.param, LOSS.param,
    WALLS[0].param, WALLS[1].param, WALLS[2].param, WALLS[3].param, WALLS[4].param, WALLS[5].param,
    NODES.param,
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Nodes {
    /// Each lies in the middle of its cell.
    Centres,
    /// The outer ones lie on the walls, in half cells.
    Walls,
}
choices!(Nodes { Centres => "centres", Walls => "walls" });

#[derive(Debug, Clone)]
pub struct Conduction {
    pub grid: Grid,
    pub lengths: [f64; 3],
    pub conductivity: Varying,
    pub source: Varying,
    pub loss: Varying,
    /// In the order of [`Side::all`].
    pub walls: Vec<Condition>,
    nodes: Nodes,
    /// The words in which all that was given.
    pub settings: Settings,
}

impl Conduction {
    /// `settings` must be those of the `heat` example.
    pub fn of(settings: &Settings) -> Result<Self> {
        let walls = WALLS.iter().map(|key| Condition::parse(settings.get(key)));
        Ok(Self {
            grid: Grid(CELLS.each_ref().map(|key| settings.get(key))),
            lengths: LENGTHS.each_ref().map(|key| settings.get(key)),
            conductivity: Varying::parse(settings.get(&CONDUCTIVITY))?,
            source: Varying::parse(settings.get(&SOURCE))?,
            loss: Varying::parse(settings.get(&LOSS))?,
            walls: walls.collect::<Result<_>>()?,
            nodes: settings.get(&NODES),
            settings: settings.clone(),
        })
    }

    pub fn wall(&self, side: Side) -> &Condition {
        &self.walls[side.index()]
    }

    /// Says what happens at a wall, in a few words.
    pub fn describe(&self, side: Side) -> String {
        Condition::describe(self.settings.get(&WALLS[side.index()]))
    }

    /// The axes that have more than one node, or else x.
    pub fn axes(&self) -> Vec<usize> {
        let axes: Vec<usize> = self.grid.axes().collect();
        if axes.is_empty() { vec![0] } else { axes }
    }

    /// The walls across those axes, and any other that lets heat through.
    pub fn walls_in_use(&self) -> Vec<Side> {
        let axes = self.axes();
        let is_in_use = |side: &Side| {
            axes.contains(&side.axis) || !matches!(self.wall(*side), Condition::Insulated)
        };
        Side::all().filter(is_in_use).collect()
    }

    /// An axis with one node has it in the middle, wherever the others have theirs.
    pub fn has_nodes_on_walls(&self, axis: usize) -> bool {
        self.nodes == Nodes::Walls && self.grid.0[axis] > 1
    }

    fn intervals(&self, axis: usize) -> f64 {
        (self.grid.0[axis] - usize::from(self.has_nodes_on_walls(axis))) as f64
    }

    /// The distance between neighbouring nodes.
    pub fn spacing(&self, axis: usize) -> f64 {
        self.lengths[axis] / self.intervals(axis)
    }

    pub fn coordinate(&self, axis: usize, place: usize) -> f64 {
        let offset = if self.has_nodes_on_walls(axis) {
            0.0
        } else {
            0.5
        };
        self.lengths[axis] * (place as f64 + offset) / self.intervals(axis)
    }

    /// Returns where the node at a position of the grid lies.
    pub fn point(&self, position: [usize; 3]) -> [f64; 3] {
        std::array::from_fn(|axis| self.coordinate(axis, position[axis]))
    }

    /// Returns the lengths of its cell.
    pub fn cell(&self, position: [usize; 3]) -> [f64; 3] {
        std::array::from_fn(|axis| {
            let is_outer = position[axis] == 0 || position[axis] + 1 == self.grid.0[axis];
            let share = if is_outer && self.has_nodes_on_walls(axis) {
                0.5
            } else {
                1.0
            };
            share * self.spacing(axis)
        })
    }
}
