//! The titles and comments of a table. They are skipped, unless they bear on the numbers.

use super::cells::is_comment;
use crate::formats::choices::{Choices, way};
use crate::formats::contents::Shape;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

/// These give a factor if a number follows.
const FACTOR_WORDS: [&str; 12] = [
    "units of",
    "multiples of",
    "multiplied by",
    "multiply by",
    "divided by",
    "divide by",
    "scaled by",
    "scale",
    "scaling",
    "factor",
    "factor of",
    "times",
];
/// These give one by themselves.
const MAGNITUDES: [&str; 5] = [
    "in thousands",
    "in millions",
    "(thousands",
    "(millions",
    "'000",
];
/// A factor or a size beside one of these is not that of the matrix.
const OTHER_SUBJECTS: [&str; 8] = [
    "relax", "damping", "safety", "grid", "mesh", "block", "step", "element",
];
const SIZE_WORDS: [&str; 3] = ["size", "shape", "dimension"];

/// Returns the comments, and the other lines before `first_line`, with their numbers.
pub fn of(text: &str, first_line: usize) -> impl Iterator<Item = (usize, &str)> {
    let has_comments = memchr::memchr2(b'#', b'%', text.as_bytes()).is_some();
    let lines = (1..)
        .zip(text.lines())
        .take_while(move |&(number, _)| has_comments || number < first_line);
    lines.filter(move |&(number, line)| number < first_line || is_comment(line))
}

/// Casts doubt on a reading that skips `title` although that seems to give a factor.
pub fn skip(title: &str, line: usize, choices: &mut Choices) {
    if states_factor(title) {
        let quoted = clip(title.trim(), LONGEST_QUOTED_LINE);
        doubt(
            line,
            &format!(
                "'{quoted}' seems to give a factor; multiply the entries by it, or write it above them as '1000 *'"
            ),
            choices,
        );
    }
}

pub fn doubt(line: usize, cause: &str, choices: &mut Choices) {
    choices.doubt(
        way("title", format!("line {line} skipped as a title")),
        format!("line {line}: {cause}"),
    );
}

fn states_factor(title: &str) -> bool {
    let title = title.to_lowercase();
    let number_follows = |word: &&str| {
        title
            .split(*word)
            .skip(1)
            .any(|after| starts_with_number(after.trim_start_matches([' ', ':', '=', ',', '\t'])))
    };
    let is_about_matrix = !OTHER_SUBJECTS.iter().any(|word| title.contains(word));
    let has_power_in_brackets = title
        .split(['(', '['])
        .skip(1)
        .any(|inside| inside.starts_with("1e") || inside.starts_with("1000"));
    (is_about_matrix && FACTOR_WORDS.iter().any(number_follows))
        || MAGNITUDES.iter().any(|words| title.contains(words))
        || has_power_in_brackets
        || ["10^", "10³", "10⁶", "10⁻", "1/h"]
            .iter()
            .any(|mark| title.contains(mark))
        || title
            .match_indices(['x', '×', '*'])
            .any(|(offset, sign)| multiplies(&title[..offset], sign, &title[offset + sign.len()..]))
}

fn starts_with_number(text: &str) -> bool {
    text.trim_start_matches(['.', '-'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a sign has a number on one side only, unlike those of `3 x 3`, `x1` or `*** 2 ***`.
fn multiplies(before: &str, sign: &str, after: &str) -> bool {
    let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let number = after.trim_start();
    if follows_number == starts_with_number(number)
        || before.ends_with('*')
        || after.starts_with('*')
    {
        return false;
    }
    if sign != "x" {
        return true;
    }
    if before.ends_with(char::is_alphabetic) || after.starts_with(char::is_alphabetic) {
        return false;
    }
    if follows_number {
        return number.is_empty() && before.trim_end().ends_with("00");
    }
    // The x1000 of a header comes after an x999.
    let is_in_series = before
        .trim_end_matches([' ', ',', ';', '\t', '"'])
        .ends_with(|c: char| c.is_ascii_digit());
    !is_in_series
        && (["10", "1e", "0.", "."]
            .iter()
            .any(|start| number.starts_with(start))
            || before.ends_with('('))
}

/// Returns the size that a title such as `size 4 4` or `4x4 matrix` states.
pub fn stated_size(title: &str) -> Option<Shape> {
    let title = title.to_lowercase();
    if OTHER_SUBJECTS.iter().any(|word| title.contains(word)) {
        return None;
    }
    let after_word = SIZE_WORDS
        .iter()
        .find_map(|word| Some(title.split_once(word)?.1));
    let before_noun = || {
        ["matrix", "system"]
            .iter()
            .find_map(|noun| Some(title.split_once(noun)?.0))
            .filter(|before| before.contains(['x', '×']))
    };
    let words = after_word
        .or_else(before_noun)?
        .split(|c: char| " \t:=,x×()[]#%".contains(c));
    let words: Vec<&str> = words
        .filter(|word| !["", "s", "by", "a"].contains(word))
        .collect();
    match words[..] {
        [n] if after_word.is_some() => n.parse().ok().map(|n| Shape::new(n, n)),
        [rows, columns] => Some(Shape::new(rows.parse().ok()?, columns.parse().ok()?)),
        _ => None,
    }
}
