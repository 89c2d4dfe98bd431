//! Changes to a system that keep its solution and may help a method.

use std::sync::Arc;

use crate::error::{Result, bail};
use crate::linalg::{Cancel, Matrix, Norm, RowBuilder};
use crate::system::{MOST_NAMED, System};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transform {
    /// Puts the largest entries on the diagonal.
    SwapRows,
    /// Divides each equation by its largest coefficient.
    ScaleRows,
    /// Renumbers unknowns and equations by reverse Cuthill-McKee.
    Rcm,
}

impl Transform {
    pub const ALL: [Self; 3] = [Self::SwapRows, Self::ScaleRows, Self::Rcm];

    pub fn name(self) -> &'static str {
        match self {
            Self::SwapRows => "swap-rows",
            Self::ScaleRows => "scale-rows",
            Self::Rcm => "rcm",
        }
    }

    pub fn apply(self, system: System, cancel: &Cancel) -> Result<System> {
        let a = &system.a;

        let changed = match self {
            Self::SwapRows => {
                let Some(order) = a.max_product_matching(cancel)? else {
                    bail!(
                        "every order of the rows leaves a zero on the diagonal, so A is singular"
                    );
                };
                System {
                    a: Arc::new(rows_in_order(a, &order)),
                    b: picked(&system.b, &order),
                    grid: None,
                    ..system
                }
            }
            Self::ScaleRows => {
                let size = |i: usize| {
                    let largest = Norm::Inf.of(a.row_slices(i).1);
                    if largest > 0.0 { largest } else { 1.0 }
                };
                let sizes: Vec<f64> = (0..a.n()).map(size).collect();
                let b = Arc::new(
                    system
                        .b
                        .iter()
                        .zip(&sizes)
                        .map(|(b, size)| b / size)
                        .collect(),
                );
                System {
                    a: Arc::new(a.map(|i, _, value| value / sizes[i])),
                    b,
                    ..system
                }
            }
            Self::Rcm => {
                let order = a.rcm_order();
                let unknowns = order
                    .iter()
                    .map(|&old| system.unknown(old))
                    .take(MOST_NAMED)
                    .collect();
                System {
                    unknowns,
                    ..renumbered(&system, Arc::new(a.reordered(&order)), &order)
                }
            }
        };
        System {
            name: format!("{} +{}", changed.name, self.name()),
            ..changed
        }
        .checked()
    }
}

fn picked(values: &[f64], order: &[usize]) -> Arc<Vec<f64>> {
    Arc::new(order.iter().map(|&old| values[old]).collect())
}

/// The system with its unknowns in `order`, given A in that order.
pub(super) fn renumbered(system: &System, a: Arc<Matrix>, order: &[usize]) -> System {
    let b = picked(&system.b, order);
    let x0 = picked(&system.x0, order);
    let exact = system.exact.as_ref().map(|exact| picked(exact, order));
    System {
        a,
        b,
        x0,
        exact,
        grid: None,
        curve: None,
        ..system.clone()
    }
}

fn rows_in_order(a: &Matrix, order: &[usize]) -> Matrix {
    let mut builder = RowBuilder::new(a.n(), a.nnz());
    for &old in order {
        builder.push_row(a.row(old));
    }
    builder.finish()
}
