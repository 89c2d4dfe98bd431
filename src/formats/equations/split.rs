//! Cutting text into equations, apart from its title and comments.

use super::label;
use crate::formats::script::split_where;

/// Quotes, braces and bullets, which are trimmed from an equation.
const WRAPPING_CHARACTERS: &str = "\"“”{}⎧⎨⎩⎪•";

/// Slices of the text.
pub struct Pieces<'a> {
    /// What stands before the first equation.
    pub titles: Vec<&'a str>,
    pub equations: Vec<&'a str>,
}

pub fn into_pieces(text: &str) -> Pieces<'_> {
    // A title has no equals sign, or else is a sentence that ends in a colon.
    let is_title = |piece: &str| !piece.contains(['=', '＝']) || piece.ends_with(':');
    let mut titles: Vec<&str> = text
        .lines()
        .map(without_comment)
        .flat_map(split_line)
        .map(|piece| {
            piece.trim_matches(|c: char| c.is_whitespace() || WRAPPING_CHARACTERS.contains(c))
        })
        .filter(|piece| !piece.is_empty() && !label::stands_alone(piece))
        .collect();
    let title_count = titles.iter().take_while(|piece| is_title(piece)).count();
    let equations = titles.split_off(title_count);
    Pieces { titles, equations }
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
