//! Bracketed matrices as MATLAB and NumPy write them: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`.

mod array;
mod bare;
mod row;
mod rows;
mod solve_line;
mod source;
mod statements;

use array::Array;
use solve_line::SolveLine;
use source::Source;

use super::contents::Contents;
use super::equations;
use super::number::LONGEST_QUOTED_WORD;
use super::script::{code_lines, last_code_line};
use super::variables::{self, Variable};
use crate::error::{Error, Result, bail};
use crate::text::clip;

/// Whether the text ends in a bracket or opens an array anywhere. A script may end in other
/// statements, and a literal that is cut short must not pass for a table.
pub fn recognises(text: &str) -> bool {
    let has_array = last_code_line(text).is_some_and(|line| line.contains(']'))
        || code_lines(text).any(opens_array);
    (has_array && !equations::explains_brackets(text)) || bare::recognises(text)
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
    let source = if bare::recognises(text) {
        Source::without_comments(&format!(
            "[{}]",
            code_lines(text).collect::<Vec<_>>().join("\n")
        ))
    } else {
        Source::without_comments(text)
    };
    let mut warnings = Vec::new();
    let arrays = read_arrays(&source, &mut warnings)?;
    let mut contents = match SolveLine::find(&source, &arrays)? {
        Some(line) => line.system(arrays)?,
        None => {
            let unread = statements::assigned_without_array(source.code(), &arrays);
            warnings.extend(variables::skipped_rhs_warning(&unread));
            choose(arrays)?
        }
    };
    warnings.dedup();
    contents.warnings.append(&mut warnings);
    Ok(contents)
}

fn choose(mut arrays: Vec<Array>) -> Result<Contents> {
    if are_rows_of_one_matrix(&arrays) {
        let rows = arrays.into_iter().flat_map(|array| array.rows).collect();
        return Array {
            name: String::new(),
            rows,
        }
        .into_contents();
    }
    if arrays.len() == 1 {
        return arrays.remove(0).into_contents();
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
    let variable = |array: Array| Variable {
        name: array.name.clone(),
        contents: array.into_contents(),
    };
    variables::pick(arrays.into_iter().map(variable).collect())
}

/// Whether each row has brackets of its own, with none round them all. `[2] [6]` is A and b.
fn are_rows_of_one_matrix(arrays: &[Array]) -> bool {
    let [first, others @ ..] = arrays else {
        return false;
    };
    let is_like_row = |array: &Array| array.rows.len() == 1 && array.columns() == first.columns();
    first.columns() > 1
        && arrays.iter().all(is_like_row)
        && others.iter().all(|array| array.name.is_empty())
}

fn warn_of_loose_imaginary(array: &Array, warnings: &mut Vec<String>) {
    if array.rows.iter().any(|row| row.has_loose_imaginary) {
        warnings.push(
            "A pair like 1 +2i is read as two entries, as in MATLAB. For one, write 1+2i."
                .to_owned(),
        );
    }
}

/// Returns the arrays in order.
fn read_arrays(source: &Source, warnings: &mut Vec<String>) -> Result<Vec<Array>> {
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
        let mut array = Array {
            name: statements::last_assigned_name(outside).to_owned(),
            rows: rows::parse(&from_bracket[1..close], source)?,
        };
        warn_of_loose_imaginary(&array, warnings);
        rest = array.apply_mark(&from_bracket[close + 1..], warnings);
        arrays.push(array);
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
