//! What the pattern of A alone says about its factors: the order of elimination, and the cost.

use std::sync::Arc;

use faer::Side;
use faer::sparse::linalg::SupernodalThreshold;
use faer::sparse::linalg::cholesky::{
    CholeskySymbolicParams, SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::lu::SymbolicLu;
use faer::sparse::{FaerError, SymbolicSparseColMatRef};

use super::Matrix;

/// AMD orders an unknown last if it has more neighbours than this many times √n.
const DENSE_DEGREE: f64 = 10.0;

/// The size of a factorisation.
#[derive(Debug, Clone, Copy, Default)]
pub struct Cost {
    pub entries: f64,
    /// Additions, multiplications and divisions to factorise and to solve once.
    pub operations: f64,
}

impl Cost {
    /// Adds a pivot of Cholesky or LDLᵀ that has `below` entries of L under it.
    pub fn add_symmetric_pivot(&mut self, below: usize) {
        let length = below as f64 + 1.0;
        self.entries += length;
        // length² to eliminate the column, and 2·length − 1 in each of the two substitutions.
        self.operations += length * (length + 4.0) - 2.0;
    }

    /// Returns this cost plus that of the first `pivots` steps in a symmetric front of this `size`.
    pub fn with_symmetric_front(mut self, size: usize, pivots: usize) -> Self {
        for below in size - pivots..size {
            self.add_symmetric_pivot(below);
        }
        self
    }

    /// Adds a pivot of LU that has `below` entries of L under it, and `beside` entries of U to its right.
    pub fn add_lu_pivot(&mut self, below: usize, beside: usize) {
        let below = below as f64;
        let beside = beside as f64;
        self.entries += below + beside + 1.0;
        let to_eliminate = below + 2.0 * below * beside;
        let to_substitute = 2.0 * (below + beside) + 1.0;
        self.operations += to_eliminate + to_substitute;
    }
}

/// How a sparse LU is to be made.
pub enum LuPlan {
    /// By fronts, on the pattern of A + Aᵀ.
    Fronts(Arc<AssemblyTree>),
    /// By faer, in an order of columns that suits any choice of rows.
    Columns {
        symbolic: Box<SymbolicLu<u32>>,
        bound: Cost,
    },
}

impl LuPlan {
    pub fn cost(&self) -> Cost {
        match self {
            Self::Fronts(tree) => tree.lu_cost(),
            Self::Columns { bound, .. } => *bound,
        }
    }
}

/// The order of a multifrontal elimination, in supernodes. Rows and columns are numbered by their step in that order.
pub struct AssemblyTree {
    /// The row of A that is planned for each step.
    pub rows: Vec<u32>,
    /// The column of A that is planned for each step.
    pub columns: Vec<u32>,
    /// The steps from this one on belong to dense rows or columns.
    pub first_dense: usize,
    /// Each comes before its parent.
    pub supernodes: Vec<Supernode>,
}

/// Consecutive steps that share one dense front.
pub struct Supernode {
    pub steps: std::ops::Range<usize>,
    /// The later steps that these update, in ascending order.
    pub border: Vec<u32>,
    pub parent: Option<usize>,
}

impl AssemblyTree {
    /// Plans the elimination of a matrix whose `pattern` is symmetric, in AMD's order.
    pub fn new(pattern: &Matrix) -> Result<Self, FaerError> {
        let n = pattern.n();
        let (starts, indices, _) = pattern.arrays();
        let mut params = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            ..Default::default()
        };
        params.amd_params.dense = DENSE_DEGREE;
        let symbolic = factorize_symbolic_cholesky(
            SymbolicSparseColMatRef::new_checked(n, n, starts, None, indices),
            Side::Lower,
            SymmetricOrdering::Amd,
            params,
        )?;
        let columns: Vec<u32> = match symbolic.perm() {
            Some(order) => order.arrays().0.to_vec(),
            None => (0..n as u32).collect(),
        };
        let mut supernodes = Vec::new();
        let mut add = |steps, border: &[u32]| {
            let mut border = border.to_vec();
            border.sort_unstable();
            supernodes.push(Supernode {
                steps,
                border,
                parent: None,
            });
        };
        match symbolic.raw() {
            SymbolicCholeskyRaw::Supernodal(blocked) => {
                for node in 0..blocked.n_supernodes() {
                    let begin = blocked.supernode_begin()[node] as usize;
                    let end = blocked.supernode_end()[node] as usize;
                    add(begin..end, blocked.supernode(node).pattern());
                }
            }
            // faer forms no supernodes if there is nothing to eliminate.
            SymbolicCholeskyRaw::Simplicial(plain) => {
                for step in 0..n {
                    add(
                        step..step + 1,
                        &plain.factor().row_idx_of_col_raw(step)[1..],
                    );
                }
            }
        }
        link_to_parents(&mut supernodes, n);

        let dense_degree = (DENSE_DEGREE * (n as f64).sqrt()) as usize;
        let is_sparse = |&j: &u32| pattern.row_slices(j as usize).0.len() <= dense_degree;
        Ok(Self {
            first_dense: columns.iter().rposition(is_sparse).map_or(0, |at| at + 1),
            rows: columns.clone(),
            columns,
            supernodes,
        })
    }

    /// Plans the elimination of `n` unknowns in a single front.
    pub fn dense(n: usize) -> Self {
        Self {
            rows: (0..n as u32).collect(),
            columns: (0..n as u32).collect(),
            first_dense: n,
            supernodes: vec![Supernode {
                steps: 0..n,
                border: Vec::new(),
                parent: None,
            }],
        }
    }

    /// Returns how many steps of a node's border come before the dense ones.
    pub fn sparse_border(&self, node: &Supernode) -> usize {
        node.border
            .partition_point(|&step| (step as usize) < self.first_dense)
    }

    /// What Cholesky costs, and LDLᵀ if no pivot is delayed, counting the zeros that pad the fronts.
    pub fn symmetric_cost(&self) -> Cost {
        self.supernodes.iter().fold(Cost::default(), |cost, node| {
            cost.with_symmetric_front(node.steps.len() + node.border.len(), node.steps.len())
        })
    }

    /// What LU costs if no pivot is delayed, counting the zeros that pad the fronts.
    pub fn lu_cost(&self) -> Cost {
        let mut cost = Cost::default();
        for node in &self.supernodes {
            for later in 0..node.steps.len() {
                let length = later + node.border.len();
                cost.add_lu_pivot(length, length);
            }
        }
        cost
    }
}

/// A supernode's parent is the one that holds the first step of its border.
fn link_to_parents(supernodes: &mut [Supernode], n: usize) {
    let mut owner = vec![0; n];
    for (index, node) in supernodes.iter().enumerate() {
        owner[node.steps.clone()].fill(index);
    }
    for node in supernodes {
        node.parent = node.border.first().map(|&step| owner[step as usize]);
    }
}
