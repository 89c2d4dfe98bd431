//! Where the heat of the whole body comes from and goes.

use super::balance::{Balance, Face};
use super::problem::Conduction;
use crate::error::Result;
use crate::linalg::vector::max_or_nan;
use crate::text::significant;

/// Beside the heat that flows, this much is only rounding.
const ROUNDING: f64 = 1e-12;

/// The heat that comes in, which is negative where it leaves.
#[derive(Debug, Clone, Default)]
pub struct Budget {
    /// In the order of `Side::all`.
    pub walls: [f64; 6],
    pub source: f64,
    pub loss: f64,
}

impl Budget {
    fn items(&self) -> impl Iterator<Item = f64> {
        self.walls.into_iter().chain([self.source, self.loss])
    }

    /// It is zero at the solution.
    pub fn net(&self) -> f64 {
        self.items().sum()
    }

    /// All that comes in or goes out, whichever is more.
    pub fn turnover(&self) -> f64 {
        (self.items().map(f64::abs).sum::<f64>() + self.net().abs()) / 2.0
    }

    /// Adds a cell at this `temperature`. `beyond` gives that of the neighbour across a face, if there is one.
    fn add(&mut self, balance: &Balance, temperature: f64, beyond: impl Fn(&Face) -> Option<f64>) {
        let source = balance.source * balance.volume;
        let loss = -balance.loss * balance.volume * temperature;
        self.source += source;
        self.loss += loss;
        let mut gained = source + loss;
        for face in &balance.faces {
            let neighbour = beyond(face);
            let heat =
                face.known_heat() + face.conductance * (neighbour.unwrap_or(0.0) - temperature);
            gained += heat;
            if neighbour.is_none() {
                self.walls[face.side.index()] += heat;
            }
        }
        // A wall that holds the node itself takes away whatever the cell gains.
        let holding = balance
            .faces
            .iter()
            .filter(|face| face.holds_node_at().is_some());
        let area: f64 = holding.clone().map(|face| face.area).sum();
        for face in holding {
            self.walls[face.side.index()] -= gained * face.area / area;
        }
    }
}

impl Conduction {
    /// Returns the budget at these temperatures of the nodes.
    pub fn budget(&self, temperatures: &[f64]) -> Result<Budget> {
        let conductivities = self.conductivities()?;
        let mut budget = Budget::default();
        for (position, &temperature) in self.grid.positions().zip(temperatures) {
            let beyond = |face: &Face| {
                let neighbour = self
                    .grid
                    .neighbour(position, face.side.axis, face.side.end)?;
                Some(temperatures[neighbour])
            };
            budget.add(
                &self.balance_with(position, |i| conductivities[i]),
                temperature,
                beyond,
            );
        }
        Ok(budget)
    }

    /// Returns the largest difference at the nodes from the exact solution, if there is a formula for that.
    pub fn distance_from_exact(&self, temperatures: &[f64]) -> Option<f64> {
        let exact = self.exact()?;
        let axis = self.axes()[0];
        let error = |(place, temperature): (usize, &f64)| {
            (temperature - exact(self.coordinate(axis, place))).abs()
        };
        Some(
            temperatures
                .iter()
                .enumerate()
                .map(error)
                .fold(0.0, max_or_nan),
        )
    }

    /// Explains why A is singular, if nothing ties the temperatures to a level.
    pub fn why_singular(&self) -> Option<String> {
        let (mut net, mut sizes) = (0.0, 0.0);
        for position in self.grid.positions() {
            // The value of k has no bearing on this.
            let balance = self.balance_with(position, |_| 1.0);
            let is_tie = |face: &Face| {
                face.conductance > 0.0
                    && self
                        .grid
                        .neighbour(position, face.side.axis, face.side.end)
                        .is_none()
            };
            if balance.loss > 0.0 || balance.held_at().is_some() || balance.faces.iter().any(is_tie)
            {
                return None;
            }
            net += balance.known_heat();
            sizes += balance
                .faces
                .iter()
                .map(|face| face.known_heat().abs())
                .sum::<f64>();
            sizes += (balance.source * balance.volume).abs();
        }
        let outcome = if net.abs() <= ROUNDING * sizes {
            "The heat balances, so T can have any level.".to_owned()
        } else {
            let way = if net > 0.0 { "in" } else { "out" };
            format!(
                "A net heat of {} goes {way}, so there is no steady T.",
                significant(net.abs(), 4)
            )
        };
        Some(format!(
            "No wall is held or cooled, so warming every cell alike changes no flow: A·1 = 0, and A is singular. {outcome}"
        ))
    }
}
