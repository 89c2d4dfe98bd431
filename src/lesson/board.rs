//! How the steps tab works a method out.

use crate::error::{Result, bail};
use crate::methods::MethodSpec;
use crate::methods::direct::gauss::{PIVOT, Pivoting};
use crate::spec::choose;
use crate::working::arithmetic::{Arithmetic, Cut, Precision};

const USUAL_DIGITS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Board {
    /// Replaces the rule of a method that has one.
    pub pivoting: Option<Pivoting>,
    pub arithmetic: Arithmetic,
}

impl Default for Board {
    fn default() -> Self {
        Self {
            pivoting: None,
            arithmetic: Arithmetic::Double,
        }
    }
}

impl Board {
    /// Returns the method to work out while `selected` is selected.
    pub fn method(self, selected: &MethodSpec) -> MethodSpec {
        let with_rule = |rule: Pivoting| selected.with(PIVOT.param.key, rule.name()).ok();
        let changed = self.pivoting.and_then(with_rule);
        changed.unwrap_or_else(|| selected.clone())
    }

    pub fn digits(self) -> Option<usize> {
        match self.arithmetic {
            Arithmetic::Digits(precision) => Some(precision.digits),
            Arithmetic::Exact | Arithmetic::Double => None,
        }
    }

    /// Keeps to chopping if that is in use. `None` is double precision.
    pub fn set_digits(&mut self, digits: Option<usize>) {
        let cut = match self.arithmetic {
            Arithmetic::Digits(precision) => precision.cut,
            Arithmetic::Exact | Arithmetic::Double => Cut::Round,
        };
        self.arithmetic = match digits {
            Some(digits) => Arithmetic::Digits(Precision { digits, cut }),
            None => Arithmetic::Double,
        };
    }

    /// Returns an arithmetic of each kind, at the present number of digits.
    pub fn arithmetics(self) -> [Arithmetic; 4] {
        let digits = self.digits().unwrap_or(USUAL_DIGITS);
        let cut_by = |cut| Arithmetic::Digits(Precision { digits, cut });
        [
            Arithmetic::Double,
            Arithmetic::Exact,
            cut_by(Cut::Round),
            cut_by(Cut::Chop),
        ]
    }

    /// Takes a slide's `arithmetic`, after its `digits`.
    pub(super) fn read_arithmetic(&mut self, word: &str) -> Result<()> {
        let has_digits = self.digits().is_some();
        self.arithmetic = choose(word, &self.arithmetics(), kind_name)?;
        if has_digits && self.digits().is_none() {
            bail!("'{word}' has no number of digits; with digits, give rounded or chopped");
        }
        Ok(())
    }

    /// Returns a slide's `arithmetic`, unless leaving it out means the same.
    pub(super) fn arithmetic_to_write(self) -> Option<&'static str> {
        (self != Self::default()).then(|| kind_name(self.arithmetic))
    }
}

fn kind_name(arithmetic: Arithmetic) -> &'static str {
    match arithmetic {
        Arithmetic::Double => "double",
        Arithmetic::Exact => "exact",
        Arithmetic::Digits(precision) => match precision.cut {
            Cut::Round => "rounded",
            Cut::Chop => "chopped",
        },
    }
}
