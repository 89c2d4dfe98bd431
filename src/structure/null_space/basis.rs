//! The null spaces of a singular matrix, and what can be done with them.

use std::sync::Arc;

use crate::linalg::{Matrix, Norm, RowBuilder};

/// What the null vectors are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// One constant on all the unknowns.
    Constant,
    /// A constant on each of some pieces that no equation ties to the rest.
    Pieces,
    /// Constants on unknowns of one sort, such as a pressure.
    Field,
    /// Unknowns that appear in no equation.
    Unused,
    /// Vectors of any shape, null to working precision.
    Modes,
}

/// How much of the null space is made of constants.
#[derive(Clone)]
pub enum Constants {
    None,
    /// A constant is a null vector, but there are signs of others.
    Part,
    All(Arc<NullSpace>),
}

/// A position at which an added entry takes away one dimension of the null space.
#[derive(Debug, Clone, Copy)]
pub struct Pin {
    pub row: usize,
    pub column: usize,
}

/// The vectors v with Av = 0 and w with Aᵀw = 0, to rounding.
#[derive(Debug)]
pub struct NullSpace {
    kind: Kind,
    /// Each row is one v. They are orthonormal.
    right: Matrix,
    /// The same for w, or `None` if they are the v again.
    left: Option<Matrix>,
    /// One for each dimension. The v are independent on their columns, and the w on their rows.
    pins: Vec<Pin>,
    /// Whether the v are the translations and rotations of a body.
    pub is_rigid_body: bool,
}

impl NullSpace {
    pub fn new(kind: Kind, right: Matrix, left: Option<Matrix>, pins: Vec<Pin>) -> Self {
        Self {
            kind,
            right,
            left,
            pins,
            is_rigid_body: false,
        }
    }

    pub fn kind(&self) -> Kind {
        self.kind
    }

    pub fn dimension(&self) -> usize {
        self.right.n()
    }

    /// Returns how many unknowns the null vectors move, counting each once for every vector.
    pub fn free_unknowns(&self) -> usize {
        self.right.nnz()
    }

    /// Returns one null vector, of unit length.
    pub fn first_vector(&self) -> Vec<f64> {
        let mut vector = vec![0.0; self.right.columns()];
        for (i, value) in self.right.row(0) {
            vector[i] = value;
        }
        vector
    }

    /// Returns how far the null vectors move each unknown, as a sum of squares.
    pub fn movement(&self) -> Vec<f64> {
        let mut squares = vec![0.0; self.right.columns()];
        for (_, i, value) in self.right.entries() {
            squares[i] += value * value;
        }
        squares
    }

    /// Returns up to `most` unknowns (from 0, in order) that the equations do not fix: one for each null vector.
    pub fn example_rows(&self, most: usize) -> Vec<usize> {
        let mut rows: Vec<usize> = self.pins.iter().map(|pin| pin.column).collect();
        rows.sort_unstable();
        rows.truncate(most);
        rows
    }

    /// Returns ‖the part of b outside the range of A‖₂/‖b‖₂, the least relative residual that any x can have.
    pub fn imbalance(&self, b: &[f64]) -> f64 {
        let size = Norm::Two.of(b);
        if size == 0.0 {
            return 0.0;
        }
        let mut squares = 0.0;
        for k in 0..self.dimension() {
            squares += (part_along(self.left(), k, b) / size).powi(2);
        }
        squares.sqrt()
    }

    /// Returns that, or the same for one disconnected piece if that is larger, since its units are its own.
    pub fn worst_imbalance(&self, b: &[f64]) -> f64 {
        let of_piece = |k: usize| {
            let on_piece: Vec<f64> = self.left().row(k).map(|(i, _)| b[i]).collect();
            part_along(self.left(), k, b).abs() / Norm::Two.of(&on_piece)
        };
        let pieces = if self.kind == Kind::Pieces {
            self.dimension()
        } else {
            0
        };
        (0..pieces).map(of_piece).fold(self.imbalance(b), f64::max)
    }

    /// Takes from b its part outside the range of A.
    pub fn make_consistent(&self, b: &mut [f64]) {
        project_out(self.left(), b);
    }

    /// Takes from x its part in the null space, which leaves the shortest x with the same Ax.
    pub fn remove_from(&self, x: &mut [f64]) {
        project_out(&self.right, x);
    }

    /// Returns a regular matrix whose solution, for a consistent b, solves Ax = b. `a` may be any multiple of A.
    ///
    /// It is A with an entry added at each pin. Since wᵀA = 0 and wᵀb = 0, the pinned unknowns come out as zero, so
    /// the added entries contribute nothing. A symmetric A stays symmetric, and a semidefinite one becomes definite.
    pub fn pinned(&self, a: &Matrix) -> Matrix {
        let diagonal = a.diagonal();
        let largest = diagonal
            .iter()
            .copied()
            .max_by(|p, q| p.abs().total_cmp(&q.abs()));
        let for_empty_rows = largest.filter(|&value| value != 0.0).unwrap_or(1.0);
        let mut pins = self.pins.clone();
        pins.sort_by_key(|pin| pin.row);
        let mut pins = pins.iter().peekable();
        let mut builder = RowBuilder::new(a.n(), a.nnz() + self.dimension());
        for i in 0..a.n() {
            match pins.next_if(|pin| pin.row == i) {
                Some(pin) => {
                    let value = stiffness(a, &diagonal, pin).unwrap_or(for_empty_rows);
                    builder.push_row(a.row(i).chain([(pin.column, value)]));
                }
                None => builder.push_sorted_row(a.row(i)),
            }
        }
        builder.finish()
    }

    fn left(&self) -> &Matrix {
        self.left.as_ref().unwrap_or(&self.right)
    }
}

/// Returns an entry for `pin` that suits its row in size and sign, or `None` if the row is empty.
fn stiffness(a: &Matrix, diagonal: &[f64], pin: &Pin) -> Option<f64> {
    let present = a.get(pin.row, pin.column);
    let largest = a
        .row(pin.row)
        .map(|(_, value)| value.abs())
        .reduce(f64::max)?;
    if pin.row != pin.column {
        return Some(largest.copysign(present));
    }
    // The constraint of a saddle point is matched to the diagonal of the Schur complement instead.
    let mut schur = 0.0;
    for (j, value) in a.off_diagonal(pin.row) {
        if diagonal[j] != 0.0 && diagonal[j] * present <= 0.0 {
            schur -= value / diagonal[j] * a.get(j, pin.row);
        }
    }
    let sum = present + schur;
    Some(if sum.is_normal() { sum } else { largest })
}

/// Returns the product of x with row `k` of `vectors`. The sum is compensated, since it is long and mostly cancels.
fn part_along(vectors: &Matrix, k: usize, x: &[f64]) -> f64 {
    let mut sum = 0.0;
    let mut lost = 0.0;
    for (i, value) in vectors.row(k) {
        let term = value * x[i];
        let next = sum + term;
        let added = next - sum;
        lost += (sum - (next - added)) + (term - added);
        sum = next;
    }
    sum + lost
}

fn project_out(vectors: &Matrix, x: &mut [f64]) {
    for k in 0..vectors.n() {
        let part = part_along(vectors, k, x);
        for (i, value) in vectors.row(k) {
            x[i] -= part * value;
        }
    }
}

#[cfg(test)]
mod tests;
