//! The parts of a multigrid method, and their assembly into a hierarchy.

use super::census::Census;
use super::coarsening::{Coarsening, Restriction};
use super::hierarchy::{Hierarchy, Schedule};
use super::level::{Level, build_levels};
use super::smoother::Smoother;
use crate::methods::{Setup, ensure_memory};
use crate::status::Halt;

/// The memory to allow for the coarse operators, transfers and vectors, in numbers for each entry and each unknown
/// of A.
const NUMBERS_PER_ENTRY: f64 = 8.0;

/// One choice for each part of a multigrid method.
pub struct Recipe<C, R> {
    pub coarsening: C,
    pub restriction: R,
    pub smoother: Smoother,
    pub schedule: Schedule,
}

impl<C: Coarsening, R: Restriction> Recipe<C, R> {
    /// Builds the hierarchy for the matrix of `setup`, and describes it in the notes.
    pub fn build(mut self, setup: &mut Setup) -> Result<Hierarchy, Halt> {
        let entries = setup.a.nnz() + setup.a.n();
        ensure_memory(
            NUMBERS_PER_ENTRY * entries as f64,
            "Plain cg and bicgstab need less.",
        )?;
        let levels = build_levels(
            setup.a,
            &mut self.coarsening,
            &mut self.restriction,
            setup.cancel,
        )?;
        census(&levels).report(setup.notes);
        if self.schedule.pre_sweeps == 0 && self.schedule.post_sweeps == 0 {
            let warning = "Without smoothing, multigrid cannot converge: set pre or post above 0.";
            setup.notes.warnings.push(warning.to_owned());
        }
        Hierarchy::new(levels, self.smoother, self.schedule)
    }
}

fn census(levels: &[Level]) -> Census {
    let mut census = Census::of(&levels[0].a);
    for level in &levels[1..] {
        census.add(level.a.n(), level.a.nnz());
    }
    census
}
