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
mod handed;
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
pub use handed::Handed;
pub use handout::Handout;
pub use link::byte_rate;
pub use run::run;
pub use terminal::give_process_back;
pub use theme::Palette;

pub use crate::lesson::Pace;

/// What the tests need to drive the dashboard without a terminal.
#[cfg(feature = "internals")]
pub mod headless {
    pub use super::app::{App, Opening};
    pub use super::event::Event;
    pub use super::frame::draw as draw_frame;
    pub use super::input::{interpret, typed_character, without_alt_gr};
    pub use super::job::{AnyJob, Job};
    pub use super::link::{CAUTIOUS_RATE, Link};
    pub use super::playback::CHANGED;
    pub use super::race::Lane;
    pub use super::tabs::field::bowl::Bowl;
    pub use super::terminal::Screen;
    pub use super::widgets::large;
    pub use super::{Display, Glyphs, Pace, Palette};
}
