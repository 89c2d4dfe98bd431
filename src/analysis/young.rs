//! The eigenvalues λ of weighted Jacobi and SOR, from the eigenvalues μ of plain Jacobi.
//!
//! Where theory gives them, that is quicker than computing them, and more accurate, since the
//! iteration matrix can be far from normal.

use nalgebra::{Complex, ComplexField};

use crate::linalg::eigen::{Certainty, Eigenvalue};
use crate::linalg::{Cancel, Cancelled};
use crate::methods::{MethodSpec, Splitting};
use crate::run::Problem;
use crate::size;
use crate::structure::jacobi_radius::JacobiRadius;

/// A square root whose real part is this small beside its imaginary part lies on the branch cut.
const BRANCH_CUT: f64 = 1e-7;

pub struct DerivedEigenvalues {
    pub values: Vec<Eigenvalue>,
    /// Whether there is one for each unknown.
    pub is_complete: bool,
    pub certainty: Certainty,
}

/// How a method's λ follows from μ.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Relation {
    /// λ = 1 + ω(μ − 1)
    WeightedJacobi,
    /// (λ + ω − 1)² = λω²μ², if A is consistently ordered.
    Young,
}

impl Relation {
    fn of(problem: &Problem, spec: &MethodSpec) -> Option<Self> {
        let is_star_stencil = || {
            problem
                .any_grid()
                .is_some_and(|grid| grid.fits_star_stencil(&problem.a))
        };
        match spec.splitting()? {
            Splitting::Jacobi => Some(Self::WeightedJacobi),
            Splitting::Sor => Some(Self::Young),
            Splitting::RedBlack => is_star_stencil().then_some(Self::Young),
            Splitting::Ssor | Splitting::Line | Splitting::Adi => None,
        }
    }

    fn eigenvalue(self, mu: Eigenvalue, omega: f64) -> Eigenvalue {
        match self {
            Self::WeightedJacobi => mu * omega + (1.0 - omega),
            Self::Young => {
                // √λ is ωμ/2 ± this root. The other sign belongs to −μ, which is an eigenvalue too.
                let mut root = ((mu * omega).powi(2) / 4.0 - (omega - 1.0)).sqrt();
                // On the branch cut, rounding must not pick different signs for μ and −μ.
                if root.re.abs() < BRANCH_CUT * root.im.abs() {
                    root = Complex::new(0.0, root.im.abs());
                }
                (mu * omega / 2.0 + root).powi(2)
            }
        }
    }
}

/// Returns the eigenvalues of the method's iteration matrix, or `None` if no theory gives them.
pub fn derive_eigenvalues(
    problem: &Problem,
    spec: &MethodSpec,
    omega: f64,
    cancel: &Cancel,
) -> Result<Option<DerivedEigenvalues>, Cancelled> {
    let Some(relation) = Relation::of(problem, spec) else {
        return Ok(None);
    };
    let Some(jacobi) = JacobiRadius::of(&problem.a, cancel)? else {
        return Ok(None);
    };
    if relation == Relation::Young && !jacobi.consistently_ordered {
        return Ok(None);
    }
    let listed = JacobiRadius::eigenvalues(&problem.a);
    // Arnoldi finds only the largest μ, which gives the largest λ only without relaxation.
    let has_only_largest = jacobi.certainty != Certainty::Exact && problem.a.n() > size::SMALL;
    if listed.is_some() && has_only_largest && omega != 1.0 {
        return Ok(None);
    }
    let mus = match (&listed, jacobi.real_range) {
        (Some(listed), _) => listed.to_vec(),
        (None, Some(ends)) => ends.map(Complex::from).to_vec(),
        (None, None) => return Ok(None),
    };
    Ok(Some(DerivedEigenvalues {
        values: mus
            .iter()
            .map(|&mu| relation.eigenvalue(mu, omega))
            .collect(),
        is_complete: listed.is_some() && mus.len() == problem.a.n(),
        certainty: jacobi.certainty,
    }))
}
