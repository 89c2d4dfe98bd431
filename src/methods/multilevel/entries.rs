//! The methods that solve by multigrid cycles alone: their catalogue entries, parameters and recipes.
//!
//! - Problem class: diffusion, on a grid for `multigrid` and on any mesh for `amg`.
//! - Parameters: `cycle`, `smoother`, `pre` and `post`, with `axis` or `strength`.
//! - Storage: about 3·nnz.
//! - Paper: Brandt, 1977; for `amg`, Ruge and Stüben, 1987.

use super::algebraic::{RugeStuben, STRENGTH};
use super::coarsening::Galerkin;
use super::geometric::Geometric;
use super::hierarchy::{Cycle, Hierarchy, Schedule};
use super::recipe::Recipe;
use super::smoother::Smoother;
use crate::methods::stationary::line;
use crate::methods::stationary::relaxation::diagonal_weights;
use crate::methods::{Cost, Family, Fit, Merits, MethodEntry, Numbering, Setup};
use crate::spec::{Key, Settings, choices};
use crate::status::Halt;

pub const MULTIGRID: MethodEntry = MethodEntry::new(
    "multigrid",
    Family::Stationary,
    |setup| Ok(Box::new(geometric_hierarchy(setup)?)),
    "Smooths on ever coarser grids",
)
.params(&[
    CYCLE.param,
    SMOOTHER.param,
    line::AXIS.param,
    PRE.param,
    POST.param,
])
.merits(Merits {
    suits: |profile| {
        let fit = Fit::constant(10.0, "A seems definite and lies on a grid");
        (profile.seems_definite() && profile.lies_on_grid()).then_some(fit)
    },
    sturdier: Some("amg"),
    ..Merits::costing(Cost::Passes {
        set_up: 25.0,
        step: 7.0,
    })
});

pub const AMG: MethodEntry = MethodEntry::new(
    "amg",
    Family::Stationary,
    |setup| Ok(Box::new(algebraic_hierarchy(setup)?)),
    "Multigrid without a grid, from the entries alone",
)
.params(&[
    CYCLE.param,
    POINT_SMOOTHER.param,
    PRE.param,
    POST.param,
    STRENGTH.param,
])
.numbering(Numbering::Precedence)
.merits(Merits::costing(Cost::Passes {
    set_up: 170.0,
    step: 18.0,
}));

const CYCLE: Key<Cycle> = Key::choice("cycle", "v", "how often coarse levels are visited");
pub const SMOOTHER: Key<SmootherName> =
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

/// A [`Smoother`] as the user names it, without its axis.
pub enum SmootherName {
    GaussSeidel,
    Jacobi,
    RedBlack,
    Line,
    Adi,
}
choices!(SmootherName { GaussSeidel => "gauss-seidel", Jacobi => "jacobi", RedBlack => "red-black", Line => "line", Adi => "adi" });

pub(super) fn geometric_hierarchy(setup: &mut Setup) -> Result<Hierarchy, Halt> {
    let grid = setup.grid()?;
    let recipe = Recipe {
        coarsening: Geometric::new(setup.a, grid),
        restriction: Galerkin,
        smoother: chosen_smoother(setup)?,
        schedule: chosen_schedule(setup.settings),
    };
    recipe.build(setup)
}

pub(super) fn algebraic_hierarchy(setup: &mut Setup) -> Result<Hierarchy, Halt> {
    let recipe = Recipe {
        coarsening: RugeStuben::new(setup.settings.get(&STRENGTH)),
        restriction: Galerkin,
        smoother: chosen_smoother(setup)?,
        schedule: chosen_schedule(setup.settings),
    };
    recipe.build(setup)
}

/// Returns the smoother that the settings name, or the reason why A cannot be smoothed with it.
fn chosen_smoother(setup: &Setup) -> Result<Smoother, Halt> {
    if setup.a.basics().zero_diagonals > 0 {
        // This fails with the stationary methods' own message, before any time is spent on coarsening.
        diagonal_weights(setup.a, 1.0)?;
    }
    Ok(match setup.settings.get(&SMOOTHER) {
        SmootherName::GaussSeidel => Smoother::GaussSeidel,
        SmootherName::Jacobi => Smoother::Jacobi,
        SmootherName::RedBlack => Smoother::RedBlack,
        SmootherName::Line => Smoother::Line {
            axis: line::chosen_axis(setup.settings, setup.grid()?)?,
        },
        SmootherName::Adi => Smoother::Adi,
    })
}

pub fn chosen_schedule(settings: &Settings) -> Schedule {
    Schedule {
        cycle: settings.get(&CYCLE),
        pre_sweeps: settings.get(&PRE),
        post_sweeps: settings.get(&POST),
    }
}
