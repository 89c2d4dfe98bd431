//! What stands round the numbers of a table: remarks after a row, notes below, and vectors under labels of their own.

use std::borrow::Cow;

use super::cells::{is_comment, is_numeric, words_of};
use super::headings::{RHS_WORDS, START_WORDS, has_word, is_one_of, is_word};
use super::titles;
use crate::formats::choices::Choices;
use crate::formats::complex::{Complex, parse_complex};

/// A longer line of words is a sentence, and no label.
const MOST_WORDS_IN_LABEL: usize = 6;
const REMARK_MARKS: [&str; 5] = [" #", "\t#", " %", " //", " !"];

pub struct Parted<'a> {
    /// The text with those parts blanked, and every line in its place.
    pub body: Cow<'a, str>,
    /// The numbers under a label such as `b`, with its line.
    pub rhs: Option<(usize, Vec<Complex>)>,
}

pub fn part<'a>(text: &'a str, choices: &mut Choices) -> Parted<'a> {
    let mut rhs = None;
    // A header or a title alone leaves nothing to part, and a large table has no more.
    let after_first_row = text.lines().skip_while(|line| !starts_with_number(line));
    let has_words = |line: &str| {
        line.bytes()
            .any(|byte| byte.is_ascii_alphabetic() && !b"eE".contains(&byte))
    };
    if !after_first_row.clone().any(has_words) {
        return Parted {
            body: text.into(),
            rhs,
        };
    }
    let mut lines: Vec<&str> = text.lines().collect();
    for (index, line) in lines.iter_mut().enumerate() {
        if let Some((row, remark)) = with_remark(line) {
            titles::skip(remark, index + 1, choices);
            *line = row;
        }
    }
    for label in 0..lines.len() {
        let is_start = is_label(lines[label], &START_WORDS);
        if (is_start || (rhs.is_none() && is_label(lines[label], &RHS_WORDS)))
            && let Some((end, values)) = vector_under(&lines, label)
        {
            lines[label..end].fill("");
            if is_start {
                choices.note(format!("the vector labelled on line {} skipped", label + 1));
            } else {
                rhs = Some((label + 1, values));
            }
        }
    }
    blank_notes_below(&mut lines, choices);
    Parted {
        body: lines.join("\n").into(),
        rhs,
    }
}

fn starts_with_number(line: &str) -> bool {
    !is_comment(line) && words_of(line).next().is_some_and(is_numeric)
}

fn is_row(line: &str) -> bool {
    starts_with_number(line) && words_of(line).all(is_numeric)
}

/// Splits `4 -1 7  # first row`. A mark that no word follows may be a percent sign or a spreadsheet's error.
fn with_remark(line: &str) -> Option<(&str, &str)> {
    let start = REMARK_MARKS
        .iter()
        .filter_map(|mark| line.find(mark))
        .min()?;
    let (row, remark) = line.split_at(start);
    let words = remark.trim_start_matches([' ', '\t', '#', '%', '/', '!']);
    let is_remark = words.starts_with(char::is_alphabetic)
        && !is_numeric(remark.trim())
        && (!remark.starts_with(" %") || is_word(words));
    // One that names b says what its row is.
    let names_rhs = is_one_of(words.trim(), &RHS_WORDS);
    (is_row(row) && is_remark && !names_rhs).then_some((row, remark))
}

/// Whether a line starts with a few words, of which one is among `known` and none speaks of the matrix.
fn is_label(line: &str, known: &[&str]) -> bool {
    let words: Vec<&str> = words_of(line)
        .take_while(|word| !is_numeric(word) || word.starts_with('#'))
        .take(MOST_WORDS_IN_LABEL + 1)
        .collect();
    let label = words.join(" ");
    words.len() <= MOST_WORDS_IN_LABEL
        && has_word(&label, known)
        && !has_word(&label, &["matrix", "a", "ax", "augmented"])
}

/// Returns the numbers on the line of a label, or else on those below it, and the line after them.
///
/// They must be one row or one column, and leave other rows for the matrix.
fn vector_under(lines: &[&str], label: usize) -> Option<(usize, Vec<Complex>)> {
    let is_blank = |line: &&&str| line.trim().is_empty();
    let on_its_line: Vec<&str> = words_of(lines[label])
        .skip_while(|word| !is_numeric(word))
        .collect();
    let (end, words) = if on_its_line.len() > 1 {
        // Among labelled rows, b is just another label. In a comment it may be out of date.
        let above = lines[..label].iter().rfind(|line| !is_blank(line))?;
        let is_own_row =
            is_row(above) && !above.starts_with([',', ';', '\t']) && !is_comment(lines[label]);
        is_own_row.then_some((label + 1, on_its_line))?
    } else {
        let start = label + 1 + lines[label + 1..].iter().take_while(is_blank).count();
        let end = start
            + lines[start..]
                .iter()
                .take_while(|line| is_row(line))
                .count();
        let length = |line: &&str| words_of(line).count();
        let mut rows = &lines[start..end];
        // The vector may give its own size first.
        if let [size, rest @ ..] = rows
            && rest.len() == 1
            && size.trim().parse() == Ok(length(&rest[0]))
        {
            rows = rest;
        }
        let is_vector = rows.len() == 1 || rows.iter().all(|row| length(row) == 1);
        is_vector.then(|| (end, rows.iter().flat_map(|row| words_of(row)).collect()))?
    };
    let other_rows = lines[..label]
        .iter()
        .chain(&lines[end..])
        .filter(|line| is_row(line));
    let values: Option<Vec<Complex>> = words.iter().map(|word| parse_complex(word).ok()).collect();
    values
        .filter(|values| values.len() > 1 && other_rows.take(2).count() == 2)
        .map(|values| (end, values))
}

/// Blanks the sentences below a table whose rows have no labels.
fn blank_notes_below(lines: &mut [&str], choices: &mut Choices) {
    let Some(last_row) = lines
        .iter()
        .rposition(|line| is_row(line))
        .filter(|&last| last > 0 && is_row(lines[last - 1]))
    else {
        return;
    };
    for (index, line) in lines.iter_mut().enumerate().skip(last_row + 1) {
        let (numbers, words): (Vec<&str>, Vec<&str>) =
            words_of(line).partition(|word| is_numeric(word));
        if is_word(line.trim_start_matches([' ', '"'])) && numbers.len() < words.len() {
            titles::skip(line, index + 1, choices);
            choices.note(format!("line {} as a note", index + 1));
            *line = "";
        }
    }
}
