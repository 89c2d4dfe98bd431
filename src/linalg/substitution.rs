//! A change of unknowns that can be undone.

/// How the unknowns y of a changed system stand for the user's x: x[places[j]] = units[j]·y[j].
#[derive(Debug, Clone)]
pub struct Substitution {
    places: Vec<usize>,
    units: Vec<f64>,
}

impl Substitution {
    pub fn identity(n: usize) -> Self {
        Self {
            places: (0..n).collect(),
            units: vec![1.0; n],
        }
    }

    /// Returns the substitution after the columns are put in `order`.
    pub fn reordered(&self, order: &[usize]) -> Self {
        Self {
            places: order.iter().map(|&old| self.places[old]).collect(),
            units: order.iter().map(|&old| self.units[old]).collect(),
        }
    }

    /// Returns the substitution after the columns are multiplied by `factors`.
    pub fn scaled(mut self, factors: &[f64]) -> Self {
        for (unit, factor) in self.units.iter_mut().zip(factors) {
            *unit *= factor;
        }
        self
    }

    /// Returns a substitution that restores the units but leaves x in the order of the columns.
    pub fn in_column_order(self) -> Self {
        Self {
            places: (0..self.places.len()).collect(),
            ..self
        }
    }

    /// Returns the index in x of the unknown in `column`.
    pub fn place(&self, column: usize) -> usize {
        self.places[column]
    }

    pub fn is_rescaled(&self, column: usize) -> bool {
        self.units[column] != 1.0
    }

    /// Returns x, given y.
    pub fn restore(&self, y: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; y.len()];
        for (j, value) in y.iter().enumerate() {
            x[self.places[j]] = self.units[j] * value;
        }
        x
    }

    /// Returns y, given x.
    pub fn substitute(&self, x: &[f64]) -> Vec<f64> {
        (0..x.len())
            .map(|j| x[self.places[j]] / self.units[j])
            .collect()
    }
}
