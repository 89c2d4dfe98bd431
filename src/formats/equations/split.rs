//! Cutting text into equations, apart from its title and comments.

use super::label;
use crate::formats::lines::split_where;

/// Quotes, braces and bullets, which are trimmed from an equation.
const WRAPPING_CHARACTERS: &str = "\"“”{}⎧⎨⎩⎪•";

/// Slices of the text.
pub struct Pieces<'a> {
    /// What stands before the first equation.
    pub titles: Vec<&'a str>,
    pub equations: Vec<&'a str>,
    /// The lines in which a comment starts with a `%` just after a number.
    pub percent_lines: Vec<&'a str>,
}

pub fn into_pieces(text: &str) -> Pieces<'_> {
    // A title has no equals sign, or else is a sentence that ends in a colon.
    let is_title = |piece: &str| !piece.contains(['=', '＝']) || piece.ends_with(':');
    let mut titles: Vec<&str> = text
        .lines()
        .map(without_comment)
        .flat_map(split_line)
        .flat_map(split_at_and)
        .map(without_assignment)
        .map(|piece| {
            piece.trim_matches(|c: char| c.is_whitespace() || WRAPPING_CHARACTERS.contains(c))
        })
        .filter(|piece| !piece.is_empty() && !label::stands_alone(piece))
        .collect();
    let title_count = titles.iter().take_while(|piece| is_title(piece)).count();
    let equations = titles.split_off(title_count);
    let has_percent_after_number = |line: &&str| {
        let code = without_comment(line);
        line[code.len()..].starts_with('%') && code.trim_end().ends_with(char::is_numeric)
    };
    Pieces {
        titles,
        equations,
        percent_lines: text.lines().filter(has_percent_after_number).collect(),
    }
}

fn without_comment(line: &str) -> &str {
    for (offset, mark) in line.match_indices(['#', '%']) {
        let before = &line[..offset];
        // A percentage is left in place, so that the parser refuses it.
        let after = line[offset + 1..].trim_start();
        let multiplies = after.starts_with("of ") || after.starts_with(['*', '×', '·']);
        let follows_number = before.trim_end().ends_with(char::is_numeric);
        let is_percentage = mark == "%"
            && (before.ends_with(|c: char| c.is_ascii_digit())
                || (follows_number && multiplies)
                || (follows_number && !before.contains('=') && after.contains('='))
                || (before.contains('=') && after.starts_with("of ")));
        if !is_percentage {
            return before;
        }
    }
    line
}

/// Equations on one line are parted by a semicolon, or by a comma that is neither between two digits nor before a label.
fn split_line(line: &str) -> Vec<&str> {
    split_where(line, [';', ','], |offset| {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_between_digits =
            line[..offset].ends_with(is_digit) && line[offset + 1..].starts_with(is_digit);
        let is_before_label = label::stands_alone(line[offset + 1..].trim());
        line[offset..].starts_with(';') || !(is_between_digits || is_before_label)
    })
}

/// Parts equations at the word `and`. In a title it parts nothing.
fn split_at_and(piece: &str) -> Vec<&str> {
    let piece = piece.trim();
    if piece == "and" {
        return Vec::new();
    }
    let mut parts: Vec<&str> = piece.split(" and ").collect();
    if !parts.iter().all(|part| part.contains('=')) {
        parts = vec![piece];
    }
    let is_sign = |c: char| "+-−*/=".contains(c);
    if let Some(rest) = parts[0].strip_prefix("and ")
        && !rest.trim_start().starts_with(['+', '*', '/', '='])
    {
        parts[0] = rest;
    }
    let last = parts.len() - 1;
    if let Some(rest) = parts[last].strip_suffix(" and")
        && !rest.trim_end().ends_with(is_sign)
    {
        parts[last] = rest;
    }
    parts
}

/// Removes the name from `eq1 = 2*x + y == 5`.
fn without_assignment(piece: &str) -> &str {
    let Some((name, equation)) = piece.split_once('=') else {
        return piece;
    };
    let name = name.trim();
    let is_name = name.starts_with(char::is_alphabetic)
        && name.chars().all(|c| c.is_alphanumeric() || c == '_');
    if is_name && !equation.starts_with('=') && equation.contains("==") {
        equation
    } else {
        piece
    }
}
