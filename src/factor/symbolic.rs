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
    /// Returns the cost of factors that take this `share` of the operations. Those go as the square of a column's length.
    pub fn reduced_to(self, share: f64) -> Self {
        Self {
            entries: share.sqrt() * self.entries,
            operations: share * self.operations,
        }
    }

    pub fn add(&mut self, other: Self) {
        self.entries += other.entries;
        self.operations += other.operations;
    }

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

    /// Returns this cost plus that of the first `pivots` steps in an unsymmetric front of this `size`.
    pub fn with_lu_front(mut self, size: usize, pivots: usize) -> Self {
        for length in size - pivots..size {
            self.add_lu_pivot(length, length);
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
    /// In postorder: each comes straight after its descendants, and the heaviest child is the first.
    pub supernodes: Vec<Supernode>,
}

/// Consecutive steps that share one dense front.
pub struct Supernode {
    pub steps: std::ops::Range<usize>,
    /// The later steps that these update, in ascending order.
    pub border: Vec<u32>,
    pub children: usize,
    pub descendants: usize,
}

impl Supernode {
    pub fn leaf(steps: std::ops::Range<usize>, border: Vec<u32>) -> Self {
        Self {
            steps,
            border,
            children: 0,
            descendants: 0,
        }
    }

    pub fn is_root(&self) -> bool {
        self.border.is_empty()
    }

    /// The size of its front if no pivot is delayed.
    pub fn size(&self) -> usize {
        self.steps.len() + self.border.len()
    }

    /// The entries that it gives to a triangle, off the diagonal.
    pub fn entries(&self) -> usize {
        let width = self.steps.len();
        width * self.size() - width * (width + 1) / 2
    }

    /// About how long its front takes, in multiplications.
    pub fn work(&self) -> f64 {
        const PER_FRONT: f64 = 5000.0;
        const PER_ENTRY_OF_FRONT: f64 = 10.0;
        let size = self.size() as f64;
        PER_FRONT + PER_ENTRY_OF_FRONT * size * size + self.entries() as f64 * size / 2.0
    }
}

impl AssemblyTree {
    /// Plans the elimination of `n` unknowns in a single front.
    pub fn dense(n: usize) -> Self {
        Self {
            rows: (0..n as u32).collect(),
            columns: (0..n as u32).collect(),
            first_dense: n,
            supernodes: vec![Supernode::leaf(0..n, Vec::new())],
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
            cost.with_symmetric_front(node.size(), node.steps.len())
        })
    }

    /// What LU costs if no pivot is delayed, counting the zeros that pad the fronts.
    pub fn lu_cost(&self) -> Cost {
        self.supernodes.iter().fold(Cost::default(), |cost, node| {
            cost.with_lu_front(node.size(), node.steps.len())
        })
    }
}
