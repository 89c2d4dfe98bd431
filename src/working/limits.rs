//! How large an exercise, and how long its numbers, may be.

use super::arithmetic::decimal_exponent;
use super::number::Number;
use crate::error::{Result, bail};
use crate::linalg::Cancel;
use crate::methods::Working as Procedure;
use crate::text::counted;

/// The most equations, and the most unknowns.
pub const MAX_SIZE: usize = crate::system::MOST_WORKED;
/// Sweeps and TDMA write a line for each unknown and no matrices, so they take more.
const MAX_SWEPT_SIZE: usize = 50;
const MAX_TRIDIAGONAL_SIZE: usize = 100;
/// The most digits in a numerator or a denominator.
const MAX_FRACTION_DIGITS: i32 = 100;
/// In k digits, the largest power of ten, up or down.
const MAX_EXPONENT: i32 = 300;
/// The most rounds of iterative refinement.
pub const MAX_REFINEMENTS: usize = 20;

/// Fails if no method's working would take a system of this size.
pub fn check_size(equations: usize, unknowns: usize) -> Result<()> {
    check_size_for(Procedure::Tdma, equations, unknowns)
}

pub fn check_size_for(procedure: Procedure, equations: usize, unknowns: usize) -> Result<()> {
    let limit = match procedure {
        Procedure::Tdma => MAX_TRIDIAGONAL_SIZE,
        Procedure::PointSweep | Procedure::GroupSweep => MAX_SWEPT_SIZE,
        _ => MAX_SIZE,
    };
    if equations.max(unknowns) > limit {
        bail!(
            "the working is shown for up to {MAX_SIZE} equations and unknowns ({MAX_SWEPT_SIZE} for sweeps, {MAX_TRIDIAGONAL_SIZE} for tdma), and this system has {} in {}",
            counted(equations, "equation"),
            counted(unknowns, "unknown")
        );
    }
    Ok(())
}

/// What every loop of an exercise shows its new numbers to.
#[derive(Debug, Clone)]
pub struct Limits {
    cancel: Cancel,
}

impl Limits {
    pub fn new(cancel: &Cancel) -> Self {
        Self {
            cancel: cancel.clone(),
        }
    }

    /// Fails if the work was cancelled, or if one of `numbers` has outgrown its arithmetic.
    pub fn check<'a>(&self, numbers: impl IntoIterator<Item = &'a Number>) -> Result<()> {
        self.cancel.check()?;
        numbers.into_iter().try_for_each(check_number)
    }
}

fn check_number(number: &Number) -> Result<()> {
    match number {
        _ if number.is_zero() => {}
        Number::Exact(value) => {
            let longer = value.numer().magnitude().max(value.denom().magnitude());
            if *longer >= num_bigint::BigUint::from(10u8).pow(MAX_FRACTION_DIGITS as u32) {
                bail!(
                    "the fractions grow past {MAX_FRACTION_DIGITS} digits; work in decimals instead, as with --digits 6"
                );
            }
        }
        Number::Digits(value, _) => {
            if decimal_exponent(value).abs() > MAX_EXPONENT {
                bail!("the numbers leave the range from 1e-{MAX_EXPONENT} to 1e{MAX_EXPONENT}");
            }
        }
        Number::Double(value) => {
            if !value.is_finite() {
                bail!("the numbers grow past 1e308, where double precision overflows");
            }
        }
    }
    Ok(())
}
