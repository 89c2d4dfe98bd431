//! Literals, and the MATLAB and Python scripts that write out A and b.
//!
//! No script is run. The assignments of numbers and arrays are followed in order, and any other statement only makes
//! unknown what it could change.
//!
//! 1. `source` blanks comments and strings, and `statements` cuts up what is left.
//! 2. `workspace` holds the variables, with values from `value`.
//! 3. `effects` says what a statement that is not evaluated could change.
//! 4. `solve_line` finds the statements that say which array is A and which is b, and `solved` keeps their systems.
//! 5. `walk` goes through the statements with these, and `outcome` gives the system that it leaves.

mod effects;
mod outcome;
mod solve_line;
mod solved;
mod source;
mod statements;
mod syntax;
mod value;
mod walk;
mod workspace;

use source::Source;
use walk::Walk;

use super::choices::Choices;
use super::contents::Contents;
use super::equations;
use super::lines::{code_lines, last_code_line};
use super::literal::bare;
use crate::error::Result;

/// How lines start that only a program has.
const PROGRAM_MARKS: [&str; 8] = [
    "import ",
    "from numpy",
    "def ",
    "function ",
    "clear",
    "clc",
    "fprintf(",
    "disp(",
];

/// Whether the text is plainly a program with arrays in it, whatever its strings look like.
pub fn is_program(text: &str) -> bool {
    let head = || code_lines(&text[..text.floor_char_boundary(1 << 16)]);
    head().any(|line| PROGRAM_MARKS.iter().any(|mark| line.starts_with(mark)))
        && head().any(|line| opens_array(line) || fills_array(line))
        && !head().any(|line| line.starts_with(">>"))
}

/// Whether the text ends in a bracket or makes an array anywhere. A literal that is cut short must not pass for a table.
pub fn recognises(text: &str) -> bool {
    let has_brackets = memchr::memchr2(b'[', b']', text.as_bytes()).is_some()
        && (last_code_line(text).is_some_and(|line| line.contains(']'))
            || code_lines(text).any(opens_array));
    (has_brackets && !equations::explains_brackets(text))
        || (text.contains('=') && code_lines(text).any(fills_array))
        || bare::recognises(text)
}

/// Whether a line is like `A(1,1) = 4` or `A = zeros(2)`.
fn fills_array(line: &str) -> bool {
    line.split_once('=').is_some_and(|(target, value)| {
        let has_two_indices =
            syntax::Call::whole(target.trim()).is_some_and(|call| call.arguments.len() == 2);
        has_two_indices
            || ["zeros(", "ones(", "eye("]
                .iter()
                .any(|maker| value.contains(maker))
    })
}

/// Whether the first `[` of a line starts an array, and not a unit in a header like `x [m]`.
fn opens_array(line: &str) -> bool {
    let Some((before, after)) = line.split_once('[') else {
        return false;
    };
    let is_assigned = before.contains('=') && (!before.contains(',') || before.ends_with("array("));
    let continues_below = !after.contains(']') && (before.is_empty() || before.ends_with('('));
    let starts_with_numbers = before.is_empty() && after.starts_with(|c: char| !c.is_alphabetic());
    is_assigned || continues_below || starts_with_numbers
}

/// Reads one matrix, a matrix and then b, or the system of a script.
pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    if bare::recognises(text) {
        let rows: Vec<&str> = code_lines(text).collect();
        return read(&format!("[{}]", rows.join("\n")), choices);
    }
    let source = Source::of(text);
    Walk::through(&source, choices.constants)?.into_contents(choices)
}
