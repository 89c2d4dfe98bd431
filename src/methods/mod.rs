//! The catalogue of methods, which help, pickers, completions and the table-driven tests all read.
//!
//! A method is one file, with its step and its entry. To add one, name that file in a `mod` below and its entry in
//! [`METHODS`].

pub mod direct {
    //! Methods that factorise A at set-up, and solve in a single iteration.

    pub mod band;
    pub mod cholesky;
    pub mod compact;
    pub mod cramer;
    pub mod factorise;
    pub mod gauss;
    pub mod gauss_jordan;
    pub mod ldl;
    pub mod lu;
    pub mod tdma;
}

pub mod stationary {
    //! Methods that repeat x += M⁻¹(b − Ax) with a fixed M.

    pub mod block;
    pub mod jacobi;
    pub mod line;
    pub mod omega;
    mod omega_trial;
    pub mod order;
    pub mod peaceman_rachford;
    pub mod red_black;
    pub mod relaxation;
    mod round;
    pub mod slow_modes;
    pub mod sor;
}

pub mod krylov {
    //! Methods that choose x from the span of r₀, Ar₀, A²r₀, …

    pub mod bicg;
    pub mod bicgstab;
    pub mod cg;
    mod checks;
    pub mod gmres;
    pub mod minres;
}

pub mod auto;
pub mod custom;
mod entry;
pub mod external;
mod guarded;
mod merits;
mod method;
pub mod multilevel;
pub mod precond;

use self::custom::distinct_name;
use self::method::ensure_memory;
use crate::error::Result;
use crate::spec::interned;
pub use entry::{Family, MethodEntry, MethodSpec, Numbering, Splitting, Working};
pub use merits::{Cost, Fill, Fit, Iterations, Merits};
pub use method::{Built, Method, Notes, Setup};
pub use multilevel::{CycleRecord, Operation};

use std::sync::Arc;

pub static METHODS: &[MethodEntry] = &[
    auto::AUTO,
    direct::gauss::GAUSS,
    direct::gauss_jordan::GAUSS_JORDAN,
    direct::compact::DOOLITTLE,
    direct::compact::CROUT,
    direct::lu::LU,
    direct::cholesky::CHOLESKY,
    direct::ldl::LDL,
    direct::band::BAND_LU,
    direct::tdma::TDMA,
    direct::band::PDMA,
    direct::cramer::CRAMER,
    stationary::jacobi::JACOBI,
    stationary::sor::GAUSS_SEIDEL,
    stationary::sor::SOR,
    stationary::sor::SSOR,
    stationary::red_black::RED_BLACK,
    stationary::line::LINE,
    stationary::line::ADI,
    stationary::peaceman_rachford::PEACEMAN_RACHFORD,
    stationary::block::BLOCK_JACOBI,
    stationary::block::BLOCK_GAUSS_SEIDEL,
    krylov::cg::STEEPEST_DESCENT,
    krylov::cg::CG,
    krylov::minres::MINRES,
    krylov::bicg::BICG,
    krylov::bicgstab::BICGSTAB,
    krylov::gmres::GMRES,
    multilevel::MULTIGRID,
    multilevel::AMG,
    external::PETSC,
];

impl MethodSpec {
    pub fn parse(text: &str) -> Result<Self> {
        Self::read(text, METHODS, "method")
    }

    /// For specs written in this crate, each of which a test runs.
    pub fn known(text: &str) -> Self {
        Self::parse(text).expect("a built-in method spec is valid")
    }

    /// Sets the method up. A panic in a calling program's code becomes a breakdown.
    pub fn build(&self, setup: &mut Setup) -> Built {
        let build = self.entry.details.build;
        if self.is_custom() {
            return guarded::build(build, setup);
        }
        build(setup)
    }

    /// Returns a calling program's method. A stationary one claims to repeat one linear step.
    pub fn custom(name: &str, is_stationary: bool, builder: custom::Builder) -> Self {
        custom::method(&distinct_name(name, METHODS), is_stationary, builder)
    }

    /// Returns this method with a calling program's preconditioner, or `None` if it takes none.
    pub fn with_custom_preconditioner(
        &self,
        name: &str,
        builder: precond::Builder,
    ) -> Option<Self> {
        self.find(&precond::PRECOND)?;
        let name = interned(&distinct_name(name, precond::PRECONDITIONERS));
        let shown_as = Some((&precond::PRECOND.param, name));
        Some(self.clone().attaching(Arc::new(builder), shown_as))
    }

    /// Returns this method's place among the four that a course starts with, or `None` if it is not one of them.
    pub fn classic_place(&self) -> Option<usize> {
        let classic = [
            stationary::jacobi::JACOBI,
            stationary::sor::GAUSS_SEIDEL,
            stationary::sor::SOR,
            krylov::cg::CG,
        ];
        classic.iter().position(|entry| entry.name == self.name())
    }

    /// How much of the numbering the iterates depend on, the preconditioner's part included.
    pub fn numbering(&self) -> Numbering {
        let own = self.entry.details.numbering;
        match self.find(&precond::PRECOND) {
            Some(preconditioner) => own.max(preconditioner.details.numbering),
            None => own,
        }
    }
}
