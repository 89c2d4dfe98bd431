//! Null vectors that are constant on some unknowns and zero on the rest.

use std::sync::Arc;

use nalgebra::DMatrix;

use super::basis::{Constants, Pin};
use super::gap::ScaledSvd;
use super::level_sets::{cancels, is_plainly_held, null_sets};
use super::{Kind, NullSpace};
use crate::linalg::cache::Cached;
use crate::linalg::{Cancel, Cancelled, Matrix, RowBuilder};
use crate::size;
use crate::structure::nodes::{Nodes, Regular};
use crate::structure::saddle::Saddle;

/// A block is symmetric and definite only if it is so by more than this fraction of its size.
const BLOCK_MARGIN: f64 = 1e-10;

impl Cached for Constants {}

/// One way to divide the unknowns into fields.
enum Division {
    Whole,
    /// By the sign of the diagonal entry.
    Signs,
    /// Into the constraints of a saddle point and the rest.
    Constraints(Arc<Saddle>),
    Components(Regular),
}

impl Division {
    /// Returns the field of each unknown.
    fn fields(&self, a: &Matrix) -> Vec<u8> {
        match self {
            Self::Whole => vec![0; a.n()],
            Self::Signs => {
                let field = |value: &f64| u8::from(*value >= 0.0) + u8::from(*value > 0.0);
                a.diagonal().iter().map(field).collect()
            }
            Self::Constraints(saddle) => marks(a.n(), &saddle.constraints)
                .into_iter()
                .map(u8::from)
                .collect(),
            Self::Components(layout) => (0..a.n()).map(|i| layout.component(i) as u8).collect(),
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
        let sets = null_sets(a, &division.fields(a));
        if sets.len() > self.sets.len() {
            *self = Self { division, sets };
        }
    }

    /// Returns whether a row couples the null sets of two fields.
    fn couples_fields(&self, a: &Matrix, is_free: &[bool]) -> bool {
        let field_of = self.division.fields(a);
        (0..a.n()).any(|i| {
            let free = a.row(i).filter(|&(j, _)| is_free[j]);
            let mut fields = free.map(|(j, _)| field_of[j]);
            let first = fields.next();
            fields.any(|field| Some(field) != first)
        })
    }

    /// Returns whether there are signs of null vectors besides these constants.
    fn seems_incomplete(&self, a: &Matrix) -> bool {
        if a.n() <= size::HOMEWORK {
            return ScaledSvd::of(a).is_none_or(|svd| svd.negligible() > self.sets.len());
        }
        // A free beam can tilt as well as rise.
        let tilts = |set: &Vec<usize>| {
            let is_flat =
                |i: usize| cancels(a.row(i).map(|(j, value)| value * (j as f64 - i as f64)));
            set.len() > 1 && set.iter().all(|&i| is_flat(i))
        };
        if matches!(self.division, Division::Whole) {
            // In a shuffled body, the one constant is the sum of its translations.
            let is_body = self.sets.iter().any(|set| set.len() > 1) && Nodes::detect(a).is_some();
            return is_body || self.sets.iter().any(tilts);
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
    /// of other null vectors too.
    pub fn of_constants(a: &Matrix) -> Option<Arc<Self>> {
        match constants(a) {
            Constants::All(null_space) => Some(null_space),
            Constants::None | Constants::Part => None,
        }
    }

    /// Returns the null space that is made of constants, or the larger one that inverse iteration has found already.
    pub fn known(a: &Matrix) -> Option<Arc<Self>> {
        let by_iteration = a.cache.get::<Option<Arc<Self>>>().flatten();
        // Of equals the last is taken, and constants are exact.
        let found = by_iteration.into_iter().chain(Self::of_constants(a));
        found.max_by_key(|null_space| null_space.dimension())
    }

    /// Returns the null space of a matrix that a constant shows to be singular, such as that of a body with no support.
    ///
    /// It costs a factorisation if there are signs of other null vectors, and else as little as [`Self::of_constants`].
    pub fn if_evident(a: &Matrix, cancel: &Cancel) -> Result<Option<Arc<Self>>, Cancelled> {
        match constants(a) {
            Constants::None => Ok(None),
            Constants::All(null_space) => Ok(Some(null_space)),
            Constants::Part => Self::by_inverse_iteration(a, cancel),
        }
    }

    /// Returns the null space of a matrix that [`is_pure_neumann`], and `None` for any other.
    pub fn of_pure_neumann(a: &Matrix, cancel: &Cancel) -> Result<Option<Arc<Self>>, Cancelled> {
        if !is_pure_neumann(a) {
            return Ok(None);
        }
        match Self::known(a) {
            None => Self::by_inverse_iteration(a, cancel),
            found => Ok(found),
        }
    }
}

/// Whether some unknowns can rise together, or some equations sum to zero as a law of conservation makes them.
///
/// Such a freedom belongs to the model, and any of the solutions will do. A matrix that is singular in another way
/// lacks an equation, or is only too ill-conditioned for its one solution to be found.
pub fn is_pure_neumann(a: &Matrix) -> bool {
    let has_free_level = |a: &Matrix| best_candidate(a).sets.iter().any(|set| set.len() > 1);
    match constants(a) {
        Constants::All(null_space) => null_space.kind() != Kind::Unused,
        Constants::None if a.basics().symmetric => false,
        _ => has_free_level(a) || has_free_level(&a.transposed()),
    }
}

fn constants(a: &Matrix) -> Constants {
    a.cache.get_or(|| find(a))
}

fn find(a: &Matrix) -> Constants {
    let best = best_candidate(a);
    let holds_on_the_left = || {
        a.basics().symmetric || null_sets(&a.transposed(), &best.division.fields(a)) == best.sets
    };
    if best.sets.is_empty() || !holds_on_the_left() {
        return Constants::None;
    }
    if best.seems_incomplete(a) {
        return Constants::Part;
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
    Constants::All(Arc::new(NullSpace::new(
        best.kind(a),
        vectors.finish(),
        None,
        pins,
    )))
}

fn best_candidate(a: &Matrix) -> Candidate {
    let mut best = Candidate {
        division: Division::Whole,
        sets: Vec::new(),
    };
    let has_one_sign = a.basics().diagonal_sign.is_some();
    // Only stabilised constraints with B₂ = −B₁ᵀ can hide in a diagonal of one sign.
    let may_have_constraints = a.n() > size::HOMEWORK && !(has_one_sign && a.basics().symmetric);
    if may_have_constraints && let Some(saddle) = Saddle::of(a) {
        best.consider(a, Division::Constraints(saddle));
    } else if !has_one_sign {
        best.consider(a, Division::Whole);
        best.consider(a, Division::Signs);
    } else if !is_plainly_held(a) {
        best.consider(a, Division::Whole);
    }
    // A free piece may divide into components even if the rest of the matrix is held.
    let largest = best.sets.iter().max_by_key(|set| set.len());
    let in_largest = largest
        .filter(|set| set.len() > 1)
        .map(|set| marks(a.n(), set));
    for layout in Regular::every(a.n()) {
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
fn has_definite_links(a: &Matrix, layout: Regular) -> bool {
    let size = layout.components;
    (0..layout.count).all(|node| {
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
