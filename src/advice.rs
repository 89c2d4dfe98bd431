//! Advice that each front end words in its own way: a flag on the command line, a key in the dashboard.

/// Something that the user could do about a failure.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Advice {
    /// The method needs to know which grid the unknowns lie on.
    GiveGrid,
    /// The scaled criterion would not be fooled by huge rows.
    ScaledCriterion,
    /// The input has these readings, and none is taken unasked.
    Choose(Vec<Alternative>),
    /// This name in a formula may be a parameter.
    GiveValue(String),
    /// A table of triplets seems to count from 0.
    CountFromZero,
}

/// One reading of an input.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alternative {
    /// What the user says to take it.
    pub words: Vec<String>,
    /// To follow "with".
    pub description: String,
    /// The lines that show its size and its first entries.
    pub preview: Vec<String>,
}

/// A front end's words for each piece of advice. They follow the cause after a space, or on lines of their own.
pub type Wording = fn(&Advice) -> String;

/// The library's wording, which names no flag or key.
pub fn plain(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "No grid was given.",
        Advice::ScaledCriterion => "The scaled criterion counts every row alike.",
        Advice::Choose(alternatives) => {
            let describe =
                |one: &Alternative| format!("{:?} reads it with {}", one.words, one.description);
            let descriptions: Vec<String> = alternatives.iter().map(describe).collect();
            return format!("({})", descriptions.join("; "));
        }
        Advice::GiveValue(name) => {
            return format!("if {name} is a parameter, write its value in its place");
        }
        Advice::CountFromZero => "for a 0-based file add 1 to every index",
    };
    words.to_owned()
}

/// A cause, followed by its advice if it has any.
pub fn worded(cause: &str, advice: Option<&Advice>, wording: Wording) -> String {
    match advice.map(wording) {
        Some(lines) if lines.starts_with('\n') => format!("{cause}{lines}"),
        Some(words) => format!("{cause} {words}"),
        None => cause.to_owned(),
    }
}
