//! The row order that puts the largest product of entries on the diagonal.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Cancel, Cancelled, Matrix, Norm};

const FREE: usize = usize::MAX;

impl Matrix {
    /// The old index of each new row, or nothing if every order leaves a zero on the diagonal.
    /// If some order makes the matrix strictly dominant, this is it.
    ///
    /// It is an assignment problem with costs log(largest in row / |aᵢⱼ|), solved by shortest augmenting paths.
    pub fn strongest_diagonal(&self, cancel: &Cancel) -> Result<Option<Vec<usize>>, Cancelled> {
        let n = self.n();
        let (mut row_of, mut column_of) = (vec![FREE; n], vec![FREE; n]);
        let mut row_price: Vec<f64> = (0..n)
            .map(|i| -Norm::Inf.of(self.row_slices(i).1).ln())
            .collect();
        let (mut column_price, mut distance, mut reached_from) =
            (vec![0.0; n], vec![f64::INFINITY; n], vec![FREE; n]);
        for start in 0..n {
            cancel.check()?;
            let (mut queue, mut touched, mut settled) = (BinaryHeap::new(), Vec::new(), Vec::new());
            let (mut row, mut length) = (start, 0.0);
            let mut end = loop {
                for (j, value) in self.row(row) {
                    let through =
                        length + (-value.abs().ln() - row_price[row] - column_price[j]).max(0.0);
                    if through < distance[j] {
                        (distance[j], reached_from[j]) = (through, row);
                        touched.push(j);
                        // The bits of a number from 0 up sort as the number does. Ties go to a free column, then
                        // to the diagonal, so that nothing moves without cause.
                        queue.push(Reverse((
                            through.abs().to_bits(),
                            row_of[j] != FREE,
                            j != row,
                            j,
                        )));
                    }
                }
                let mut nearest = std::iter::from_fn(|| queue.pop())
                    .map(|Reverse((bits, .., j))| (f64::from_bits(bits), j));
                let Some((reach, j)) = nearest.find(|&(reach, j)| reach == distance[j]) else {
                    return Ok(None);
                };
                length = reach;
                if row_of[j] == FREE {
                    break j;
                }
                settled.push(j);
                row = row_of[j];
            };
            row_price[start] += length;
            for j in settled {
                column_price[j] -= length - distance[j];
                row_price[row_of[j]] += length - distance[j];
            }
            while end != FREE {
                row_of[end] = reached_from[end];
                end = std::mem::replace(&mut column_of[row_of[end]], end);
            }
            touched
                .into_iter()
                .for_each(|j| distance[j] = f64::INFINITY);
        }
        Ok(Some(row_of))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::linalg::vector::random;

    fn best_product(a: &Matrix, column: usize, used: u32) -> f64 {
        let choices = (0..a.n()).filter(|i| used >> i & 1 == 0);
        choices
            .map(|i| a.get(i, column).abs() * best_product(a, column + 1, used | 1 << i))
            .reduce(f64::max)
            .unwrap_or(1.0)
    }

    #[test]
    fn it_matches_trying_every_order() {
        for seed in 0..200 {
            let values: Vec<f64> = random(36, seed)
                .into_iter()
                .map(|v| if v.abs() < 0.5 { 0.0 } else { v.powi(5) })
                .collect();
            let a = Matrix::from_rows(values.as_chunks::<6>().0);
            let order = a.strongest_diagonal(&Cancel::default()).unwrap();
            let product = order.map_or(0.0, |order| {
                (0..6).map(|j| a.get(order[j], j).abs()).product()
            });
            assert!(
                (product - best_product(&a, 0, 0)).abs() <= 1e-12 * product,
                "seed {seed}"
            );
        }
    }
}
