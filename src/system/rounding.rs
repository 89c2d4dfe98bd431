//! How far the numbers of a system may be off, because they were rounded for showing before they were read.

/// Each number is off by no more than either bound. Both are zero for exact numbers.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Rounding {
    pub absolute: f64,
    pub relative: f64,
}

impl Rounding {
    pub fn to_digits(significant: usize) -> Self {
        Self {
            absolute: f64::INFINITY,
            relative: 5.0 * 0.1_f64.powi(significant as i32),
        }
    }

    /// Widens the bounds for a number of this size, which may be off by `error`.
    pub fn allow_for(&mut self, size: f64, error: f64) {
        self.absolute = self.absolute.max(error);
        self.relative = self.relative.max((error / size).min(1.0));
    }

    pub fn of(self, value: f64) -> f64 {
        self.absolute.min(self.relative * value.abs())
    }
}
