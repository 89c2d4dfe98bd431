//! Finding the nodes of a matrix.

use std::sync::Arc;

use super::numbering::{MOST_COMPONENTS, Nodes, Place, Regular};
use super::{alignment, evidence, twins};
use crate::linalg::Matrix;
use crate::linalg::cache::Cached;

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
