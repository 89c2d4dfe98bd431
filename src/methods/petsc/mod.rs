//! How a method or preconditioner states its counterpart in PETSc, and the translations that several share.

mod blocks;
mod counterpart;
mod multigrid;
mod shared;

pub use blocks::{block_gauss_seidel, block_jacobi, grid_lines};
pub use counterpart::{Context, Counterpart, Translation, Transpose};
pub use multigrid::{boomer_amg, gamg};
pub use shared::{
    UNCHECKED_CG, cholesky, conjugate_gradients, forward_sor, gmres_standing_in, incomplete, lu,
    sor_standing_in, symmetric_sor,
};
