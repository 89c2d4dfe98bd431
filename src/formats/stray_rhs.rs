//! The last guard against b = A·1: numbers that are called b, in text that a reader has passed over.

use super::choices::{Choices, way};
use super::contents::Contents;
use super::decode::line_of;
use super::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

/// So much is looked at, at each end of a long text.
const MARGIN_BYTES: usize = 1 << 14;
const NAMES: [&str; 6] = ["b", "B", "rhs", "RHS", "f", "F"];

/// Casts doubt on `contents` that have no b, if `text` has something like `b = (7, 8)`.
pub fn doubt_if_passed_over(text: &str, contents: &Contents, choices: &mut Choices) {
    if !choices.wanted.needs_rhs() || contents.rhs.is_some() || contents.is_augmented() {
        return;
    }
    let head = &text[..text.floor_char_boundary(MARGIN_BYTES)];
    let tail = &text[text
        .floor_char_boundary(text.len().saturating_sub(MARGIN_BYTES))
        .max(head.len())..];
    // Where several lines have a label, b is that of a row.
    let marks: &[char] = if head.matches(':').count() > 1 {
        &['=', '[', '(']
    } else {
        &['=', '[', '(', ':']
    };
    let gives_rhs = |line: &&str| {
        (line.contains(marks) || line.trim_start().starts_with(['#', '%']))
            && has_named_vector(line, contents.rows)
    };
    if let Some(line) = head.lines().chain(tail.lines()).find(gives_rhs) {
        let cause = format!(
            "{}: '{}' seems to give b, in a form that is not read",
            line_of(text, line),
            clip(line.trim(), LONGEST_QUOTED_LINE)
        );
        choices.doubt(way("no-b", "A·1 as b"), cause);
    }
}

fn has_named_vector(line: &str, length: usize) -> bool {
    let words: Vec<&str> = line
        .split(|c: char| !c.is_alphanumeric() && c != '.')
        .filter(|word| !word.is_empty())
        .collect();
    let is_number = |word: &&&str| word.starts_with(|c: char| c.is_ascii_digit() || c == '.');
    let mut after_names = words.split(|word| NAMES.contains(word)).skip(1);
    after_names.any(|after| after.iter().take_while(is_number).count() >= length.max(2))
}
