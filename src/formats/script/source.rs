//! A script with its comments and strings blanked, in which an error can still be given its line.

use super::syntax::is_name_character;
use crate::error::Error;
use crate::formats::decode::{line_at, offset_of};
use crate::formats::lines::code_lines;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

const PYTHON_MARKS: [&str; 7] = ["import ", "np.", "numpy.", "def ", "range(", "array(", "]["];

/// The meaning of a mark depends on at most this many bytes before it.
const LOOK_BACK: usize = 200;

pub struct Source<'a> {
    text: &'a str,
    /// As long as the text, so that an offset means the same in both.
    pub code: String,
    pub is_python: bool,
}

impl<'a> Source<'a> {
    pub fn of(text: &'a str) -> Self {
        let is_python = code_lines(text).any(|line| {
            let has_list_of_lists = line.contains("[[") && line.contains("],");
            has_list_of_lists || PYTHON_MARKS.iter().any(|mark| line.contains(mark))
        });
        let mut code = String::with_capacity(text.len());
        while code.len() < text.len() {
            let rest = &text[code.len()..];
            let is_special = |&at: &usize| {
                matches!(
                    rest.as_bytes()[at..],
                    [b'#' | b'%' | b'\'' | b'"' | b'\\', ..] | [b'.', b'.', b'.', ..]
                )
            };
            let plain = (0..rest.len()).find(is_special).unwrap_or(rest.len());
            code.push_str(&rest[..plain]);
            if plain < rest.len() {
                push_special(&mut code, &rest[plain..], is_python);
            }
        }
        blank_prompts(&mut code);
        Self {
            text,
            code,
            is_python,
        }
    }

    /// Returns the line of `part`, which is a slice of the code.
    pub fn line_of(&self, part: &str) -> usize {
        line_at(self.text, offset_of(&self.code, part))
    }

    /// Adds that line to an error, unless there is only one.
    pub fn locate(&self, part: &str, error: Error) -> Error {
        if self.text.trim().contains('\n') {
            error.at(format!("line {}", self.line_of(part)))
        } else {
            error
        }
    }

    /// Returns the start of a slice of the code, as the user wrote it.
    pub fn quote(&self, part: &str) -> String {
        let written = self
            .text
            .get(offset_of(&self.code, part)..)
            .unwrap_or_default();
        let written =
            &written[..written.floor_char_boundary(part.len().min(4 * LONGEST_QUOTED_LINE))];
        clip(
            &written.split_whitespace().collect::<Vec<_>>().join(" "),
            LONGEST_QUOTED_LINE,
        )
    }

    /// Returns the line of this language that saves a system in a form that is read.
    pub fn way_out(&self, matrix: &str, rhs: &str) -> String {
        let line = if self.is_python {
            format!("np.savez('system.npz', A={matrix}, b={rhs})")
        } else if (matrix, rhs) == ("A", "b") {
            "save('system.mat', 'A', 'b', '-v7')".to_owned()
        } else {
            format!("save('system.mat', '{matrix}', '{rhs}', '-v7')")
        };
        format!("Run the script with {line} where the system is complete, and open that file")
    }
}

/// Blanks IPython's `In [1]:`, `Out[1]:` and `...:`.
fn blank_prompts(code: &mut String) {
    let prompt = |line: &str| {
        let (label, _) = line.split_once(':')?;
        let number = label.strip_prefix("In [").or(label.strip_prefix("Out["));
        let is_prompt = label.trim() == "..."
            || number.is_some_and(|number| number.trim_start_matches(char::is_numeric) == "]");
        is_prompt.then(|| offset_of(code, line)..offset_of(code, line) + label.len() + 1)
    };
    let prompts: Vec<_> = code.lines().filter_map(prompt).collect();
    for range in prompts {
        code.replace_range(range.clone(), &" ".repeat(range.len()));
    }
}

/// Appends what `rest` starts with, which may be a comment, a string or the mark that continues a line.
fn push_special(code: &mut String, rest: &str, is_python: bool) {
    let line = || rest.split('\n').next().unwrap_or_default();
    let with_break = || (line().len() + 1).min(rest.len());
    let recent = &code[code.floor_char_boundary(code.len().saturating_sub(LOOK_BACK))..];
    let before = recent.rsplit('\n').next().unwrap_or_default();
    let until = |end: &str, from: usize| {
        rest[from..]
            .find(end)
            .map_or(rest.len(), |at| from + at + end.len())
    };
    let blanked = match rest.as_bytes()[0] {
        b'%' if line().trim_end() == "%{" && before.trim().is_empty() => until("%}", 0),
        // In Python it takes a remainder, but only after a value.
        b'%' if is_python
            && before.contains(['(', '='])
            && !before.trim_end().ends_with([';', ']', ',']) =>
        {
            0
        }
        b'#' | b'%' => line().len(),
        // Alone on its line, this is NumPy's mark for omitted rows.
        b'.' if rest.starts_with("...") && continues(&line()[3..]) && !before.trim().is_empty() => {
            with_break()
        }
        b'\\' if is_python && line().trim_end().len() == 1 => with_break(),
        b'"' | b'\'' if is_python && (rest.starts_with("\"\"\"") || rest.starts_with("'''")) => {
            until(&rest[..3], 3)
        }
        b'\'' if follows_value(before) => 0,
        b'"' | b'\'' => return push_string(code, rest),
        _ => 0,
    };
    match blanked {
        0 => code.push_str(&rest[..1]),
        _ => code.extend(std::iter::repeat_n(' ', blanked)),
    }
}

fn continues(after_dots: &str) -> bool {
    let after = after_dots.trim_start();
    after.is_empty() || after.starts_with(|c: char| c == '%' || c == '#' || c.is_alphabetic())
}

/// Whether a `'` here transposes. After Python's prefix `f` or `r` it opens a string.
fn follows_value(before: &str) -> bool {
    let is_prefix = before
        .strip_suffix(['f', 'r'])
        .is_some_and(|earlier| earlier.ends_with('('));
    before.ends_with(|c| is_name_character(c) || ")].'".contains(c)) && !is_prefix
}

/// Appends the string that `rest` starts with. Only its letters and digits stay, so it is never taken for code,
/// except for the code in the braces of an f-string.
fn push_string(code: &mut String, rest: &str) {
    // One that is never closed ends with its line.
    let length = match rest[1..].find([char::from(rest.as_bytes()[0]), '\n']) {
        Some(at) if rest.as_bytes()[at + 1] == b'\n' => at + 1,
        Some(at) => at + 2,
        None => rest.len(),
    };
    let is_formatted = code.ends_with('f');
    let mut is_in_braces = false;
    let kept = |(offset, byte): (usize, u8)| match byte {
        b'{' | b'}' if is_formatted && offset + 1 < length && is_in_braces == (byte == b'}') => {
            is_in_braces = !is_in_braces;
            char::from(byte)
        }
        _ if is_in_braces && offset + 1 < length && b"()[],.*@+-/_".contains(&byte) => {
            char::from(byte)
        }
        _ if offset == 0 || offset + 1 == length => '"',
        _ if byte.is_ascii_alphanumeric() => char::from(byte),
        _ => ' ',
    };
    code.extend(rest[..length].bytes().enumerate().map(kept));
}
