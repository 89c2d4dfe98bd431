//! Cutting a script into statements, and telling which of them are sure to run once.

use super::source::Source;
use super::syntax::{Assignment, Call, first_name, is_name, is_name_character};
use crate::formats::decode::offset_of;

const MATLAB_OPENERS: [&str; 8] = [
    "for",
    "parfor",
    "while",
    "if",
    "switch",
    "try",
    "do",
    "unwind_protect",
];
const MATLAB_CLOSERS: [&str; 9] = [
    "end",
    "endfor",
    "endwhile",
    "endif",
    "endswitch",
    "end_try_catch",
    "end_unwind_protect",
    "until",
    "endfunction",
];
const PYTHON_OPENERS: [&str; 12] = [
    "for", "while", "if", "elif", "else", "try", "except", "finally", "with", "match", "def",
    "class",
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    /// It runs once.
    Top,
    /// In a loop or a branch, or at the head of one.
    Nested,
    /// In the function whose head is the statement with this index.
    Function(usize),
}

pub struct Statement<'a> {
    /// A slice of the source's code.
    pub text: &'a str,
    pub place: Place,
}

pub fn of<'a>(source: &'a Source) -> Vec<Statement<'a>> {
    let texts = split(&source.code, source.is_python);
    let places = if source.is_python {
        places_by_indent(&texts, &source.code)
    } else {
        places_by_keyword(&texts)
    };
    let statement = |(text, place)| Statement { text, place };
    texts.into_iter().zip(places).map(statement).collect()
}

fn split(code: &str, is_python: bool) -> Vec<&str> {
    let mut statements = Vec::new();
    let mut start = 0;
    let mut depth: usize = 0;
    // Whether the outermost bracket makes an array, and does not index one.
    let mut is_literal = false;
    let mut has_assigned = false;
    for (offset, c) in code.char_indices() {
        let (before, after) = (
            &code[start.min(offset)..offset],
            &code[offset + c.len_utf8()..],
        );
        let end = match c {
            '[' | '(' | '{' => {
                if depth == 0 {
                    is_literal = c == '['
                        && !before.ends_with(|c| is_name_character(c) || c == ']' || c == ')');
                }
                depth += 1;
                continue;
            }
            ']' | ')' | '}' => {
                depth = depth.saturating_sub(1);
                (depth == 0 && is_literal && starts_statement(after)).then_some(offset + 1)
            }
            _ if depth > 0 => None,
            '=' => {
                has_assigned = true;
                None
            }
            '\'' => (is_literal && starts_statement(after)).then_some(offset + 1),
            // A name may stand on the line above its value.
            '\n' => (!before.trim_end().ends_with('=')).then_some(offset),
            ';' => Some(offset),
            // Python has commas in `a, b = 1, 2`.
            ',' => (!is_python
                || before.ends_with(']') && is_literal && starts_statement(after)
                || has_assigned && starts_assignment(after))
            .then_some(offset),
            _ => None,
        };
        if let Some(end) = end {
            statements.push(&code[start..end]);
            start = offset + 1;
            (has_assigned, is_literal) = (false, false);
        }
    }
    statements.push(&code[start..]);
    let trimmed = statements.into_iter().map(|text| without_and(text.trim()));
    trimmed.filter(|text| !text.is_empty()).collect()
}

fn without_and(text: &str) -> &str {
    text.strip_prefix("and ").map_or(text, str::trim_start)
}

/// Whether another statement follows an array on its line, as in `A = [1 2; 3 4] and b = [5; 6]`.
fn starts_statement(after: &str) -> bool {
    let after = without_and(after.trim_start_matches([' ', '\t']));
    after.starts_with('[') || starts_assignment(after)
}

fn starts_assignment(text: &str) -> bool {
    let text = text.trim_start_matches([' ', '\t']);
    let name = first_name(text);
    let after = text[name.len()..].trim_start_matches(' ');
    is_name(name) && after.starts_with('=') && !after.starts_with("==")
}

fn places_by_keyword(texts: &[&str]) -> Vec<Place> {
    let closes = |text: &&str| MATLAB_CLOSERS.contains(&first_name(text));
    // Without an `end`, a "for" or an "if" belongs to a sentence.
    let last_end = texts.iter().rposition(closes);
    let mut depth = 0;
    let mut function = None;
    let place = |(index, text): (usize, &&str)| {
        let word = first_name(text);
        if word == "function" {
            // A file that starts with a function is that function.
            (function, depth) = ((index > 0).then_some(index), 0);
            return Place::Function(index);
        }
        if MATLAB_OPENERS.contains(&word) && Some(index) < last_end {
            depth += 1;
        }
        let place = function.map_or(
            if depth > 0 { Place::Nested } else { Place::Top },
            Place::Function,
        );
        match depth {
            0 if closes(text) => function = None,
            _ if closes(text) => depth -= 1,
            _ => {}
        }
        place
    };
    texts.iter().enumerate().map(place).collect()
}

fn places_by_indent(texts: &[&str], code: &str) -> Vec<Place> {
    // The heads of the open blocks, each with its indent and the place of its body.
    let mut open: Vec<(usize, Place)> = Vec::new();
    let mut indent = 0;
    let place = |(index, text): (usize, &&str)| {
        let before = &code[..offset_of(code, text)];
        let line_start = before.trim_end_matches([' ', '\t']);
        if line_start.is_empty() || line_start.ends_with('\n') {
            indent = before.len() - line_start.len();
            open.truncate(open.partition_point(|&(head, _)| head < indent));
        }
        let outer = open.last().map_or(Place::Top, |&(_, place)| place);
        let word = first_name(text);
        if !PYTHON_OPENERS.contains(&word) || !text.contains(':') || is_assigned(text, word) {
            return outer;
        }
        let name = Call::starting(text[word.len()..].trim_start()).map(|call| call.function);
        let is_main = text.starts_with("if __name__") || (word == "def" && name == Some("main"));
        let inner = match outer {
            Place::Function(_) => outer,
            _ if is_main => outer,
            _ if word == "def" || word == "class" => Place::Function(index),
            _ => Place::Nested,
        };
        open.push((indent, inner));
        if is_main { Place::Nested } else { inner }
    };
    texts.iter().enumerate().map(place).collect()
}

fn is_assigned(text: &str, name: &str) -> bool {
    Assignment::of(text).is_some_and(|assignment| assignment.target == name)
}
