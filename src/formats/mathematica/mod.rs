//! Mathematica's lists in braces, such as `{{4, -1}, {-1, 3}}`, and its equations.

mod syntax;

use super::choices::Choices;
use super::complex::Complex;
use super::contents::Contents;
use super::equations;
use super::formula::{Constants, Exact, MOST_NESTING, evaluate};
use super::lines::{code_lines, split_outside_brackets};
use super::number::LONGEST_QUOTED_LINE;
use super::shown::Shown;
use crate::error::{Result, bail};
use crate::linalg::memory;
use crate::text::{clip, counted};
use syntax::{Statement, arguments_of, plain_formula};

/// Two bytes of text may become an entry, of which there are several copies.
const MEMORY_PER_BYTE: f64 = 48.0;
/// Functions that leave the entries of a list as they are.
const WRAPPERS: [&str; 5] = ["MatrixForm", "N", "SparseArray", "Normal", "InputForm"];
/// What an equation can hold only in Mathematica.
const MARKS_IN_EQUATION: [&str; 6] = ["Solve[", "&&", "*^", "`", "Sqrt[", "(*"];

pub fn recognises(text: &str) -> bool {
    let has_equations = |line: &str| {
        line.contains("Solve[")
            || (line.contains("==") && MARKS_IN_EQUATION.iter().any(|mark| line.contains(mark)))
    };
    let may_be = text.contains('{') || text.contains("==");
    may_be && (opens_list(text) || code_lines(text).any(has_equations))
}

/// Whether the first brace outside a comment opens a list of numbers.
fn opens_list(text: &str) -> bool {
    let Some(line) = code_lines(text).find(|line| line.contains('{')) else {
        return false;
    };
    let (before, after) =
        text.split_at(super::decode::offset_of(text, line) + line.find('{').unwrap_or(0));
    let first_list = after.split('}').next().unwrap_or(after);
    !before.ends_with(|c: char| c.is_alphanumeric() || "_^".contains(c))
        && !line.contains(['"', '\''])
        && !first_list.contains(['=', '"', ':'])
        && (first_list.contains(|c: char| c.is_ascii_digit()) || first_list[1..].contains('{'))
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    memory::ensure(MEMORY_PER_BYTE * text.len() as f64)?;
    let contents = syntax::without_comments(text).and_then(|code| {
        let statements = syntax::statements(&code)?;
        if statements
            .iter()
            .any(|statement| statement.value.contains("=="))
        {
            read_equations(&statements, choices)
        } else {
            read_lists(&statements, choices)
        }
    });
    contents.map_err(|error| error.with_remark("It was read as Mathematica"))
}

fn read_equations(statements: &[Statement], choices: &mut Choices) -> Result<Contents> {
    let mut text = String::new();
    let mut last_line = 1;
    for &Statement { value, line, .. } in statements {
        let call = arguments_of(value, "Solve").or_else(|| arguments_of(value, "NSolve"));
        let system = call.as_ref().map_or(value, |arguments| arguments[0]);
        if !system.contains("==") {
            // `Solve[equations, {x, y}]` only names what an earlier statement gave.
            if call.is_some() {
                continue;
            }
            bail!(
                "line {line}: '{}' is not an equation",
                clip(value, LONGEST_QUOTED_LINE)
            );
        }
        let formula = plain_formula(system).map_err(|error| error.at(format!("line {line}")))?;
        text.push_str(&"\n".repeat(line - last_line));
        text.push_str(&formula.replace("&&", ";").replace([',', '{', '}'], ";"));
        text.push(';');
        last_line = line;
    }
    equations::read(&text, choices)
}

fn read_lists(statements: &[Statement], choices: &mut Choices) -> Result<Contents> {
    let call = statements.iter().find_map(|statement| {
        let arguments = arguments_of(statement.value, "LinearSolve")?;
        Some((arguments, statement.line))
    });
    let mut arrays = Shown::default();
    let roles = call.as_ref().map_or(&[][..], |(arguments, _)| arguments);
    for &Statement { name, value, line } in statements {
        if arguments_of(value, "LinearSolve").is_some()
            || syntax::is_name(value)
            || only_asks(name, value)
        {
            continue;
        }
        let array = parse_array(value, 0, choices.constants)
            .map_err(|error| error.at(format!("line {line}")))?;
        let name = match roles.iter().position(|&argument| argument == name) {
            Some(0) => "A",
            Some(1) => "b",
            // What LinearSolve is not given is no part of the system.
            _ if roles.len() > 1 => continue,
            _ => name,
        };
        arrays.add(name, line, Contents::from_complex_rows(&array)?)?;
    }
    if let Some((arguments, line)) = &call {
        for (&argument, name) in arguments.iter().zip(["A", "b"]) {
            if !statements
                .iter()
                .any(|statement| statement.name == argument)
            {
                let array = parse_array(argument, 0, choices.constants)
                    .map_err(|error| error.at(format!("line {line}")))?;
                arrays.add(name, *line, Contents::from_complex_rows(&array)?)?;
            }
        }
    }
    arrays.into_contents(choices)
}

/// Whether a statement is like `Det[m]`, which shows something and sets nothing.
fn only_asks(name: &str, value: &str) -> bool {
    const QUESTIONS: [&str; 8] = [
        "Clear",
        "ClearAll",
        "MatrixForm",
        "Det",
        "MatrixRank",
        "Eigenvalues",
        "Dimensions",
        "Print",
    ];
    name.is_empty()
        && !value.contains(['{', '='])
        && QUESTIONS
            .iter()
            .any(|function| arguments_of(value, function).is_some())
}

/// Returns the rows of a list, which may be wrapped, transposed, scaled or divided.
fn parse_array(text: &str, depth: usize, constants: &Constants) -> Result<Vec<Vec<Complex>>> {
    if depth > MOST_NESTING {
        bail!("the brackets are nested too deeply");
    }
    for function in WRAPPERS.into_iter().chain(["Transpose"]) {
        if let Some([inside]) = arguments_of(text, function).as_deref() {
            let rows = parse_array(inside, depth + 1, constants)?;
            if function != "Transpose" {
                return Ok(rows);
            }
            let column = |j: usize| rows.iter().map(|row| row[j]).collect();
            return Ok((0..rows[0].len()).map(column).collect());
        }
    }
    let Some((before, (inside, after))) = text
        .split_once('{')
        .and_then(|(before, rest)| Some((before, rest.rsplit_once('}')?)))
    else {
        return Ok(vec![vec![entry(text, constants)?.rounded()]]);
    };
    let factor = common_factor(before.trim(), after.trim(), constants)?;
    parse_rows(inside, &factor, constants)
}

/// Returns the product of what stands before and after a list, as in `2 {…}/3`.
fn common_factor(before: &str, after: &str, constants: &Constants) -> Result<Exact> {
    let front = match before.trim_end_matches('*') {
        "" => "1",
        "-" => "-1",
        factor => factor,
    };
    let is_sum = |formula: &str| {
        let terms = split_outside_brackets(formula, |c| c == '+' || c == '-');
        let factors = &terms[..terms.len() - 1];
        factors
            .iter()
            .any(|term| !term.is_empty() && !term.ends_with('^'))
    };
    if is_sum(front) || is_sum(after) || !(after.is_empty() || after.starts_with(['*', '/'])) {
        bail!("no arithmetic is done on a list, but for a common factor");
    }
    entry(&format!("{front}{after}"), constants)
}

fn parse_rows(inside: &str, factor: &Exact, constants: &Constants) -> Result<Vec<Vec<Complex>>> {
    let mut rows: Vec<Vec<Complex>> = Vec::new();
    for (i, item) in (1..).zip(split_outside_brackets(inside, |c| c == ',')) {
        let list = item
            .strip_prefix('{')
            .and_then(|rest| rest.strip_suffix('}'));
        let cells = split_outside_brackets(list.unwrap_or(item), |c| c == ',');
        if let Some(first) = rows.first()
            && first.len() != cells.len()
        {
            bail!(
                "row {i} has {}, but row 1 has {}",
                counted(cells.len(), "value"),
                first.len()
            );
        }
        let entries = (1..).zip(cells).map(|(j, cell)| {
            entry(cell, constants)
                .map(|value| (&value * factor).rounded())
                .map_err(|error| error.at(format!("row {i}, column {j}")))
        });
        rows.push(entries.collect::<Result<_>>()?);
    }
    Ok(rows)
}

fn entry(text: &str, constants: &Constants) -> Result<Exact> {
    evaluate(&plain_formula(text)?, constants)
}
