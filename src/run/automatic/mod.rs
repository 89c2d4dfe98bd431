//! `auto` at work: it tries methods in turn, checks each answer, and goes on until x is right or cannot be.

mod constraints;
mod form;
mod review;
mod schedule;

pub use form::ROUNDING_IMBALANCE;
pub use review::{Automatic, HOMEWORK_SIZE, Next};
