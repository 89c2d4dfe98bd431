//! The statement in which a script solves its system, such as `x = A\b`. It says which array is which.

use super::array::Array;
use super::source::Source;
use super::statements::is_identifier_character;
use crate::error::{Error, Result, bail};
use crate::formats::contents::Contents;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::formats::variables::{self, Variable};
use crate::text::clip;

/// Functions that take A and then b, besides those whose names end in `solve`.
const SOLVERS: [&str; 11] = [
    "mldivide", "lstsq", "lsqr", "pcg", "cg", "cgs", "bicg", "bicgstab", "gmres", "minres", "qmr",
];
const INVERSES: [&str; 3] = ["inv", "pinv", "inverse"];
/// What stands between A and b, or between the inverse of A and b.
const DIVISIONS: [&str; 6] = ["\\", "^-1*", "^(-1)*", "**-1*", ".inv()*", ".I*"];
/// What shows that a statement solves or inverts, besides the name of a function.
const OPERATORS: [&str; 6] = ["\\", "^-1", "^(-1)", "**-1", ".I*", ".I@"];
const PRINTERS: [&str; 4] = ["print(", "println(", "disp(", "display("];
/// What turns a row into a column.
const COLUMN_MARKS: [&str; 4] = [".'", "'", ".T", "(:)"];

#[derive(PartialEq, Eq)]
pub struct SolveLine {
    matrix: String,
    rhs: String,
}

impl SolveLine {
    /// Returns the script's solve line, if it has one. Fails if that does more than name two of the `arrays`.
    pub fn find(source: &Source, arrays: &[Array]) -> Result<Option<Self>> {
        let mut found: Option<Self> = None;
        for line in source.code().lines() {
            for statement in without_strings(line).split(';') {
                let formula = formula_of(statement);
                if !solves(&formula, arrays) {
                    continue;
                }
                let refusal = |cause: &str| {
                    let quoted = clip(statement.trim(), LONGEST_QUOTED_LINE);
                    source.locate(line, Error::new(format!("'{quoted}' {cause}")))
                };
                let Some(next) = Self::parse(&formula, arrays) else {
                    return Err(refusal(
                        "is not run, as no arithmetic is done; write out both arrays in brackets, and solve with their plain names, as in A\\b",
                    ));
                };
                if found.as_ref().is_some_and(|first| *first != next) {
                    return Err(refusal("solves a second system; keep only one"));
                }
                found = Some(next);
            }
        }
        Ok(found)
    }

    fn parse(formula: &str, arrays: &[Array]) -> Option<Self> {
        let named = |name: &str| {
            let mut arrays = arrays.iter();
            arrays.find(|array| !name.is_empty() && array.name == name)
        };
        let (matrix, rhs) = operands(formula)?;
        let is_real_vector = |array: &&Array| {
            let mut values = array.rows.iter().flat_map(|row| &row.values);
            (array.rows.len() == 1 || array.columns() == 1) && values.all(|value| value.im == 0.0)
        };
        let rhs = match COLUMN_MARKS.iter().find_map(|mark| rhs.strip_suffix(mark)) {
            Some(name) => named(name).filter(is_real_vector)?,
            None => named(rhs)?,
        };
        Some(Self {
            matrix: named(matrix)?.name.clone(),
            rhs: rhs.name.clone(),
        })
    }

    /// Returns the system that the line names, with any `x0`.
    pub fn system(&self, mut arrays: Vec<Array>) -> Result<Contents> {
        let mut take = |name: &str| {
            let index = arrays.iter().position(|array| array.name == name)?;
            Some(arrays.remove(index).into_contents())
        };
        let (Some(matrix), Some(rhs)) = (take(&self.matrix), take(&self.rhs)) else {
            bail!("{} cannot be both the matrix and b", self.matrix);
        };
        let start = take("x0").map(|contents| Variable {
            name: "x0".to_owned(),
            contents,
        });
        variables::with_vectors(matrix?, None, Vec::from_iter(start))?.with_rhs(&self.rhs, rhs?)
    }
}

/// Leaves out quoted text, in which `\n` divides nothing. After a value, `'` transposes.
fn without_strings(line: &str) -> String {
    let mut code = String::new();
    let mut open_quote = None;
    for c in line.chars() {
        let follows_value = || {
            code.ends_with(|c| is_identifier_character(c) || ")].'".contains(c))
                && !code.ends_with("(f")
        };
        match open_quote {
            Some(quote) if c == quote => open_quote = None,
            Some(_) => {}
            None if c == '"' || (c == '\'' && !follows_value()) => open_quote = Some(c),
            None => code.push(c),
        }
    }
    code
}

/// Returns what a statement assigns or prints, without spaces.
fn formula_of(statement: &str) -> String {
    let compact: String = statement.split_whitespace().collect();
    let printed = PRINTERS
        .iter()
        .find_map(|printer| compact.strip_prefix(printer)?.strip_suffix(')'));
    let formula = match (printed, compact.split_once('=')) {
        (Some(printed), _) => printed.trim_matches(','),
        (None, Some((target, value))) if target.chars().all(is_identifier_character) => value,
        _ => &compact,
    };
    // In Python, a backslash at the end continues the line.
    formula.trim_end_matches('\\').to_owned()
}

fn solves(formula: &str, arrays: &[Array]) -> bool {
    let last_word = |text: &'_ str| -> String {
        let word = text.rsplit(|c| !is_identifier_character(c)).next();
        word.unwrap_or_default().to_owned()
    };
    let calls_solver = formula
        .rsplit('(')
        .skip(1)
        .map(last_word)
        .any(|function| is_solver(&function) || INVERSES.contains(&function.as_str()));
    let has_operator = OPERATORS.iter().any(|operator| {
        let before = formula.split_once(operator).map(|(before, _)| before);
        // A power of a number, such as 10^-12, inverts no matrix.
        before.is_some_and(|before| last_word(before).parse::<f64>().is_err() || *operator == "\\")
    });
    // MATLAB's b/A solves with the transpose.
    let divides_by_matrix = formula.rsplit_once('/').is_some_and(|(before, divisor)| {
        let divisor = divisor.trim_end_matches(['\'', '.']);
        let is_divisor = |array: &Array| array.name == divisor && array.rows.len() > 1;
        !before.ends_with('.') && arrays.iter().any(is_divisor)
    });
    calls_solver || has_operator || divides_by_matrix
}

fn is_solver(function: &str) -> bool {
    function.ends_with("solve") || SOLVERS.contains(&function)
}

/// Returns what stands for A and for b in `A\b`, `solve(A,b)`, `A.solve(b)` or `inv(A)*b`.
fn operands(formula: &str) -> Option<(&str, &str)> {
    if let Some(pair) = DIVISIONS.iter().find_map(|sign| formula.split_once(sign)) {
        return Some(pair);
    }
    let (path, after) = formula.split_once('(')?;
    if !path.chars().all(|c| is_identifier_character(c) || c == '.') {
        return None;
    }
    let (owner, function) = path.rsplit_once('.').unwrap_or(("", path));
    if INVERSES.contains(&function) {
        let (matrix, product) = after.split_once(')')?;
        let dotted = || product.strip_prefix(".dot(")?.strip_suffix(')');
        return Some((matrix, product.strip_prefix(['*', '@']).or_else(dotted)?));
    }
    let arguments = after.strip_suffix(')').filter(|_| is_solver(function))?;
    let Some((matrix, others)) = arguments.split_once(',') else {
        return Some((owner, arguments));
    };
    // An iteration's further arguments are its limits. Those of a direct solver may transpose A.
    match others.split_once(',') {
        Some((rhs, limits)) if SOLVERS.contains(&function) && !limits.contains(')') => {
            Some((matrix, rhs))
        }
        _ => Some((matrix, others)),
    }
}
