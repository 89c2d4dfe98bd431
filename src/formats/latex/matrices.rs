//! Statements with matrices in them: `A = …`, `b = …`, or Ax = b written out.

use super::aside::skip;
use super::grid::{self, Grid};
use super::plain;
use super::tokens::{Kind, Token, first_line};
use crate::error::{Result, bail};
use crate::formats::choices::Choices;
use crate::formats::contents::Contents;
use crate::formats::formula::{Exact, evaluate};
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::formats::shown::Shown;
use crate::text::clip;

/// A matrix, and the formula between it and the matrix before it in the same statement.
struct Operand {
    before: String,
    grid: Grid,
    is_transposed: bool,
}

struct Reader<'a, 'b> {
    choices: &'a mut Choices<'b>,
    arrays: Shown,
    unknowns: Vec<String>,
    /// The matrices so far of the statement that is being read.
    operands: Vec<Operand>,
}

pub fn read(tokens: &[Token], choices: &mut Choices) -> Result<Contents> {
    let mut reader = Reader {
        choices,
        arrays: Shown::default(),
        unknowns: Vec::new(),
        operands: Vec::new(),
    };
    let mut start = 0;
    let mut index = 0;
    while index <= tokens.len() {
        let between = &tokens[start..index];
        let length = grid::length(&tokens[index..]);
        if length.is_none() && !ends_statement(&tokens[index..], between) {
            index += 1;
            continue;
        }
        let line = first_line(&tokens[start..tokens.len().min(index + 1)]);
        let at_line = |error: crate::error::Error| error.at(format!("line {line}"));
        let formula = plain::formula(between).map_err(at_line)?;
        let before = reader.close_operand(&formula).to_owned();
        match length {
            Some(length) => reader.operands.push(Operand {
                before,
                grid: Grid::parse(&tokens[index..index + length])?,
                is_transposed: false,
            }),
            None => reader.end_statement(&before, line)?,
        }
        index += length.unwrap_or(1);
        start = index;
    }
    let mut contents = reader.arrays.into_contents(reader.choices)?;
    if reader.unknowns.len() == contents.rows {
        contents.unknowns = reader.unknowns;
    } else if !reader.unknowns.is_empty() {
        bail!("the vector of unknowns does not have one for each row of the matrix");
    }
    Ok(contents)
}

/// Whether a statement ends where `rest` starts. A comma after a digit may be a decimal mark.
fn ends_statement(rest: &[Token], before: &[Token]) -> bool {
    let is_digit = |token: Option<&Token>| {
        token.is_some_and(|token| matches!(token.kind, Kind::Character('0'..='9')))
    };
    match rest.first().map(|token| token.kind) {
        Some(Kind::Character(',')) => !(is_digit(before.last()) && is_digit(rest.get(1))),
        Some(Kind::Character(c)) => c == ';',
        Some(Kind::Command(_)) => false,
        _ => true,
    }
}

impl Reader<'_, '_> {
    /// Takes the closing bracket and any transpose mark of the last matrix, and returns the rest.
    fn close_operand<'a>(&mut self, formula: &'a str) -> &'a str {
        let Some(operand) = self.operands.last_mut() else {
            return formula.trim();
        };
        let rest = formula.trim_start_matches([']', ')', ' ']).trim_end();
        let after_mark = ["^(T)", "^(t)", "'"]
            .iter()
            .find_map(|mark| rest.strip_prefix(mark));
        operand.is_transposed = after_mark.is_some();
        after_mark.unwrap_or(rest).trim_start()
    }

    fn end_statement(&mut self, after: &str, line: usize) -> Result<()> {
        let operands = std::mem::take(&mut self.operands);
        if operands.is_empty() {
            skip(after, line, self.choices);
            return Ok(());
        }
        if !after.trim_matches(['.', ' ']).is_empty() {
            return refuse_arithmetic(after, line);
        }
        // In a product Ax, the second factor is a vector of unknowns or a single letter.
        match &operands[..] {
            [a, x, b] if is_product_sign(&x.before) && b.before.starts_with('=') => {
                let Some(unknowns) = x.grid.unknowns(self.choices.constants) else {
                    bail!("line {line}: in Ax = b, the entries of x must be names");
                };
                self.unknowns = unknowns;
                self.add_system(a, b, line)
            }
            [a, b] if !a.before.contains('=') && starts_with_unknown(&b.before) => {
                self.add_system(a, b, line)
            }
            _ => operands
                .iter()
                .try_for_each(|one| self.add_assigned(one, line)),
        }
    }

    fn add_system(&mut self, a: &Operand, b: &Operand, line: usize) -> Result<()> {
        let after_equals = b.before.split_once('=').map_or("", |(_, after)| after);
        self.add("A", &a.before, a, line)?;
        self.add("b", after_equals, b, line)
    }

    fn add_assigned(&mut self, operand: &Operand, line: usize) -> Result<()> {
        if let Some(unknowns) = operand.grid.unknowns(self.choices.constants) {
            self.unknowns = unknowns;
            return Ok(());
        }
        let Some((left, factor)) = operand.before.split_once('=') else {
            // Between two matrices that have no names, a sign or a factor is arithmetic.
            if !self.arrays.is_empty() && !without_bracket(&operand.before).is_empty() {
                return refuse_arithmetic(&operand.before, line);
            }
            return self.add("", &operand.before, operand, line);
        };
        let name = left.trim_end_matches(':').replace([' ', '_'], "");
        let is_name =
            name.starts_with(char::is_alphabetic) && name.chars().all(char::is_alphanumeric);
        // The name of an augmented matrix is like [A | b].
        if !is_name && !name.contains('|') {
            return refuse_arithmetic(&operand.before, line);
        }
        self.add(&name, factor, operand, line)
    }

    fn add(&mut self, name: &str, factor: &str, operand: &Operand, line: usize) -> Result<()> {
        let factor = match without_bracket(factor).trim_end_matches('*') {
            "" => Exact::whole(1),
            "-" | "−" => Exact::whole(-1),
            formula => evaluate(formula, self.choices.constants)
                .map_err(|error| error.at(format!("line {line}: the factor before the matrix")))?,
        };
        let mut rows = operand.grid.values(&factor, self.choices.constants)?;
        if operand.is_transposed {
            let column = |j: usize| rows.iter().map(|row| row[j]).collect();
            rows = (0..rows[0].len()).map(column).collect();
        }
        let mut contents = Contents::from_complex_rows(&rows)?;
        if operand.grid.has_bar_before_last && !operand.is_transposed && contents.columns > 1 {
            contents.take_rhs_column(contents.columns - 1);
            contents.rhs_origin = Some("the last column".to_owned());
        }
        self.arrays.add(name, line, contents)
    }
}

/// Returns a formula without the bracket that opens the matrix after it.
fn without_bracket(formula: &str) -> &str {
    formula.strip_suffix(['[', '(']).unwrap_or(formula).trim()
}

fn is_product_sign(formula: &str) -> bool {
    matches!(without_bracket(formula), "" | "*")
}

/// Whether a formula starts like `x =`.
fn starts_with_unknown(formula: &str) -> bool {
    formula.split_once('=').is_some_and(|(left, _)| {
        let name = left.trim_matches(['*', ' ']);
        name.chars().count() == 1 && name.starts_with(char::is_alphabetic)
    })
}

fn refuse_arithmetic(formula: &str, line: usize) -> Result<()> {
    bail!(
        "line {line}: '{}' stands beside a matrix, and no arithmetic is done but for a factor in front",
        clip(formula, LONGEST_QUOTED_LINE)
    )
}
