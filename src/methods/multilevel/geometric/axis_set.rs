//! Sets of the axes x, y and z, which are numbered 0, 1 and 2.

/// A set of axes, stored as one bit for each.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct AxisSet(pub usize);

impl AxisSet {
    pub const EMPTY: Self = Self(0);
    /// The number of different sets.
    pub const COUNT: usize = 8;

    /// Returns the set of the axes for which `belongs` is true.
    pub fn from_fn(belongs: impl Fn(usize) -> bool) -> Self {
        let mut set = Self::EMPTY;
        for axis in 0..3 {
            if belongs(axis) {
                set = set.with(axis);
            }
        }
        set
    }

    /// Returns a number below [`Self::COUNT`] for indexing tables. No subset of a set has a larger one.
    pub fn index(self) -> usize {
        self.0
    }

    pub fn contains(self, axis: usize) -> bool {
        self.0 & (1 << axis) != 0
    }

    pub fn with(self, axis: usize) -> Self {
        Self(self.0 | (1 << axis))
    }

    pub fn without(self, axis: usize) -> Self {
        Self(self.0 & !(1 << axis))
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn axes(self) -> impl Iterator<Item = usize> {
        (0..3).filter(move |&axis| self.contains(axis))
    }

    /// Returns every subset by rising index, so that each comes after all of its own subsets.
    pub fn subsets(self) -> impl Iterator<Item = Self> {
        std::iter::successors(Some(Self::EMPTY), move |&subset| {
            // This counts up in binary on the set's own bits. The others are set to one, so that a carry passes them.
            (subset != self).then(|| Self(((subset.0 | !self.0) + 1) & self.0))
        })
    }
}

#[cfg(test)]
mod tests;
