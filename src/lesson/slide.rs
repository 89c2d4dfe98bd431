//! A lesson and its slides, as plain data.

use super::pace::Pace;
use super::reveal::Presses;
use super::view::View;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;

/// The version of the file format. A later one must still read files of this one.
pub const FORMAT: i64 = 1;

#[derive(Debug, Clone)]
pub struct Lesson {
    pub title: String,
    /// There is always at least one.
    pub slides: Vec<Slide>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Slide {
    pub caption: String,
    /// Prose and formulas, with their line breaks. Empty for none.
    pub text: String,
    /// Its source is empty on a slide of text alone.
    pub request: Request,
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    pub staging: Staging,
    /// A handout draws the slide again after each of these.
    pub reveal: Vec<Presses>,
}

impl Slide {
    pub fn has_system(&self) -> bool {
        !self.request.source.is_empty()
    }
}

/// How a slide's system and methods are put on screen.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Staging {
    pub view: View,
    /// The place of the selected method in the line-up.
    pub selected: usize,
    /// `None` for the pace that the dashboard was started with.
    pub pace: Option<Pace>,
    pub paused: bool,
    /// The iteration at which the race opens.
    pub iteration: u64,
}
