//! Facts about a system, and what they mean for each method.

pub mod caveat;
mod condition_numbers;
mod conditioning;
mod definiteness;
pub mod diagnosis;
pub mod facts;
pub mod field;
pub mod fill;
pub mod forecast;
mod forecast_text;
mod inverse;
mod knowledge;
pub mod krylov_forecast;
pub mod ladder;
pub mod modes;
mod opening;
pub mod parts;
mod prediction;
pub mod properties;
mod prospects;
pub mod radius_curve;
pub mod ritz;
pub mod spectrum;
pub mod splitting;
mod stages;
mod stationary;
pub mod sweep;
mod treatment;

mod young;

pub use knowledge::Analysis;
