//! Workbooks: Excel's .xlsx and .xls, and OpenDocument's .ods.
//!
//! `open` gets the cells from the calamine crate, and `sheet` reads them by the rules of a table.
//! This file chooses among the sheets.

mod open;
mod refusal;
mod repeats;
mod sheet;

pub use open::recognises;

use super::budget::Budget;
use super::choices::{Choices, Wanted};
use super::contents::Contents;
use super::variables::{self, Variable};
use crate::error::{Result, bail};

const MATRIX_SHEETS: [&str; 2] = ["A", "matrix"];
const RHS_SHEETS: [&str; 3] = ["b", "rhs", "right-hand side"];

pub fn read(bytes: &[u8], budget: &mut Budget, choices: &mut Choices) -> Result<Contents> {
    let mut allowance = refusal::Allowance::for_input(bytes.len());
    let mut sheets = open::sheets(bytes, budget, allowance)?;
    sheets.retain(|sheet| sheet.has_data());
    if sheets.is_empty() {
        bail!("it is a workbook with no numbers on any visible sheet");
    }
    let mut tables = Vec::new();
    let mut remarks = Vec::new();
    for sheet in &sheets {
        let (contents, said) = choices.aside(|choices| sheet.read(choices, &mut allowance));
        let name = role_of(&sheet.name).to_owned();
        tables.push(Variable { name, contents });
        remarks.push(sheet.in_own_terms(said));
    }
    let index = variables::find_matrix(&tables, choices)?;
    sheets.remove(index);
    choices.say(remarks.remove(index));
    let matrix = tables.remove(index).contents?;
    if matrix.rhs.is_some() || matrix.is_augmented() {
        return Ok(matrix);
    }
    // Now that the length of b is known, a header that is a number can be told from it.
    let wanted = std::mem::replace(&mut choices.wanted, Wanted::Vector(matrix.rows));
    for ((sheet, table), remark) in sheets.iter().zip(&mut tables).zip(&mut remarks) {
        if table.is_vector() {
            let (contents, said) = choices.aside(|choices| sheet.read(choices, &mut allowance));
            (table.contents, *remark) = (contents, sheet.in_own_terms(said));
        }
    }
    choices.wanted = wanted;
    let Some(index) = variables::find_rhs(&matrix, None, &tables, choices)? else {
        return Ok(matrix);
    };
    choices.say(remarks.remove(index));
    matrix.with_rhs(
        &format!("sheet {}", sheets[index].name),
        tables.remove(index).contents?,
    )
}

/// Returns `A` or `b` for a sheet whose name says that it holds one of them, and else its name.
fn role_of(name: &str) -> &str {
    let is_among = |names: &[&str]| {
        names
            .iter()
            .any(|known| name.trim().eq_ignore_ascii_case(known))
    };
    if is_among(&MATRIX_SHEETS) {
        "A"
    } else if is_among(&RHS_SHEETS) {
        "b"
    } else {
        name
    }
}
