//! Block preconditioners for a saddle point [A B₁; B₂ C].
//!
//! - Problem class: a saddle point, in any numbering.
//! - Parameters: none.
//! - Storage: about 3·nnz.
//! - Paper: Murphy, Golub and Wathen, 2000.
//!
//! With the Schur complement S = C − B₂A⁻¹B₁, GMRES would need two steps with M = [A B₁; 0 S], and MINRES three with
//! M = [±A 0; 0 ±S]. Here both blocks are replaced by cheap stand-ins.

use std::sync::Arc;

use super::entry::PreconditionerEntry;
use super::preconditioner::{BuiltPreconditioner, Preconditioner};
use super::{multigrid, relaxed};
use crate::linalg::vector::random;
use crate::linalg::{Direction, Matrix, Norm, RowBuilder};
use crate::methods::stationary::relaxation::diagonal_weights;
use crate::methods::{Cost, Fit, Merits, MethodSpec, Notes, Setup, ensure_memory};
use crate::spec::Settings;
use crate::status::{Halt, Status};
use crate::structure::DiagnosisKind;
use crate::structure::saddle::Saddle;
use crate::text::counted;

pub const SCHUR: PreconditionerEntry = PreconditionerEntry::preconditioner(
    "schur",
    Some(build),
    "A block factorisation, for saddle points",
)
.definite()
.merits(Merits {
    suits: |profile| {
        let fit = Fit::constant(45.0, "it is a saddle point");
        profile.is_saddle_point().then_some(fit)
    },
    copes_with: &[DiagnosisKind::SaddlePoint],
    ..Merits::costing(Cost::Passes {
        set_up: 100.0,
        step: 5.0,
    })
});

/// The method that cannot take the triangular form.
const NEEDS_DEFINITE_FORM: &str = "minres";
/// diag(A)⁻¹ is smaller than A⁻¹ on smooth vectors, so the diagonal of S comes out too small. On Taylor-Hood flows in
/// 2D and 3D, this factor saves about a sixth of the iterations, and a factor of 10 loses them again.
const SCHUR_WEIGHT: f64 = 3.0;
/// A is close to its diagonal if this many symmetric Gauss-Seidel sweeps
const TRIAL_SWEEPS: usize = 4;
/// each shrink an error by at least this factor.
const FAST_SWEEP: f64 = 0.5;
/// B₂·diag(A)⁻¹·B₁ is formed only if that takes at most this many products for each entry of the whole matrix.
const MOST_PRODUCTS_PER_ENTRY: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BlockForm {
    Triangular,
    /// Block diagonal, symmetric and positive definite.
    Definite,
}

impl BlockForm {
    pub fn for_method(settings: &Settings) -> Self {
        if settings.name() == NEEDS_DEFINITE_FORM {
            Self::Definite
        } else {
            Self::Triangular
        }
    }
}

/// One sort of unknown, with a stand-in for its diagonal block.
struct Field {
    unknowns: Vec<usize>,
    solver: Box<dyn Preconditioner>,
    r: Vec<f64>,
    z: Vec<f64>,
}

impl Field {
    fn new(unknowns: &[usize], solver: Box<dyn Preconditioner>) -> Self {
        Self {
            unknowns: unknowns.to_vec(),
            solver,
            r: vec![0.0; unknowns.len()],
            z: vec![0.0; unknowns.len()],
        }
    }

    fn gather(&mut self, r: &[f64]) {
        for (own, &i) in self.r.iter_mut().zip(&self.unknowns) {
            *own = r[i];
        }
    }

    fn solve_into(&mut self, z: &mut [f64]) {
        self.solver.apply(&self.r, &mut self.z);
        for (&own, &i) in self.z.iter().zip(&self.unknowns) {
            z[i] = own;
        }
    }

    fn transposed(&self) -> Result<Self, Halt> {
        Ok(Self::new(&self.unknowns, self.solver.transposed()?))
    }
}

/// Solves for one field, and then for the other.
struct BlockSubstitution {
    first: Field,
    second: Field,
    /// What the first field's solution adds to the second's right-hand side. It is `None` if M is block diagonal.
    coupling: Option<Matrix>,
}

impl Preconditioner for BlockSubstitution {
    fn apply(&mut self, r: &[f64], z: &mut [f64]) {
        self.first.gather(r);
        self.first.solve_into(z);
        self.second.gather(r);
        if let Some(coupling) = &self.coupling {
            coupling.apply_add(&self.first.z, &mut self.second.r);
        }
        self.second.solve_into(z);
    }

    fn transposed(&self) -> BuiltPreconditioner {
        let coupling = self.coupling.as_ref();
        Ok(Box::new(Self {
            first: self.second.transposed()?,
            second: self.first.transposed()?,
            coupling: coupling.map(|block| block.transposed().prepared()),
        }))
    }
}

fn build(setup: &mut Setup) -> BuiltPreconditioner {
    let saddle = Saddle::of(setup.a).ok_or_else(|| {
        Status::NotApplicable.because(
            "No saddle point was found: it needs constraints with a zero or stabilised diagonal, \
             whose rows mirror their columns.",
        )
    })?;
    ensure_memory(2.0 * setup.a.nnz() as f64, "Plain minres needs less.")?;
    let form = BlockForm::for_method(setup.settings);
    let a = Arc::new(block(setup.a, &saddle.primal, &saddle.primal, 1.0));
    let minus_b1 = block(setup.a, &saddle.primal, &saddle.constraints, -1.0);

    // If A is like a mass matrix, S is like a Laplacian, as in Darcy flow. In Stokes flow it is the other way round.
    let whole_schur = if is_close_to_diagonal(&a)? {
        sparse_schur(setup.a, &saddle, &a.diagonal(), &minus_b1)
    } else {
        None
    };

    let (for_a, for_schur, schur) = match whole_schur {
        Some(schur) => (relaxed::SSOR, multigrid::AMG, schur),
        None => (
            multigrid::AGGREGATION,
            relaxed::JACOBI,
            diagonal_schur(&saddle),
        ),
    };
    let first = inner(setup, &for_schur, Arc::new(schur), form)?;
    let second = inner(setup, &for_a, a, form)?;
    setup.notes.remarks.push(format!(
        "A saddle point with {}: {} stands in for their Schur complement, and {} for the other block.",
        counted(saddle.constraints.len(), "constraint"),
        for_schur.name,
        for_a.name
    ));
    Ok(Box::new(BlockSubstitution {
        first: Field::new(&saddle.constraints, first),
        second: Field::new(&saddle.primal, second),
        coupling: (form == BlockForm::Triangular).then_some(minus_b1),
    }))
}

/// Sets the preconditioner of `entry` up for one diagonal block.
fn inner(
    setup: &Setup,
    entry: &PreconditionerEntry,
    mut block: Arc<Matrix>,
    form: BlockForm,
) -> BuiltPreconditioner {
    let diagonal = block.diagonal();
    if form == BlockForm::Definite && diagonal.iter().any(|&value| value < 0.0) {
        let positive = block.map(|i, _, value| value * diagonal[i].signum());
        block = Arc::new(positive.prepared());
    }
    let build = entry
        .details
        .build
        .expect("only the identity has no builder");
    // The defaults, since the user's parameters are not meant for a block.
    let settings = MethodSpec::known("gmres");
    build(&mut Setup {
        a: &block,
        b: &[],
        grid: None,
        nodes: None,
        settings: &settings,
        notes: &mut Notes::default(),
        ..*setup
    })
}

/// Returns these rows and columns of `whole`, times `factor`. Both lists are in order.
fn block(whole: &Matrix, rows: &[usize], columns: &[usize], factor: f64) -> Matrix {
    let mut places = vec![None; whole.n()];
    for (place, &j) in columns.iter().enumerate() {
        places[j] = Some(place as u32);
    }
    let mut builder = RowBuilder::new(columns.len(), whole.nnz());
    for &i in rows {
        let entries = whole.row(i);
        builder.push_sorted_row(
            entries.filter_map(|(j, value)| Some((places[j]? as usize, factor * value))),
        );
    }
    builder.finish().prepared()
}

fn is_close_to_diagonal(a: &Matrix) -> Result<bool, Halt> {
    let weights = diagonal_weights(a, 1.0)?;
    let zero = vec![0.0; a.n()];
    // A constant is the slowest error of a Laplacian, which then fails at the first sweep.
    let mut error: Vec<f64> = random(a.n(), 1).iter().map(|noise| 1.0 + noise).collect();
    Ok((0..TRIAL_SWEEPS).all(|_| {
        let before = Norm::Two.of(&error);
        a.sor_sweep(&weights, &zero, &mut error, Direction::Forward);
        a.sor_sweep(&weights, &zero, &mut error, Direction::Backward);
        Norm::Two.of(&error) <= FAST_SWEEP * before
    }))
}

fn diagonal_schur(saddle: &Saddle) -> Matrix {
    let size = saddle.constraints.len();

    let mut builder = RowBuilder::new(size, size);
    for (i, &value) in saddle.schur_diagonal.iter().enumerate() {
        builder.push_sorted_row([(i, SCHUR_WEIGHT * value)]);
    }
    builder.finish()
}

/// Returns C − B₂·diag(A)⁻¹·B₁, or `None` if an unknown is in so many constraints that this would be dense.
fn sparse_schur(
    whole: &Matrix,
    saddle: &Saddle,
    diagonal: &[f64],
    minus_b1: &Matrix,
) -> Option<Matrix> {
    let b2 = block(whole, &saddle.constraints, &saddle.primal, 1.0);
    let row_length = |j: usize| minus_b1.row_slices(j).0.len();
    let products: usize = b2.entries().map(|(_, j, _)| row_length(j)).sum();
    if products > MOST_PRODUCTS_PER_ENTRY * whole.nnz() {
        return None;
    }
    let c = block(whole, &saddle.constraints, &saddle.constraints, 1.0);
    let mut builder = RowBuilder::new(c.n(), b2.nnz());
    for i in 0..c.n() {
        let eliminated = b2.row(i).flat_map(|(j, left)| {
            let multiplier = left / diagonal[j];
            minus_b1
                .row(j)
                .map(move |(k, right)| (k, multiplier * right))
        });
        builder.push_row(c.row(i).chain(eliminated));
    }
    Some(builder.finish().prepared())
}
