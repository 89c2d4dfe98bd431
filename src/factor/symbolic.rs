//! What the pattern of A alone says about its factors: the order of elimination, and the cost.

use faer::sparse::linalg::lu::SymbolicLu;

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
    Symmetric(Cost),
    /// By fronts, with the rows moved to give the heaviest diagonal.
    Matched(AssemblyTree),
    /// By faer, in an order of columns that suits any choice of rows.
    Columns {
        symbolic: Box<SymbolicLu<u32>>,
        bound: Cost,
    },
}

impl LuPlan {
    pub fn cost(&self) -> Cost {
        match self {
            Self::Symmetric(cost) => *cost,
            Self::Matched(tree) => tree.lu_cost(),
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
