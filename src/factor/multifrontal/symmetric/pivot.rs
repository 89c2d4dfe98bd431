//! The blocks of D in LDLᵀ.

/// A pair is refused if cancellation leaves its determinant under this fraction of its coupling squared.
const LEAST_DETERMINANT: f64 = 0.5;

#[derive(Clone, Copy)]
pub enum Pivot {
    Single(f64),
    Pair(Pair),
}

impl Pivot {
    pub fn negative_eigenvalues(self) -> usize {
        match self {
            Self::Single(value) => usize::from(value < 0.0),
            Self::Pair(pair) if pair.determinant() < 0.0 => 1,
            Self::Pair(pair) => 2 * usize::from(pair.first * pair.coupling < 0.0),
        }
    }
}

/// The block `coupling`·[`first` 1; 1 `second`], a form whose determinant does not underflow.
#[derive(Clone, Copy)]
pub struct Pair {
    coupling: f64,
    first: f64,
    second: f64,
}

impl Pair {
    pub fn new(diagonal: [f64; 2], coupling: f64) -> Self {
        Self {
            coupling,
            first: diagonal[0] / coupling,
            second: diagonal[1] / coupling,
        }
    }

    /// The determinant, divided by the coupling squared.
    #[inline(always)]
    fn determinant(self) -> f64 {
        self.first * self.second - 1.0
    }

    /// Whether `solve` gives nothing above 1 for any vector within these magnitudes.
    pub fn outweighs(self, [upper, lower]: [f64; 2]) -> bool {
        let weight = (self.coupling * self.determinant()).abs();
        self.determinant().abs() >= LEAST_DETERMINANT
            && self.second.abs() * upper + lower <= weight
            && upper + self.first.abs() * lower <= weight
    }

    #[inline(always)]
    pub fn solve(self, [upper, lower]: [f64; 2]) -> [f64; 2] {
        let divisor = self.coupling * self.determinant();
        [
            (self.second * upper - lower) / divisor,
            (self.first * lower - upper) / divisor,
        ]
    }
}
