//! The nodes of a vector problem such as elasticity: which unknowns lie at one point, and which component each is.
//!
//! Moving every node alike along one component strains nothing. So a row sums to zero over the unknowns of each
//! other component, unless the row lies beside a support. `evidence` tests that, and nothing counts as detected
//! without it. The candidates are the regular numberings, and then the groups that `twins` finds and `alignment`
//! labels.

mod alignment;
mod evidence;
mod fragments;
mod motions;
mod twins;

use std::sync::Arc;

use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

pub use motions::Position;

/// A node has at most this many unknowns: three displacements and three rotations.
pub const MOST_COMPONENTS: usize = 6;

/// A division of the unknowns into nodes, which are numbered in the order of their first unknowns.
///
/// A node lacks a component if a support has removed that unknown.
#[derive(Debug, Clone)]
pub struct Nodes {
    components: usize,
    count: usize,
    /// The place of each unknown.
    places: Vec<Place>,
    /// Where each unknown lies, if the nodes can rotate and the user has said so.
    positions: Option<Vec<Position>>,
    /// The displacement that a 1 in each unknown stands for, if a remedy has rescaled them.
    units: Option<Vec<f64>>,
}

#[derive(Debug, Clone, Copy, Default)]
struct Place {
    node: u32,
    component: u8,
}

/// A numbering in which every node is complete and a formula gives the place of an unknown.
#[derive(Debug, Clone, Copy)]
pub struct Regular {
    pub count: usize,
    pub components: usize,
    /// Whether the components of a node are neighbours. Otherwise one whole component follows another.
    is_interleaved: bool,
}

/// A rule for the place of each unknown.
trait Numbering {
    fn components(&self) -> usize;

    fn place(&self, unknown: usize) -> Place;
}

impl Numbering for Nodes {
    fn components(&self) -> usize {
        self.components
    }

    fn place(&self, unknown: usize) -> Place {
        self.places[unknown]
    }
}

impl Numbering for Regular {
    fn components(&self) -> usize {
        self.components
    }

    fn place(&self, unknown: usize) -> Place {
        let (node, component) = if self.is_interleaved {
            (unknown / self.components, unknown % self.components)
        } else {
            (unknown % self.count, unknown / self.count)
        };
        Place {
            node: node as u32,
            component: component as u8,
        }
    }
}

impl Regular {
    /// Returns both numberings of `n` unknowns, or none if the nodes cannot all be complete.
    fn all(n: usize, components: usize) -> impl Iterator<Item = Self> {
        [true, false]
            .into_iter()
            .filter(move |_| n.is_multiple_of(components))
            .map(move |is_interleaved| Self {
                count: n / components,
                components,
                is_interleaved,
            })
    }

    /// Returns every regular numbering of `n` unknowns with two or more nodes, each of two or more components.
    pub fn every(n: usize) -> impl Iterator<Item = Self> {
        let numberings = (2..=MOST_COMPONENTS).flat_map(move |size| Self::all(n, size));
        numberings.filter(|numbering| numbering.count > 1)
    }

    pub fn node(self, unknown: usize) -> usize {
        self.place(unknown).node as usize
    }

    pub fn component(self, unknown: usize) -> usize {
        self.place(unknown).component as usize
    }

    pub fn unknown(self, node: usize, component: usize) -> usize {
        if self.is_interleaved {
            node * self.components + component
        } else {
            component * self.count + node
        }
    }

    fn nodes(self) -> Nodes {
        let unknowns = 0..self.count * self.components;
        Nodes::new(self.components, unknowns.map(|i| self.place(i)).collect())
    }
}

impl Cached for Option<Arc<Nodes>> {}

impl Nodes {
    /// Returns the nodes of A, or `None` for a scalar problem or one whose components are not coupled.
    pub fn detect(a: &Matrix) -> Option<Arc<Self>> {
        a.cache.get_or(|| search(a).map(Arc::new))
    }

    /// Returns nodes of the size that the user gives, or `None` if the unknowns cannot be divided so.
    pub fn of_size(a: &Matrix, components: usize) -> Option<Self> {
        if let Some(detected) = Self::detect(a).filter(|nodes| nodes.components == components) {
            return Some(Self::clone(&detected));
        }
        let mut regular = Regular::all(a.n(), components);
        if let Some(fitting) = regular.find(|&regular| evidence::rows_share_neighbours(a, regular))
        {
            return Some(fitting.nodes());
        }
        if twins::usual_group_size(a) == components {
            return Some(Self::from_groups(a, &twins::groups(a, components)));
        }
        Regular::all(a.n(), components).next().map(Regular::nodes)
    }

    /// Returns the unknowns of a node if every node is complete and its unknowns are neighbours.
    pub fn block_size(&self) -> Option<usize> {
        let size = self.components;
        let is_in_block = |(unknown, place): (usize, &Place)| place.node as usize == unknown / size;
        let is_complete = self.places.len() == size * self.count;
        (is_complete && self.places.iter().enumerate().all(is_in_block)).then_some(size)
    }

    /// Returns the nodes of `n` unknowns that are known to be numbered node by node.
    pub fn interleaved(n: usize, components: usize) -> Self {
        let place = |unknown: usize| Place {
            node: (unknown / components) as _,
            component: (unknown % components) as _,
        };
        Self::new(components, (0..n).map(place).collect())
    }

    /// Returns a node for each of `n` unknowns.
    pub fn scalar(n: usize) -> Self {
        let place = |node| Place { node, component: 0 };
        Self::new(1, (0..n as u32).map(place).collect())
    }

    /// Returns the nodes with these unknowns, and works out which component each unknown is.
    ///
    /// Every unknown is in one group. No group has more than [`MOST_COMPONENTS`], and each is in rising order.
    pub fn from_groups(a: &Matrix, groups: &[Vec<usize>]) -> Self {
        let mut places = vec![Place::default(); a.n()];
        for (node, group) in groups.iter().enumerate() {
            for (component, &unknown) in group.iter().enumerate() {
                places[unknown] = Place {
                    node: node as u32,
                    component: component as u8,
                };
            }
        }
        let components = groups.iter().map(Vec::len).max().unwrap_or(1);
        let mut nodes = Self::new(components, places);
        let are_complete = nodes.count * components == a.n();
        if !are_complete || !evidence::other_components_cancel(a, &nodes) {
            alignment::align(a, groups, &mut nodes);
        }
        nodes
    }

    /// Numbers the nodes of `places` afresh, without gaps.
    fn new(components: usize, mut places: Vec<Place>) -> Self {
        let highest = places.iter().map(|place| place.node).max().unwrap_or(0);
        let mut new_numbers = vec![None; highest as usize + 1];
        let mut count = 0;
        for place in &mut places {
            place.node = *new_numbers[place.node as usize].get_or_insert_with(|| {
                count += 1;
                count - 1
            });
        }
        Self {
            components,
            count: count as usize,
            places,
            positions: None,
            units: None,
        }
    }

    /// The unknowns of a complete node.
    pub fn components(&self) -> usize {
        self.components
    }

    /// The number of nodes.
    pub fn count(&self) -> usize {
        self.count
    }

    #[inline]
    pub fn node(&self, unknown: usize) -> usize {
        self.places[unknown].node as usize
    }

    #[inline]
    pub fn component(&self, unknown: usize) -> usize {
        self.places[unknown].component as usize
    }

    /// Returns the nodes of a system whose unknown i is `unknowns[i]` of this one: a renumbering, or a part.
    pub fn picked(&self, unknowns: &[usize]) -> Self {
        fn pick<T: Copy>(values: &[T], unknowns: &[usize]) -> Vec<T> {
            unknowns.iter().map(|&old| values[old]).collect()
        }
        Self {
            positions: self.positions.as_ref().map(|all| pick(all, unknowns)),
            units: self.units.as_ref().map(|all| pick(all, unknowns)),
            ..Self::new(self.components, pick(&self.places, unknowns))
        }
    }

    /// Returns the nodes after the columns of A are multiplied by `factors`.
    pub fn scaled(&self, factors: &[f64]) -> Self {
        let units = (0..factors.len()).map(|i| self.unit(i) * factors[i]);
        Self {
            units: Some(units.collect()),
            ..self.clone()
        }
    }

    fn unit(&self, unknown: usize) -> f64 {
        self.units.as_ref().map_or(1.0, |units| units[unknown])
    }
}

/// Returns the regular numbering with the largest nodes that the evidence supports.
fn regular_numbering(a: &Matrix) -> Option<Regular> {
    /// Dropped zeros cost a true numbering less than this against a rival.
    const NEARLY_AS_MANY: f64 = 0.8;
    let mut fitting = (2..=MOST_COMPONENTS)
        .rev()
        .flat_map(|components| Regular::all(a.n(), components))
        .filter(|&regular| {
            evidence::other_components_cancel(a, &regular)
                && evidence::rows_share_neighbours(a, regular)
        });
    let first = fitting.next()?;
    if first.is_interleaved {
        return Some(first);
    }
    // On a regular mesh, cutting the components in the wrong places folds distant nodes onto each other and passes
    // both tests. But the rows of such a node have few columns in common.
    let rivals: Vec<Regular> = std::iter::once(first).chain(fitting).collect();
    let shared = |regular: &Regular| evidence::shared_columns(a, *regular);
    let most = rivals.iter().map(shared).fold(0.0, f64::max);
    rivals
        .into_iter()
        .find(|regular| shared(regular) >= NEARLY_AS_MANY * most)
}

fn search(a: &Matrix) -> Option<Nodes> {
    if let Some(regular) = regular_numbering(a) {
        return Some(regular.nodes());
    }
    let components = twins::usual_group_size(a);
    if components == 1 {
        return None;
    }
    let nodes = Nodes::from_groups(a, &twins::groups(a, components));
    evidence::other_components_cancel(a, &nodes).then_some(nodes)
}
