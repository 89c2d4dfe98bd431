//! Tests of the library and the binary from the outside. They share one executable, which saves linking many.

mod advice;
mod algebraic;
mod analysis;
mod audit;
mod automatic;
mod catalogue;
mod choosing;
mod command_line;
mod corpus;
mod criteria;
mod diagnoses;
mod dumps;
mod examples;
mod factors;
mod figures;
mod formats;
mod free_body;
mod grids;
mod hard_cases;
mod imports;
mod krylov;
mod layout;
mod lessons;
#[cfg(unix)]
mod lost_work;
mod omega;
mod pasted;
mod promises;
mod properties;
mod pty;
mod reading;
mod reference;
mod remedies;
mod ritz;
mod round_trip;
mod saddle;
mod saved;
mod scope;
#[cfg(unix)]
mod signals;
mod singular;
mod support;
mod survey;
mod terminal;
mod tune;
mod typed;
