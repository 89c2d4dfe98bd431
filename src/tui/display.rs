//! The settings that suit the dashboard to a terminal.

use std::time::Duration;

use super::glyphs::Glyphs;
use super::theme::Palette;
use crate::lesson::Pace;

/// The frame rate that the help of `--fps` promises.
pub const DEFAULT_FPS: u32 = 12;

#[derive(Debug, Clone, Copy)]
pub struct Display {
    pub palette: Palette,
    pub glyphs: Glyphs,
    pub fps: u32,
    /// The pace at the start, and on a slide that sets none.
    pub pace: Pace,
    /// The most bytes a second that animation may send.
    pub byte_rate: f64,
}

impl Display {
    pub fn frame_time(&self) -> Duration {
        Duration::from_secs(1) / self.fps
    }

    /// Returns whether a picture must do without coloured blocks.
    pub fn is_colourless(&self) -> bool {
        self.palette == Palette::Mono || self.glyphs == Glyphs::Ascii
    }
}
