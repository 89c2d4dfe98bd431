//! Tests of the library and the binary as they are built for users. They share one executable, which saves linking many.

mod advice;
mod algebraic;
mod analysis;
mod audit;
mod automatic;
mod catalogue;
mod choosing;
mod command_line;
mod complex;
mod corpus;
mod criteria;
mod custom;
mod diagnoses;
mod direct_working;
mod dumps;
mod examples;
mod factors;
mod figures;
#[cfg(unix)]
mod files;
mod formats;
mod free_body;
mod grids;
mod handout;
mod hard_cases;
mod heat;
mod homework;
mod imports;
#[cfg(unix)]
mod jobs;
mod known;
mod krylov;
mod layout;
mod lessons;
mod library;
#[cfg(unix)]
mod lost_work;
mod odd_shapes;
mod omega;
mod pasted;
mod petsc_options;
#[cfg(target_os = "linux")]
mod petsc_runs;
mod promises;
mod properties;
mod pty;
mod reading;
mod readings;
mod reference;
mod remedies;
mod ritz;
mod round_trip;
mod saddle;
mod saved;
mod scope;
mod scripts;
#[cfg(unix)]
mod signals;
mod singular;
mod statements;
mod steps_output;
mod support;
mod survey;
mod terminal;
mod tune;
mod typed;
mod units;
mod verdicts;
mod worked_iterations;
