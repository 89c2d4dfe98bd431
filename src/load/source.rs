//! Telling what a source is meant as (an example, a file or the matrix itself), and reading it.

use std::path::{Path, PathBuf};

use super::reference;
use crate::error::{Result, bail};
use crate::formats::{self, Contents, Hints, Wanted};
use crate::gallery::EXAMPLES;
use crate::text::clip;

pub const STANDARD_INPUT: &str = "-";
/// A matrix that is typed in is named after its own text, clipped to this length.
const LONGEST_TYPED_NAME: usize = 60;

/// A word that stands for a whole vector.
#[derive(Clone, Copy)]
pub enum VectorKeyword {
    Ones,
    Zeros,
    Random,
}

impl VectorKeyword {
    pub fn parse(word: &str) -> Option<Self> {
        match word.to_lowercase().as_str() {
            "ones" => Some(Self::Ones),
            "zeros" => Some(Self::Zeros),
            "random" => Some(Self::Random),
            _ => None,
        }
    }
}

/// What a file or a typed matrix holds, and what to call it in titles and messages.
pub struct NamedContents {
    pub name: String,
    pub contents: Contents,
}

/// Reads standard input, a file or a typed matrix. Returns `None` if `source` looks like none of them.
pub fn read(source: &str, hints: &Hints, wanted: Wanted) -> Result<Option<NamedContents>> {
    let path = expand_home(source);
    let name;
    let contents;
    if source == STANDARD_INPUT {
        name = "standard input".to_owned();
        contents = formats::read_file(&path, hints, wanted);
    } else if names_file(source, &path) {
        name = source.to_owned();
        contents = formats::read_file(&path, hints, wanted);
    } else if is_typed_matrix(source) {
        let words: Vec<&str> = source.split_whitespace().collect();
        name = clip(&words.join(" "), LONGEST_TYPED_NAME);
        contents = read_typed(source, hints, wanted);
    } else {
        return Ok(None);
    }
    let contents = contents.map_err(|error| error.at(&name))?;
    Ok(Some(NamedContents { name, contents }))
}

fn read_typed(source: &str, hints: &Hints, wanted: Wanted) -> Result<Contents> {
    if has_doubtful_commas(source) {
        bail!("a comma may part two entries or mark decimals; write [1, 2; 3, 4] or 1.2 3.4");
    }
    formats::read_text(source, hints, wanted)
}

/// Returns the `poisson2d` of `poisson2d:m=31`.
pub fn before_parameters(source: &str) -> &str {
    source.split(':').next().unwrap_or_default().trim()
}

pub fn names_example(source: &str) -> bool {
    let name = before_parameters(source);
    EXAMPLES
        .iter()
        .any(|entry| entry.name.eq_ignore_ascii_case(name))
}

/// Whether `source` is a word that stands for b or x0, such as `ones` or `smooth`.
pub fn is_vector_word(source: &str) -> bool {
    let mut shapes = reference::ERROR_SHAPES.iter();
    VectorKeyword::parse(source).is_some() || shapes.any(|shape| shape.eq_ignore_ascii_case(source))
}

/// Whether `source`, which as a file would lie at `path`, is meant as one. The name of an example,
/// a keyword and a number never are, even if there is such a file.
pub fn names_file(source: &str, path: &Path) -> bool {
    if names_example(source) || is_vector_word(source) || formats::parse_number(source).is_ok() {
        return false;
    }
    let looks_like_path =
        !is_typed_matrix(source) && before_parameters(source).contains(['/', '\\', '.']);
    looks_like_path || formats::file_or_first_part(path).exists()
}

/// Whether `source` is the matrix itself: several lines, a list of numbers, or text in a known format.
pub fn is_typed_matrix(source: &str) -> bool {
    if source.contains(['[', '\n']) {
        return true;
    }
    // An equals sign also occurs in `name:key=value`, and may in a path.
    let has_drive = source.get(1..3) == Some(":\\");
    let starts_like_path = has_drive
        || source.starts_with(['/', '~'])
        || source.starts_with("./")
        || source.starts_with("../");
    if starts_like_path || is_name_with_parameters(source) {
        return false;
    }
    source.contains('=') || is_list_of_numbers(source) || formats::has_format_mark(source)
}

/// Whether `source` is written like `poisson2d:m=31`, and not like `E1: x + y = 3`.
fn is_name_with_parameters(source: &str) -> bool {
    let Some((name, parameters)) = source.split_once(':') else {
        return false;
    };
    let is_word = |text: &str| {
        text.trim().starts_with(char::is_alphabetic)
            && text
                .trim()
                .chars()
                .all(|c| c.is_alphanumeric() || "-_".contains(c))
    };
    let has_plain_key = |parameter: &str| {
        parameter
            .split_once('=')
            .is_none_or(|(key, _)| is_word(key))
    };
    names_example(source)
        || (!name.contains('=')
            && !parameters.contains([':', ';'])
            && parameters.split(',').all(has_plain_key))
}

/// Whether most of several words are numbers. One mistyped number is then reported as that.
fn is_list_of_numbers(source: &str) -> bool {
    let words = source
        .split(|c: char| c.is_whitespace() || ",;|".contains(c))
        .filter(|word| !word.is_empty());
    let looks_like_number = |word: &&str| {
        word.contains(char::is_numeric)
            && word
                .chars()
                .all(|c| !c.is_alphabetic() || "eEdDij".contains(c))
    };
    let numbers = words.clone().filter(looks_like_number).count();
    numbers > 1 && 2 * numbers > words.count()
}

/// Whether a line like `1,2;3,4` may hold two rows as well as two numbers with decimal commas.
fn has_doubtful_commas(source: &str) -> bool {
    source.contains(';')
        && !source.contains(['[', '=', '\n'])
        && source
            .split(';')
            .all(|piece| piece.matches(',').count() == 1 && !piece.trim().contains(' '))
}

/// Replaces a leading `~/` with the home folder. No shell does that for a path typed in the dashboard.
pub fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(path),
    }
}
