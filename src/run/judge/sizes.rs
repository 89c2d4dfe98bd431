//! The size that the error in each field is measured against.
//!
//! That is the field's own largest value, with two exceptions. A field that is zero because the terms that drive it
//! cancel is measured against those terms. A small field in a tail that decays smoothly is measured against the place
//! where the tail begins.

use std::collections::BinaryHeap;

use crate::linalg::{Matrix, Norm};
use crate::structure::fields::{COMPARABLE, Fields};

/// A major field this far below the terms that drive it is what rounding leaves of zero.
const CANCELLED: f64 = 1e-11;
/// So is one this far below them, if it is also within [`NOISE_MARGIN`] times what rounding is seen to do to it.
const CANCELLED_IF_NOISE: f64 = 1e-6;
/// Rounding errors of one sign add up to this many times as much as the random ones that are tried.
const NOISE_MARGIN: f64 = 100.0;
/// A tail decays smoothly if it keeps this much at each step.
const SMOOTH_DECAY: f64 = 1e-3;

/// What is known of the largest value in one field.
#[derive(Clone, Copy)]
pub struct Extent {
    pub value: f64,
    /// How far off that may be. A field under this cannot be told from zero.
    pub doubt: f64,
    /// How far rounding A and b moves it, or 0 if that is not known.
    pub noise: f64,
}

impl Extent {
    fn is_cancelled(&self, drive: f64) -> bool {
        let bound = self.value.max(self.doubt);
        let is_noise = bound <= NOISE_MARGIN * self.noise;
        bound
            <= drive
                * if is_noise {
                    CANCELLED_IF_NOISE
                } else {
                    CANCELLED
                }
    }
}

/// Returns the size of each field of Ax = b. None is zero, unless all are.
pub fn of_fields(fields: &Fields, a: &Matrix, b: &[f64], extents: &[Extent]) -> Vec<f64> {
    let is_resolved = |extent: &Extent| extent.value > extent.doubt;
    // Since b is not zero, not every field is.
    let none_is_resolved = !extents.iter().any(is_resolved);
    let sure_value = |extent: &Extent| {
        if none_is_resolved || is_resolved(extent) {
            extent.value
        } else {
            0.0
        }
    };
    let own: Vec<f64> = extents.iter().map(sure_value).collect();
    let own = own.as_slice();
    let largest = Norm::Inf.of(own);
    if own.len() == 1 {
        return vec![largest];
    }
    let mut sizes = own.to_vec();
    for (field, drive) in drives(fields, a, b, own).into_iter().enumerate() {
        if !fields.is_major(field) || extents[field].is_cancelled(drive) {
            // The cap keeps a tiny pivot from excusing an error that is large by any measure.
            sizes[field] = own[field].max(drive.min(largest));
        } else if drive > 0.0 {
            sizes[field] = extents[field].value.max(f64::MIN_POSITIVE);
        }
    }
    raise_tails(
        &mut sizes,
        own,
        &Links::into(fields, a, |field| !fields.is_major(field)),
    );
    // Nothing drives these, so they are exactly zero and have no scale of their own.
    for size in sizes.iter_mut().filter(|size| **size == 0.0) {
        *size = largest;
    }
    sizes
}

/// Returns, for each field, the value that the largest term from b or from another field would give it.
fn drives(fields: &Fields, a: &Matrix, b: &[f64], own: &[f64]) -> Vec<f64> {
    let mut of_unknown = vec![f64::INFINITY; a.n()];
    for (i, &pivot) in fields.pivots.iter().enumerate() {
        let mut largest_term = b[i].abs();
        let mut largest_from_outside = largest_term;
        let mut has_multipliers = false;
        for (j, value) in a.row(i) {
            let term = value.abs() * own[fields.field(j)];
            if term > largest_term {
                largest_term = term;
            }
            if term > largest_from_outside && fields.field(j) != fields.field(i) {
                largest_from_outside = term;
            }
            has_multipliers |= fields.pivots[j] == 0.0;
        }
        if pivot > 0.0 {
            of_unknown[i] = largest_from_outside / pivot;
        }
        // A multiplier has no equation of its own, so it takes the one in which it matters soonest.
        if has_multipliers && largest_term > 0.0 {
            for (j, value) in a.row(i).filter(|&(j, _)| fields.pivots[j] == 0.0) {
                of_unknown[j] = of_unknown[j].min(largest_term / value.abs());
            }
        }
    }
    let finite = |drive: f64| if drive.is_finite() { drive } else { 0.0 };
    fields.largest(of_unknown.into_iter().map(finite))
}

/// The weights with which each field enters the equations of others, as the rows of a matrix.
struct Links(Matrix);

impl Links {
    /// Takes the links into the fields that are `wanted`. A weight far above 1 shows a change of units, and is no link.
    fn into(fields: &Fields, a: &Matrix, wanted: impl Fn(usize) -> bool) -> Self {
        let mut links = Vec::new();
        for (i, &pivot) in fields.pivots.iter().enumerate() {
            let field = fields.field(i);
            if !wanted(field) {
                continue;
            }
            for (j, value) in a.row(i) {
                let weight = value.abs() / pivot;
                if fields.field(j) != field && weight <= COMPARABLE {
                    let mean_share = weight / f64::from(fields.counts[field]);
                    links.push((fields.field_of[j], field as u32, mean_share));
                }
            }
        }
        Self(Matrix::from_triplets(fields.counts.len(), links.iter()).0)
    }
}

/// Hands the size of each field on along the links, from the largest down, as in Dijkstra's search.
///
/// A field gets its source's measure times the step down to it. It hands that measure on whole if the step was smooth.
/// So a field next to a large one is measured by itself, and only those further on count as a tail.
fn raise_tails(sizes: &mut [f64], own: &[f64], links: &Links) {
    let mut measures = sizes.to_vec();
    let sources = (0..sizes.len()).filter(|&field| links.0.row(field).next().is_some());
    // Magnitudes sort as their bits do.
    let mut queue: BinaryHeap<(u64, usize)> = sources
        .map(|field| (measures[field].to_bits(), field))
        .collect();
    while let Some((bits, source)) = queue.pop() {
        let measure = f64::from_bits(bits);
        if measure < measures[source] {
            continue;
        }
        for (field, weight) in links.0.row(source) {
            let decay = if own[source] > 0.0 {
                own[field] / own[source]
            } else {
                0.0
            };
            let step = weight.max(decay).min(1.0);
            sizes[field] = sizes[field].max(step * measure);
            let handed_on = if step >= SMOOTH_DECAY {
                measure
            } else {
                step * measure
            };
            if handed_on > measures[field] {
                measures[field] = handed_on;
                queue.push((handed_on.to_bits(), field));
            }
        }
    }
}
