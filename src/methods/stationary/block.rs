//! Jacobi and Gauss-Seidel on consecutive blocks of unknowns, each factorised once.

use std::sync::Arc;

use crate::linalg::vector::{axpy, chunk_axpy};
use crate::linalg::{Matrix, blocks};
use crate::methods::direct::band::{Band, Failure};
use crate::methods::{Built, Halt, Method, Setup, Status};

struct Blocks {
    a: Arc<Matrix>,
    size: usize,
    /// Of the block diagonal as one band. Pivoting cannot leave a block, since the entries beyond it are zero.
    factors: Band,
    work: Vec<f64>,
}

impl Blocks {
    fn new(setup: &Setup) -> Result<Self, Halt> {
        let (a, size) = (setup.a, setup.spec.count("size").min(setup.a.n()));
        let diagonal_blocks = a.map(|i, j, value| if i / size == j / size { value } else { 0.0 });
        let factors = Band::factorise(&diagonal_blocks, true, "Use smaller blocks.", setup.cancel);
        let factors = factors.map_err(|failure| match failure {
            Failure::Other(halt) => halt,
            Failure::NoPivot(row) => {
                let first = row / size * size;
                let (row, first, last) = (row + 1, first + 1, (first + size).min(a.n()));
                Status::Breakdown.because(format!(
                    "The block of rows {first} to {last} has a zero pivot in row {row}. Try another size, or lu."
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

/// Keeps the residual of the current x in `work`, and its norm here.
struct BlockJacobi(Blocks, f64);

pub fn jacobi(setup: &mut Setup) -> Built {
    Ok(Box::new(BlockJacobi(Blocks::new(setup)?, 0.0)))
}

impl Method for BlockJacobi {
    fn start(&mut self, b: &[f64], x: &[f64]) {
        self.1 = self.0.a.residual(b, x, &mut self.0.work).sqrt();
    }

    fn step(&mut self, b: &[f64], x: &mut Vec<f64>) -> Result<(), Halt> {
        // x += blockdiag(A)⁻¹r
        let Blocks {
            size,
            factors,
            work,
            ..
        } = &mut self.0;
        blocks(work, *size, |block, r| {
            factors.solve_block(block * *size, r)
        });
        axpy(1.0, work, x);
        self.start(b, x);
        Ok(())
    }

    fn tracked_residual(&self) -> Option<f64> {
        Some(self.1)
    }
}

struct BlockGaussSeidel(Blocks);

pub fn gauss_seidel(setup: &mut Setup) -> Built {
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
            r.iter_mut()
                .zip(first..)
                .for_each(|(r, i)| *r = b[i] - a.row_product(i, x));
            factors.solve_block(first, r);
            chunk_axpy(1.0, r, &mut x[first..]);
        }
        Ok(())
    }
}
