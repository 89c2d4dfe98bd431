//! The engine's advice in the dashboard's words, which name keys where the command line's name flags.

use crate::advice::{self, Advice};
use crate::run::remedy::Remedy;

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "If there is one, press o to give it.",
        Advice::ScaledCriterion => "The scaled criterion, under o, counts every row alike.",
        Advice::Choose(_) => "(load it again to choose a reading)",
        Advice::GiveValue(_) => return advice::plain(advice),
        Advice::CountFromZero => "for a 0-based file start with --layout zero-based",
    };
    words.to_owned()
}

/// Returns how to apply a remedy from the dashboard.
pub fn keys(remedy: &Remedy) -> String {
    let mut keys = Vec::new();
    if let Some(transform) = remedy.transform {
        keys.push(format!("start with --remedy {}", transform.name()));
    }
    if remedy.method.is_some() {
        keys.push("press m".to_owned());
    }
    if remedy.criterion.is_some() || remedy.tolerance.is_some() || remedy.max_iterations.is_some() {
        keys.push("press o".to_owned());
    }
    keys.join(", ")
}
