//! What a report says about a small singular system, whichever methods ran.

use serde_json::{Value, json};

use crate::structure::null_space::small::{Singularity, Solutions, examine};
use crate::system::{MOST_WORKED, System};

/// Adds the verdict on the system to both forms of a report. The keys are null unless it is small and singular.
pub fn add_verdict(system: Option<&System>, text: &mut String, json: &mut Value) {
    let found = system.and_then(|system| examine(&system.a, &system.b));
    let sentence = found.as_ref().map(Singularity::sentence);
    json["rank"] = json!(found.and_then(|found| found.rank));
    json["solutions"] = json!(found.and_then(|found| found.solutions).map(Solutions::name));
    json["singularity"] = json!(sentence);
    if let Some((sentence, system)) = sentence.zip(system) {
        let scope = if system.is_complex() {
            "In the real form: "
        } else {
            ""
        };
        *text += &format!("\n{scope}{sentence}\n");
        if system.n() <= MOST_WORKED && !system.is_complex() {
            *text += "'residuum steps' with the same system shows the echelon form and any general solution.\n";
        }
    }
}
