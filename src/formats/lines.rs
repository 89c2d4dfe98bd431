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

/// Returns each character with its offset, and whether it stands outside all brackets. No bracket does.
pub fn with_depth(text: &str) -> impl Iterator<Item = (usize, char, bool)> {
    let mut depth: usize = 0;
    text.char_indices().map(move |(offset, c)| {
        let was_outside = depth == 0;
        match c {
            '{' | '[' | '(' => depth += 1,
            '}' | ']' | ')' => depth = depth.saturating_sub(1),
            _ => {}
        }
        (offset, c, was_outside && depth == 0)
    })
}

/// Splits at those marks that are in no bracket, and trims the pieces. There is at least one.
pub fn split_outside_brackets(text: &str, is_mark: impl Fn(char) -> bool) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut start = 0;
    for (offset, c, _) in with_depth(text).filter(|&(_, c, is_outside)| is_outside && is_mark(c)) {
        pieces.push(text[start..offset].trim());
        start = offset + c.len_utf8();
    }
    pieces.push(text[start..].trim());
    pieces
}

/// Returns the length of the brackets that `text` starts with, or `None` if they are never closed.
pub fn group_length(text: &str) -> Option<usize> {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' | b'(' | b'{' => depth += 1,
            b']' | b')' | b'}' if depth == 1 => return Some(offset + 1),
            _ if depth == 0 => return None,
            b']' | b')' | b'}' => depth -= 1,
            _ => {}
        }
    }
    None
}

pub fn is_name_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// Whether a word is a letter, followed by letters, digits and underscores.
pub fn is_plain_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().all(is_name_character)
}

/// Returns the name that `text` starts with, which may be empty.
pub fn first_name(text: &str) -> &str {
    &text[..text.find(|c| !is_name_character(c)).unwrap_or(text.len())]
}
