//! TEMPORARY: condition numbers by position, until the dashboard reads them by name.

use crate::linalg::properties::{ConditionNumbers, Conditioning};

impl std::ops::Index<usize> for ConditionNumbers {
    type Output = f64;

    fn index(&self, which: usize) -> &f64 {
        [&self.one, &self.two, &self.infinity][which]
    }
}

impl Conditioning {
    pub fn kappa_text(&self, which: usize) -> String {
        self.format_kappa(self.kappa[which])
    }
}
