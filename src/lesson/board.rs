//! How the steps tab works a method out.

use crate::error::{Result, bail};
use crate::methods::MethodSpec;
use crate::methods::Working as Procedure;
use crate::methods::direct::gauss::{PIVOT, Pivoting};
use crate::spec::choose;
use crate::working::arithmetic::{Arithmetic, Cut, Precision};

const USUAL_DIGITS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Board {
    /// Replaces the rule of a method that has one.
    pub pivoting: Option<Pivoting>,
    pub arithmetic: Arithmetic,
    /// Set by a slide that gives `pivot` or `digits` without `arithmetic`.
    pub is_always_elimination: bool,
}

impl Default for Board {
    fn default() -> Self {
        Self {
            pivoting: None,
            arithmetic: Arithmetic::Double,
            is_always_elimination: false,
        }
    }
}

impl Board {
    /// Returns the method to work out while `selected` is selected.
    pub fn method(self, selected: &MethodSpec) -> MethodSpec {
        let method = match selected.working() {
            _ if !self.is_always_elimination => selected.clone(),
            Some(Procedure::Gauss | Procedure::GaussJordan) => selected.clone(),
            Some(Procedure::Tdma | Procedure::Pdma) => MethodSpec::known("gauss:pivot=none"),
            _ => MethodSpec::known("gauss"),
        };
        let with_rule = |rule: Pivoting| method.with(PIVOT.param.key, rule.name()).ok();
        self.pivoting.and_then(with_rule).unwrap_or(method)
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
        self.is_always_elimination = false;
        if has_digits && self.digits().is_none() {
            bail!("'{word}' has no number of digits; with digits, give rounded or chopped");
        }
        Ok(())
    }

    /// Returns a slide's `arithmetic`, unless leaving it out means the same.
    pub(super) fn arithmetic_to_write(self) -> Option<&'static str> {
        let is_implied = self.is_always_elimination || self == Self::default();
        (!is_implied).then(|| kind_name(self.arithmetic))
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
