//! The heat balance of one cell, a_P·T_P = Σ a_nb·T_nb + b, and the system that all of them make.

use super::problem::Conduction;
use super::wall::{Condition, Side};
use crate::error::{Result, bail};
use crate::formats::formula::Varying;
use crate::gallery::stencil::{self, Equation, Sides};
use crate::system::System;
use crate::text::significant;

/// What crosses one face of a cell.
#[derive(Debug, Clone, Copy)]
pub enum Passage {
    Insulated,
    /// Conduction from the next node. `k` is the harmonic mean of the two cells'.
    Neighbour {
        k: f64,
        distance: f64,
    },
    /// Conduction from a wall at this temperature. If the distance is zero, the node has that temperature too.
    Held {
        temperature: f64,
        distance: f64,
    },
    Flux(f64),
    /// Convection to the wall, and conduction from there over the distance.
    Convection {
        h: f64,
        ambient: f64,
        distance: f64,
    },
}

#[derive(Debug, Clone, Copy)]
pub struct Face {
    pub side: Side,
    pub area: f64,
    pub passage: Passage,
    /// The heat that comes in for each degree by which the other side is warmer.
    pub conductance: f64,
}

impl Face {
    /// The heat that comes in from a wall while the node is at 0°, which is the face's share of b.
    pub fn known_heat(&self) -> f64 {
        match self.passage {
            Passage::Insulated | Passage::Neighbour { .. } => 0.0,
            Passage::Held { temperature, .. } => self.conductance * temperature,
            Passage::Flux(flux) => flux * self.area,
            Passage::Convection { ambient, .. } => self.conductance * ambient,
        }
    }

    /// Returns the temperature of the wall if that holds the node itself.
    pub fn holds_node_at(&self) -> Option<f64> {
        match self.passage {
            Passage::Held {
                temperature,
                distance: 0.0,
            } => Some(temperature),
            _ => None,
        }
    }
}

#[derive(Debug, Clone, Copy)]
pub struct Balance {
    pub faces: [Face; 6],
    pub volume: f64,
    pub k: f64,
    pub source: f64,
    pub loss: f64,
}

impl Balance {
    /// a_P
    pub fn centre(&self) -> f64 {
        self.faces.iter().map(|face| face.conductance).sum::<f64>() + self.loss * self.volume
    }

    /// b
    pub fn known_heat(&self) -> f64 {
        self.faces.iter().map(Face::known_heat).sum::<f64>() + self.source * self.volume
    }

    /// Returns the temperature of a node that lies on a held wall. In a corner it is the mean of those that meet.
    pub fn held_at(&self) -> Option<f64> {
        let temperatures = self.faces.iter().filter_map(Face::holds_node_at);
        let walls = temperatures.clone().count();
        (walls > 0).then(|| temperatures.sum::<f64>() / walls as f64)
    }

    fn equation(&self) -> Equation {
        if let Some(temperature) = self.held_at() {
            return Equation::uniform(1.0, 0.0, temperature);
        }
        Equation {
            centre: self.centre(),
            neighbours: [0, 2, 4].map(|first| Sides {
                before: -self.faces[first].conductance,
                after: -self.faces[first + 1].conductance,
            }),
            rhs: self.known_heat(),
        }
    }
}

impl Conduction {
    pub fn assemble(&self) -> Result<System> {
        stencil::ensure_room(self.grid)?;
        let conductivities = self.conductivities()?;
        self.check_other_values()?;
        stencil::assemble(self.grid, |position| {
            self.balance_with(position, |i| conductivities[i])
                .equation()
        })
    }

    pub fn balance(&self, position: [usize; 3]) -> Balance {
        self.balance_with(position, |i| {
            self.conductivity.at(self.point(self.grid.position(i)))
        })
    }

    /// Returns k at each node. Every cell needs that of its neighbours too, so it is worked out only once.
    pub(super) fn conductivities(&self) -> Result<Vec<f64>> {
        let k_at = |position| {
            checked(
                "k",
                &self.conductivity,
                self.point(position),
                Range::Positive,
            )
        };
        self.grid.positions().map(k_at).collect()
    }

    /// `k_of` gives the conductivity at the node of an unknown.
    pub(super) fn balance_with(
        &self,
        position: [usize; 3],
        k_of: impl Fn(usize) -> f64,
    ) -> Balance {
        let point = self.point(position);
        let cell = self.cell(position);
        let k = k_of(self.grid.index(position));
        let face = |index: usize| {
            let side = Side {
                axis: index / 2,
                end: index % 2,
            };
            let area = cell[(side.axis + 1) % 3] * cell[(side.axis + 2) % 3];
            let passage = match self.grid.neighbour(position, side.axis, side.end) {
                Some(neighbour) => Passage::Neighbour {
                    k: harmonic_mean(k, k_of(neighbour)),
                    distance: self.spacing(side.axis),
                },
                None => self.through_wall(side, point),
            };
            let conductance = match passage {
                Passage::Neighbour { k, distance } => k * area / distance,
                Passage::Held { distance, .. } if distance > 0.0 => k * area / distance,
                Passage::Convection { h, distance, .. } => h * area / (1.0 + h * distance / k),
                Passage::Held { .. } | Passage::Insulated | Passage::Flux(_) => 0.0,
            };
            Face {
                side,
                area,
                passage,
                conductance,
            }
        };
        Balance {
            faces: std::array::from_fn(face),
            volume: cell.iter().product(),
            k,
            source: self.source.at(point),
            loss: self.loss.at(point),
        }
    }

    /// Returns the point of a wall that is nearest to `point`.
    fn on_wall(&self, side: Side, mut point: [f64; 3]) -> [f64; 3] {
        point[side.axis] = side.end as f64 * self.lengths[side.axis];
        point
    }

    fn through_wall(&self, side: Side, node: [f64; 3]) -> Passage {
        let point = self.on_wall(side, node);
        let distance = if self.has_nodes_on_walls(side.axis) {
            0.0
        } else {
            self.spacing(side.axis) / 2.0
        };
        match self.wall(side) {
            Condition::Insulated => Passage::Insulated,
            Condition::Held(temperature) => Passage::Held {
                temperature: temperature.at(point),
                distance,
            },
            Condition::Flux(flux) => Passage::Flux(flux.at(point)),
            Condition::Convection {
                coefficient,
                ambient,
            } => Passage::Convection {
                h: coefficient.at(point),
                ambient: ambient.at(point),
                distance,
            },
        }
    }

    /// Checks the source, the loss and the walls wherever they will be used.
    fn check_other_values(&self) -> Result<()> {
        for position in self.grid.positions() {
            let node = self.point(position);
            checked("source", &self.source, node, Range::Any)?;
            checked("loss", &self.loss, node, Range::NotNegative)?;
            for side in Side::all()
                .filter(|side| self.grid.neighbour(position, side.axis, side.end).is_none())
            {
                let point = self.on_wall(side, node);
                match self.wall(side) {
                    Condition::Insulated => {}
                    Condition::Held(value) | Condition::Flux(value) => {
                        checked(side.name(), value, point, Range::Any)?;
                    }
                    Condition::Convection {
                        coefficient,
                        ambient,
                    } => {
                        checked("H", coefficient, point, Range::NotNegative)
                            .map_err(|error| error.at(side.name()))?;
                        checked(side.name(), ambient, point, Range::Any)?;
                    }
                }
            }
        }
        Ok(())
    }
}

/// Is the same to the last bit for either order, so that A is symmetric.
fn harmonic_mean(one: f64, other: f64) -> f64 {
    if one == other {
        one
    } else {
        2.0 / (one.recip() + other.recip())
    }
}

#[derive(Clone, Copy)]
enum Range {
    Any,
    NotNegative,
    Positive,
}

fn checked(name: &str, formula: &Varying, point: [f64; 3], range: Range) -> Result<f64> {
    let value = formula.at(point);
    let demand = match range {
        _ if !value.is_finite() => "a finite real number",
        Range::NotNegative if value < 0.0 => "0 or more",
        Range::Positive if value <= 0.0 => "above 0",
        _ => return Ok(value),
    };
    let [x, y, z] = point.map(|coordinate| significant(coordinate, 4));
    let place = match formula.uniform() {
        Some(_) => String::new(),
        None => format!(" at x = {x}, y = {y}, z = {z}"),
    };
    let found = if value.is_finite() {
        format!("it is {}", significant(value, 4))
    } else {
        "it is not".to_owned()
    };
    bail!(Parameter, "{name} must be {demand}, but {found}{place}")
}
