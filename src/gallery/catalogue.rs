//! The list of examples, which help, pickers and tests all read.

use super::{fields, mesh, plate, poisson, rods, small};
use crate::error::Result;
use crate::spec::{Entry, Kind, Param, Spec};
use crate::system::System;

#[derive(Debug)]
pub struct ExampleDetails {
    build: fn(&ExampleSpec) -> Result<System>,
    /// The methods that make the example's point.
    pub line_up: &'static [&'static str],
}

pub type ExampleSpec = Spec<ExampleDetails>;

impl ExampleSpec {
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, EXAMPLES, "example")
    }

    pub fn build(&self) -> Result<System> {
        let system = (self.entry.details.build)(self)
            .and_then(System::checked)
            .map_err(|error| error.at(self))?;
        Ok(System {
            name: self.to_string(),
            ..system
        })
    }
}

const fn example(
    name: &'static str,
    build: fn(&ExampleSpec) -> Result<System>,
    params: &'static [Param],
    line_up: &'static [&'static str],
    about: &'static str,
) -> Entry<ExampleDetails> {
    Entry {
        name,
        about,
        params,
        details: ExampleDetails { build, line_up },
    }
}

const fn unknowns(default: &'static str) -> Param {
    Param::new("n", Kind::Count(1), default, "unknowns")
}

const fn side(default: &'static str) -> Param {
    Param::new("m", Kind::Count(1), default, "interior points a side")
}

const CLASSIC: &[&str] = &["jacobi", "gauss-seidel", "sor", "cg"];

pub static EXAMPLES: &[Entry<ExampleDetails>] = &[
    example(
        "elimination",
        small::elimination,
        &[],
        &["gauss:pivot=none", "jacobi", "gauss-seidel"],
        "Three equations to eliminate by hand; x = [1 2 3]",
    ),
    example(
        "gs-converges",
        small::gs_converges,
        &[],
        &["gauss-seidel", "jacobi"],
        "Two lines, ordered so that Gauss-Seidel closes in",
    ),
    example(
        "gs-diverges",
        small::gs_diverges,
        &[],
        &["gauss-seidel", "jacobi", "gauss"],
        "The same two lines swapped: Gauss-Seidel runs away",
    ),
    example(
        "near-parallel",
        small::near_parallel,
        &[Param::new(
            "a21",
            Kind::Real,
            "1.1",
            "the first entry of row 2",
        )],
        &["gauss", "gauss-seidel"],
        "Nearly parallel lines: a21=1.08 moves x from [4 3] to [5 2.5]",
    ),
    example(
        "sensitive",
        small::sensitive,
        &[Param::new(
            "beta",
            Kind::Real,
            "0",
            "added to the second entry of b",
        )],
        &["gauss", "gauss-seidel"],
        "A change in b comes out 5,000 times larger in x",
    ),
    example(
        "wilson",
        small::wilson,
        &[],
        &["gauss", "gauss-seidel", "sor", "cg"],
        "A small residual can hide a large error",
    ),
    example(
        "singular",
        small::singular,
        &[Param::new(
            "solutions",
            Kind::Choice(&["none", "many"]),
            "none",
            "whether b is consistent",
        )],
        &["gauss", "gauss-seidel", "cg"],
        "Dependent equations: no solution, or many",
    ),
    example(
        "tiny-pivot",
        small::tiny_pivot,
        &[Param::new(
            "eps",
            Kind::Positive(&[]),
            "1e-20",
            "the first pivot",
        )],
        &[
            "gauss:pivot=none",
            "gauss:pivot=partial",
            "gauss:pivot=scaled",
        ],
        "Why to pivot: dividing by a tiny entry wipes out the answer",
    ),
    example(
        "hilbert",
        small::hilbert,
        &[unknowns("8")],
        &["gauss", "gauss-seidel", "cg"],
        "Round-off: each unknown costs one and a half digits",
    ),
    example(
        "rod",
        rods::rod,
        &[unknowns("7")],
        &["tdma", "jacobi", "gauss-seidel", "sor", "cg"],
        "Conduction along a rod: tridiagonal and negative definite",
    ),
    example(
        "heat-rod",
        rods::heat_rod,
        &[Param::new(
            "n",
            Kind::Count(2),
            "21",
            "nodes, both ends included",
        )],
        &["tdma", "jacobi", "gauss-seidel", "sor"],
        "Finite volumes on a heated rod: the right ω is seven times faster",
    ),
    example(
        "beam",
        rods::beam,
        &[unknowns("21")],
        &["pdma", "band-lu", "sor", "cg"],
        "A loaded beam: five diagonals, and κ grows as n⁴",
    ),
    example(
        "poisson1d",
        poisson::line,
        &[unknowns("31")],
        &["tdma", "jacobi", "gauss-seidel", "sor", "cg"],
        "The model problem on a line, where TDMA is unbeatable",
    ),
    example(
        "poisson2d",
        poisson::square,
        &[side("31")],
        CLASSIC,
        "The model problem on a square: SOR and CG pull away",
    ),
    example(
        "poisson3d",
        poisson::cube,
        &[side("15")],
        CLASSIC,
        "The model problem on a cube, where iteration pays",
    ),
    example(
        "plate",
        plate::build,
        &[
            Param::new("nx", Kind::Count(1), "40", "interior points across"),
            Param::new("ny", Kind::Count(1), "30", "interior points up"),
            Param::new("top", Kind::Real, "100", "edge temperature"),
            Param::new("bottom", Kind::Real, "0", "edge temperature"),
            Param::new("left", Kind::Real, "75", "edge temperature"),
            Param::new("right", Kind::Real, "50", "edge temperature"),
        ],
        CLASSIC,
        "Heat spreading into a plate from its four edges",
    ),
    example(
        "anisotropic",
        fields::anisotropic,
        &[
            side("31"),
            Param::new("eps", Kind::Positive(&[]), "0.01", "conductivity along y"),
        ],
        &["gauss-seidel", "line:axis=x", "line:axis=y", "multigrid"],
        "Strong coupling along x: points crawl, lines along x fly",
    ),
    example(
        "variable",
        fields::variable,
        &[side("31")],
        &["sor", "adi", "peaceman-rachford", "multigrid"],
        "Conductivity that varies from place to place",
    ),
    example(
        "convection",
        fields::convection,
        &[
            side("31"),
            Param::new(
                "peclet",
                Kind::Real,
                "100",
                "Péclet number of the whole square",
            ),
            Param::new(
                "scheme",
                Kind::Choice(&["central", "upwind"]),
                "central",
                "difference for the flow",
            ),
        ],
        &["jacobi", "gauss-seidel", "bicgstab", "gmres"],
        "A flow makes A nonsymmetric; central differences lose dominance",
    ),
    example(
        "neumann",
        fields::neumann,
        &[side("31")],
        &["lu", "gauss-seidel", "cg", "multigrid"],
        "Insulated all round: singular, yet iteration finds a solution",
    ),
    example(
        "helmholtz",
        fields::helmholtz,
        &[side("31"), Param::new("k", Kind::Real, "8", "wave number")],
        &["gauss-seidel", "cg", "gmres", "lu"],
        "Waves make A indefinite, and relaxation diverges",
    ),
    example(
        "mesh",
        mesh::build,
        &[
            unknowns("1000"),
            Param::new("seed", Kind::Count(0), "1", "picks the mesh"),
        ],
        &["sor", "cg", "cg:precond=ic0", "cg:precond=amg"],
        "Finite elements numbered at random: no grid and no band",
    ),
];
