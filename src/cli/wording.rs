//! The command line's words for the engine's advice.

use crate::advice::{self, Advice, Alternative, Change, Offer};
use crate::formats::{Layout, SYMMETRIC, TRIANGULAR};

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "If there is one, give it with --grid.",
        Advice::Remedy(offer) => return with_arguments(offer),
        Advice::Singular => return advice::plain(advice),
        Advice::ScaledCriterion => "--criterion scaled counts every row alike.",
        Advice::Choose(alternatives) => return alternatives.iter().map(with_flags).collect(),
        Advice::GiveValue(name) => {
            return format!("if {name} is a parameter, give it a value with --let {name}=2");
        }
        Advice::CountFromZero => "for a 0-based file give --layout zero-based",
    };
    words.to_owned()
}

/// Returns the sentence that offers a remedy, with the arguments that apply it.
pub fn with_arguments(offer: &Offer) -> String {
    offer.sentence(Some(&arguments(offer)))
}

/// Returns the arguments that apply a remedy.
pub fn arguments(offer: &Offer) -> String {
    let mut arguments = Vec::new();
    for change in &offer.changes {
        arguments.push(match change {
            Change::Transform { name, .. } => format!("--remedy {name}"),
            Change::Method(spec) => format!("-m {spec}"),
            Change::Criterion(name) => format!("--criterion {name}"),
            Change::Tolerance(tolerance) => format!("--tol {tolerance}"),
            Change::Limit(limit) => format!("--max-iter {limit}"),
        });
    }
    arguments.join(" ")
}

/// Returns a paragraph that shows a reading and says how to take it.
fn with_flags(alternative: &Alternative) -> String {
    let flag = |word: &String| match word.as_str() {
        SYMMETRIC | TRIANGULAR => format!("--{word}"),
        _ if Layout::named(word).is_some() => format!("--layout {word}"),
        _ if word
            .chars()
            .all(|c| c.is_alphanumeric() || "-=_.".contains(c)) =>
        {
            format!("--reading {word}")
        }
        _ => format!("--reading '{}'", word.replace('\'', "'\\''")),
    };
    let flags: Vec<String> = alternative.words.iter().map(flag).collect();
    let preview = alternative.preview.join("\n    ");
    format!(
        "\n\n  {} reads it with {}:\n    {preview}",
        flags.join(" "),
        alternative.description
    )
}
