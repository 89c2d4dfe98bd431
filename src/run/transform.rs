//! Changes to a system that keep its solution and may help a method.

use std::sync::Arc;

use crate::error::{Result, bail};
use crate::linalg::equilibration::{Equilibrated, equilibrate};
use crate::linalg::substitution::Substitution;
use crate::linalg::{Cancel, Matrix, Norm, RowBuilder, memory, vector};
use crate::system::{Given, System};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transform {
    /// Puts the largest entries on the diagonal.
    SwapRows,
    /// Divides each equation by its largest coefficient.
    ScaleRows,
    /// Renumbers unknowns and equations by reverse Cuthill-McKee. x comes back in the user's order.
    Reorder,
    /// Scales rows and columns, keeping or restoring symmetry. x comes back in the user's units.
    Equilibrate,
}

impl Transform {
    pub const ALL: [Self; 4] = [
        Self::SwapRows,
        Self::ScaleRows,
        Self::Reorder,
        Self::Equilibrate,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::SwapRows => "swap-rows",
            Self::ScaleRows => "scale-rows",
            Self::Reorder => "reorder",
            Self::Equilibrate => "equilibrate",
        }
    }

    pub fn apply(self, mut system: System, cancel: &Cancel) -> Result<System> {
        memory::ensure_copies(&system.a)?;
        if system.given.is_none() && system.substitution.is_none() {
            system.given = Some(Given {
                system: Arc::new(system.clone()),
                equations: Arc::new(Substitution::identity(system.n())),
            });
        }
        let mut changed = match self {
            Self::SwapRows => with_rows_swapped(system, cancel)?,
            Self::ScaleRows => with_rows_scaled(system),
            Self::Reorder => reordered(&system, cancel)?,
            Self::Equilibrate => equilibrated(system, cancel)?,
        };
        if let Some(form) = &mut changed.real_form {
            form.is_intact = false;
        }
        changed.name = format!("{} +{}", changed.name, self.name());
        changed.checked()
    }
}

fn with_rows_swapped(system: System, cancel: &Cancel) -> Result<System> {
    let a = &system.a;
    let Some(order) = a.max_product_matching(cancel)? else {
        bail!("every order of the rows leaves a zero on the diagonal, so A is singular");
    };
    let mut swapped = RowBuilder::new(a.n(), a.nnz());
    for &old in &order {
        swapped.push_row(a.row(old));
    }
    Ok(System {
        a: Arc::new(swapped.finish()),
        b: picked(&system.b, &order),
        grid: None,
        given: system.given_after(|equations| equations.reordered(&order)),
        ..system
    })
}

fn with_rows_scaled(system: System) -> System {
    let a = &system.a;
    let size = |i: usize| {
        let largest = Norm::Inf.of(a.row_slices(i).1);
        if largest > 0.0 { largest } else { 1.0 }
    };
    let sizes: Vec<f64> = (0..a.n()).map(size).collect();
    System {
        a: Arc::new(a.map(|i, _, value| value / sizes[i])),
        b: divided(&system.b, &sizes),
        given: system.given_after(|equations| equations.clone().scaled(&sizes)),
        ..system
    }
}

fn reordered(system: &System, cancel: &Cancel) -> Result<System> {
    let order = system.a.cancellable_rcm_order(cancel)?;
    let a = Arc::new(system.a.reordered(&order));
    Ok(System {
        substitution: Some(Arc::new(system.substitution_so_far().reordered(&order))),
        ..renumbered(system, a, &order)
    })
}

fn equilibrated(system: System, cancel: &Cancel) -> Result<System> {
    let Equilibrated { a, scaling } = equilibrate(&system.a, cancel)?;
    let columns = &scaling.columns;
    let b = system.b.iter().zip(&scaling.rows).map(|(b, row)| b * row);
    let x0 = divided(&system.x0, columns);
    if !vector::all_finite(&x0) {
        bail!("x0 is too large for the scaled unknowns");
    }
    let exact = system.exact.as_ref().map(|exact| divided(exact, columns));
    let substitution = if columns.iter().all(|&factor| factor == 1.0) {
        system.substitution.clone()
    } else {
        Some(Arc::new(system.substitution_so_far().scaled(columns)))
    };
    Ok(System {
        a: Arc::new(a),
        b: Arc::new(b.collect()),
        x0,
        nodes: system
            .any_nodes()
            .map(|nodes| Arc::new(nodes.scaled(columns))),
        exact: exact.filter(|exact| vector::all_finite(exact)),
        substitution,
        given: system.given_after(|equations| equations.clone().with_rows_scaled(&scaling.rows)),
        ..system
    })
}

fn picked(values: &Arc<Vec<f64>>, order: &[usize]) -> Arc<Vec<f64>> {
    // Zeros, which x₀ usually is, are the same in any order and need no copy.
    if values.len() == order.len() && values.iter().all(|&value| value == 0.0) {
        return values.clone();
    }
    Arc::new(order.iter().map(|&old| values[old]).collect())
}

fn divided(values: &[f64], divisors: &[f64]) -> Arc<Vec<f64>> {
    let pairs = values.iter().zip(divisors);
    Arc::new(pairs.map(|(value, divisor)| value / divisor).collect())
}

/// Returns the system with its unknowns in `order`, given A in that order. It does not remember the
/// order, nor any earlier substitution: undoing those is left to the caller.
pub(super) fn renumbered(system: &System, a: Arc<Matrix>, order: &[usize]) -> System {
    System {
        a,
        b: picked(&system.b, order),
        x0: picked(&system.x0, order),
        exact: system.exact.as_ref().map(|exact| picked(exact, order)),
        grid: None,
        nodes: system
            .any_nodes()
            .map(|nodes| Arc::new(nodes.picked(order))),
        curve: None,
        substitution: None,
        given: system.given_after(|equations| equations.reordered(order)),
        ..system.clone()
    }
}
