//! A small typed system, written out as it was understood.

use unicode_width::UnicodeWidthStr;

use crate::cli::table::{Align, Table};
use crate::formats::complex::{self, Complex};
use crate::system::System;
use crate::text::exact;

/// Equations are aligned by unknown only if that makes them no wider than this.
const WIDEST_ALIGNED: usize = 78;
/// A number that needs more characters than this is shown as a fraction, if it is exactly one.
const LONGEST_DECIMAL: usize = 12;
const LARGEST_DENOMINATOR: u32 = 1000;
const LARGEST_NUMERATOR: f64 = 1e6;

/// Returns the equations between blank lines, or nothing unless the system is small and was typed.
pub fn to_text(system: &System) -> String {
    let Some(typed) = &system.as_typed else {
        return String::new();
    };
    let b = typed.written_rhs();
    let equations: Vec<Vec<String>> = (0..b.len()).map(|i| cells(typed, i, b[i])).collect();
    let mut table = Table::new(&vec![Align::Right; b.len() + 2]);
    for equation in &equations {
        table.push(equation.clone());
    }
    let mut lines = table.lines();
    if lines.iter().any(|line| line.width() > WIDEST_ALIGNED) {
        lines = equations.into_iter().map(unaligned).collect();
    }
    format!("\nUnderstood as\n  {}\n\n", lines.join("\n  "))
}

fn unaligned(mut cells: Vec<String>) -> String {
    cells.retain(|cell| !cell.is_empty());
    cells.join(" ")
}

/// Returns a cell for each unknown of equation `i`, then the equals sign and the right side.
fn cells(system: &System, i: usize, right_side: Complex) -> Vec<String> {
    let n = system.written_n();
    let mut cells = vec![String::new(); n];
    let mut is_first = true;
    for (j, coefficient) in system.written_row(i) {
        if coefficient != Complex::ZERO {
            cells[j] = term(coefficient, &system.written_name(j), is_first);
            is_first = false;
        }
    }
    if is_first {
        cells[n - 1] = "0".to_owned();
    }
    cells.push("=".to_owned());
    cells.push(complex::to_text(right_side + Complex::ZERO, number, 'i'));
    cells
}

fn term(coefficient: Complex, name: &str, is_first: bool) -> String {
    let is_negative = coefficient.im == 0.0 && coefficient.re < 0.0;
    let sign = match (is_first, is_negative) {
        (true, true) => "-",
        (true, false) => "",
        (false, true) => "- ",
        (false, false) => "+ ",
    };
    let size = if is_negative {
        -coefficient
    } else {
        coefficient
    };
    let factor = complex::to_text(size, number, 'i');
    if size == Complex::ONE {
        format!("{sign}{name}")
    } else if size.im != 0.0 || factor.contains('/') {
        format!("{sign}({factor}) {name}")
    } else {
        format!("{sign}{factor} {name}")
    }
}

/// Writes a number so that it reads back as the same one.
fn number(value: f64) -> String {
    let decimal = exact(value);
    if decimal.len() <= LONGEST_DECIMAL {
        return decimal;
    }
    for denominator in (2..=LARGEST_DENOMINATOR).map(f64::from) {
        let numerator = (value * denominator).round();
        if numerator.abs() < LARGEST_NUMERATOR && numerator / denominator == value {
            return format!("{numerator}/{denominator}");
        }
    }
    decimal
}
