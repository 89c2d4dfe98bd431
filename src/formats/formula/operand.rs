//! What the parser needs of the values that it combines.

use std::cmp::Ordering;

use super::Exact;
use crate::error::{Result, bail};

pub trait Operand: Sized + Clone {
    fn constant(value: Exact) -> Self;
    fn unknown(name: String) -> Self;
    /// Returns the value, unless it depends on an unknown. `user` is the function or array that needs it.
    fn value_for(&self, user: &str) -> Result<Exact>;
    fn plus(self, other: Self) -> Result<Self>;
    fn negated(self) -> Self;
    fn times(self, other: Self) -> Result<Self>;
    fn divided_by(self, divisor: Self) -> Result<Self>;
    fn power(self, exponent: Self) -> Result<Self>;
    fn call(function: &str, arguments: Vec<Self>) -> Result<Self>;

    /// Returns 1 where the way in which this compares with `other` is accepted, and 0 elsewhere.
    fn compared(self, _other: Self, _accepts: fn(Ordering) -> bool) -> Result<Self> {
        bail!("a comparison is not a number")
    }
}
