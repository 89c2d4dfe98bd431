//! Facts about a system, and what they mean for each method.

mod condition_numbers;
mod conditioning;
mod definiteness;
pub mod facts;
pub mod field;
pub mod fill;
pub mod findings;
pub mod forecast;
mod inverse;
mod prospects;
pub mod radius_curve;
pub mod spectrum;
pub mod splitting;
mod stages;
mod stationary;
pub mod walk;
mod young;

pub use stages::Analysis;
