//! Finding the unknowns of a set of equations, and the order of their columns.

use std::collections::{BTreeSet, HashMap, HashSet};

use super::equation::Equation;

/// Returns the unknowns in the order of the left sides if each stands alone on one, or else in the order that the
/// equations write them in, or else by name.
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
        // A fourth coordinate comes after x, y and z.
        (
            letters == "w" && subscript.is_none(),
            letters.to_lowercase(),
            subscript,
        )
    });
    let has_subscripts = all
        .iter()
        .any(|name| name.ends_with(|c: char| c.is_ascii_digit()));
    let written = (!has_subscripts)
        .then(|| written_order(equations, &all))
        .flatten();
    written.unwrap_or(all)
}

/// Returns an order that every equation keeps to, by Kahn's topological sort. Ties stay as they are in `names`.
fn written_order(equations: &[Equation], names: &[String]) -> Option<Vec<String>> {
    let place: HashMap<&String, usize> = names.iter().zip(0..).collect();
    let mut followers = vec![Vec::new(); names.len()];
    let mut waiting_for = vec![0; names.len()];
    for equation in equations {
        // An unknown that stands alone on the left is out of its turn.
        let written =
            distinct(names_in(equation).skip(usize::from(equation.left_unknown.is_some())));
        for pair in written.windows(2) {
            followers[place[&pair[0]]].push(place[&pair[1]]);
            waiting_for[place[&pair[1]]] += 1;
        }
    }
    let mut ready: BTreeSet<usize> = (0..names.len())
        .filter(|&name| waiting_for[name] == 0)
        .collect();
    let mut order = Vec::new();
    while let Some(next) = ready.pop_first() {
        order.push(names[next].clone());
        for &follower in &followers[next] {
            waiting_for[follower] -= 1;
            if waiting_for[follower] == 0 {
                ready.insert(follower);
            }
        }
    }
    (order.len() == names.len()).then_some(order)
}

/// Returns a name such as `kx` that seems to be a parameter times an unknown, with that parameter.
///
/// `Fx` beside `Fy` is none, and nor is `vx` beside `x` if there is an equation for each.
pub fn name_with_parameter(names: &[String], equations: usize) -> Option<(&str, &str)> {
    const COORDINATES: [&str; 3] = ["x", "y", "z"];
    let known: HashSet<&str> = names.iter().map(String::as_str).collect();
    let has_excess = names.len() > equations;
    let has_coordinate = COORDINATES.iter().any(|name| known.contains(name));
    names.iter().find_map(|name| {
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let (parameter, unknown) = name.split_at(letters.char_indices().next_back()?.0);
        let mut characters = parameter.chars();
        let letter = characters
            .next()
            .filter(|_| characters.all(|c| c.is_ascii_digit()))?;
        let has_sibling = COORDINATES.iter().any(|&other| {
            other != unknown && known.contains(format!("{parameter}{other}").as_str())
        });
        let is_product = if known.contains(unknown) {
            has_excess
        } else {
            letter.is_lowercase()
                && COORDINATES.contains(&unknown)
                && !has_sibling
                && (has_excess || has_coordinate)
        };
        is_product.then_some((name.as_str(), parameter))
    })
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
/// system square and no equation has both. Returns a phrase that says so if it does.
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
    Some(format!("{respelled} as {}", first_spelling(respelled)))
}
