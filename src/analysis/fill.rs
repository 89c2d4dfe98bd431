//! Where elimination puts entries that A does not have.

use crate::linalg::{Cancel, Cancelled, Matrix};

/// Fill is traced only while the envelope holds at most this many entries.
const MAX_TRACED_ENVELOPE: usize = 200_000_000;

#[derive(Debug, Clone, Copy)]
pub struct Fill {
    /// The entries of L and U together, eliminating in the given order without pivoting on the pattern of A + Aᵀ.
    pub entries: usize,
    /// Whether `entries` only counts the envelope, which is an upper bound.
    pub is_bound: bool,
}

/// Calls `visit(i, j)` for each entry of L below the diagonal. If there could be too many, it visits
/// none and returns a bound.
pub fn trace(
    a: &Matrix,
    cancel: &Cancel,
    mut visit: impl FnMut(usize, usize),
) -> Result<Fill, Cancelled> {
    let n = a.n();
    let graph = a.undirected();
    let mut envelope = 0;
    for i in 0..n {
        if let Some((first_column, _)) = graph.row(i).next() {
            envelope += i.saturating_sub(first_column);
        }
    }
    if envelope > MAX_TRACED_ENVELOPE {
        return Ok(Fill {
            entries: n + 2 * envelope,
            is_bound: true,
        });
    }
    // Row i of L is the union of the paths from its entries in A up the elimination tree.
    let mut parent = vec![usize::MAX; n];
    let mut last_row_with = vec![usize::MAX; n];
    let mut below_diagonal = 0;
    for i in 0..n {
        cancel.check()?;
        last_row_with[i] = i;
        for (mut j, _) in graph.row(i).filter(|&(j, _)| j < i) {
            while last_row_with[j] != i {
                visit(i, j);
                below_diagonal += 1;
                last_row_with[j] = i;
                // The parent of j is the first row below it that has an entry in column j.
                parent[j] = parent[j].min(i);
                j = parent[j];
            }
        }
    }
    Ok(Fill {
        entries: n + 2 * below_diagonal,
        is_bound: false,
    })
}
