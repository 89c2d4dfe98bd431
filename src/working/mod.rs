//! Textbook exercises, worked step by step. `residuum steps` and the Steps tab both show what this makes.
//!
//! Each exercise is written once over [`Number`], and records its steps in a [`Working`] that knows no output format.

// Removed once every part has its caller.
#![allow(dead_code)]

pub mod arithmetic;
pub mod document;
pub mod exercise;
pub mod math;
pub mod number;
