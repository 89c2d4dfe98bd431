//! Linear equations as a textbook prints them, such as `2x + y - z = 1` or `x1 = 0.4 x2 + 0.2`.

mod equation;
mod expression;
mod linear;
mod split;
mod unknowns;

use std::collections::HashMap;

use equation::Equation;
use linear::Term;

use super::contents::{Contents, Shape};
use super::decode::line_of;
use super::script::last_code_line;
use crate::error::{Result, bail};
use crate::text::{clip, counted};

/// The list of unknowns in a message is clipped to this length.
const LONGEST_LIST_OF_NAMES: usize = 60;

/// Whether the last line has an equals sign and a letter.
pub fn recognises(text: &str) -> bool {
    last_code_line(text)
        .is_some_and(|line| line.contains('=') && line.contains(char::is_alphabetic))
}

pub fn read(text: &str) -> Result<Contents> {
    let sources = split::into_equations(text);
    let mut equations = parse_all(&sources, text)?;
    let n = equations.len();
    let mut names = unknowns::in_order(&equations);
    refuse_ambiguous_exponent(&names, &sources, text)?;
    // With more unknowns than equations, X was probably meant as x.
    if names.len() > n {
        unknowns::unify_case(&mut equations);
        names = unknowns::in_order(&equations);
    }
    if names.len() != n {
        bail!(
            "there must be as many equations as unknowns, but here are {} in {} ({})",
            counted(n, "equation"),
            counted(names.len(), "unknown"),
            clip(&names.join(", "), LONGEST_LIST_OF_NAMES)
        );
    }
    assemble(&equations, names)
}

/// Parses each of the `sources`, which are slices of `text`.
fn parse_all(sources: &[&str], text: &str) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    for source in split::without_numbering(sources) {
        match Equation::parse(source) {
            Ok(equation) => equations.push(equation),
            Err(error) if text.trim().contains('\n') => return Err(error.at(line_of(text, source))),
            Err(error) => return Err(error.at(format!("equation {}", equations.len() + 1))),
        }
    }
    Ok(equations)
}

/// Fails if an unknown is called `e` or like `e1`, and a term such as `2e1` could be either a
/// number or a multiple of it.
fn refuse_ambiguous_exponent(names: &[String], sources: &[&str], text: &str) -> Result<()> {
    let looks_like_exponent = |name: &str| {
        name.starts_with(['e', 'E']) && name[1..].bytes().all(|byte| byte.is_ascii_digit())
    };
    let Some(name) = names.iter().find(|name| looks_like_exponent(name)) else {
        return Ok(());
    };
    let letter = name.as_bytes()[0];
    let is_bare_letter = name.len() == 1;
    let is_ambiguous = |three: &[u8]| match *three {
        [b'0'..=b'9', middle, b'0'..=b'9'] => middle == letter,
        [b'0'..=b'9', middle, b'+' | b'-'] => middle == letter && is_bare_letter,
        _ => false,
    };
    for source in sources {
        if source.as_bytes().windows(3).any(is_ambiguous) {
            bail!(
                "{}: {name} is an unknown, so a term like 2e1 or 2e+3 can be read two ways; put * after the coefficient",
                line_of(text, source)
            );
        }
    }
    Ok(())
}

/// Makes a row of each equation and a column of each name.
fn assemble(equations: &[Equation], names: Vec<String>) -> Result<Contents> {
    let n = equations.len();
    let column_of: HashMap<&str, usize> = names.iter().map(String::as_str).zip(0..).collect();
    let mut entries = Vec::new();
    let mut rhs = Vec::new();
    for (row, equation) in equations.iter().enumerate() {
        // The terms in one unknown are added up here, so that they are not reported as duplicates.
        let mut terms: Vec<&Term> = equation.left_minus_right.terms.iter().collect();
        terms.sort_by_key(|term| column_of[term.unknown.as_str()]);
        for like_terms in terms.chunk_by(|a, b| a.unknown == b.unknown) {
            let column = column_of[like_terms[0].unknown.as_str()];
            let coefficient: f64 = like_terms.iter().map(|term| term.coefficient).sum();
            entries.push((row as f64, column as f64, coefficient));
        }
        // Subtracting from zero, unlike negating, never gives −0.
        rhs.push(0.0 - equation.left_minus_right.constant);
    }
    let matrix = Contents::from_entries(Shape::new(n, n), entries.len(), entries.into_iter())?;
    Ok(Contents {
        rhs: Some(rhs),
        unknowns: names,
        ..matrix
    })
}
