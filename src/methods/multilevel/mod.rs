//! Multigrid: smooth the error, correct what is left on a coarser level, smooth again.

mod algebraic;
mod coarsest;
mod geometric;
mod hierarchy;
mod smoother;

use hierarchy::{Cycle, Hierarchy, Level, Schedule};
use smoother::Smoother;

use super::precond::{Prepared, require_diagonal};
use super::stationary::{diagonal_weights, line};
use super::{Built, Halt, Setup, ensure_memory};
use crate::text::{count, counted, significant};

/// As a preconditioner the cycle must be symmetric, and cheap pays better than strong.
const PRECONDITIONING: Schedule = Schedule {
    cycle: Cycle::V,
    pre: 1,
    post: 1,
    smoother: Smoother::GaussSeidel,
};

pub fn geometric(setup: &mut Setup) -> Built {
    setup.grid()?;
    Ok(Box::new(assemble(
        setup,
        schedule(setup)?,
        geometric::levels,
    )?))
}

pub fn algebraic(setup: &mut Setup) -> Built {
    Ok(Box::new(assemble(
        setup,
        schedule(setup)?,
        algebraic::levels,
    )?))
}

pub fn geometric_preconditioner(setup: &mut Setup) -> Prepared {
    setup.grid()?;
    require_diagonal(setup)?;
    Ok(Box::new(assemble(
        setup,
        PRECONDITIONING,
        geometric::levels,
    )?))
}

pub fn algebraic_preconditioner(setup: &mut Setup) -> Prepared {
    require_diagonal(setup)?;
    Ok(Box::new(assemble(
        setup,
        PRECONDITIONING,
        algebraic::levels,
    )?))
}

fn schedule(setup: &Setup) -> Result<Schedule, Halt> {
    if setup.a.structure().zero_diagonals > 0 {
        diagonal_weights(setup.a, 1.0)?;
    }
    let cycle = match setup.spec.word("cycle") {
        "w" => Cycle::W,
        "f" => Cycle::F,
        _ => Cycle::V,
    };
    let smoother = match setup.spec.word("smoother") {
        "jacobi" => Smoother::Jacobi,
        "red-black" => Smoother::RedBlack,
        "line" => Smoother::Line(line::chosen_axis(setup, setup.grid()?)?),
        "adi" => Smoother::Adi,
        _ => Smoother::GaussSeidel,
    };
    Ok(Schedule {
        cycle,
        pre: setup.spec.count("pre"),
        post: setup.spec.count("post"),
        smoother,
    })
}

fn assemble(
    setup: &mut Setup,
    schedule: Schedule,
    levels: fn(&Setup) -> Result<Vec<Level>, Halt>,
) -> Result<Hierarchy, Halt> {
    ensure_memory(
        8.0 * (setup.a.nnz() + setup.a.n()) as f64,
        "Use cg or bicgstab.",
    )?;
    let levels = levels(setup)?;
    setup.notes.levels = levels.iter().map(|level| level.a.n()).collect();
    let sizes: Vec<String> = setup.notes.levels.iter().map(|&size| count(size)).collect();
    let entries =
        levels.iter().map(|level| level.a.nnz()).sum::<usize>() as f64 / setup.a.nnz() as f64;
    let (depth, sizes, entries) = (
        counted(levels.len(), "level"),
        sizes.join(" → "),
        significant(entries, 3),
    );
    setup.notes.remarks.push(format!(
        "{depth} of {sizes} unknowns, with {entries} times the entries of A."
    ));
    if schedule.pre == 0 && schedule.post == 0 {
        setup.notes.warnings.push(
            "Without smoothing, multigrid cannot converge: set pre or post above 0.".to_owned(),
        );
    }
    Hierarchy::new(levels, schedule)
}
