//! The dashboard.
//!
//! `run` turns events into frames. `App` is the shell around a `Session`, which every tab shares, and the tabs
//! themselves, each a folder of `tabs/`. The drawing that they have in common is in `widgets/`.

mod app;
mod context;
mod cycle;
mod display;
mod event;
mod figure;
mod footer;
mod frame;
mod glyphs;
mod handout;
mod header;
mod input;
mod job;
mod keys;
mod layout;
mod link;
mod loading;
mod message;
mod pattern;
mod playback;
mod plot;
mod popups;
mod program;
mod race;
mod race_keys;
mod relaxation;
mod run;
mod save;
mod save_item;
mod session;
mod shell_keys;
mod slide_text;
mod studies;
mod tabs;
mod terminal;
mod theme;
mod trace;
mod tuning;
mod update;
mod widgets;
mod wording;

pub use app::Opening;
pub use display::{DEFAULT_FPS, Display};
pub use glyphs::Glyphs;
pub use handout::{Handout, check as check_slides};
pub use link::byte_rate;
pub use program::ProgramSystem;
pub use run::run;
pub use terminal::give_process_back;
pub use theme::Palette;

pub use crate::lesson::Pace;

#[cfg(test)]
mod tests;
