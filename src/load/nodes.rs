//! What a user says about the nodes: how many unknowns each has, and where they lie.

use std::collections::HashMap;
use std::sync::Arc;

use nalgebra::Vector3;

use super::source::{self, NamedContents};
use crate::error::{Error, Result, bail};
use crate::formats::{Contents, Hints, Wanted};
use crate::linalg::{Matrix, memory};
use crate::structure::nodes::{MOST_COMPONENTS, Nodes, Position};
use crate::system::System;
use crate::text::{count, counted};

const MOST_AXES: usize = 3;
const MISFIT: &str = "A resists the rotations that the coordinates give, so they may not help. Check that their rows follow the order of the unknowns.";
const DEGENERATE: &str = "The coordinates are not used. The points coincide or lie on one line, so they do not give every rotation.";
/// Points lie on a line if none strays from it by this share of its length. A file may hold only six digits.
const STRAIGHT: f64 = 1e-5;

/// The rows of a table of coordinates.
struct Coordinates {
    positions: Vec<Position>,
    axes: usize,
}

pub fn parse_block(word: &str) -> Result<usize> {
    match word.trim().parse() {
        Ok(block @ 1..=MOST_COMPONENTS) => Ok(block),
        _ => bail!("a node has from 1 to {MOST_COMPONENTS} unknowns"),
    }
}

pub fn with_block(mut system: System, block: usize) -> Result<System> {
    let nodes = nodes_of_size(&system.a, block).map_err(|error| error.at("block"))?;
    system.nodes = Some(Arc::new(nodes));
    Ok(system)
}

pub fn with_coordinates(system: System, source: &str) -> Result<System> {
    let located = || {
        let Some(NamedContents { name, contents }) =
            source::read(source, &Hints::default(), Wanted::Array)?
        else {
            bail!("there is no file '{source}'");
        };
        Coordinates::of(&contents)
            .and_then(|coordinates| locate(system, &coordinates))
            .map_err(|error| error.at(name))
    };
    located().map_err(|error| error.at("coordinates"))
}

fn nodes_of_size(a: &Matrix, size: usize) -> Result<Nodes> {
    Nodes::of_size(a, size).ok_or_else(|| {
        let unknowns = counted(a.n(), "unknown");
        Error::new(format!("{unknowns} cannot be divided into nodes of {size}"))
    })
}

fn locate(mut system: System, coordinates: &Coordinates) -> Result<System> {
    let Coordinates { positions, axes } = coordinates;
    let n = system.n();
    let detected = || Nodes::detect(&system.a).filter(|found| !coordinates.overrule(found, n));
    let mut nodes = match system.nodes.clone().or_else(detected) {
        Some(known) => Nodes::clone(&known),
        None => implied_nodes(&system.a, positions)?,
    };
    let of_unknowns = if positions.len() == n {
        positions.clone()
    } else if positions.len() == nodes.count() {
        (0..n).map(|i| positions[nodes.node(i)]).collect()
    } else {
        bail!(
            "it has {}, but the system has {}, which seem to form {}. Give a row for each node or each unknown, without those that supports have removed",
            counted(positions.len(), "row"),
            counted(n, "unknown"),
            counted(nodes.count(), "node")
        );
    };
    let is_flat = positions.iter().all(|[.., z]| *z == positions[0][2]);
    match (nodes.components(), axes) {
        (components @ (2 | 3), 2 | 3) if directions_spanned(positions) + 1 < components => {
            system.warnings.push(DEGENERATE.to_owned());
        }
        (2, 2) | (3, 3) => nodes = nodes.at_positions(of_unknowns),
        (2, 3) if is_flat => nodes = nodes.at_positions(of_unknowns),
        (components, _) => system.warnings.push(format!(
            "The coordinates are not used. Rotations need 2 unknowns a node in a plane or 3 in space, and here a node has {} and {}.",
            counted(components, "unknown"),
            counted(*axes, "coordinate")
        )),
    }
    if !nodes.fit_axes(&system.a) {
        system.warnings.push(MISFIT.to_owned());
    }
    system.nodes = Some(Arc::new(nodes));
    Ok(system)
}

/// Returns the nodes that the coordinates imply, where A does not reveal any.
fn implied_nodes(a: &Matrix, positions: &[Position]) -> Result<Nodes> {
    let (n, rows) = (a.n(), positions.len());
    if rows == n {
        let groups = groups_by_position(positions);
        if groups.iter().any(|group| group.len() > MOST_COMPONENTS) {
            bail!("more than {MOST_COMPONENTS} unknowns lie at one point");
        }
        return Ok(Nodes::from_groups(a, &groups));
    }
    if !n.is_multiple_of(rows) || n / rows > MOST_COMPONENTS {
        bail!(
            "it has {}, but the system has {}. Give a row for each node or each unknown",
            counted(rows, "row"),
            counted(n, "unknown")
        );
    }
    nodes_of_size(a, n / rows)
}

/// Returns 0 if the points coincide, 1 if they lie on a line, and otherwise 2.
fn directions_spanned(positions: &[Position]) -> usize {
    let origin = Vector3::from(positions[0]);
    let arms = || positions.iter().map(|&point| Vector3::from(point) - origin);
    let longest = arms().max_by(|left, right| left.norm().total_cmp(&right.norm()));
    let Some(line) = longest.filter(|arm| arm.norm() > 0.0) else {
        return 0;
    };
    let strays = |arm: Vector3<f64>| arm.cross(&line).norm() > STRAIGHT * line.norm_squared();
    1 + usize::from(arms().any(strays))
}

fn groups_by_position(positions: &[Position]) -> Vec<Vec<usize>> {
    let mut groups: Vec<Vec<usize>> = Vec::new();
    let mut group_at = HashMap::new();
    for (unknown, position) in positions.iter().enumerate() {
        // Adding zero turns −0 into 0.
        let bits = position.map(|value| (value + 0.0).to_bits());
        let group = *group_at.entry(bits).or_insert(groups.len());
        if group == groups.len() {
            groups.push(Vec::new());
        }
        groups[group].push(unknown);
    }
    groups
}

impl Coordinates {
    /// Returns whether they divide the `n` unknowns into displacements at points, and differently from `detected`.
    fn overrule(&self, detected: &Nodes, n: usize) -> bool {
        let rows = self.positions.len();
        let is_displacement = |unknowns: usize| (2..=self.axes).contains(&unknowns);
        if rows != n {
            return rows != detected.count() && n.is_multiple_of(rows) && is_displacement(n / rows);
        }
        let groups = groups_by_position(&self.positions);
        let is_one_node = |group: &Vec<usize>| {
            group
                .iter()
                .all(|&i| detected.node(i) == detected.node(group[0]))
        };
        let agree = groups.len() == detected.count() && groups.iter().all(is_one_node);
        !agree
            && groups
                .iter()
                .map(Vec::len)
                .max()
                .is_some_and(is_displacement)
    }

    /// Reads a table with a row for each point, or one with a row for each axis.
    fn of(table: &Contents) -> Result<Self> {
        let is_transposed = table.columns > MOST_AXES;
        let (points, axes) = if is_transposed {
            (table.columns, table.rows)
        } else {
            (table.rows, table.columns)
        };
        if axes > MOST_AXES || points == 0 {
            bail!(
                "it is a {}×{} table, but a point has at most {MOST_AXES} coordinates",
                count(table.rows),
                count(table.columns)
            );
        }
        table.refuse_nearly_empty()?;
        memory::ensure((points * size_of::<Position>()) as f64)?;
        let mut positions = vec![Position::default(); points];
        for &(i, j, value) in table.entries.iter().flatten() {
            let (point, axis) = if is_transposed { (j, i) } else { (i, j) };
            positions[point as usize][axis as usize] += value;
        }
        Ok(Self { positions, axes })
    }
}
