//! What each way of solving is expected to cost.
//!
//! Work is counted and never timed, so that a system always gets the same choice. Its unit is one entry of a product
//! with A, which takes about a nanosecond. The constants were fitted to finite-element matrices, and are good to a
//! factor of about two.

use crate::linalg::Matrix;
use crate::linalg::levels::Levels;
use crate::linalg::symbolic::Cost;

/// Ordering and copying, for each entry of A.
const PER_ORDERED_ENTRY: f64 = 60.0;
/// Assembling, checking and solving, for each entry of the factors.
const PER_FACTOR_ENTRY: f64 = 30.0;
/// The dense kernels do this many operations in one unit of work.
const OPERATIONS_PER_UNIT: f64 = 30.0;
/// Cholesky's operations for each unknown are this many times the width of a level in a plane,
const PLANE_OPERATIONS: f64 = 40.0;
/// and this many times its power 3/2 in a solid.
const SOLID_OPERATIONS: f64 = 15.0;
/// The factors have this many times √(n · operations) entries. It would be 1 if all columns were equally long.
const ENTRIES_OVER_MEAN: f64 = 0.6;
/// The vector operations of one Krylov step, for each unknown.
const PER_UNKNOWN: f64 = 3.0;

/// The cost of an iterative method, in passes over A.
#[derive(Debug, Clone, Copy)]
pub struct Passes {
    pub set_up: f64,
    pub step: f64,
}

pub const CG_JACOBI: Passes = Passes {
    set_up: 2.0,
    step: 1.0,
};
pub const CG_IC0: Passes = Passes {
    set_up: 12.0,
    step: 2.0,
};

pub const BICGSTAB_ILU0: Passes = Passes {
    set_up: 15.0,
    step: 4.0,
};
pub const CG_MULTIGRID: Passes = Passes {
    set_up: 25.0,
    step: 4.0,
};
pub const CG_AMG: Passes = Passes {
    set_up: 170.0,
    step: 11.0,
};
pub const CG_AGGREGATION: Passes = Passes {
    set_up: 70.0,
    step: 6.0,
};
pub const BICGSTAB_AMG: Passes = Passes {
    set_up: 150.0,
    step: 20.0,
};
pub const GMRES_SCHUR: Passes = Passes {
    set_up: 100.0,
    step: 7.0,
};

/// One product with A, and the vector operations that go with it.
pub fn of_pass(a: &Matrix) -> f64 {
    a.nnz() as f64 + PER_UNKNOWN * a.n() as f64
}

/// A direct solve with factors of a known size.
pub fn of_factors(a: &Matrix, factors: Cost) -> f64 {
    PER_ORDERED_ENTRY * a.nnz() as f64
        + PER_FACTOR_ENTRY * factors.entries
        + factors.operations / OPERATIONS_PER_UNIT
}

/// A direct solve, judged from the shape of the graph alone. That is far cheaper than a symbolic factorisation.
pub fn guessed_of_factors(a: &Matrix, levels: Levels) -> f64 {
    let n = a.n() as f64;
    let width = levels.width;
    let by_dissection = if levels.is_solid {
        SOLID_OPERATIONS * width.powf(1.5)
    } else {
        PLANE_OPERATIONS * width
    };
    let in_band = width * width;
    let operations = n * by_dissection.min(in_band);
    let triangles = if a.structure().symmetric { 1.0 } else { 2.0 };
    let factors = Cost {
        entries: triangles * ENTRIES_OVER_MEAN * (n * operations).sqrt(),
        operations: triangles * operations,
    };
    of_factors(a, factors)
}
