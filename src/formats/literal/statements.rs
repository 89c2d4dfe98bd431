//! What stands outside the brackets. None of it is evaluated, so none of it may change a value.

use std::collections::HashSet;

use super::array::Array;
use crate::formats::decode::text_after;

const STATEMENT_ENDS: [char; 2] = [';', '\n'];
/// Words that wrap or join arrays or import NumPy, and leave the values alone.
const WRAPPER_WORDS: [&str; 11] = [
    "array", "asarray", "matrix", "Matrix", "sparse", "dtype", "import", "numpy", "as", "np", "and",
];
/// How the names of number types start, as in `dtype=np.float64`.
const TYPE_PREFIXES: [&str; 3] = ["float", "int", "double"];
/// Only this many arrays are watched for a later assignment, so that the time stays linear.
const MOST_WATCHED_ARRAYS: usize = 100;

/// Returns the `A` of `A = np.array(`, or an empty name if nothing is assigned.
pub fn last_assigned_name(outside: &str) -> &str {
    let assignment = outside
        .rsplit(STATEMENT_ENDS)
        .find(|statement| statement.contains('='));
    let words = assignment.map_or("", left_side);
    words.split_whitespace().next_back().unwrap_or_default()
}

/// Returns the first thing that could change the values, such as a sign or a factor, or `None` if
/// all is harmless. `outside` follows the `arrays` read so far, and another follows it unless `is_end`.
pub fn find_stray<'a>(outside: &'a str, arrays: &[Array], is_end: bool) -> Option<&'a str> {
    let is_array_name = |name: &str| {
        let mut watched = arrays.iter().take(MOST_WATCHED_ARRAYS);
        !name.is_empty() && watched.any(|array| array.name == name)
    };
    let statements: Vec<&str> = outside.split(STATEMENT_ENDS).collect();
    let mut suspects = Vec::new();
    for (index, &statement) in statements.iter().enumerate() {
        let ends_previous_array = index == 0 && !arrays.is_empty();
        let starts_next_array = index + 1 == statements.len() && !is_end;
        let first_word = leading_identifier(statement);
        let changes_array = statement.contains('=') && is_array_name(first_word);
        // A statement of its own, such as `x = A\b`, is harmless unless it assigns to an array.
        let stands_alone = !ends_previous_array
            && !starts_next_array
            && first_word.starts_with(char::is_alphabetic);
        if !stands_alone || changes_array {
            suspects.push(statement.trim());
        }
    }
    if let Some(reassignment) = suspects
        .iter()
        .find(|statement| is_array_name(left_side(statement)))
    {
        return Some(reassignment);
    }
    suspects
        .iter()
        .flat_map(|statement| statement.split(|c: char| c.is_whitespace() || "=(),".contains(c)))
        .find(|word| !word.is_empty() && !is_wrapper(word) && !is_assigned_to(word, outside))
}

/// Returns the names that are given something other than an array in brackets.
pub fn assigned_without_array(code: &str, arrays: &[Array]) -> Vec<String> {
    let array_names: HashSet<&str> = arrays.iter().map(|array| array.name.as_str()).collect();
    code.split(STATEMENT_ENDS)
        .filter(|statement| statement.contains('='))
        .map(left_side)
        .filter(|name| !array_names.contains(name))
        .map(str::to_owned)
        .collect()
}

fn left_side(statement: &str) -> &str {
    statement.split('=').next().unwrap_or_default().trim()
}

pub fn is_identifier_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn leading_identifier(statement: &str) -> &str {
    statement
        .trim_start()
        .split(|c| !is_identifier_character(c))
        .next()
        .unwrap_or_default()
}

fn is_wrapper(word: &str) -> bool {
    let without_module = word.rsplit('.').next().unwrap_or(word);
    WRAPPER_WORDS.contains(&without_module)
        || TYPE_PREFIXES
            .iter()
            .any(|prefix| without_module.starts_with(prefix))
}

/// Whether `word`, which is a slice of `text`, is a name with an equals sign after it.
fn is_assigned_to(word: &str, text: &str) -> bool {
    word.chars().all(is_identifier_character)
        && text_after(text, word).trim_start().starts_with('=')
}
