//! One x before the judge, and what a correction to it says of its error.

use super::audit::{FieldError, Place};
use super::sizes::{self, Extent};
use crate::linalg::Norm;
use crate::linalg::vector::max_or_nan;
use crate::run::problem::Problem;
use crate::run::stopping::ratio;
use crate::structure::fields::Fields;

/// Rounding leaves at most about this fraction of a correction in x + δ.
const SUMMING: f64 = 1e-13;

pub struct Case<'a> {
    /// The system that the user gave.
    pub problem: &'a Problem,
    pub fields: &'a Fields,
    pub x: &'a [f64],
    /// b − Ax, computed in extra precision.
    pub residual: Vec<f64>,
}

/// A correction to x, measured field by field.
pub struct Correction {
    /// An approximation to x* − x.
    pub delta: Vec<f64>,
    /// The size of each field of the corrected x.
    pub sizes: Vec<f64>,
    /// The worst field's.
    pub error: FieldError,
    extents: Vec<Extent>,
}

impl Case<'_> {
    /// Measures `delta`, which may still be off by the fraction `accuracy` of the `last_step` that went into it.
    pub fn measure(&self, delta: Vec<f64>, last_step: Option<&[f64]>, accuracy: f64) -> Correction {
        let changes = self.fields.largest(delta.iter().copied());
        let steps = match last_step {
            Some(step) => self.fields.largest(step.iter().copied()),
            None => changes.clone(),
        };
        let doubt = |(step, change): (&f64, &f64)| accuracy * step + SUMMING * change;
        let doubts: Vec<f64> = steps.iter().zip(&changes).map(doubt).collect();
        let corrected = self.x.iter().zip(&delta).map(|(x, delta)| x + delta);
        let own = self.fields.largest(corrected);
        let extent = |(&value, &doubt): (&f64, &f64)| Extent {
            value,
            doubt,
            noise: 0.0,
        };
        let extents = own.iter().zip(&doubts).map(extent).collect();
        self.sized(delta, &changes, extents)
    }

    /// Measures a correction again, now that the `noise` which rounding puts into each field is known.
    pub fn allowing_for(&self, noise: &[f64], correction: Correction) -> Correction {
        let Correction {
            delta, mut extents, ..
        } = correction;
        for (extent, &noise) in extents.iter_mut().zip(noise) {
            extent.noise = noise;
        }
        let changes = self.fields.largest(delta.iter().copied());
        self.sized(delta, &changes, extents)
    }

    fn sized(&self, delta: Vec<f64>, changes: &[f64], extents: Vec<Extent>) -> Correction {
        let sizes = self.sizes_given(&extents);
        Correction {
            error: self.worst(changes, &sizes),
            delta,
            sizes,
            extents,
        }
    }

    /// Returns the size of each field of x as it stands.
    pub fn sizes_of_x(&self) -> Vec<f64> {
        let extent = |value| Extent {
            value,
            doubt: 0.0,
            noise: 0.0,
        };
        let own = self.fields.largest(self.x.iter().copied());
        self.sizes_given(&own.into_iter().map(extent).collect::<Vec<_>>())
    }

    fn sizes_given(&self, extents: &[Extent]) -> Vec<f64> {
        sizes::of_fields(self.fields, &self.problem.a, &self.problem.b, extents)
    }

    /// Returns the largest entry of a change to x, relative to the size of its field.
    pub fn size_of(&self, change: &[f64], sizes: &[f64]) -> FieldError {
        self.worst(&self.fields.largest(change.iter().copied()), sizes)
    }

    /// Does the same, given the largest change in each field.
    pub fn worst(&self, changes: &[f64], sizes: &[f64]) -> FieldError {
        let error_in = |field: usize| match ratio(changes[field], sizes[field]) {
            error if error.is_nan() => f64::INFINITY,
            error => error,
        };
        let fields = 0..sizes.len();
        let worst = fields.max_by(|&p, &q| error_in(p).total_cmp(&error_in(q)));
        let worst = worst.unwrap_or_default();
        let first = (0..self.x.len()).find(|&i| self.fields.field(i) == worst);
        FieldError {
            size: error_in(worst),
            place: (sizes.len() > 1).then(|| Place {
                unknown: self.problem.callers_index(first.unwrap_or_default()),
                unknowns: self.fields.counts[worst] as usize,
            }),
        }
    }

    /// Returns a residual's entries over the terms of their equations, with each unknown at the size of its field.
    pub fn relative_residual(&self, residual: &[f64], sizes: &[f64]) -> RelativeResidual {
        let Problem { a, b, .. } = self.problem;
        let mut entries = a.term_sizes(b, &self.fields.spread(sizes));
        for (entry, &residual) in entries.iter_mut().zip(residual) {
            *entry = ratio(residual.abs(), *entry);
        }
        RelativeResidual(entries)
    }
}

pub struct RelativeResidual(Vec<f64>);

impl RelativeResidual {
    /// The backward error by component. Each rᵢ is row i times the error, so the error is at least this large.
    pub fn backward_error(&self) -> f64 {
        Norm::Inf.of(&self.0)
    }

    /// Returns about how large an error could hide behind it.
    pub fn hidden_error(&self, fields: &Fields) -> f64 {
        let mut sums = vec![0.0; fields.counts.len()];
        for (i, entry) in self.0.iter().enumerate() {
            sums[fields.field(i)] += entry;
        }
        let in_field = |field: usize| {
            sums[field] / f64::from(fields.counts[field]) * fields.magnification[field]
        };
        (0..sums.len()).map(in_field).fold(0.0, max_or_nan)
    }
}
