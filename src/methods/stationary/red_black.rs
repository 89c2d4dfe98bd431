//! SOR one colour at a time. No two unknowns of a colour are coupled, so they can all be updated at once.

use std::sync::Arc;

use super::{Relaxation, repeating};
use crate::linalg::{Direction, Grid, Matrix, Weights, chunked};
use crate::methods::{Built, Halt, Setup};

enum Colours {
    /// For red and for black, ω/aᵢᵢ on that colour and zero elsewhere: each half sweep is then a Jacobi step.
    Two([Weights; 2]),
    /// The unknowns of each colour, with ω/aᵢᵢ.
    Many(Vec<Vec<(usize, f64)>>),
}

pub struct RedBlack {
    a: Arc<Matrix>,
    colours: Colours,
    work: Vec<f64>,
}

impl RedBlack {
    pub fn new(a: &Arc<Matrix>, grid: Option<Grid>, omega: f64) -> Result<Self, Halt> {
        let weights = super::diagonal_weights(a, omega)?;
        let colouring = match grid.filter(|grid| grid.holds_star(a)) {
            Some(grid) => grid.positions().map(|[x, y, z]| (x + y + z) % 2).collect(),
            None => a.colouring(),
        };
        let masked = |colour: usize| {
            (0..a.n())
                .map(|i| {
                    if colouring[i] == colour {
                        weights.at(i)
                    } else {
                        0.0
                    }
                })
                .collect::<Vec<f64>>()
                .into()
        };
        let colours = match colouring.iter().max().map_or(0, |last| last + 1) {
            ..=2 => Colours::Two([0, 1].map(masked)),
            count => {
                let mut members = vec![Vec::new(); count];
                colouring
                    .iter()
                    .enumerate()
                    .for_each(|(i, &colour)| members[colour].push((i, weights.at(i))));
                Colours::Many(members)
            }
        };
        Ok(Self {
            a: a.clone(),
            colours,
            work: vec![0.0; a.n()],
        })
    }
}

impl Relaxation for RedBlack {
    fn sweep(&mut self, b: &[f64], x: &mut [f64], direction: Direction) {
        let Self { a, colours, work } = self;
        match colours {
            Colours::Two([red, black]) => {
                let [first, second] = if direction == Direction::Forward {
                    [red, black]
                } else {
                    [black, red]
                };
                a.jacobi_sweep(first, b, x, work);
                a.jacobi_sweep(second, b, work, x);
            }
            Colours::Many(colours) => direction.visit(colours.len(), |colour| {
                let members = &colours[colour];
                chunked(
                    members.len(),
                    [&mut work[..members.len()]],
                    |places, [changes]| {
                        members[places]
                            .iter()
                            .zip(changes)
                            .for_each(|(&(i, weight), change)| {
                                *change = weight * (b[i] - a.row_product(i, x))
                            });
                        []
                    },
                );
                members
                    .iter()
                    .zip(&*work)
                    .for_each(|(&(i, _), change)| x[i] += change);
            }),
        }
    }
}

pub fn build(setup: &mut Setup) -> Built {
    let method = RedBlack::new(setup.a, setup.grid().ok(), super::omega(setup)?)?;
    if let Colours::Many(colours) = &method.colours {
        setup
            .notes
            .remarks
            .push(format!("This matrix takes {} colours.", colours.len()));
    }
    repeating(method, &[Direction::Forward])
}
