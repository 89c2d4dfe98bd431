//! The names of what can make a system hard. A method says which of them it copes with, and `analysis` finds them.

/// A cause that makes a system hard to solve. It displays as in JSON output, such as `saddle-point`.
// Diagnoses are ranked in this order.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum DiagnosisKind {
    /// A is singular and b is outside its range, so there is no solution.
    Inconsistent,
    /// A few rows fix their unknowns with a huge diagonal entry.
    PenaltyRows,
    /// A few diagonal entries have the opposite sign from the rest, in rows that are otherwise ordinary.
    WrongSign,
    /// Some rows are constraints, with no diagonal entry or next to none.
    SaddlePoint,
    /// A is singular.
    NullSpace,
    /// Some rows only fix their own unknown.
    IdentityRows,
    /// Rows or columns differ greatly in size.
    Scaling,
    /// Most entries are not zero.
    Dense,
    /// A few rows or columns hold a large share of the unknowns.
    DenseRows,
    /// The eigenvalues have both signs.
    Indefinite,
    /// A flow makes A far from symmetric.
    Convection,
    /// One kind of strain costs far more energy than the others, as in a nearly incompressible body.
    Incompressible,
    /// Each node has several unknowns.
    VectorUnknowns,
    /// The coefficient jumps between regions.
    CoefficientJumps,
    /// The coupling is far stronger in one direction.
    Anisotropy,
    /// A is not symmetric, for another reason than a flow.
    Asymmetry,
    /// The unknowns fall into pieces that nothing couples.
    Disconnected,
    /// The condition number is large.
    IllConditioned,
    /// The diagonal does not dominate.
    Dominance,
}

impl std::fmt::Display for DiagnosisKind {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.pad(self.name())
    }
}

impl DiagnosisKind {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Inconsistent => "inconsistent",
            Self::PenaltyRows => "penalty-rows",
            Self::WrongSign => "wrong-sign",
            Self::SaddlePoint => "saddle-point",
            Self::NullSpace => "null-space",
            Self::IdentityRows => "identity-rows",
            Self::Scaling => "scaling",
            Self::Dense => "dense",
            Self::DenseRows => "dense-rows",
            Self::Indefinite => "indefinite",
            Self::Convection => "convection",
            Self::Incompressible => "incompressible",
            Self::VectorUnknowns => "vector-unknowns",
            Self::CoefficientJumps => "coefficient-jumps",
            Self::Anisotropy => "anisotropy",
            Self::Asymmetry => "asymmetry",
            Self::Disconnected => "disconnected",
            Self::IllConditioned => "ill-conditioned",
            Self::Dominance => "dominance",
        }
    }
}
