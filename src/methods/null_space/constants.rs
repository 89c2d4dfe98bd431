//! Null vectors that are constant on some unknowns and zero on the rest.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::fields::{Layout, cancels, null_sets};
use super::gap::{MAX_DENSE_UNKNOWNS, ScaledSvd};
use crate::linalg::null_space::{Kind, NullSpace, Pin};
use crate::linalg::{Matrix, RowBuilder};

/// A block is symmetric and definite only if it is so by more than this fraction of its size.
const BLOCK_MARGIN: f64 = 1e-10;

/// One way to divide the unknowns into fields.
enum Division {
    Whole,
    /// By the sign of the diagonal entry, which sets the constraints of a saddle point apart in any numbering.
    Signs(Vec<f64>),
    Components(Layout),
}

impl Division {
    fn field_of(&self, unknown: usize) -> usize {
        match self {
            Self::Whole => 0,
            Self::Signs(diagonal) if diagonal[unknown] == 0.0 => 0,
            Self::Signs(diagonal) if diagonal[unknown] > 0.0 => 1,
            Self::Signs(_) => 2,
            Self::Components(layout) => layout.component(unknown),
        }
    }
}

/// A division, with the sets on which it finds a constant to be a null vector.
struct Candidate {
    division: Division,
    sets: Vec<Vec<usize>>,
}

impl Candidate {
    /// Changes to `division` if that finds more.
    fn consider(&mut self, a: &Matrix, division: Division) {
        let sets = null_sets(a, |j| division.field_of(j));
        if sets.len() > self.sets.len() {
            *self = Self { division, sets };
        }
    }

    /// Returns whether a row couples the null sets of two fields.
    fn couples_fields(&self, a: &Matrix, is_free: &[bool]) -> bool {
        (0..a.n()).any(|i| {
            let free = a.row(i).filter(|&(j, _)| is_free[j]);
            let mut fields = free.map(|(j, _)| self.division.field_of(j));
            let first = fields.next();
            fields.any(|field| Some(field) != first)
        })
    }

    /// Returns whether there are signs of null vectors besides these constants.
    fn seems_incomplete(&self, a: &Matrix) -> bool {
        if a.n() <= MAX_DENSE_UNKNOWNS {
            return ScaledSvd::of(a).is_none_or(|svd| svd.negligible() > self.sets.len());
        }
        // A free beam can tilt as well as rise.
        let tilts = |set: &Vec<usize>| {
            let is_flat =
                |i: usize| cancels(a.row(i).map(|(j, value)| value * (j as f64 - i as f64)));
            set.len() > 1 && set.iter().all(|&i| is_flat(i))
        };
        if matches!(self.division, Division::Whole) {
            return self.sets.iter().any(tilts);
        }
        // A body that can move in two directions can usually turn as well.
        let is_free = marks(a.n(), self.sets.iter().flatten());
        self.couples_fields(a, &is_free)
            && !matches!(self.division, Division::Components(layout) if has_definite_links(a, layout))
    }

    fn kind(&self, a: &Matrix) -> Kind {
        if self.sets.iter().all(|set| set.len() == 1) {
            Kind::Unused
        } else if !matches!(self.division, Division::Whole) {
            Kind::Field
        } else if self.sets[0].len() == a.n() {
            Kind::Constant
        } else {
            Kind::Pieces
        }
    }
}

impl NullSpace {
    /// Returns the null space if it is made of constants: on all unknowns, on disconnected pieces, or on fields.
    ///
    /// Each vector is checked against every row and column. Returns `None` if there is none, or if there are signs
    /// of other null vectors too. Those signs need the user's numbering, so `a` should not be a renumbered copy.
    pub fn of_constants(a: &Matrix) -> Option<Arc<Self>> {
        a.cache.null_constants.get_or(|| find(a).map(Arc::new))
    }
}

fn find(a: &Matrix) -> Option<NullSpace> {
    let best = best_candidate(a);
    if best.sets.is_empty() {
        return None;
    }
    let holds_on_the_left = a.structure().symmetric
        || null_sets(&a.transposed(), |j| best.division.field_of(j)) == best.sets;
    if !holds_on_the_left || best.seems_incomplete(a) {
        return None;
    }
    let mut vectors = RowBuilder::new(a.n(), a.n());
    let mut pins = Vec::new();
    for set in &best.sets {
        let value = 1.0 / (set.len() as f64).sqrt();
        vectors.push_sorted_row(set.iter().map(|&i| (i, value)));
        let place = stiffest(a, set);
        pins.push(Pin {
            row: place,
            column: place,
        });
    }
    Some(NullSpace::new(best.kind(a), vectors.finish(), None, pins))
}

fn best_candidate(a: &Matrix) -> Candidate {
    let mut best = Candidate {
        division: Division::Whole,
        sets: null_sets(a, |_| 0),
    };
    if a.structure().diagonal_sign.is_none() {
        best.consider(a, Division::Signs(a.diagonal()));
    }
    // A free piece may divide into components even if the rest of the matrix is held.
    let largest = best.sets.iter().max_by_key(|set| set.len());
    let in_largest = largest
        .filter(|set| set.len() > 1)
        .map(|set| marks(a.n(), set));
    for layout in Layout::all(a.n()) {
        if layout.is_promising(a, |i| in_largest.as_ref().is_none_or(|marks| marks[i])) {
            best.consider(a, Division::Components(layout));
        }
    }
    best
}

fn marks<'a>(n: usize, members: impl IntoIterator<Item = &'a usize>) -> Vec<bool> {
    let mut marks = vec![false; n];
    for &i in members {
        marks[i] = true;
    }
    marks
}

/// Returns the member of `set` with the largest row. A pin on a weak row would barely hold the others.
fn stiffest(a: &Matrix, set: &[usize]) -> usize {
    let mut stiffest = set[0];
    let mut largest = 0.0;
    for &i in set {
        let size: f64 = a.row(i).map(|(_, value)| value.abs()).sum();
        if size > largest {
            largest = size;
            stiffest = i;
        }
    }
    stiffest
}

/// Returns whether the block between any two linked nodes is symmetric and definite, as in coupled diffusion. Such a
/// link resists every relative motion, which those of an elastic body or a truss do not.
fn has_definite_links(a: &Matrix, layout: Layout) -> bool {
    let size = layout.components;
    (0..layout.nodes).all(|node| {
        let mut neighbours: Vec<usize> = (0..size)
            .flat_map(|component| a.row(layout.unknown(node, component)))
            .map(|(j, _)| layout.node(j))
            .filter(|&other| other > node)
            .collect();
        neighbours.sort_unstable();
        neighbours.dedup();
        neighbours.into_iter().all(|other| {
            let block = DMatrix::from_fn(size, size, |p, q| {
                a.get(layout.unknown(node, p), layout.unknown(other, q))
            });
            let block = &block / block.trace();
            let is_symmetric = (&block - block.transpose()).amax() <= BLOCK_MARGIN;
            let lowered = block - DMatrix::identity(size, size) * BLOCK_MARGIN;
            is_symmetric && lowered.cholesky().is_some()
        })
    })
}
