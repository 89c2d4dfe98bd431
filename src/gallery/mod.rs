//! The example systems.

mod catalogue;
mod fields;
mod mesh;
mod plate;
mod poisson;
mod rods;
mod small;
mod stencil;

pub use catalogue::{EXAMPLES, ExampleSpec};
