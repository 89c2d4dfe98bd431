//! Tests of the library and the binary from the outside. They share one executable, which saves linking many.

mod command_line;
mod corpus;
mod criteria;
mod hard_cases;
mod properties;
mod pty;
mod reading;
mod reference;
mod support;
mod terminal;
