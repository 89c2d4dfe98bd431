//! How long a run that is under way has still to go.

/// The lowest value of the criterion after each iteration, which is steadier than the latest.
#[derive(Default)]
pub struct Progress(Vec<f64>);

impl Progress {
    pub fn note(&mut self, criterion: f64) {
        let lowest = self.0.last().map_or(criterion, |&low| criterion.min(low));
        self.0.push(lowest);
    }

    pub fn iterations(&self) -> f64 {
        self.0.len() as f64
    }

    /// Extrapolates the rate over the second half of the run so far. It is infinite on a plateau, and NaN before
    /// there is a rate.
    pub fn remaining_iterations(&self, tolerance: f64) -> f64 {
        let lowest = &self.0;
        let Some(last) = lowest.len().checked_sub(1) else {
            return f64::NAN;
        };
        let middle = last / 2;
        let gain_per_step = (lowest[middle] / lowest[last]).ln() / (last - middle) as f64;
        let gain_needed = (lowest[last] / tolerance.max(f64::EPSILON)).ln();
        gain_needed / gain_per_step
    }
}
