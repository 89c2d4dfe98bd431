//! Lessons: short TOML files of slides, each a live view with a caption.

mod board;
mod key;
mod migrate;
mod open;
mod pace;
mod read;
mod reveal;
mod slide;
mod text_line;
mod view;
mod write;

pub use open::SHIPPED;
pub use pace::Pace;
pub use reveal::{Presses, StepKey};
pub use slide::{Lesson, Slide, Staging};
pub use text_line::TextLine;
pub use view::{ChartAxis, EigenvaluesOf, Figure, Panel, Tab, View};
pub use write::append;
