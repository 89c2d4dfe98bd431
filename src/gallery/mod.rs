//! The example systems.

mod catalogue;
mod plate;
mod poisson;
mod rods;
mod small;
mod stencil;

pub use catalogue::{EXAMPLES, ExampleSpec};
