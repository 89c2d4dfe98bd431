//! From bytes to text, however an editor saved them, and from a place in the text to its line.

use std::borrow::Cow;

use crate::error::{Result, bail};

/// Ctrl-Z, with which DOS editors end a file.
const DOS_END_OF_FILE: char = '\x1a';
pub const BINARY_DATA: &str = "holds binary data, in no format that residuum reads; text must be in UTF-8, or start with a byte-order mark";
const MARKDOWN_FENCE: &str = "```";

/// Returns text without a byte-order mark, in which `\n` ends every line.
///
/// Without a mark it is UTF-8. Numbers are the same in every legacy code page, so only words suffer from one.
pub fn to_text(bytes: &[u8]) -> Result<Cow<'_, str>> {
    let (mut text, _, _) = encoding_rs::UTF_8.decode(bytes);
    if text.ends_with(DOS_END_OF_FILE) {
        text = text.trim_end_matches(DOS_END_OF_FILE).to_owned().into();
    }
    if let Some(offset) = memchr::memchr(0, text.as_bytes()) {
        bail!("line {} {BINARY_DATA}", line_at(&text, offset));
    }
    // The readers accept `\r\n`, which saves copying a large file.
    if has_bare_carriage_return(text.as_bytes()) {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    // Text copied from a chat or a README comes in a fence.
    if text.trim_start().starts_with(MARKDOWN_FENCE) {
        text = blank_fences(&text).into();
    }
    Ok(text)
}

fn has_bare_carriage_return(bytes: &[u8]) -> bool {
    memchr::memchr_iter(b'\r', bytes).any(|offset| bytes.get(offset + 1) != Some(&b'\n'))
}

/// Empties the lines of a Markdown fence. They are not removed, so that line numbers stay right.
fn blank_fences(text: &str) -> String {
    let mut blanked = String::new();
    for line in text.lines() {
        if !line.trim_start().starts_with(MARKDOWN_FENCE) {
            blanked.push_str(line);
        }
        blanked.push('\n');
    }
    blanked
}

/// Returns the line, counted from 1, that holds the byte at `offset`.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count()
}

/// Returns where `part`, which is a slice of `text`, starts in it.
pub fn offset_of(text: &str, part: &str) -> usize {
    part.as_ptr()
        .addr()
        .saturating_sub(text.as_ptr().addr())
        .min(text.len())
}

/// Returns what follows `part`, which is a slice of `text`.
pub fn text_after<'a>(text: &'a str, part: &str) -> &'a str {
    &text[offset_of(text, part) + part.len()..]
}

/// Returns `line N` for a `part` that is a slice of `text`. Counting only on failure keeps readers fast.
pub fn line_of(text: &str, part: &str) -> String {
    format!("line {}", line_at(text, offset_of(text, part)))
}

/// Returns `line N` for the last line that is not blank.
pub fn last_line_of(text: &str) -> String {
    format!("line {}", line_at(text, text.trim_end().len()))
}
