//! Dividing the unknowns into fields: groups that share their units, and so can share a measure of error.
//!
//! Unknown i leans on unknown j if its equation gives xⱼ a weight |aᵢⱼ/aᵢᵢ| that is not small. A field is a set in
//! which every unknown leans on every other, through some chain: a diagonal block of the block triangular form, once
//! the small weights are dropped. So separate pieces, one-way and weak couplings, and changes of unit all end a field.
//! The scale of an equation cancels in its weights. Many small blocks that lean alike on one large field, as fluxes do
//! on a pressure, are one field too.

use std::collections::HashMap;

use super::nodes::Nodes;
use super::saddle::Saddle;
use crate::linalg::graph::disjoint_sets::DisjointSets;
use crate::linalg::vector::random;
use crate::linalg::{Matrix, Norm};

/// Two coefficients of one equation are comparable within this ratio. The weights of a mesh lie well inside it.
pub const COMPARABLE: f64 = 100.0;
/// A field with at least one unknown in this many is a quantity in its own right: never a tail or a zero crossing.
const MAJOR_SHARE: usize = 16;
/// A field may float if raising it by 1 changes its equations by less than this, beside their diagonal.
const FLOATING: f64 = 1e-12;
/// A region gives way more than its own ties suggest if those lead into a soft layer, by up to the layer's thickness.
const LAYER_THICKNESS: f64 = 100.0;
/// A part of a field gathers the residual of about this many unknowns for each one on its boundary.
const VOLUME_PER_SURFACE: f64 = 1e3;

pub struct Fields {
    /// The field of each unknown, counted from 0.
    pub field_of: Vec<u32>,
    /// The number of unknowns in each field.
    pub counts: Vec<u32>,
    /// |aᵢᵢ|, or 0 for a multiplier: an unknown that its own equation does not set, such as a pressure.
    pub pivots: Vec<f64>,
    /// For each field, about how large an error can hide behind a backward error of 1. It is large if the field is
    /// tied to the rest only weakly, or if its coefficients vary enough to wall a part of it off.
    pub magnification: Vec<f64>,
}

impl Fields {
    /// `nodes` are those that the user gave, if any.
    pub fn of(a: &Matrix, nodes: Option<&Nodes>) -> Self {
        let pivots = pivots(a);
        let detected = nodes.is_none().then(|| Nodes::detect(a)).flatten();
        let nodes = nodes.or(detected.as_deref());
        let leans_on = |i: usize, j: usize, value: f64| {
            COMPARABLE * value.abs() >= pivots[i] && pivots[i] > 0.0 && pivots[j] > 0.0
        };
        let mut labels = a.strong_components_by(leans_on);
        // The components of a node may differ in kind, as a deflection and a rotation do.
        if let Some(nodes) = nodes {
            for (i, label) in labels.iter_mut().enumerate() {
                *label = *label * nodes.components() + nodes.component(i);
            }
        }
        if pivots.contains(&0.0) {
            join_multipliers(a, &pivots, &mut labels);
        }
        let (field_of, counts) = numbered(labels);
        let mut fields = Self {
            field_of,
            counts,
            pivots,
            magnification: Vec::new(),
        };
        fields.join_derived(a);
        fields.magnification = fields.find_magnification(a);
        fields
    }

    #[inline]
    pub fn field(&self, unknown: usize) -> usize {
        self.field_of[unknown] as usize
    }

    pub fn is_major(&self, field: usize) -> bool {
        self.is_major_share(self.counts[field])
    }

    fn is_major_share(&self, unknowns: u32) -> bool {
        unknowns > 1 && unknowns as usize >= self.field_of.len() / MAJOR_SHARE
    }

    /// Joins the minor fields that lean most on the same major one, with weights of one order, if that makes a major one.
    fn join_derived(&mut self, a: &Matrix) {
        let all = 0..self.counts.len();
        let majors = all.clone().filter(|&field| self.is_major(field)).count();
        if majors == 0 || majors == self.counts.len() {
            return;
        }
        let mut heaviest = vec![(0.0, 0); self.counts.len()];
        for (i, &pivot) in self.pivots.iter().enumerate() {
            let field = self.field(i);
            if pivot == 0.0 || self.is_major(field) {
                continue;
            }
            for (j, value) in a.row(i).filter(|&(j, _)| self.is_major(self.field(j))) {
                if value.abs() / pivot > heaviest[field].0 {
                    heaviest[field] = (value.abs() / pivot, self.field(j));
                }
            }
        }
        let kind = |field: usize| {
            let (weight, source): (f64, usize) = heaviest[field];
            (weight > 0.0).then(|| (source, weight.log(COMPARABLE).round() as i32))
        };
        // The first field of each kind, and the unknowns of all.
        let mut groups = HashMap::new();
        for field in all.clone() {
            if let Some(kind) = kind(field) {
                groups.entry(kind).or_insert((field, 0)).1 += self.counts[field];
            }
        }
        let leader = |field: usize| match kind(field).map(|kind| groups[&kind]) {
            Some((first, unknowns)) if self.is_major_share(unknowns) => first,
            _ => field,
        };
        let leaders: Vec<usize> = all.map(leader).collect();
        let labels = (0..a.n()).map(|i| leaders[self.field(i)]).collect();
        (self.field_of, self.counts) = numbered(labels);
    }

    /// Returns the largest of these magnitudes in each field. It is NaN if one of them is.
    pub fn largest(&self, values: impl Iterator<Item = f64>) -> Vec<f64> {
        // Magnitudes sort as their bits do, with NaN on top.
        if self.counts.len() == 1 {
            return vec![f64::from_bits(
                values.map(|value| value.abs().to_bits()).max().unwrap_or(0),
            )];
        }
        let mut largest = vec![0; self.counts.len()];
        for (&field, value) in self.field_of.iter().zip(values) {
            let bits = value.abs().to_bits();
            if bits > largest[field as usize] {
                largest[field as usize] = bits;
            }
        }
        largest.into_iter().map(f64::from_bits).collect()
    }

    /// Returns the value of its field for each unknown.
    pub fn spread(&self, by_field: &[f64]) -> Vec<f64> {
        let value = |&field: &u32| by_field[field as usize];
        self.field_of.iter().map(value).collect()
    }

    /// Returns values from 0 to 2 in which every field, and every stretch of unknowns, has a level of its own.
    pub fn uneven_levels(&self) -> Vec<f64> {
        /// Its multiples have fractions that lie as far apart as can be.
        const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;
        let mut walk = random(self.field_of.len(), 0);
        let mut position = 0.0;
        for step in &mut walk {
            position += *step;
            *step = position;
        }
        let reach = 2.0 * Norm::Inf.of(&walk);
        let level = |(&field, walk): (&u32, f64)| {
            (GOLDEN_RATIO * f64::from(field)).fract() + 0.5 + walk / reach
        };
        self.field_of.iter().zip(walk).map(level).collect()
    }

    /// Whether some field is held by nothing but rounding errors.
    pub fn may_float(&self) -> bool {
        self.magnification
            .iter()
            .any(|&factor| FLOATING * factor >= LAYER_THICKNESS)
    }

    fn find_magnification(&self, a: &Matrix) -> Vec<f64> {
        // How much a field's equations change, beside their diagonal, if all its unknowns rise by 1.
        let mut hold = vec![0.0; self.counts.len()];
        let mut least_pivot = vec![f64::INFINITY; self.counts.len()];
        for (i, &pivot) in self.pivots.iter().enumerate() {
            let field = self.field(i);
            if pivot == 0.0 || self.counts[field] == 1 {
                hold[field] += 1.0;
                continue;
            }
            let inside = a.row(i).filter(|&(j, _)| self.field(j) == field);
            hold[field] += inside.map(|(_, value)| value).sum::<f64>().abs() / pivot;
            least_pivot[field] = least_pivot[field].min(pivot);
        }
        let greatest_pivot = self.largest(self.pivots.iter().copied());
        let of_field = |field: usize| {
            let looseness = f64::from(self.counts[field]) / hold[field];
            let contrast = greatest_pivot[field] / least_pivot[field];
            (LAYER_THICKNESS * looseness).max(VOLUME_PER_SURFACE * contrast)
        };
        (0..self.counts.len()).map(of_field).collect()
    }
}

fn pivots(a: &Matrix) -> Vec<f64> {
    let mut pivots = a.diagonal();
    for pivot in &mut pivots {
        *pivot = pivot.abs();
    }
    if let Some(saddle) = Saddle::of(a) {
        for &i in &saddle.constraints {
            pivots[i] = 0.0;
        }
    }
    pivots
}

/// Gives multipliers one label if some equation has them with comparable coefficients.
fn join_multipliers(a: &Matrix, pivots: &[f64], labels: &mut [usize]) {
    let mut sets = DisjointSets::new(a.n());
    for i in 0..a.n() {
        let multipliers = a.row(i).filter(|&(j, _)| pivots[j] == 0.0);
        let by_size = |p: &(usize, f64), q: &(usize, f64)| p.1.abs().total_cmp(&q.1.abs());
        let Some((leader, largest)) = multipliers.clone().max_by(by_size) else {
            continue;
        };
        let mut root = sets.root(leader);
        for (j, value) in multipliers {
            if COMPARABLE * value.abs() >= largest.abs() {
                root = sets.join(root, j);
            }
        }
    }
    for j in (0..a.n()).filter(|&j| pivots[j] == 0.0) {
        labels[j] = labels[sets.root(j)];
    }
}

/// Numbers the distinct labels without gaps, and counts how often each occurs.
fn numbered(labels: Vec<usize>) -> (Vec<u32>, Vec<u32>) {
    const UNSEEN: u32 = u32::MAX;
    let mut numbers = vec![UNSEEN; labels.iter().max().map_or(0, |last| last + 1)];
    let mut counts = Vec::new();
    let number = |label: usize| {
        if numbers[label] == UNSEEN {
            numbers[label] = counts.len() as u32;
            counts.push(0);
        }
        counts[numbers[label] as usize] += 1;
        numbers[label]
    };
    let field_of = labels.into_iter().map(number).collect();
    (field_of, counts)
}
