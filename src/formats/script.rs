//! Text as a script or a page of notes has it: lines with comments, under a title.

/// Returns each line trimmed, and without a comment that starts with `#` or `%`.
pub fn code_lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
    text.lines()
        .map(|line| line.split(['#', '%']).next().unwrap_or(line).trim())
}

/// Returns the last line that is more than punctuation. It tells the format better than the first
/// line does, since a title can hold anything.
pub fn last_code_line(text: &str) -> Option<&str> {
    code_lines(text).rfind(|line| line.contains(|c: char| c.is_alphanumeric() || c == ']'))
}

/// Splits `text` at those of the ASCII `marks` whose offset `is_break` accepts.
pub fn split_where(text: &str, marks: [char; 2], is_break: impl Fn(usize) -> bool) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (offset, _) in text.match_indices(marks) {
        if is_break(offset) {
            pieces.push(&text[start..offset]);
            start = offset + 1;
        }
    }
    pieces.push(&text[start..]);
    pieces
}
