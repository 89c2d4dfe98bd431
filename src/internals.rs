//! What the project's own tests need beyond the public API. None of it is promised to stay.
//!
//! Unit tests would compile the crate a second time, which takes minutes. So every test lives in `tests/`, and runs
//! the one optimised build.

pub use crate::analysis::ladder::Ladder;
pub use crate::analysis::modes::{Basis, Modes};
pub use crate::analysis::sweep::{Age, Sweep};
pub use crate::factor::cholesky::factorise as cholesky;
pub use crate::factor::lu::factorise as lu;
pub use crate::factor::refusals::refuse_singular;
pub use crate::gallery::{EXAMPLES, ExampleSpec};
pub use crate::lesson::{Lesson, Panel, SHIPPED, Slide, Tab};
pub use crate::linalg::basis::{combine, project};
pub use crate::linalg::lanes::{LANES, Lanes};
pub use crate::linalg::memory::cgroup::room_given;
pub use crate::linalg::simd::PORTABLE;
pub use crate::linalg::vector::dot;
pub use crate::linalg::vector::random;
pub use crate::linalg::{Cancel, Matrix, Triplet};
pub use crate::linalg::{Direction, Grid, RowBuilder, Shift, Weights};
pub use crate::load::Request;
pub use crate::load::reference::with_shaped_error;
pub use crate::methods::multilevel::coarsening::Restriction;
pub use crate::methods::multilevel::geometric::axis_set::AxisSet;
pub use crate::methods::multilevel::level::build_levels;
pub use crate::methods::multilevel::{Cycle, Galerkin, Hierarchy, RugeStuben, Schedule, Smoother};
pub use crate::methods::{MethodSpec, Notes, Operation};
pub use crate::run::Problem;
pub use crate::run::{History, Sample};
pub use crate::structure::null_space::{Kind as NullSpaceKind, NullSpace};
pub use crate::study::operations::{growth, on_fullest_matrices};
pub use crate::study::scale::Metric;
pub use crate::text::{
    clip, count, fitted, near_one, printable, roughly, scientific, significant, wrap,
};
pub use crate::tui::headless::*;

pub fn norm_of(norm: crate::linalg::Norm, vector: &[f64]) -> f64 {
    norm.of(vector)
}
