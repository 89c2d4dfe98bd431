//! The engine's advice in the dashboard's words, which name keys where the command line's name flags.

use crate::advice::{self, Advice, Change, Offer};

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "If there is one, press o to give it.",
        Advice::Remedy(offer) => return offer.sentence(Some(&keys(offer))),
        Advice::Singular => return advice::plain(advice),
        Advice::ScaledCriterion => "The scaled criterion, under o, counts every row alike.",
        Advice::Choose(_) => "(load it again to choose a reading)",
        Advice::GiveValue(_) => return advice::plain(advice),
        Advice::CountFromZero => "for a 0-based file start with --layout zero-based",
    };
    words.to_owned()
}

/// Returns how to apply a remedy from the dashboard.
fn keys(offer: &Offer) -> String {
    let mut keys = Vec::new();
    for change in &offer.changes {
        keys.push(match change {
            Change::Transform { name, .. } => format!("start with --remedy {name}"),
            Change::Method(_) => "press m".to_owned(),
            Change::Criterion(_) | Change::Tolerance(_) | Change::Limit(_) => "press o".to_owned(),
        });
    }
    keys.join(", ")
}
