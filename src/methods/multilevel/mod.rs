//! Multigrid: smooth the error, correct what is left on a coarser level, smooth again.

mod algebraic;
mod coarsest;
mod geometric;
mod hierarchy;
mod smoother;

use hierarchy::{Cycle, Hierarchy, Level, Schedule};
use smoother::Smoother;

use super::precond::{Prepared, require_diagonal};
use super::stationary::{line, relaxation::diagonal_weights};
use super::{Built, Family, Halt, MethodEntry, Numbering, Setup, ensure_memory, petsc};
use crate::spec::{Key, choices};
use crate::text::{count, counted, significant};

pub const MULTIGRID: MethodEntry = MethodEntry::new(
    "multigrid",
    Family::Stationary,
    geometric,
    "Smooths on ever coarser grids",
)
.params(&[
    CYCLE.param,
    SMOOTHER.param,
    line::AXIS.param,
    PRE.param,
    POST.param,
])
.petsc(|_| petsc::gamg_standing_in("multigrid"));

pub const AMG: MethodEntry = MethodEntry::new(
    "amg",
    Family::Stationary,
    algebraic,
    "Multigrid without a grid, from the entries alone",
)
.params(&[CYCLE.param, POINT_SMOOTHER.param, PRE.param, POST.param])
.numbering(Numbering::Precedence)
.petsc(|_| petsc::gamg_standing_in("amg"));

const CYCLE: Key<Cycle> = Key::choice("cycle", "v", "how often coarse levels are visited");
const SMOOTHER: Key<SmootherName> =
    Key::choice("smoother", "gauss-seidel", "the sweep on each level");
/// Without a grid there are no lines to smooth along.
const POINT_SMOOTHER: Key<SmootherName> = SMOOTHER.among(&["gauss-seidel", "jacobi", "red-black"]);
/// A cycle cannot be cancelled midway, so it must stay short.
const MOST_SWEEPS: usize = 100;
const PRE: Key<usize> = Key::up_to(
    "pre",
    MOST_SWEEPS,
    "2",
    "sweeps before the coarse correction",
);
const POST: Key<usize> = Key::up_to("post", MOST_SWEEPS, "2", "sweeps after it");

choices!(Cycle { V => "v", W => "w", F => "f" });

enum SmootherName {
    GaussSeidel,
    Jacobi,
    RedBlack,
    Line,
    Adi,
}
choices!(SmootherName { GaussSeidel => "gauss-seidel", Jacobi => "jacobi", RedBlack => "red-black", Line => "line", Adi => "adi" });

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
    let cycle = setup.settings.get(&CYCLE);
    let smoother = match setup.settings.get(&SMOOTHER) {
        SmootherName::GaussSeidel => Smoother::GaussSeidel,
        SmootherName::Jacobi => Smoother::Jacobi,
        SmootherName::RedBlack => Smoother::RedBlack,
        SmootherName::Line => Smoother::Line(line::chosen_axis(setup, setup.grid()?)?),
        SmootherName::Adi => Smoother::Adi,
    };
    Ok(Schedule {
        cycle,
        pre: setup.settings.get(&PRE),
        post: setup.settings.get(&POST),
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
