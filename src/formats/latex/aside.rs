//! Text that stands beside the system.

use crate::formats::choices::Choices;
use crate::formats::formula::evaluate;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::formats::table::titles;
use crate::text::clip;

/// Skips text beside the system, with a doubt if it could bear on the numbers.
pub fn skip(formula: &str, line: usize, choices: &mut Choices) {
    let formula = formula.trim();
    let is_number = formula.contains(|c: char| c.is_ascii_digit())
        && !formula.ends_with('.')
        && evaluate(formula, choices.constants).is_ok();
    if is_number || formula.ends_with(['-', '+', '*']) {
        let quoted = clip(formula, LONGEST_QUOTED_LINE);
        titles::doubt(
            line,
            &format!("'{quoted}' may belong to the system; write it into the entries"),
            choices,
        );
    } else {
        titles::skip(formula, line, choices);
    }
}
