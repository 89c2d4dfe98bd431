//! Cutting text into equations, without its title, comments and numbering.

use crate::formats::script::split_where;

/// Quotes, braces and the zero-width space, which are trimmed from an equation.
const WRAPPING_CHARACTERS: &str = "\"“”{}\u{200b}";

/// Returns each equation as a slice of `text`.
pub fn into_equations(text: &str) -> Vec<&str> {
    // A title has no equals sign, or else is a sentence that ends in a colon.
    let is_title = |piece: &str| !piece.contains('=') || piece.ends_with(':');
    text.lines()
        .map(without_comment)
        .flat_map(split_line)
        .map(|piece| {
            piece.trim_matches(|c: char| c.is_whitespace() || WRAPPING_CHARACTERS.contains(c))
        })
        .filter(|piece| !piece.is_empty())
        .skip_while(|piece| is_title(piece))
        .collect()
}

/// Removes the equations' numbers if all of them are numbered in order.
pub fn without_numbering<'a>(equations: &[&'a str]) -> Vec<&'a str> {
    let stripped: Option<Vec<&str>> = equations
        .iter()
        .zip(1..)
        .map(|(equation, number)| without_number(equation, number))
        .collect();
    stripped.unwrap_or_else(|| equations.to_vec())
}

/// Returns the equation without `(2)`, `2)` or `2.` before it or `(2)` after it, or `None` if it
/// does not have this number.
fn without_number(equation: &str, number: usize) -> Option<&str> {
    for label in [
        format!("({number})"),
        format!("{number})"),
        format!("{number}. "),
    ] {
        if let Some(rest) = equation.strip_prefix(&label) {
            return Some(rest);
        }
    }
    equation.strip_suffix(&format!(" ({number})"))
}

fn without_comment(line: &str) -> &str {
    for (offset, mark) in line.match_indices(['#', '%']) {
        let before = &line[..offset];
        // A percentage is left in place, so that the parser refuses it.
        let is_percentage = mark == "%" && before.ends_with(|c: char| c.is_ascii_digit());
        if !is_percentage {
            return before;
        }
    }
    line
}

/// Equations on one line are parted by a semicolon, or by a comma that is not between two digits.
fn split_line(line: &str) -> Vec<&str> {
    split_where(line, [';', ','], |offset| {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_between_digits =
            line[..offset].ends_with(is_digit) && line[offset + 1..].starts_with(is_digit);
        line[offset..].starts_with(';') || !is_between_digits
    })
}
