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
const MAGNITUDES: [&str; 3] = ["thousands", "millions", "'000"];
/// A power of ten beside one of these is a setting or a count.
const SETTINGS: [&str; 12] = [
    "tol", "eps", "iter", "max", "accura", "error", "precis", "node", "point", "unknown", "row",
    "size",
];
/// A factor beside one of these is not that of the matrix.
const OTHER_SUBJECTS: [&str; 8] = [
    "relax", "damping", "safety", "grid", "mesh", "block", "step", "element",
];
const SIZE_WORDS: [&str; 5] = ["size", "shape", "dimension", "dimensions", "rows"];
const NOUNS: [&str; 2] = ["matrix", "system"];
/// What else a statement of the size may hold.
const FILLERS: [&str; 13] = [
    "a", "the", "of", "is", "by", "x", "n", "m", "k", "cols", "columns", "sparse", "linear",
];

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
                "'{quoted}' seems to give a factor; multiply the entries by it, and remove it"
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
            .any(|after| starts_with_digit(after.trim_start_matches([' ', ':', '=', ',', '\t'])))
    };
    let is_about_matrix = !OTHER_SUBJECTS.iter().any(|word| title.contains(word));
    let is_setting = SETTINGS.iter().any(|word| title.contains(word))
        || title.contains("n = ")
        || title.contains("n=");
    (is_about_matrix && FACTOR_WORDS.iter().any(number_follows))
        || MAGNITUDES.iter().any(|words| title.contains(words))
        || (is_about_matrix && !is_setting && has_lone_power_of_ten(&title))
        || ["10^", "10³", "10⁶", "10⁻", "1/h"]
            .iter()
            .any(|mark| title.contains(mark))
        || title
            .match_indices(['x', '×', '*'])
            .any(|(offset, sign)| multiplies(&title[..offset], sign, &title[offset + sign.len()..]))
}

/// Whether the only number in a title is like 1000, 1e3 or 0.001.
fn has_lone_power_of_ten(title: &str) -> bool {
    let words = title.split(|c: char| !c.is_alphanumeric() && !".-+".contains(c));
    let numbers: Vec<f64> = words
        .filter_map(|word| word.trim_end_matches(['s', '.']).parse().ok())
        .take(2)
        .collect();
    matches!(numbers[..], [number] if number.log10().fract().abs() < 1e-9 && number.log10().abs() >= 3.0)
}

fn starts_with_digit(text: &str) -> bool {
    text.trim_start_matches(['.', '-'])
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a sign has a number on one side only, unlike those of `3 x 3`, `x1` or `*** 2 ***`.
fn multiplies(before: &str, sign: &str, after: &str) -> bool {
    let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
    let number = after.trim_start();
    if follows_number == starts_with_digit(number)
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

/// A size in a title or a comment.
#[derive(Clone, Copy)]
pub struct StatedSize {
    pub line: usize,
    pub shape: Shape,
    /// Whether it can be of nothing but the matrix, unlike `n = 4`.
    pub is_sure: bool,
}

/// Returns the size that a title such as `size 4 4`, `4x4 matrix` or `n = 4` states.
pub fn stated_size(title: &str, line: usize) -> Option<StatedSize> {
    let title = title.to_lowercase();
    let words = title.split(|c: char| " \t:=,×()[]#%".contains(c));
    let words =
        words.flat_map(|word| word.split(move |c| c == 'x' && word.starts_with(char::is_numeric)));
    let (numbers, words): (Vec<&str>, Vec<&str>) = words
        .filter(|word| !word.is_empty())
        .partition(|word| word.starts_with(char::is_numeric));
    let is_sure = words.iter().any(|word| SIZE_WORDS.contains(word))
        || (numbers.len() == 2 && words.iter().any(|word| NOUNS.contains(word)));
    let is_about_size =
        |word: &&str| SIZE_WORDS.contains(word) || NOUNS.contains(word) || FILLERS.contains(word);
    let shape = match numbers[..] {
        _ if !words.iter().all(is_about_size) => return None,
        [n] if is_sure || words == ["n"] => Shape::new(n.parse().ok()?, n.parse().ok()?),
        [rows, columns] => Shape::new(rows.parse().ok()?, columns.parse().ok()?),
        _ => return None,
    };
    Some(StatedSize {
        line,
        shape,
        is_sure,
    })
}
