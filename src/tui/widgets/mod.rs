//! Drawing that several tabs or popups share. Nothing here knows the `App` or any tab's state.

pub mod border;
pub mod large;
pub mod list;
pub mod methods;
pub mod picture;
mod sparkline;
pub mod text;
