//! The command line's words for the engine's advice.

use crate::advice::{Advice, Alternative};
use crate::formats::{Layout, SYMMETRIC, TRIANGULAR};
use crate::run::Outcome;
use crate::run::remedy::Remedy;
use crate::text::exact;

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "If there is one, give it with --grid.",
        Advice::ScaledCriterion => "--criterion scaled counts every row alike.",
        Advice::Choose(alternatives) => return alternatives.iter().map(with_flags).collect(),
        Advice::GiveValue(name) => {
            return format!("if {name} is a parameter, give it a value with --let {name}=2");
        }
        Advice::CountFromZero => "for a 0-based file give --layout zero-based",
    };
    words.to_owned()
}

/// Returns the arguments that apply a remedy.
pub fn arguments(remedy: &Remedy) -> String {
    let arguments = [
        remedy
            .transform
            .map(|transform| format!("--remedy {}", transform.name())),
        remedy.method.as_ref().map(|method| format!("-m {method}")),
        remedy
            .criterion
            .map(|criterion| format!("--criterion {}", criterion.name())),
        remedy
            .tolerance
            .map(|tolerance| format!("--tol {}", exact(tolerance))),
        remedy
            .max_iterations
            .map(|limit| format!("--max-iter {limit}")),
    ];
    Vec::from_iter(arguments.into_iter().flatten()).join(" ")
}

/// Returns a run's message, with its advice and its remedy as flags.
pub fn message(outcome: &Outcome) -> String {
    outcome.worded(wording, Some(arguments))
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
