//! Jacobi and Gauss-Seidel on consecutive blocks of unknowns, each factorised once.
//!
//! - Problem class: an A whose diagonal blocks are regular. It converges if they dominate.
//! - Parameters: `size`.
//! - Storage: 3np, for blocks of half-bandwidth p.
//! - Paper: Arms, Gates and Zondek, 1956.

use std::sync::Arc;

use crate::linalg::vector::{axpy, chunk_axpy};
use crate::linalg::{Matrix, blocks};
use crate::methods::direct::band::{Band, Failure, RowSwaps};
use crate::methods::{Built, Family, Method, MethodEntry, Setup, Working};
use crate::spec::Key;
use crate::status::{Halt, Status};

pub const BLOCK_JACOBI: MethodEntry = MethodEntry::new(
    "block-jacobi",
    Family::Stationary,
    jacobi,
    "Jacobi on blocks of consecutive unknowns",
)
.params(&[SIZE.param])
.working(Working::GroupSweep);

pub const BLOCK_GAUSS_SEIDEL: MethodEntry = MethodEntry::new(
    "block-gauss-seidel",
    Family::Stationary,
    gauss_seidel,
    "Gauss-Seidel on blocks of consecutive unknowns",
)
.params(&[SIZE.param])
.working(Working::GroupSweep);

pub const SIZE: Key<usize> = Key::count("size", 1, "8", "unknowns in a block");

struct Blocks {
    a: Arc<Matrix>,
    size: usize,
    /// Of the block diagonal as one band. Pivoting cannot leave a block, since the entries beyond it are zero.
    factors: Band,
    work: Vec<f64>,
}

impl Blocks {
    fn new(setup: &Setup) -> Result<Self, Halt> {
        let a = setup.a;
        let size = setup.settings.get(&SIZE).min(a.n());
        let diagonal_blocks = a.map(|i, j, value| if i / size == j / size { value } else { 0.0 });
        let factors = Band::factorise(&diagonal_blocks, RowSwaps::Allowed, setup.cancel);
        let factors = factors.map_err(|failure| match failure {
            Failure::Other(halt) => halt,
            Failure::NoPivot(row) => {
                let start = row / size * size;
                let first = start + 1;
                let last = (start + size).min(a.n());
                let row = row + 1;
                Status::Breakdown.because(format!(
                    "The block of rows {first} to {last} has a zero pivot in row {row}."
                ))
            }
        })?;
        Ok(Self {
            a: a.clone(),
            size,
            factors,
            work: vec![0.0; a.n()],
        })
    }
}

/// Keeps the residual of the current x in the blocks' work vector.
struct BlockJacobi {
    blocks: Blocks,
    residual_norm: f64,
}

fn jacobi(setup: &mut Setup) -> Built {
    Ok(Box::new(BlockJacobi {
        blocks: Blocks::new(setup)?,
        residual_norm: 0.0,
    }))
}

impl Method for BlockJacobi {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.residual_norm = self.blocks.a.residual(b, x, &mut self.blocks.work).sqrt();
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // x += blockdiag(A)⁻¹r
        let Blocks {
            size,
            factors,
            work,
            ..
        } = &mut self.blocks;
        blocks(work, *size, |block, r| {
            factors.solve_block(block * *size, r)
        });
        axpy(1.0, work, x);
        self.start(b, x);
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.residual_norm)
    }
}

struct BlockGaussSeidel(Blocks);

fn gauss_seidel(setup: &mut Setup) -> Built {
    Ok(Box::new(BlockGaussSeidel(Blocks::new(setup)?)))
}

impl Method for BlockGaussSeidel {
    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        let Blocks {
            a,
            size,
            factors,
            work,
        } = &mut self.0;
        for (first, r) in (0..).step_by(*size).zip(work.chunks_mut(*size)) {
            // x in the block += block⁻¹(b − Ax) in the block
            for (r, i) in r.iter_mut().zip(first..) {
                *r = b[i] - a.row_product(i, x);
            }
            factors.solve_block(first, r);
            chunk_axpy(1.0, r, &mut x[first..]);
        }
        Ok(())
    }
}
