//! The tabs. Each folder implements `TabState`, and `Tabs` holds one of each.

mod all;
pub mod field;
mod placement;
pub mod race;
mod scale;
mod spectrum;
pub mod steps;
mod tab;
mod why;

pub use all::Tabs;
pub use placement::{Placement, Room};
pub use tab::{AnyTab, Change, Effect};
