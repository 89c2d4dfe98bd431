//! The list of methods, which help, pickers and tests all read.

use super::direct::{band, cholesky, cramer, gauss, gauss_jordan, lu, tdma};
use super::krylov::{bicg, bicgstab, cg, gmres};
use super::stationary::{block, jacobi, line, peaceman_rachford, red_black, sor};
use super::{Built, Setup, Status, multilevel, precond};
use crate::error::Result;
use crate::spec::{Entry, Kind, Param, Spec};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Factorises at set-up and finishes in one iteration.
    Direct,
    /// Repeats one linear map, so it has an iteration matrix.
    Stationary,
    Krylov,
    /// Stands for other methods, which the driver tries in turn.
    Automatic,
}

#[derive(Debug)]
pub struct MethodDetails {
    pub family: Family,
    pub build: fn(&mut Setup) -> Built,
}

pub type MethodSpec = Spec<MethodDetails>;

impl MethodSpec {
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, METHODS, "method")
    }

    /// For specs written in this crate, each of which a test runs.
    pub fn known(text: &str) -> Self {
        Self::parse(text).expect("a built-in method spec is valid")
    }

    pub fn family(&self) -> Family {
        self.entry.details.family
    }

    /// The parameter that a sweep varies.
    pub fn relaxation_key(&self) -> Option<&'static str> {
        ["omega", "rho"]
            .into_iter()
            .find(|key| self.family() == Family::Stationary && self.param(key).is_some())
    }
}

const fn method(
    name: &'static str,
    family: Family,
    build: fn(&mut Setup) -> Built,
    params: &'static [Param],
    about: &'static str,
) -> Entry<MethodDetails> {
    Entry {
        name,
        about,
        params,
        details: MethodDetails { family, build },
    }
}

const OMEGA: Param = Param::new("omega", Kind::Positive(&[]), "1", "relaxation factor");
const OMEGA_AUTO: Param = Param::new(
    "omega",
    Kind::Positive(&["auto"]),
    "auto",
    "relaxation factor; auto is Young's",
);
const PIVOT: Param = Param::new(
    "pivot",
    Kind::Choice(&["none", "partial", "scaled"]),
    "partial",
    "how rows are swapped",
);

const REORDER: Param = Param::new(
    "reorder",
    Kind::Choice(&["none", "rcm"]),
    "none",
    "renumbering that narrows the band",
);
const AXIS: Param = Param::new(
    "axis",
    Kind::Choice(&["x", "y", "z"]),
    "x",
    "the direction of the lines",
);
const RHO: Param = Param::new(
    "rho",
    Kind::Positive(&["auto", "cycle"]),
    "auto",
    "the shift; cycle is Wachspress's sequence",
);
const SIZE: Param = Param::new("size", Kind::Count(1), "8", "unknowns in a block");
const RESTART: Param = Param::new("restart", Kind::Count(1), "30", "steps in a cycle");
const PRECOND: Param = Param::new(
    "precond",
    Kind::Choice(&precond::NAMES),
    "none",
    "preconditioner",
);
const PRECOND_OMEGA: Param = Param::new(
    "omega",
    Kind::Positive(&[]),
    "1",
    "relaxation factor of precond=ssor",
);
const DROP: Param = Param::new(
    "drop",
    Kind::Positive(&[]),
    "0.0001",
    "relative size of the fill that precond=ilut drops",
);
const KRYLOV: &[Param] = &[PRECOND, PRECOND_OMEGA, DROP];
const CYCLE: Param = Param::new(
    "cycle",
    Kind::Choice(&["v", "w", "f"]),
    "v",
    "how often coarse levels are visited",
);
/// A cycle cannot be cancelled midway, so it must stay short.
const SWEEPS: Kind = Kind::UpTo(100);
const PRE: Param = Param::new("pre", SWEEPS, "2", "sweeps before the coarse correction");
const POST: Param = Param::new("post", SWEEPS, "2", "sweeps after it");

const fn smoother(choices: &'static [&'static str]) -> Param {
    Param::new(
        "smoother",
        Kind::Choice(choices),
        "gauss-seidel",
        "the sweep on each level",
    )
}

const MULTIGRID: &[Param] = &[
    CYCLE,
    smoother(&["gauss-seidel", "jacobi", "red-black", "line", "adi"]),
    AXIS,
    PRE,
    POST,
];
const AMG: &[Param] = &[
    CYCLE,
    smoother(&["gauss-seidel", "jacobi", "red-black"]),
    PRE,
    POST,
];

fn unplanned(_: &mut Setup) -> Built {
    Err(Status::NotApplicable.because("auto stands for other methods; name one of them."))
}

use Family::{Automatic, Direct, Krylov, Stationary};

#[rustfmt::skip]
pub static METHODS: &[Entry<MethodDetails>] = &[
    method("auto", Automatic, unplanned, &[], "Chooses from structure and size, and falls back if that fails"),
    method("gauss", Direct, gauss::build, &[PIVOT], "Dense elimination, then back substitution"),
    method("gauss-jordan", Direct, gauss_jordan::build, &[PIVOT], "Dense elimination above the pivot too"),
    method("lu", Direct, lu::build, &[], "LU with pivoting, dense or sparse as suits A"),
    method("cholesky", Direct, cholesky::build, &[], "Half the work of LU, for symmetric definite A"),
    method("band-lu", Direct, band::band_lu, &[REORDER], "LU with pivoting inside the band"),
    method("tdma", Direct, tdma::build, &[], "Elimination on three diagonals, without pivoting"),
    method("pdma", Direct, band::pdma, &[], "Elimination on five diagonals, without pivoting"),
    method("cramer", Direct, cramer::build, &[], "Ratios of determinants, at factorial cost"),
    method("jacobi", Stationary, jacobi::build, &[OMEGA], "Updates every unknown from the old values"),
    method("gauss-seidel", Stationary, sor::forward, &[], "Uses each new value at once"),
    method("sor", Stationary, sor::forward, &[OMEGA_AUTO], "Gauss-Seidel with each change stretched by ω"),
    method("ssor", Stationary, sor::symmetric, &[OMEGA], "A forward SOR sweep, then a backward one"),
    method("red-black", Stationary, red_black::build, &[OMEGA_AUTO], "SOR on one colour of a chessboard, then the other"),
    method("line", Stationary, line::along_one_axis, &[AXIS, OMEGA], "Gauss-Seidel on whole grid lines, each by TDMA"),
    method("adi", Stationary, line::alternating, &[OMEGA], "A line sweep along each axis in turn"),
    method("peaceman-rachford", Stationary, peaceman_rachford::build, &[RHO], "Implicit in x, then in y, with a shift ρ"),
    method("block-jacobi", Stationary, block::jacobi, &[SIZE], "Jacobi on blocks of consecutive unknowns"),
    method("block-gauss-seidel", Stationary, block::gauss_seidel, &[SIZE], "Gauss-Seidel on blocks of consecutive unknowns"),
    method("steepest-descent", Krylov, cg::steepest, KRYLOV, "Goes straight downhill, for symmetric definite A"),
    method("cg", Krylov, cg::conjugate, KRYLOV, "Conjugate gradients, for symmetric definite A"),
    method("bicg", Krylov, bicg::build, KRYLOV, "CG's short recurrence for any A, using Aᵀ too"),
    method("bicgstab", Krylov, bicgstab::build, KRYLOV, "A smoother BiCG that needs no Aᵀ"),
    method("gmres", Krylov, gmres::build, &[RESTART, PRECOND, PRECOND_OMEGA, DROP], "The least residual at each step, for any A"),
    method("multigrid", Stationary, multilevel::geometric, MULTIGRID, "Smooths on ever coarser grids"),
    method("amg", Stationary, multilevel::algebraic, AMG, "Multigrid without a grid, from the entries alone"),
];
