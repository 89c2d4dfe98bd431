//! Bracketed matrices as MATLAB and NumPy write them: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`.

mod rows;
mod source;
mod statements;

use source::Source;

use super::contents::Contents;
use super::number::LONGEST_QUOTED_WORD;
use super::script::{code_lines, last_code_line};
use super::variables::{self, Variable};
use crate::error::{Error, Result, bail};
use crate::text::clip;

/// What transposes an array in MATLAB and in NumPy.
const TRANSPOSE_MARKS: [&str; 3] = ["'", ".'", ".T"];

/// Whether the text ends in a bracket or opens an array anywhere. A script may end in other
/// statements, and a literal that is cut short must not pass for a table.
pub fn recognises(text: &str) -> bool {
    last_code_line(text).is_some_and(|line| line.contains(']')) || code_lines(text).any(opens_array)
}

/// Whether the first `[` of a line starts an array, and not a unit in a header like `x [m]`.
fn opens_array(line: &str) -> bool {
    let Some((before, after)) = line.split_once('[') else {
        return false;
    };
    let is_assigned = before.contains('=') && !before.contains(',');
    let continues_below = !after.contains(']') && (before.is_empty() || before.ends_with('('));
    let starts_with_numbers = before.is_empty() && after.starts_with(|c: char| !c.is_alphabetic());
    is_assigned || continues_below || starts_with_numbers
}

/// Reads one matrix, a matrix and then b, or the named arrays of a short script. An array may be
/// wrapped, as in `A = np.array(...)`.
pub fn read(text: &str) -> Result<Contents> {
    let mut arrays = read_arrays(&Source::without_comments(text))?;
    if arrays.len() == 1 {
        return arrays.remove(0).contents;
    }
    if let [first, second] = &mut arrays[..]
        && first.name.is_empty()
        && second.name.is_empty()
    {
        first.name = "A".to_owned();
        second.name = "b".to_owned();
    }
    if arrays.iter().any(|array| array.name.is_empty()) {
        bail!(
            "there are {} arrays in brackets; give A, or A and then b, or name them all",
            arrays.len()
        );
    }
    variables::pick(arrays)
}

/// Returns the arrays in order. One that is not assigned to anything has an empty name.
fn read_arrays(source: &Source) -> Result<Vec<Variable>> {
    let mut arrays = Vec::new();
    let mut rest = source.code();
    loop {
        let (outside, from_bracket) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        let is_end = from_bracket.is_empty();
        if let Some(stray) = statements::find_stray(outside, &arrays, is_end) {
            let quoted = clip(stray, LONGEST_QUOTED_WORD);
            let message =
                format!("'{quoted}' stands outside the brackets, and no arithmetic is done");
            return Err(source.locate(stray, Error::new(message)));
        }
        if is_end {
            return Ok(arrays);
        }
        let Some(close) = closing_bracket(from_bracket) else {
            return Err(source.locate(from_bracket, Error::new("a [ is never closed")));
        };
        let mut rows = rows::parse(&from_bracket[1..close], source)?;
        rest = &from_bracket[close + 1..];
        if let Some(after_mark) = TRANSPOSE_MARKS
            .iter()
            .find_map(|mark| rest.strip_prefix(mark))
        {
            rows = transpose(&rows);
            rest = after_mark;
        }
        arrays.push(Variable {
            name: statements::last_assigned_name(outside).to_owned(),
            contents: Contents::from_rows(&rows),
        });
    }
}

/// Returns the offset of the `]` that matches the `[` at the start, or `None` if there is none.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth: usize = 0;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            b'[' => depth += 1,
            b']' if depth == 1 => return Some(offset),
            b']' => depth -= 1,
            _ => {}
        }
    }
    None
}

fn transpose(rows: &[Vec<f64>]) -> Vec<Vec<f64>> {
    let column = |j: usize| rows.iter().map(|row| row[j]).collect();
    (0..rows[0].len()).map(column).collect()
}
