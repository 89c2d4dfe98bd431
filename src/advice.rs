//! Advice that each front end words in its own way: a flag on the command line, a key in the dashboard.

use crate::text::{count, counted};

/// Something that the user could do about a failure.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Advice {
    /// The method needs to know which grid the unknowns lie on.
    GiveGrid,
    /// A remedy that is known to work on this system.
    Remedy(Box<Offer>),
    /// No remedy worked, and a factorisation shows why.
    Singular,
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

/// One part of a remedy.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Change {
    Transform {
        name: &'static str,
        action: &'static str,
    },
    Method(String),
    Criterion(&'static str),
    Tolerance(String),
    Limit(u64),
}

impl Change {
    fn action(&self) -> String {
        match self {
            Self::Transform { action, .. } => (*action).to_owned(),
            Self::Method(spec) => format!("use {spec}"),
            Self::Criterion(name) => format!("stop by the {name} criterion"),
            Self::Tolerance(tolerance) => format!("set the tolerance to {tolerance}"),
            Self::Limit(limit) => format!("raise the limit to {}", count(*limit)),
        }
    }
}

/// How a remedy is known to work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// Its effect on A has been worked out, but no solve was tried.
    Proved,
    /// A direct solve was tried.
    Solved,
    /// An iteration was tried.
    Converged { iterations: u64 },
}

impl Evidence {
    pub fn clause(self) -> String {
        match self {
            Self::Proved => "its effect on A is proved, but no solve was tried".to_owned(),
            Self::Solved => "tried here, it solves the system".to_owned(),
            Self::Converged { iterations } => {
                format!(
                    "tried here, it converges in {}",
                    counted(iterations, "iteration")
                )
            }
        }
    }
}

/// A remedy as it is put to the user.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Offer {
    pub changes: Vec<Change>,
    pub evidence: Evidence,
}

impl Offer {
    /// Returns what to do, such as `swap the rows and use sor`.
    pub fn action(&self) -> String {
        let actions: Vec<String> = self.changes.iter().map(Change::action).collect();
        actions.join(" and ")
    }

    /// `how` is a front end's way to apply the remedy, such as its flags.
    pub fn sentence(&self, how: Option<&str>) -> String {
        let how = how.map(|how| format!(" ({how})")).unwrap_or_default();
        format!(
            "Remedy: {}{how}; {}.",
            self.action(),
            self.evidence.clause()
        )
    }
}

const SINGULAR: &str = "No remedy that was tried works: lu finds A singular to working precision.";

/// A front end's words for each piece of advice. They follow the cause after a space, or on lines of their own.
pub type Wording = fn(&Advice) -> String;

/// The library's wording, which names no flag or key.
pub fn plain(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "No grid was given.",
        Advice::Remedy(offer) => return offer.sentence(None),
        Advice::Singular => SINGULAR,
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
