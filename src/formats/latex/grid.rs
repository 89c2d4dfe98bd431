//! One matrix environment, such as `bmatrix` or `array`.

use super::plain;
use super::tokens::{Kind, Token, first_line, is_listed};
use crate::error::{Result, bail};
use crate::formats::complex::Complex;
use crate::formats::formula::{Constants, Exact, evaluate};
use crate::text::counted;

const ENVIRONMENTS: &str = "matrix bmatrix pmatrix Bmatrix vmatrix Vmatrix smallmatrix \
    bsmallmatrix psmallmatrix NiceMatrix bNiceMatrix pNiceMatrix array tabular";

/// The entries of a matrix as formulas. There is at least one, and the rows have the same length.
pub struct Grid {
    rows: Vec<Row>,
    /// Whether a vertical line sets off the last column.
    pub has_bar_before_last: bool,
}

struct Row {
    line: usize,
    cells: Vec<String>,
}

/// Whether there is a matrix among the tokens.
pub fn is_among(tokens: &[Token]) -> bool {
    (0..tokens.len()).any(|start| length(&tokens[start..]).is_some())
}

/// Returns how many tokens the matrix at the start has, or `None` if none starts there. An array
/// with an equals sign lays out equations, and one around another environment lays out the page.
pub fn length(tokens: &[Token]) -> Option<usize> {
    let Kind::Begin { name, .. } = tokens.first()?.kind else {
        return None;
    };
    if !is_listed(name, ENVIRONMENTS) {
        return None;
    }
    for (index, token) in tokens.iter().enumerate().skip(1) {
        match token.kind {
            Kind::End(_) => return Some(index + 1),
            Kind::Begin { .. } | Kind::Character('=') => return None,
            _ => {}
        }
    }
    Some(tokens.len())
}

impl Grid {
    /// Reads an environment from its `\begin` to its `\end`.
    pub fn parse(tokens: &[Token]) -> Result<Self> {
        let line = first_line(tokens);
        let (Kind::Begin { name, columns }, [_, body @ .., end]) = (tokens[0].kind, tokens) else {
            bail!("line {line}: the matrix is never ended");
        };
        if end.kind != Kind::End(name) {
            bail!("line {line}: \\begin{{{name}}} has no \\end{{{name}}}");
        }
        if name.eq_ignore_ascii_case("vmatrix") {
            bail!("line {line}: {name} is a determinant or a norm; write bmatrix for a matrix");
        }
        let mut rows: Vec<Row> = Vec::new();
        for tokens in body.split(|token| token.kind == Kind::RowEnd) {
            let row = Row::parse(tokens)?;
            if matches!(&row.cells[..], [only] if only.is_empty()) || row.cells.is_empty() {
                continue;
            }
            if let Some(first) = rows.first()
                && first.cells.len() != row.cells.len()
            {
                bail!(
                    "line {}: row {} has {}, but row 1 has {}",
                    row.line,
                    rows.len() + 1,
                    counted(row.cells.len(), "value"),
                    first.cells.len()
                );
            }
            rows.push(row);
        }
        if rows.is_empty() {
            bail!("line {line}: the matrix is empty");
        }
        let after_bar = columns.rsplit_once('|').map(|(_, after)| after.trim());
        Ok(Self {
            rows,
            has_bar_before_last: after_bar.is_some_and(|after| after.len() == 1),
        })
    }

    /// Returns the names in a vector of unknowns, or `None` if this is not one.
    pub fn unknowns(&self, constants: &Constants) -> Option<Vec<String>> {
        let is_name = |cell: &String| {
            cell.starts_with(char::is_alphabetic)
                && cell.chars().all(|c| c.is_alphanumeric() || c == '_')
        };
        let cells = || self.rows.iter().flat_map(|row| &row.cells);
        let is_vector = self.rows.len() == 1 || self.rows[0].cells.len() == 1;
        let are_names =
            cells().all(is_name) && cells().any(|cell| evaluate(cell, constants).is_err());
        (is_vector && are_names).then(|| cells().map(|cell| cell.replace('_', "")).collect())
    }

    /// Returns the entries times `factor`, row after row.
    pub fn values(&self, factor: &Exact, constants: &Constants) -> Result<Vec<Vec<Complex>>> {
        let mut values = Vec::new();
        for (i, Row { line, cells }) in (1..).zip(&self.rows) {
            let entries = (1..)
                .zip(cells)
                .map(|(j, cell)| match evaluate(cell, constants) {
                    Ok(value) => Ok((&value * factor).rounded()),
                    Err(error) => Err(error.at(format!("line {line}: row {i}, column {j}"))),
                });
            values.push(entries.collect::<Result<_>>()?);
        }
        Ok(values)
    }
}

impl Row {
    fn parse(tokens: &[Token]) -> Result<Self> {
        let line = first_line(tokens);
        let mut cells = Vec::new();
        for cell in tokens.split(|token| token.kind == Kind::Character('&')) {
            let formula = plain::formula(cell).map_err(|error| error.at(format!("line {line}")))?;
            // A bar before b may have a column of its own.
            if formula.trim() != "|" {
                cells.push(formula.trim().to_owned());
            }
        }
        Ok(Self { line, cells })
    }
}
