//! A change of unknowns that can be undone.

/// How the unknowns y of a changed system stand for the user's x: x[places[j]] = units[j]·y[j].
#[derive(Debug, Clone)]
pub struct Substitution {
    places: Vec<u32>,
    /// This is `None` if all are 1.
    units: Option<Vec<f64>>,
}

impl Substitution {
    pub fn identity(n: usize) -> Self {
        Self {
            places: (0..n as u32).collect(),
            units: None,
        }
    }

    /// Returns the substitution that only puts the columns in `order`.
    pub fn of_order(order: &[usize]) -> Self {
        Self {
            places: order.iter().map(|&old| old as u32).collect(),
            units: None,
        }
    }

    /// Returns the substitution after the columns are put in `order`.
    pub fn reordered(&self, order: &[usize]) -> Self {
        Self {
            places: order.iter().map(|&old| self.places[old]).collect(),
            units: self
                .units
                .as_ref()
                .map(|units| order.iter().map(|&old| units[old]).collect()),
        }
    }

    /// Returns the substitution after the columns are multiplied by `factors`.
    pub fn scaled(mut self, factors: &[f64]) -> Self {
        let units = self.units.get_or_insert_with(|| vec![1.0; factors.len()]);
        for (unit, factor) in units.iter_mut().zip(factors) {
            *unit *= factor;
        }
        self
    }

    /// Returns the substitution for right-hand sides after the rows are multiplied by `factors`.
    pub fn with_rows_scaled(self, factors: &[f64]) -> Self {
        let units: Vec<f64> = factors.iter().map(|factor| factor.recip()).collect();
        self.scaled(&units)
    }

    /// Returns the index in x of the unknown in `column`.
    pub fn place(&self, column: usize) -> usize {
        self.places[column] as usize
    }

    fn unit(&self, column: usize) -> f64 {
        self.units.as_ref().map_or(1.0, |units| units[column])
    }

    pub fn is_rescaled(&self, column: usize) -> bool {
        self.unit(column) != 1.0
    }

    /// Returns x, given y.
    pub fn restore(&self, y: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; y.len()];
        for (j, value) in y.iter().enumerate() {
            x[self.place(j)] = self.unit(j) * value;
        }
        x
    }

    /// Returns y, given x.
    pub fn substitute(&self, x: &[f64]) -> Vec<f64> {
        (0..x.len())
            .map(|j| x[self.place(j)] / self.unit(j))
            .collect()
    }
}
