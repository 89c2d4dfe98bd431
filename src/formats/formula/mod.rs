//! The one evaluator of typed arithmetic, for equations, literals, LaTeX, Mathematica and scripts.
//!
//! It works in fractions, and a result is rounded to 64 bits once, at the end. So 0.9a − a is exactly −0.1a. Only what
//! depends on the position is left to be worked out in doubles, at each node of a grid.

mod constants;
mod exact;
mod functions;
mod linear;
mod operand;
mod parser;
mod varying;

pub use constants::Constants;
pub use exact::Exact;
#[cfg(feature = "cli")]
pub use exact::shortest_decimal;
pub use linear::{Linear, Term};
pub use operand::Operand;
pub use parser::{Dialect, MOST_NESTING, Unit, parse, with_plain_symbols};
pub use varying::Varying;

use super::number::LONGEST_QUOTED_WORD;
use crate::error::{Result, bail};
use crate::text::clip;

/// Where a formula finds the values of its names.
pub trait Names {
    /// Returns the value of `name`, or of its entry at `indices` if there are any. `None` if the name is not known.
    fn value(&self, name: &str, indices: &[Exact]) -> Result<Option<Exact>>;
}

/// Returns the value of a formula that has no unknowns.
pub fn evaluate(formula: &str, names: &dyn Names) -> Result<Exact> {
    if formula.trim().is_empty() {
        bail!("the entry is empty; write 0 for a zero");
    }
    let value = parse::<Linear>(formula, Dialect::Entry, names)?.constant;
    if !value.rounded().is_finite() {
        bail!(
            NotFinite,
            "'{}' has no finite value",
            clip(formula.trim(), LONGEST_QUOTED_WORD)
        );
    }
    Ok(value)
}

/// Appends π to a formula as a number, since in an equation its letter would be an unknown.
pub fn append_pi(formula: &mut String) {
    formula.truncate(formula.trim_end().len());
    if formula.ends_with(|c: char| c.is_alphanumeric() || c == ')' || c == '.') {
        formula.push('*');
    }
    formula.push_str(&format!("{} ", std::f64::consts::PI));
}
