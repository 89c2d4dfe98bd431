//! Which node and which component each unknown is.

/// A point in space. A plane problem leaves z at zero.
pub type Position = [f64; 3];

/// A node has at most this many unknowns: three displacements and three rotations.
pub const MOST_COMPONENTS: usize = 6;

/// A division of the unknowns into nodes, which are numbered in the order of their first unknowns.
///
/// A node lacks a component if a support has removed that unknown.
#[derive(Debug, Clone)]
pub struct Nodes {
    pub(super) components: usize,
    pub(super) count: usize,
    /// The place of each unknown.
    pub(super) places: Vec<Place>,
    /// Where each unknown lies, if the nodes can rotate and the user has said so.
    pub(super) positions: Option<Vec<Position>>,
    /// The displacement that a 1 in each unknown stands for, if a remedy has rescaled them.
    pub(super) units: Option<Vec<f64>>,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) node: u32,
    pub(super) component: u8,
}

/// A numbering in which every node is complete and a formula gives the place of an unknown.
#[derive(Debug, Clone, Copy)]
pub struct Regular {
    pub count: usize,
    pub components: usize,
    /// Whether the components of a node are neighbours. Otherwise one whole component follows another.
    pub(super) is_interleaved: bool,
}

/// A rule for the place of each unknown.
pub(super) trait Numbering {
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
    pub(super) fn all(n: usize, components: usize) -> impl Iterator<Item = Self> {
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

    pub(super) fn nodes(self) -> Nodes {
        let unknowns = 0..self.count * self.components;
        Nodes::new(self.components, unknowns.map(|i| self.place(i)).collect())
    }
}

impl Nodes {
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

    /// Numbers the nodes of `places` afresh, without gaps.
    pub(super) fn new(components: usize, mut places: Vec<Place>) -> Self {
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

    pub(super) fn unit(&self, unknown: usize) -> f64 {
        self.units.as_ref().map_or(1.0, |units| units[unknown])
    }
}
