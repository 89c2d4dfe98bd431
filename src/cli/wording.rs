//! The command line's words for the engine's advice.

use crate::advice::{self, Advice, Change, Offer};

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "If there is one, give it with --grid.",
        Advice::Remedy(offer) => return with_arguments(offer),
        Advice::Singular => return advice::plain(advice),
        Advice::ScaledCriterion => "--criterion scaled counts every row alike.",
        Advice::ChooseLayout => {
            "say which with --layout dense or triplets, or a header such as i,j,value"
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
