//! One cycle, recorded stage by stage so that it can be drawn.

use std::sync::Arc;

use super::entries::{AMG, MULTIGRID, algebraic_hierarchy, geometric_hierarchy};
use super::hierarchy::{Hierarchy, Operation};
use crate::linalg::{Grid, Matrix};
use crate::methods::{MethodSpec, Setup};
use crate::status::{Halt, Status};

/// A W-cycle doubles its stages with each level, and nobody steps through more than these.
const MOST_STAGES: usize = 1000;

/// The state of one level just after an operation.
pub struct Snapshot {
    pub operation: Operation,
    /// The level, with 0 for the finest.
    pub depth: usize,
    pub b: Vec<f64>,
    pub x: Vec<f64>,
}

pub struct CycleRecord {
    hierarchy: Hierarchy,
    pub snapshots: Vec<Snapshot>,
}

impl CycleRecord {
    /// Returns whether a method is made of multigrid cycles alone.
    pub fn exists_for(spec: &MethodSpec) -> bool {
        [MULTIGRID.name, AMG.name].contains(&spec.name())
    }

    /// Runs one cycle from `x`, of a method for which a record exists.
    pub fn of(setup: &mut Setup, mut x: Vec<f64>) -> Result<Self, Halt> {
        let mut hierarchy = if setup.settings.name() == AMG.name {
            algebraic_hierarchy(setup)?
        } else {
            geometric_hierarchy(setup)?
        };
        let mut snapshots = Vec::new();
        hierarchy.watched_cycle(setup.b, &mut x, &mut |operation, depth, b, x| {
            if snapshots.len() <= MOST_STAGES {
                snapshots.push(Snapshot {
                    operation,
                    depth,
                    b: b.to_vec(),
                    x: x.to_vec(),
                });
            }
        });
        if snapshots.len() > MOST_STAGES {
            return Err(Status::NotApplicable.because(format!(
                "This cycle has over {MOST_STAGES} steps. Try a smaller system, or cycle=v."
            )));
        }
        Ok(Self {
            hierarchy,
            snapshots,
        })
    }

    pub fn levels(&self) -> usize {
        self.hierarchy.level_count()
    }

    pub fn matrix(&self, depth: usize) -> &Arc<Matrix> {
        &self.hierarchy.level(depth).a
    }

    pub fn grid(&self, depth: usize) -> Option<Grid> {
        self.hierarchy.level(depth).grid
    }

    /// Interpolates a level's vector all the way to the finest level.
    pub fn on_finest(&self, depth: usize, mut values: Vec<f64>) -> Vec<f64> {
        for level in (0..depth).rev().map(|finer| self.hierarchy.level(finer)) {
            let mut finer = vec![0.0; level.a.n()];
            if let Some(transfer) = &level.transfer {
                transfer.prolongation.apply_add(&values, &mut finer);
            }
            values = finer;
        }
        values
    }
}
