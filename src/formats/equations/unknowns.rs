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

/// Gives the `names` that differ only in case the spelling that comes first, if that alone makes the
/// system square and no equation has both. Returns a warning if it does.
pub fn unify_case(equations: &mut [Equation], names: &[String]) -> Option<String> {
    let mut first_spellings: HashMap<String, String> = HashMap::new();
    for name in equations.iter().flat_map(names_in) {
        first_spellings
            .entry(name.to_lowercase())
            .or_insert_with(|| name.clone());
    }
    let first_spelling = |name: &str| &first_spellings[&name.to_lowercase()];
    let respelled = names.iter().find(|name| first_spelling(name) != *name)?;
    let has_both = |equation: &Equation| {
        let names = distinct(names_in(equation));
        distinct(names.iter().map(|name| first_spelling(name))).len() < names.len()
    };
    if first_spellings.len() != equations.len() || equations.iter().any(has_both) {
        return None;
    }
    for equation in equations {
        let in_terms = equation
            .left_minus_right
            .terms
            .iter_mut()
            .map(|term| &mut term.unknown);
        for name in in_terms.chain(&mut equation.left_unknown) {
            *name = first_spelling(name).clone();
        }
    }
    Some(format!(
        "Letter case is ignored, so {respelled} is read as {}. If they are two unknowns, an equation is missing.",
        first_spelling(respelled)
    ))
}
