//! The three sizes of system at which behaviour changes. Whatever else depends on size asks `select::cost`.

/// Up to this many unknowns a system may be homework. A person wants its rank and its dominance, and exact
/// elimination takes some hundredths of a second.
pub const HOMEWORK: usize = 100;

/// Up to this many, any dense work ends before it is noticed or could be cancelled, even finding every eigenvalue.
/// So nothing is gained by looking at the structure first.
pub const SMALL: usize = 500;

/// Whether ordering a matrix, to learn what its factors would cost, takes less time than most runs on it.
pub fn is_medium(unknowns: usize, entries: usize) -> bool {
    unknowns <= 20_000 && entries <= 1_000_000
}
