//! Writing [A b] as CSV that reads back as the same system.

use std::io::{self, Write};

use super::cells::is_numeric;
use super::headings::{self, AUGMENTED_VALUES, is_identifier, is_one_of, may_name_rhs};
use crate::formats::complex::{Complex, to_cell};
use crate::system::System;

/// A system of more unknowns than this is written as triplets.
const MOST_WRITTEN_OUT: usize = 2000;

pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    if system.written_n() > MOST_WRITTEN_OUT {
        write_triplets(system, out)
    } else {
        write_dense(system, out)
    }
}

fn write_triplets(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let n = system.written_n();
    let values = if system.b_is_assumed {
        headings::ASSUMED_VALUES
    } else {
        AUGMENTED_VALUES
    };
    writeln!(out, "i,j,{values}")?;
    for (i, right_side) in system.written_rhs().into_iter().enumerate() {
        for (j, value) in system.written_row(i) {
            writeln!(out, "{},{},{}", i + 1, j + 1, to_cell(value))?;
        }
        writeln!(out, "{},{},{}", i + 1, n + 1, to_cell(right_side))?;
    }
    Ok(())
}

fn write_dense(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let n = system.written_n();
    let keeps_names = has_safe_names(system);
    for j in 0..n {
        if keeps_names {
            write!(out, "{},", system.written_name(j))?;
        } else {
            write!(out, "x{},", j + 1)?;
        }
    }
    writeln!(
        out,
        "{}",
        if system.b_is_assumed {
            headings::ASSUMED_RHS
        } else {
            "b"
        }
    )?;
    for (i, right_side) in system.written_rhs().into_iter().enumerate() {
        let mut row = vec![Complex::ZERO; n];
        for (j, value) in system.written_row(i) {
            row[j] = value;
        }
        for value in row {
            write!(out, "{},", to_cell(value))?;
        }
        writeln!(out, "{}", to_cell(right_side))?;
    }
    Ok(())
}

/// Whether the names of the unknowns can stand in the header without changing how it is read.
fn has_safe_names(system: &System) -> bool {
    // Two unknowns make three columns, and under `r,c,b` those would read as triplets.
    let may_read_as_triplets =
        system.written_n() == 2 && is_one_of(&system.written_name(0), &["r", "c"]);
    !may_read_as_triplets && (0..system.written_n()).all(|j| is_safe_name(&system.written_name(j)))
}

/// Whether a name is a plain word: a spreadsheet would not run it as a formula, and a reader would
/// not take it for a number, b, a row label or an index.
fn is_safe_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic)
        && is_identifier(name)
        && !is_numeric(name)
        && !may_name_rhs(name)
        && !is_one_of(name, &headings::ROW_LABEL)
        && !is_one_of(name, &["i", "j", "rows", "col", "cols", "column"])
}
