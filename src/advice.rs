//! Advice that each front end words in its own way: a flag on the command line, a key in the dashboard.

/// Something that the user could do about a failure.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Advice {
    /// The method needs to know which grid the unknowns lie on.
    GiveGrid,
    /// Another order of the rows may clear the diagonal of zeros.
    SwapRows,
    /// The scaled criterion would not be fooled by huge rows.
    ScaledCriterion,
    /// A table of three columns could be a matrix or triplets.
    ChooseLayout,
    /// A table of triplets seems to count from 0.
    CountFromZero,
}

/// A front end's words for each piece of advice. They follow the cause after a space.
pub type Wording = fn(&Advice) -> String;

/// The library's wording, which names no flag or key.
pub fn plain(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "Use amg or sor, which need none.",
        Advice::SwapRows => "Try another order of the rows, or use lu, which pivots.",
        Advice::ScaledCriterion => "The scaled criterion counts every row alike.",
        Advice::ChooseLayout => "say which with a header such as i,j,value",
        Advice::CountFromZero => "add 1 to every index",
    };
    words.to_owned()
}

/// A cause, followed by its advice if it has any.
pub fn worded(cause: &str, advice: Option<&Advice>, wording: Wording) -> String {
    match advice {
        Some(advice) => format!("{cause} {}", wording(advice)),
        None => cause.to_owned(),
    }
}
