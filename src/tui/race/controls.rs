//! What the user can change without starting the race again.

use crate::analysis::field::FieldRequest;
use crate::lesson::Pace;
use crate::methods::MethodSpec;

#[derive(Debug, Clone, PartialEq)]
pub struct Controls {
    /// A method that stays in the line-up keeps its progress.
    pub line_up: Vec<MethodSpec>,
    pub pace: Pace,
    pub paused: bool,
    /// The iteration that a new race goes to at full speed, even if paused.
    pub start: u64,
    /// The number of single steps asked for so far. The worker takes those that it has not seen.
    pub steps: u64,
    /// What the field tab wants to see, and for which places in the line-up.
    pub field: Option<(FieldRequest, Vec<usize>)>,
}
