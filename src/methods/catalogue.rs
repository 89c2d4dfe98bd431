//! The list of methods, which help, pickers and tests all read.

use super::{Built, Setup, direct, krylov, stationary};
use crate::error::Result;
use crate::spec::{Entry, Kind, Param, Spec};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// Factorises at set-up and finishes in one iteration.
    Direct,
    /// Repeats one linear map, so it has an iteration matrix.
    Stationary,
    Krylov,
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
        ["omega", "rho"].into_iter().find(|key| self.family() == Family::Stationary && self.param(key).is_some())
    }
}

const fn method(
    name: &'static str,
    family: Family,
    build: fn(&mut Setup) -> Built,
    params: &'static [Param],
    about: &'static str,
) -> Entry<MethodDetails> {
    Entry { name, about, params, details: MethodDetails { family, build } }
}

const OMEGA: Param = Param::new("omega", Kind::Positive(&[]), "1", "relaxation factor");
const OMEGA_AUTO: Param = Param::new("omega", Kind::Positive(&["auto"]), "auto", "relaxation factor; auto is Young's");
const PIVOT: Param =
    Param::new("pivot", Kind::Choice(&["none", "partial", "scaled"]), "partial", "how rows are swapped");

use Family::{Direct, Krylov, Stationary};

pub static METHODS: &[Entry<MethodDetails>] = &[
    method("gauss", Direct, direct::gauss::build, &[PIVOT], "Dense elimination, then back substitution"),
    method("tdma", Direct, direct::tdma::build, &[], "Elimination on three diagonals, without pivoting"),
    method("jacobi", Stationary, stationary::jacobi::build, &[OMEGA], "Updates every unknown from the old values"),
    method("gauss-seidel", Stationary, stationary::sor::forward, &[], "Uses each new value at once"),
    method("sor", Stationary, stationary::sor::forward, &[OMEGA_AUTO], "Gauss-Seidel with each change stretched by ω"),
    method("ssor", Stationary, stationary::sor::symmetric, &[OMEGA], "A forward SOR sweep, then a backward one"),
    method("cg", Krylov, krylov::cg::build, &[], "Conjugate gradients, for symmetric definite A"),
];
