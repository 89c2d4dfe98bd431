//! Telling what a source is meant as (an example, a file or the matrix itself), and reading it.

use std::path::{Path, PathBuf};

use crate::error::Result;
use crate::formats::{self, Contents, Layout};
use crate::gallery::EXAMPLES;
use crate::run::reference;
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
pub fn read(source: &str, layout: Option<Layout>) -> Result<Option<NamedContents>> {
    let path = expand_home(source);
    let name;
    let contents;
    if source == STANDARD_INPUT {
        name = "standard input".to_owned();
        contents = formats::read_file(&path, layout);
    } else if names_file(source, &path) {
        name = source.to_owned();
        contents = formats::read_file(&path, layout);
    } else if is_typed_matrix(source) {
        let words: Vec<&str> = source.split_whitespace().collect();
        name = clip(&words.join(" "), LONGEST_TYPED_NAME);
        contents = formats::read_text(source, layout);
    } else {
        return Ok(None);
    }
    let contents = contents.map_err(|error| error.at(&name))?;
    Ok(Some(NamedContents { name, contents }))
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

/// Whether `source`, which as a file would lie at `path`, is meant as one. The name of an example,
/// a keyword and a number never are, even if there is such a file.
pub fn names_file(source: &str, path: &Path) -> bool {
    let is_keyword = VectorKeyword::parse(source).is_some()
        || reference::ERROR_SHAPES
            .iter()
            .any(|shape| shape.eq_ignore_ascii_case(source));
    if names_example(source) || is_keyword || formats::parse_number(source).is_ok() {
        return false;
    }
    let looks_like_path =
        !is_typed_matrix(source) && before_parameters(source).contains(['/', '\\', '.']);
    looks_like_path || formats::file_or_first_part(path).exists()
}

/// Whether `source` is the matrix itself: a literal, several lines, or an equation.
pub fn is_typed_matrix(source: &str) -> bool {
    // An equals sign also occurs in `name:key=value`, and may in a path.
    let starts_like_path = source.starts_with(['/', '~']) || source.starts_with("./");
    let is_equation = source.contains('=') && !source.contains(':') && !starts_like_path;
    source.contains(['[', '\n']) || is_equation
}

/// Replaces a leading `~/` with the home folder. No shell does that for a path typed in the dashboard.
pub fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(path),
    }
}
