//! The words that mean something in the header of a table. Their case does not matter.

/// Headings that always mark the right-hand side. So may `b`, but it can also be a plain name.
pub const RHS: [&str; 5] = [
    "rhs",
    "right-hand side",
    "right hand side",
    "=",
    ASSUMED_RHS,
];
/// The heading of a b that nobody gave, in an export.
pub const ASSUMED_RHS: &str = "b_assumed";
/// Headings of the row indices of triplets.
pub const ROW_INDEX: [&str; 4] = ["i", "row", "rows", "r"];
/// Headings of the column indices of triplets.
pub const COLUMN_INDEX: [&str; 5] = ["j", "col", "cols", "column", "c"];
/// Headings of a first column that only numbers the rows.
pub const ROW_LABEL: [&str; 21] = [
    "",
    "index",
    "node",
    "eq",
    "equation",
    "id",
    "no",
    "nr",
    "#",
    "unnamed: 0",
    "row",
    "no.",
    "eq.",
    "eqn",
    "dof",
    "joint",
    "loop",
    "mesh",
    "member",
    "element",
    "point",
];
/// Words in a label of b.
pub const RHS_WORDS: [&str; 9] = [
    "b",
    "f",
    "rhs",
    "right",
    "constant",
    "constants",
    "load",
    "loads",
    "force",
];
/// Words in a label of a vector that is not b.
pub const START_WORDS: [&str; 7] = [
    "x0", "guess", "initial", "start", "starting", "solution", "answer",
];
/// Words in the heading of a column of remarks.
pub const NOTES: [&str; 10] = [
    "note",
    "notes",
    "remark",
    "remarks",
    "comment",
    "comments",
    "description",
    "label",
    "unit",
    "units",
];
/// Words in the headings of the two parts of complex triplets.
pub const REAL_PART: [&str; 2] = ["re", "real"];
pub const IMAGINARY_PART: [&str; 3] = ["im", "imag", "imaginary"];
/// Words that start a title even if numbers follow, as in "Problem 3".
pub const TITLE_WORDS: [&str; 14] = [
    "problem",
    "example",
    "exercise",
    "question",
    "matrix",
    "system",
    "table",
    "case",
    "homework",
    "assignment",
    "lab",
    "test",
    "task",
    "data",
];
/// The heading of the values in exported triplets. It says that the last column of the matrix is b.
pub const AUGMENTED_VALUES: &str = "value of [A b]";
/// The same if nobody gave b.
pub const ASSUMED_VALUES: &str = "value of [A b_assumed]";

/// Words as short as a symbol that belong to a sentence, as in "solution of Ax".
const SHORT_WORDS: [&str; 9] = ["is", "in", "of", "to", "as", "at", "on", "by", "ax"];
const MOST_LETTERS_IN_SYMBOL: usize = 2;

pub fn is_one_of(word: &str, words: &[&str]) -> bool {
    words.iter().any(|known| word.eq_ignore_ascii_case(known))
}

/// Whether text has a number that could be a factor or a lost row. That of "Problem 3" is neither.
pub fn mentions_number(text: &str) -> bool {
    let is_number = |word: &str| {
        word.trim_start_matches('.').starts_with(char::is_numeric)
            || ["x1000", "thousand", "million"]
                .iter()
                .any(|start| word.to_lowercase().starts_with(start))
    };
    let mut follows_title_word = false;
    for word in text.split(|c: char| !c.is_alphanumeric() && c != '.') {
        if is_number(word) && !follows_title_word {
            return true;
        }
        if !word.is_empty() {
            follows_title_word = is_one_of(word, &TITLE_WORDS) && !text.contains(['*', '×', '^']);
        }
    }
    false
}

/// Whether a heading such as `Re(A)` or `value_im` has one of these words in it.
pub fn has_word(heading: &str, words: &[&str]) -> bool {
    let mut parts = heading.split(|c: char| !c.is_alphanumeric());
    parts.any(|part| is_one_of(part, words))
}

/// Whether two headings start a series of unknowns, as `x, y` and `I1, I2` do.
pub fn start_series(first: &str, second: &str) -> bool {
    match (first.as_bytes(), second.as_bytes()) {
        ([stem @ .., last], [next_stem @ .., next]) => {
            stem == next_stem && next.checked_sub(*last) == Some(1)
        }
        _ => false,
    }
}

pub fn may_name_rhs(heading: &str) -> bool {
    is_one_of(heading, &RHS) || heading.eq_ignore_ascii_case("b")
}

/// Whether text starts with a word of a sentence, which no mistyped number does.
pub fn is_word(text: &str) -> bool {
    text.chars().take_while(|c| c.is_alphabetic()).count() > MOST_LETTERS_IN_SYMBOL
}

/// Whether a word has only letters, digits and underscores.
pub fn is_identifier(word: &str) -> bool {
    word.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// Whether a word is like `x1` or `rhs`, and not like a word of a sentence.
pub fn is_symbol(word: &str) -> bool {
    let is_known = is_one_of(word, &["rhs", "value", "val"])
        || is_one_of(word, &ROW_INDEX)
        || is_one_of(word, &COLUMN_INDEX)
        || has_word(word, &REAL_PART)
        || has_word(word, &IMAGINARY_PART);
    let leading_letters = word.chars().take_while(|c| c.is_alphabetic()).count();
    let is_short = (1..=MOST_LETTERS_IN_SYMBOL).contains(&leading_letters) && is_identifier(word);
    is_known || (is_short && !is_one_of(word, &SHORT_WORDS))
}
