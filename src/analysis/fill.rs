//! Where elimination puts entries that A does not have.

use crate::linalg::{Cancel, Cancelled, Matrix};

/// Fill is traced only while the envelope holds at most this many entries.
const TRACEABLE: usize = 200_000_000;

#[derive(Debug, Clone, Copy)]
pub struct Fill {
    /// Of L and U together, eliminating in the given order without pivoting on the pattern of A + Aᵀ.
    pub entries: usize,
    /// Whether `entries` is only the envelope, which holds the factors.
    pub is_bound: bool,
}

/// Calls `visit(i, j)` for each entry of L below the diagonal, unless there are too many.
pub fn trace(
    a: &Matrix,
    cancel: &Cancel,
    mut visit: impl FnMut(usize, usize),
) -> Result<Fill, Cancelled> {
    let (graph, n) = (a.undirected(), a.n());
    let envelope: usize = (0..n)
        .map(|i| {
            graph
                .row(i)
                .next()
                .map_or(0, |(first, _)| i.saturating_sub(first))
        })
        .sum();
    if envelope > TRACEABLE {
        return Ok(Fill {
            entries: n + 2 * envelope,
            is_bound: true,
        });
    }
    // Row i of L is the union of the paths from its entries in A up the elimination tree.
    let (mut parent, mut seen_in, mut below) = (vec![usize::MAX; n], vec![usize::MAX; n], 0);
    for i in 0..n {
        cancel.check()?;
        seen_in[i] = i;
        for (mut j, _) in graph.row(i).filter(|&(j, _)| j < i) {
            while seen_in[j] != i {
                visit(i, j);
                (seen_in[j], parent[j], below) = (i, parent[j].min(i), below + 1);
                j = parent[j];
            }
        }
    }
    Ok(Fill {
        entries: n + 2 * below,
        is_bound: false,
    })
}
