//! SOR one colour at a time. No two unknowns of a colour are coupled, so their order does not matter.

use std::sync::Arc;

use super::{Relaxation, repeating};
use crate::linalg::{Direction, Grid, Matrix};
use crate::methods::{Built, Halt, Setup};

pub struct RedBlack {
    a: Arc<Matrix>,
    weights: Vec<f64>,
    /// The unknowns of each colour.
    colours: Vec<Vec<u32>>,
}

impl RedBlack {
    pub fn new(a: &Arc<Matrix>, grid: Option<Grid>, omega: f64) -> Result<Self, Halt> {
        let weights = super::diagonal_weights(a, omega)?;
        let colouring = match grid.filter(|grid| grid.holds_star(a)) {
            Some(grid) => grid.positions().map(|[x, y, z]| (x + y + z) % 2).collect(),
            None => a.colouring(),
        };
        let mut colours = vec![Vec::new(); colouring.iter().max().map_or(0, |last| last + 1)];
        colouring.into_iter().zip(0..).for_each(|(colour, i)| colours[colour].push(i));
        Ok(Self { a: a.clone(), weights, colours })
    }
}

impl Relaxation for RedBlack {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction) {
        direction.visit(self.colours.len(), |colour| {
            for i in self.colours[colour].iter().map(|&i| i as usize) {
                x[i] += self.weights[i] * (b[i] - self.a.row_product(i, x));
            }
        });
    }
}

pub fn build(setup: &mut Setup) -> Built {
    let method = RedBlack::new(setup.a, setup.grid().ok(), super::omega(setup)?)?;
    if method.colours.len() > 2 {
        setup.notes.remarks.push(format!("This matrix takes {} colours.", method.colours.len()));
    }
    repeating(method, &[Direction::Forward])
}
