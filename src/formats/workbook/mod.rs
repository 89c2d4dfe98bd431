//! Workbooks: Excel's .xlsx and .xls, and OpenDocument's .ods.
//!
//! `open` gets the cells from the calamine crate, and `sheet` reads them by the rules of a table.
//! This file chooses among the sheets.

mod open;
mod repeats;
mod sheet;

pub use open::recognises;

use super::budget::Budget;
use super::contents::Contents;
use super::table::Layout;
use super::variables::{self, Variable};
use crate::error::{Result, bail};

const MATRIX_SHEETS: [&str; 2] = ["A", "matrix"];
const RHS_SHEETS: [&str; 3] = ["b", "rhs", "right-hand side"];

pub fn read(bytes: &[u8], layout: Option<Layout>, budget: &mut Budget) -> Result<Contents> {
    let mut allowance = open::Allowance::for_input(bytes.len());
    let mut tables = Vec::new();
    for sheet in open::sheets(bytes, budget, allowance)? {
        if sheet.has_data() {
            tables.push(Variable {
                contents: sheet.read(layout, &mut allowance),
                name: sheet.name,
            });
        }
    }
    if tables.is_empty() {
        bail!("it is a workbook with no numbers on any sheet");
    }
    let Variable { name, contents } = tables.remove(find_matrix(&tables));
    let mut matrix = contents?;
    let lacks_rhs = matrix.rhs.is_none() && matrix.rows == matrix.columns;
    if lacks_rhs && let Some(index) = find_rhs(&tables, matrix.rows) {
        let rhs = tables.remove(index);
        if !has_name(&rhs, &RHS_SHEETS) {
            matrix.warn(format!(
                "The only vector, on sheet {}, is taken as b.",
                rhs.name
            ));
        }
        let mut vector = rhs.contents?;
        matrix.warnings.append(&mut vector.warnings);
        matrix = matrix.with_rhs(&format!("sheet {}", rhs.name), vector)?;
    }
    if !tables.is_empty() {
        matrix.warn(format!(
            "Sheet {name} is read, and not {}; to choose, call the matrix's sheet A and the right-hand side's b.",
            variables::listed(&tables)
        ));
    }
    Ok(matrix)
}

fn has_name(table: &Variable, names: &[&str]) -> bool {
    let own_name = table.name.trim();
    names.iter().any(|name| own_name.eq_ignore_ascii_case(name))
}

/// Returns the index of the sheet called A, or else of the first that could hold the matrix.
fn find_matrix(tables: &[Variable]) -> usize {
    let first = |test: fn(&Variable) -> bool| tables.iter().position(test);
    first(|table| has_name(table, &MATRIX_SHEETS))
        .or_else(|| first(Variable::has_shape_of_system))
        .or_else(|| first(|table| !table.is_vector()))
        .unwrap_or(0)
}

/// Returns the index of the sheet called b, or else of the only one that could hold it.
fn find_rhs(tables: &[Variable], n: usize) -> Option<usize> {
    if let Some(index) = tables.iter().position(|table| has_name(table, &RHS_SHEETS)) {
        return Some(index);
    }
    let mut vectors = (0..tables.len()).filter(|&index| tables[index].is_vector_of_length(n));
    let only = vectors.next()?;
    (vectors.next().is_none() && tables[only].may_be_rhs()).then_some(only)
}
