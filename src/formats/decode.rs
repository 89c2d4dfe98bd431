//! From bytes to text, however an editor saved them.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Result, bail};

/// Text without a byte-order mark, in which `\n` ends every line.
pub fn to_text(mut bytes: Vec<u8>) -> Result<String> {
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or((unmarked_encoding(&bytes), 0));
    bytes.drain(..mark);
    let mut text = if encoding == UTF_8 {
        // Numbers are ASCII in every legacy code page, so a wrong guess can only garble comments and names.
        String::from_utf8(bytes).unwrap_or_else(|error| {
            WINDOWS_1252
                .decode_without_bom_handling(error.as_bytes())
                .0
                .into_owned()
        })
    } else {
        encoding.decode_without_bom_handling(&bytes).0.into_owned()
    };
    // DOS editors end a file with Ctrl-Z.
    text.truncate(text.trim_end_matches('\x1a').len());
    if let Some(at) = memchr::memchr(0, text.as_bytes()) {
        bail!(
            "line {} holds binary data, in no format that residuum reads",
            line_at(&text, at)
        );
    }
    if memchr::memchr_iter(b'\r', text.as_bytes())
        .any(|at| text.as_bytes().get(at + 1) != Some(&b'\n'))
    {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    // Text copied from a chat or a README comes in a Markdown fence. Its lines stay, so that line numbers do.
    if text.trim_start().starts_with("```") {
        text = text
            .lines()
            .flat_map(|line| {
                [
                    if line.trim_start().starts_with("```") {
                        ""
                    } else {
                        line
                    },
                    "\n",
                ]
            })
            .collect();
    }
    Ok(text)
}

/// UTF-16 without a mark gives itself away by the zero half of each ASCII character.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    match bytes {
        [1..=127, 0, 1..=127, 0, ..] => UTF_16LE,
        [0, 1..=127, 0, 1..=127, ..] => UTF_16BE,
        _ => UTF_8,
    }
}

/// The line, counted from 1, that holds this byte.
pub fn line_at(text: &str, offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &text.as_bytes()[..offset]).count()
}

/// `line N`, for a `part` that is a slice of `text`. Counting only on failure keeps the readers fast.
pub fn line_of(text: &str, part: &str) -> String {
    let offset = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
    format!("line {}", line_at(text, offset.min(text.len())))
}
