//! Telling comments, words and numbers apart.

use crate::formats::number::parse_two_parts;

/// How the values start that a spreadsheet shows for a failed formula.
const FORMULA_ERRORS: [&str; 7] = ["#N/A", "#DIV", "#VALUE", "#REF", "#NUM", "#NAME", "#NULL"];
/// What programs write for a value that is missing or not finite.
const NON_FINITE_WORDS: [&str; 5] = ["nan", "inf", "infinity", "na", "n/a"];
/// What a number may hold besides digits: decimal and grouping marks, exponents, imaginary units,
/// signs, a fraction bar, and the bracket that closes a complex number.
const NUMBER_CHARACTERS: &str = ".,'\u{a0}\u{202f}\u{fffd}eEdDij+-−/)";

/// Whether a line is a comment. A row whose first cell is `#N/A` or `####` is not.
pub fn is_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with(['#', '%']) && !starts_with_formula_error(line) && !starts_with_overflow(line)
}

fn starts_with_formula_error(text: &str) -> bool {
    FORMULA_ERRORS.iter().any(|error| text.starts_with(error))
}

/// Whether a spreadsheet filled the first of several cells with `#`, as its column was too narrow.
fn starts_with_overflow(line: &str) -> bool {
    line.starts_with("###") && line.trim_start_matches('#').starts_with([',', ';', '\t'])
}

/// Whether a cell is meant as a number, even if it is an unusable one such as `NaN` or `#DIV/0!`.
pub fn is_numeric(cell: &str) -> bool {
    let unsigned = cell.trim_start_matches(['+', '-', '−', '–', '(']);
    is_written_in_digits(unsigned)
        || NON_FINITE_WORDS
            .iter()
            .any(|word| unsigned.eq_ignore_ascii_case(word))
        || starts_with_formula_error(cell)
        || cell.starts_with("##")
        || is_complex(cell)
        // A legacy code page has spoilt its sign.
        || cell.strip_prefix(char::REPLACEMENT_CHARACTER).is_some_and(is_written_in_digits)
}

/// Whether a word is more like a number in some other notation than like a label.
pub fn may_be_meant_as_number(word: &str) -> bool {
    let has_digits = word.contains(char::is_numeric) && !word.starts_with(char::is_alphabetic);
    has_digits || word.starts_with(['-', '−', '+', '√', 'π']) || word.starts_with("sqrt")
}

/// Whether a cell is complex, with spaces or a unit that `is_written_in_digits` does not allow.
fn is_complex(cell: &str) -> bool {
    let is_name = cell.starts_with(char::is_alphabetic);
    !is_name && parse_two_parts(cell).is_some()
}

fn is_written_in_digits(unsigned: &str) -> bool {
    let starts_with_digit = unsigned
        .trim_start_matches(['.', ','])
        .starts_with(|c: char| c.is_ascii_digit());
    starts_with_digit
        && unsigned.chars().all(|c| {
            matches!(c, '0'..='9' | '.' | 'e' | '+' | '-') || NUMBER_CHARACTERS.contains(c)
        })
}

/// Cuts a line at every mark that could part two cells, for a look at what it holds.
pub fn words_of(line: &str) -> impl Iterator<Item = &str> {
    line.split(|c: char| c.is_whitespace() || ",;|:=\"[]".contains(c))
        .filter(|word| !word.is_empty())
}
