//! `auto` at work: it tries methods in turn, checks each answer, and goes on until x is right or cannot be.

mod constraints;
mod form;
mod refinement;
mod review;
mod schedule;

pub use form::{HOMEWORK_SIZE, ROUNDING_IMBALANCE};
pub use review::{Automatic, Next};
