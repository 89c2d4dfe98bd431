//! Finding the unknowns of a set of equations, and the order of their columns.

use std::collections::{HashMap, HashSet};

use super::equation::Equation;

/// Returns the unknowns in the order of the left sides if each stands alone on one, or else in the
/// order of the first equation if that has them all, or else by name, with x2 before x10.
pub fn in_order(equations: &[Equation]) -> Vec<String> {
    let mut all = distinct(equations.iter().flat_map(names_in));
    let on_the_left = distinct(
        equations
            .iter()
            .filter_map(|equation| equation.left_unknown.as_ref()),
    );
    if on_the_left.len() == all.len() {
        return on_the_left;
    }
    let in_first_equation = distinct(equations.iter().take(1).flat_map(names_in));
    if in_first_equation.len() == all.len() {
        return in_first_equation;
    }
    all.sort_by_cached_key(|name| {
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let subscript: Option<u64> = name[letters.len()..].parse().ok();
        (letters.to_lowercase(), subscript)
    });
    all
}

fn names_in(equation: &Equation) -> impl Iterator<Item = &String> {
    equation
        .left_minus_right
        .terms
        .iter()
        .map(|term| &term.unknown)
}

/// Returns each name once, in the order of first appearance.
fn distinct<'a>(names: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.filter(|&name| seen.insert(name)).cloned().collect()
}

/// Gives names that differ only in case the spelling that comes first.
pub fn unify_case(equations: &mut [Equation]) {
    let mut first_spellings: HashMap<String, String> = HashMap::new();
    let mut respell = |name: &mut String| {
        let first = first_spellings
            .entry(name.to_lowercase())
            .or_insert_with(|| name.clone());
        name.clone_from(first);
    };
    for equation in equations {
        for term in &mut equation.left_minus_right.terms {
            respell(&mut term.unknown);
        }
        if let Some(name) = &mut equation.left_unknown {
            respell(name);
        }
    }
}
