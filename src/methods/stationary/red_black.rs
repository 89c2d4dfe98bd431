//! SOR one colour at a time. No two unknowns of a colour are coupled, so they can all be updated at once.
//!
//! - Problem class: as for SOR.
//! - Parameters: `omega`.
//! - Storage: 3n.
//! - Paper: Young, 1950; with more colours, Adams and Ortega, 1982.

use std::sync::Arc;

use super::omega::{OMEGA_OR_AUTO, given_or_automatic_omega};
use super::relaxation::{Relaxation, diagonal_weights, repeating};
use crate::linalg::{Direction, Grid, Matrix, Weights, chunked};
use crate::methods::{Built, Family, MethodEntry, Numbering, Setup, Splitting, Working};
use crate::search::Domain;
use crate::status::Halt;

pub const RED_BLACK: MethodEntry = MethodEntry::new(
    "red-black",
    Family::Stationary,
    build,
    "SOR on one colour of a chessboard, then the other",
)
.params(&[OMEGA_OR_AUTO.param])
.relaxation(OMEGA_OR_AUTO.param, Domain::Factor)
.splitting(Splitting::RedBlack)
.numbering(Numbering::Precedence)
.working(Working::PointSweep);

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

/// Returns the colour of each unknown: a chessboard's if A fits the grid.
pub fn colouring(a: &Matrix, grid: Option<Grid>) -> Vec<usize> {
    match grid.filter(|grid| grid.fits_star_stencil(a)) {
        Some(grid) => grid.positions().map(|[x, y, z]| (x + y + z) % 2).collect(),
        None => a.colouring(),
    }
}

impl RedBlack {
    pub fn new(a: &Arc<Matrix>, grid: Option<Grid>, omega: f64) -> Result<Self, Halt> {
        Self::with_colouring(a, &colouring(a, grid), omega)
    }

    fn with_colouring(a: &Arc<Matrix>, colouring: &[usize], omega: f64) -> Result<Self, Halt> {
        let weights = diagonal_weights(a, omega)?;
        let only_on = |colour: usize| {
            let weight = |i: usize| {
                if colouring[i] == colour {
                    weights.at(i)
                } else {
                    0.0
                }
            };
            Weights::from((0..a.n()).map(weight).collect::<Vec<f64>>())
        };
        let colour_count = colouring.iter().max().map_or(0, |last| last + 1);
        let colours = if colour_count <= 2 {
            Colours::Two([only_on(0), only_on(1)])
        } else {
            let mut members = vec![Vec::new(); colour_count];
            for (i, &colour) in colouring.iter().enumerate() {
                members[colour].push((i, weights.at(i)));
            }
            Colours::Many(members)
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
                        for (&(i, weight), change) in members[places].iter().zip(changes) {
                            *change = weight * (b[i] - a.row_product(i, x));
                        }
                        []
                    },
                );
                for (&(i, _), change) in members.iter().zip(&*work) {
                    x[i] += change;
                }
            }),
        }
    }
}

fn build(setup: &mut Setup) -> Built {
    let colouring = colouring(setup.a, setup.grid().ok());
    let omega = given_or_automatic_omega(setup, Some(&colouring))?;
    let method = RedBlack::with_colouring(setup.a, &colouring, omega)?;
    if let Colours::Many(colours) = &method.colours {
        setup
            .notes
            .remarks
            .push(format!("This matrix takes {} colours.", colours.len()));
    }
    repeating(method, &[Direction::Forward])
}
