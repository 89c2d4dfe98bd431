//! What the project's own tests need beyond the public API. None of it is promised to stay.
//!
//! A unit test compiles a second copy of all the code that it reaches, and any test that builds a method or draws
//! the dashboard reaches most of the crate. Such tests live in `tests/suite` and use these names, so that they run
//! the one optimised build.

pub use crate::analysis::ladder::Ladder;
pub use crate::analysis::modes::{Basis, Modes};
pub use crate::analysis::sweep::{Age, Sweep};
pub use crate::gallery::{EXAMPLES, ExampleSpec};
pub use crate::lesson::{Lesson, Panel, SHIPPED, Slide, Tab};
pub use crate::linalg::null_space::{Kind as NullSpaceKind, NullSpace};
pub use crate::linalg::vector::random;
pub use crate::linalg::{Cancel, Matrix, Triplet};
pub use crate::load::Request;
pub use crate::methods::direct::cholesky::factorise as cholesky;
pub use crate::methods::direct::factorise::refuse_singular;
pub use crate::methods::direct::lu::factorise as lu;
pub use crate::methods::{MethodSpec, Notes, Operation};
pub use crate::run::Problem;
pub use crate::run::reference::with_shaped_error;
pub use crate::study::operations::{growth, on_fullest_matrices};
pub use crate::study::scale::Metric;
pub use crate::text::wrap;
pub use crate::tui::headless::*;
