//! PETSc's ways to relax several unknowns at once.

use super::counterpart::{Context, Counterpart, Transpose};
use super::shared::{incomplete, lu, sor_standing_in};
use crate::methods::precond::schur::BlockForm;
use crate::text::count;

/// `pbjacobi` stores the inverse of each block in full, which is cheap up to this size.
const LARGEST_DENSE_BLOCK: usize = 32;
/// Each block has a solver of its own, and past this many they cost far more than their arithmetic.
const MOST_SOLVERS: usize = 10_000;
/// The solvers of a field split take pivots near 1e-14 for zero, and no one option changes that for them all.
const LEAST_SPLIT_DIAGONAL: f64 = 1e-10;

pub fn block_jacobi(context: &Context, size: usize) -> Counterpart {
    let n = context.system.n();
    if size >= n {
        return lu(context);
    }
    if n.is_multiple_of(size) && size <= LARGEST_DENSE_BLOCK {
        return Counterpart::new(format!("pbjacobi -matload_block_size {size}"));
    }
    let blocks = n.div_ceil(size);
    let options = format!("bjacobi -pc_bjacobi_blocks {blocks}");
    with_block_solvers(options, context, size)
}

pub fn block_gauss_seidel(context: &Context, size: usize) -> Counterpart {
    let n = context.system.n();
    if size >= n {
        return lu(context);
    }
    // The `current` partition keeps the unknowns of a block consecutive.
    let options = format!(
        "asm -pc_asm_blocks {} -pc_asm_overlap 0 -pc_asm_local_type multiplicative -mat_partitioning_type current",
        n.div_ceil(size)
    );
    with_block_solvers(options, context, size).per_rank("the sweep")
}

/// Gauss-Seidel over the grid lines along `axis`. Options can name only consecutive or evenly spaced unknowns.
pub fn grid_lines(context: &Context, axis: usize) -> Counterpart {
    let Some(grid) = context.star_grid().filter(|_| context.omega == 1.0) else {
        return sor_standing_in(context);
    };
    let stride = grid.stride(axis);
    let length = grid.0[axis];
    if stride == 1 {
        return block_gauss_seidel(context, length);
    }
    let diagonal = context.system.a.diagonal();
    let has_tiny_pivots = diagonal.iter().any(|d| d.abs() < LEAST_SPLIT_DIAGONAL);
    if stride * length < grid.points() || stride > MOST_SOLVERS || has_tiny_pivots {
        return sor_standing_in(context);
    }
    // Each line is a field, whose default solver, ILU(0), is exact on three diagonals.
    Counterpart::new(format!(
        "fieldsplit -pc_fieldsplit_type multiplicative -pc_fieldsplit_block_size {stride} -matload_block_size {stride}"
    ))
    .per_rank("each line's solve")
}

/// Adds an exact solver for each block, and says if PETSc cuts the blocks elsewhere: it takes only their number.
fn with_block_solvers(mut options: String, context: &Context, size: usize) -> Counterpart {
    let n = context.system.n();
    let blocks = n.div_ceil(size);
    options += " -sub_ksp_type preonly -sub_pc_type lu";
    options += match context.system.a.basics().diagonal_sign {
        Some(_) => " -sub_pc_factor_zeropivot 0",
        None => " -sub_pc_factor_mat_solver_type mumps",
    };
    let shortfall = blocks * size - n;
    let counterpart = match shortfall {
        // With a block size, no block is split between two ranks.
        0 => Counterpart::new(format!("{options} -matload_block_size {size}")),
        1 => Counterpart::new(options).caveat(
            "On several ranks PETSc may cut the blocks elsewhere, since the last one is shorter.",
        ),
        _ => Counterpart::new(options).caveat(format!(
            "PETSc makes {} blocks of about {} unknowns, in place of blocks of {} and a last one of {}, \
             so the iterations and even the outcome may differ. A size that divides {} is kept.",
            count(blocks),
            count(n.div_ceil(blocks)),
            count(size),
            count(size - shortfall),
            count(n)
        )),
    };
    if blocks <= MOST_SOLVERS {
        return counterpart;
    }
    counterpart.caveat(format!(
        "PETSc sets up a solver for each of the {} blocks, which is slow.",
        count(blocks)
    ))
}

pub fn field_split(context: &Context) -> Counterpart {
    let form = BlockForm::for_method(context.settings);
    let zeros = context.system.a.basics().zero_diagonals;
    // PETSc finds the constraints by their zeros, and an empty field is an error.
    if zeros == 0 || zeros == context.system.n() {
        let ours = "schur unless zeros on the diagonal mark the constraints";
        return match form {
            BlockForm::Triangular => incomplete(context, "ilu").standing_in(ours, "ILU(0)"),
            BlockForm::Definite => {
                Counterpart::new("jacobi -pc_jacobi_abs").standing_in(ours, "Jacobi")
            }
        };
    }
    let factor = match form {
        BlockForm::Triangular => "upper",
        BlockForm::Definite => "diag",
    };
    Counterpart::new(format!(
        "fieldsplit -pc_fieldsplit_detect_saddle_point -pc_fieldsplit_type schur \
         -pc_fieldsplit_schur_fact_type {factor} -pc_fieldsplit_schur_precondition selfp \
         -fieldsplit_0_ksp_type preonly -fieldsplit_0_pc_type gamg \
         -fieldsplit_1_ksp_type preonly -fieldsplit_1_pc_type jacobi"
    ))
    .standing_in(
        "exact schur",
        "a split at the zeros of the diagonal, with GAMG and Jacobi for its blocks",
    )
    .transpose(Transpose::Missing)
}
