//! Bracketed matrices as MATLAB and NumPy write them: `[1 2; 3 4]`, `[[1, 2], [3, 4]]`.

use super::decode::line_of;
use super::variables::{self, Variable};
use super::{Contents, parse_number};
use crate::error::{Error, Result, bail};
use crate::text::{clip, counted};

/// Reads one matrix, a matrix and then b, or the named arrays of a short script.
/// Either may be wrapped as in `A = np.array(...)`.
pub fn read(text: &str) -> Result<Contents> {
    // The same length as before, so that positions still give line numbers.
    let code: String = text.split_inclusive('\n').map(blank_comment).collect();
    let place = |part: &str, error: Error| {
        if code.trim().contains('\n') {
            error.at(line_of(&code, part))
        } else {
            error
        }
    };
    let (mut rest, mut found) = (code.as_str(), Vec::new());
    loop {
        let (wrapping, bracketed) = rest.split_at(rest.find('[').unwrap_or(rest.len()));
        if let Some(stray) = stray_word(wrapping, &found, bracketed.is_empty()) {
            return Err(place(
                stray,
                Error::new(format!(
                    "'{}' stands outside the brackets, and no arithmetic is done",
                    clip(stray, 30)
                )),
            ));
        }
        if bracketed.is_empty() {
            break;
        }
        let close = closing_bracket(bracketed)
            .ok_or_else(|| place(bracketed, Error::new("a [ is never closed")))?;
        let mut rows = read_rows(&bracketed[1..close], &place)?;
        rest = &bracketed[close + 1..];
        if let Some(after) = ["'", ".'", ".T"]
            .iter()
            .find_map(|mark| rest.strip_prefix(mark))
        {
            rows = (0..rows[0].len())
                .map(|j| rows.iter().map(|row| row[j]).collect())
                .collect();
            rest = after;
        }
        let statement = wrapping
            .rsplit([';', '\n'])
            .find(|statement| statement.contains('='))
            .unwrap_or_default();
        found.push((
            statement
                .split('=')
                .next()
                .unwrap_or_default()
                .trim()
                .to_owned(),
            Contents::from_rows(&rows),
        ));
    }
    if found.len() == 2 && found.iter().all(|variable| variable.0.is_empty()) {
        (found[0].0, found[1].0) = ("A".to_owned(), "b".to_owned());
    }
    match &mut found[..] {
        [_] => found.remove(0).1,
        all if all.iter().any(|variable| variable.0.is_empty()) => {
            bail!(
                "there are {} arrays in brackets; give A, or A and then b, or name them all",
                all.len()
            )
        }

        _ => variables::pick(found),
    }
}

fn blank_comment(line: &str) -> String {
    match line.find(['%', '#']) {
        Some(at) => format!("{}{}\n", &line[..at], " ".repeat(line.len() - at - 1)),
        None => line.to_owned(),
    }
}

/// The first thing outside the brackets that could change the values, such as a sign or a factor.
/// A statement of its own is harmless, unless it assigns to an array already read.
fn stray_word<'a>(wrapping: &'a str, found: &[Variable], is_last: bool) -> Option<&'a str> {
    let is_wrapper = |word: &str| {
        let last = word.rsplit('.').next().unwrap_or(word);
        [
            "array", "asarray", "matrix", "sparse", "dtype", "import", "numpy", "as", "np",
        ]
        .contains(&last)
            || ["float", "int", "double"]
                .iter()
                .any(|kind| last.starts_with(kind))
    };
    let is_assigned = |word: &str| {
        let after = &wrapping[word.as_ptr().addr() - wrapping.as_ptr().addr() + word.len()..];
        after.trim_start().starts_with('=') && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    let last = wrapping.matches([';', '\n']).count();
    let is_aside = |&(at, statement): &(usize, &str)| {
        let target = statement
            .trim_start()
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next()
            .unwrap_or_default();
        let changes_one =
            statement.contains('=') && found.iter().take(100).any(|variable| variable.0 == target);
        (at > 0 || found.is_empty())
            && (at < last || is_last)
            && target.starts_with(char::is_alphabetic)
            && !changes_one
    };
    let statements = wrapping
        .split([';', '\n'])
        .enumerate()
        .filter(|statement| !is_aside(statement));
    let changed = statements
        .clone()
        .map(|(_, statement)| statement.trim())
        .find(|statement| {
            found.iter().take(100).any(|variable| {
                statement.split('=').next().map(str::trim) == Some(&variable.0)
                    && !variable.0.is_empty()
            })
        });
    let mut words = statements.flat_map(|(_, statement)| {
        statement.split(|c: char| c.is_whitespace() || "=(),".contains(c))
    });
    changed
        .or_else(|| words.find(|word| !word.is_empty() && !is_wrapper(word) && !is_assigned(word)))
}

fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    text.bytes().position(|byte| {
        depth += i64::from(byte == b'[') - i64::from(byte == b']');
        depth == 0
    })
}

fn read_rows(inside: &str, place: &dyn Fn(&str, Error) -> Error) -> Result<Vec<Vec<f64>>> {
    let mut rows: Vec<Vec<f64>> = Vec::new();
    for text in split_rows(inside).map_err(|error| place(inside, error))? {
        let at = |error: Error| {
            place(
                text.trim_start(),
                error.at(format!("row {}", rows.len() + 1)),
            )
        };
        let cells = text.trim().trim_end_matches(',').split(',');
        if text.contains(',') && cells.clone().any(|cell| cell.trim().is_empty()) {
            return Err(at(Error::new("an entry is missing between two commas")));
        }
        let continued = |word: &&str| *word == "|" || *word == "..." && !inside.contains('[');
        let words = cells
            .flat_map(str::split_whitespace)
            .filter(|word| !continued(word));
        let row: Vec<f64> = words.map(parse_number).collect::<Result<_>>().map_err(at)?;
        match rows.first() {
            _ if row.is_empty() => {}
            Some(first) if first.len() != row.len() => {
                let (length, expected) = (counted(row.len(), "value"), first.len());
                return Err(at(Error::new(format!(
                    "it has {length}, but row 1 has {expected}"
                ))));
            }
            _ => rows.push(row),
        }
    }
    if rows.is_empty() {
        Err(place(
            inside,
            Error::new("there are no numbers in the brackets"),
        ))
    } else {
        Ok(rows)
    }
}

fn split_rows(inside: &str) -> Result<Vec<&str>> {
    if !inside.contains('[') {
        let ends_row =
            |&(at, mark): &(usize, &str)| mark == ";" || !inside[..at].trim_end().ends_with("...");
        let ends = inside
            .match_indices([';', '\n'])
            .filter(ends_row)
            .map(|(at, _)| at)
            .chain([inside.len()]);
        return Ok(ends
            .scan(0, |start, end| {
                Some(&inside[std::mem::replace(start, end + 1)..end])
            })
            .collect());
    }
    let is_filler = |text: &str| {
        text.chars()
            .all(|c| c.is_whitespace() || c == ',' || c == ';')
    };
    let mut rows = Vec::new();
    for piece in inside.split(']').filter(|piece| !is_filler(piece)) {
        match piece.split_once('[') {
            Some((before, row)) if is_filler(before) && !row.contains('[') => rows.push(row),
            _ => bail!(
                "'{}' is not a row: write [[1, 2], [3, 4]] or [1 2; 3 4]",
                clip(piece.trim(), 30)
            ),
        }
    }
    Ok(rows)
}
