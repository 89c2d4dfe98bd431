//! Characters that take no room on the screen, as text copied from a page or a document holds them.

use std::borrow::Cow;

/// Marks for breaking lines, joining letters and setting their direction, which mean nothing in a matrix.
const HARMLESS: [char; 8] = [
    '\u{200b}', '\u{200c}', '\u{200d}', '\u{200e}', '\u{200f}', '\u{2060}', '\u{2061}', '\u{feff}',
];
/// What MathML puts between a coefficient and its unknown.
const INVISIBLE_TIMES: char = '\u{2062}';

/// Removes the harmless characters. One between two digits stays, since it may part two numbers.
pub fn without_harmless(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || !(text.contains(HARMLESS) || text.contains(INVISIBLE_TIMES)) {
        return Cow::Borrowed(text);
    }
    let mut visible = String::with_capacity(text.len());
    let mut skipped = None;
    for c in text.chars() {
        if HARMLESS.contains(&c) {
            skipped = Some(c);
            continue;
        }
        let is_in_number = |c: char| c.is_ascii_digit() || c == '.';
        if let Some(mark) = skipped.take()
            && is_in_number(c)
            && visible.ends_with(is_in_number)
        {
            visible.push(mark);
        }
        visible.push(if c == INVISIBLE_TIMES { '*' } else { c });
    }
    Cow::Owned(visible)
}
