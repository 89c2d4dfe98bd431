//! The `name:key=value,...` syntax that examples and methods share.

mod entry;
mod key;
mod param;
mod settings;

pub use entry::{Entry, Spec};
pub(crate) use key::choices;
pub use key::{Choice, Key, NumberOr};
pub use param::{Kind, Param, Value, choose, interned, joined};
pub use settings::Settings;
