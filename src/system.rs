//! A linear system Ax = b, with what is known about it.

mod complex;
mod rounding;
mod subject;

pub use self::rounding::Rounding;
use std::sync::Arc;

pub use subject::{Stored, Subject};

use crate::error::{Result, bail};
use crate::linalg::real_form::RealForm;
use crate::linalg::substitution::Substitution;
use crate::linalg::{Grid, Matrix, Triplet, memory, vector};
use crate::structure::nodes::Nodes;
use crate::text::{count, printable};

/// Unknowns past this many are never shown by name.
pub const MOST_NAMED: usize = 100;
/// The working of a system is shown up to this many equations and unknowns.
pub const MOST_WORKED: usize = 20;
/// A typed system of up to this many unknowns is shown as it was understood.
const MOST_WRITTEN_OUT: usize = 12;

/// A square system Ax = b and the x₀ to start from. Clones share their data.
#[derive(Debug, Clone)]
pub struct System {
    pub(crate) name: String,
    pub(crate) a: Arc<Matrix>,
    pub(crate) b: Arc<Vec<f64>>,
    pub(crate) x0: Arc<Vec<f64>>,
    /// The solution x*, where it is known.
    pub(crate) exact: Option<Arc<Vec<f64>>>,
    /// Whether b = A·1 stands in for a missing right-hand side.
    pub(crate) b_is_assumed: bool,
    /// Where b was given, to follow the words "b from".
    pub(crate) rhs_origin: Option<String>,
    /// How the input was read, where that is not plain to see, in phrases that follow "read with".
    pub(crate) read_with: Vec<String>,
    pub(crate) a_rounding: Rounding,
    pub(crate) b_rounding: Rounding,
    /// How this system stands for a complex one, if it does.
    pub(crate) real_form: Option<RealForm>,
    /// A small typed or pasted system as it was before any remedy.
    pub(crate) as_typed: Option<Arc<System>>,
    pub(crate) grid: Option<Grid>,
    /// The nodes, if the user has described them or a remedy has hidden them from detection.
    pub(crate) nodes: Option<Arc<Nodes>>,
    pub(crate) warnings: Vec<String>,
    /// The names of the first unknowns, where they have any.
    pub(crate) unknowns: Vec<String>,
    /// The solution of the differential equation behind the system, from one end (0) to the other (1).
    pub(crate) curve: Option<fn(f64) -> f64>,
    /// How a remedy has changed the unknowns. A, b, x₀ and x* are in the changed ones, while the
    /// names and whatever a run reports are in the user's.
    pub(crate) substitution: Option<Arc<Substitution>>,
    /// The system before any remedy, if there was one. Every answer is judged against that.
    pub(crate) given: Option<Given>,
}

/// A system as the user gave it, and how the equations have been changed since.
#[derive(Debug, Clone)]
pub struct Given {
    pub system: Arc<System>,
    /// Its `substitute` turns a right-hand side of that system into one of the changed system.
    pub equations: Arc<Substitution>,
}

impl System {
    /// Returns a system with b = A·1, so that the solution is all ones.
    pub(crate) fn new(name: &str, a: Matrix) -> Self {
        let ones = vec![1.0; a.n()];
        Self {
            name: printable(name),
            b: Arc::new(a.times(&ones)),
            x0: Arc::new(vec![0.0; a.n()]),
            exact: Some(Arc::new(ones)),
            b_is_assumed: true,
            rhs_origin: None,
            read_with: Vec::new(),
            a_rounding: Rounding::default(),
            b_rounding: Rounding::default(),
            real_form: None,
            as_typed: None,
            grid: None,
            nodes: None,
            warnings: Vec::new(),
            unknowns: Vec::new(),
            curve: None,
            substitution: None,
            given: None,
            a: Arc::new(a),
        }
    }

    /// Returns a sentence on how the input was read, unless that is plain to see.
    #[cfg(feature = "cli")]
    pub(crate) fn how_read(&self) -> Option<String> {
        (!self.read_with.is_empty())
            .then(|| format!("Read with {}.", self.read_with.join(", and ")))
    }

    /// Builds a system of `b.len()` unknowns from `(row, column, value)` entries of A, counted from 0.
    /// Entries at the same position are summed.
    ///
    /// # Errors
    /// If b is empty, an index is out of range or a value is not finite.
    pub fn from_entries(
        entries: impl IntoIterator<Item = (usize, usize, f64)>,
        b: Vec<f64>,
    ) -> Result<Self> {
        let n = b.len();
        if n == 0 {
            bail!(Shape, "b is empty, so the system has no unknowns");
        }
        let mut triplets: Vec<Triplet> = Vec::new();
        for (i, j, value) in entries {
            if i >= n || j >= n {
                bail!(
                    Shape,
                    "entry ({i}, {j}) is outside a matrix whose indices run from 0 to {}",
                    n - 1
                );
            }
            triplets.push((i as u32, j as u32, value));
        }
        memory::ensure_system(n as f64, triplets.len() as f64)?;
        let (a, _) = Matrix::from_triplets(n, triplets.iter());
        Self::new("matrix", a).with_rhs(b)?.checked()
    }

    /// Replaces b. Factors already computed for A are kept.
    ///
    /// # Errors
    /// If the length is not n or a value is not finite.
    pub fn with_rhs(mut self, mut b: Vec<f64>) -> Result<Self> {
        self.check_vector("b", &b)?;
        if let Some(form) = self.real_form {
            form.orient(&mut b);
        }
        // The old solution no longer holds, but x = 0 is known to solve Ax = 0.
        let is_homogeneous = b.iter().all(|&value| value == 0.0);
        self.exact = is_homogeneous.then(|| Arc::new(vec![0.0; b.len()]));
        self.b = Arc::new(b);
        self.b_is_assumed = false;
        self.b_rounding = Rounding::default();
        self.given = None;
        Ok(self)
    }

    /// Replaces the starting vector.
    ///
    /// # Errors
    /// If the length is not n or a value is not finite.
    pub fn with_x0(mut self, x0: Vec<f64>) -> Result<Self> {
        self.check_vector("x0", &x0)?;
        self.x0 = Arc::new(x0);
        Ok(self)
    }

    /// The number of unknowns.
    pub fn n(&self) -> usize {
        self.a.n()
    }

    /// What was odd about the input, such as duplicate entries that were summed.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Keeps a copy of the system as it is, if it is small enough to be written out.
    pub(crate) fn remember_as_typed(&mut self) {
        self.as_typed = None;
        if self.users_n() <= MOST_WRITTEN_OUT {
            self.as_typed = Some(Arc::new(self.clone()));
        }
    }

    /// Returns the name of unknown `i`, which in a real form is one part of a complex unknown.
    pub(crate) fn unknown(&self, i: usize) -> String {
        if !self.is_complex() {
            return self.users_unknown(i);
        }
        let part = if i.is_multiple_of(2) { "Re" } else { "Im" };
        format!("{part} {}", self.users_unknown(i / 2))
    }

    /// Returns the name of the user's unknown `i`: `x1`, `x2` and so on unless it has its own.
    pub(crate) fn users_unknown(&self, i: usize) -> String {
        self.unknowns
            .get(i)
            .cloned()
            .unwrap_or_else(|| format!("x{}", i + 1))
    }

    /// Returns the name of the unknown that column `j` of A multiplies, primed if it is rescaled.
    pub(crate) fn column_name(&self, j: usize) -> String {
        let Some(substitution) = &self.substitution else {
            return self.unknown(j);
        };
        let prime = if substitution.is_rescaled(j) { "'" } else { "" };
        self.unknown(substitution.place(j)) + prime
    }

    /// Returns a vector of this system's unknowns in the user's order and units.
    pub(crate) fn restore(&self, x: &[f64]) -> Vec<f64> {
        match &self.substitution {
            Some(substitution) => substitution.restore(x),
            None => x.to_vec(),
        }
    }

    /// Returns the user's x in this system's unknowns, which undoes [`Self::restore`].
    pub(crate) fn substitute(&self, x: &[f64]) -> Vec<f64> {
        match &self.substitution {
            Some(substitution) => substitution.substitute(x),
            None => x.to_vec(),
        }
    }

    /// Returns x* in the user's order and units, where it is known.
    pub(crate) fn users_exact(&self) -> Option<Arc<Vec<f64>>> {
        let exact = self.exact.as_ref()?;
        Some(match &self.substitution {
            Some(substitution) => Arc::new(substitution.restore(exact)),
            None => exact.clone(),
        })
    }

    pub(crate) fn substitution_so_far(&self) -> Substitution {
        match &self.substitution {
            Some(substitution) => Substitution::clone(substitution),
            None => Substitution::identity(self.n()),
        }
    }

    /// Returns what `given` becomes when the equations undergo a further change.
    pub(crate) fn given_after(
        &self,
        change: impl FnOnce(&Substitution) -> Substitution,
    ) -> Option<Given> {
        self.given.as_ref().map(|given| Given {
            system: given.system.clone(),
            equations: Arc::new(change(&given.equations)),
        })
    }

    /// Returns a copy whose matrix has learnt nothing, so that a run on it is timed as a first run would be.
    pub(crate) fn without_cache(&self) -> Self {
        Self {
            a: Arc::new(self.a.map(|_, _, value| value)),
            ..self.clone()
        }
    }

    /// Returns the grid that was given, or else the one that the pattern of A reveals.
    pub(crate) fn any_grid(&self) -> Option<Grid> {
        self.grid.or_else(|| Grid::recognise(&self.a))
    }

    /// Returns the nodes that were given, or else those that A reveals.
    pub(crate) fn any_nodes(&self) -> Option<Arc<Nodes>> {
        self.nodes.clone().or_else(|| Nodes::detect(&self.a))
    }

    /// Records the solution. One that is not finite counts as unknown.
    pub(crate) fn with_exact(mut self, exact: Vec<f64>) -> Self {
        self.exact = vector::all_finite(&exact).then(|| Arc::new(exact));
        self
    }

    pub(crate) fn on_grid(mut self, grid: Grid) -> Result<Self> {
        if self.is_complex() {
            bail!(
                NotApplicable,
                "a complex system has two real unknowns at each point, so it takes no grid"
            );
        }
        if grid.points() != self.n() {
            bail!(
                Shape,
                "a {grid} grid has {} points, but the system has {} unknowns",
                count(grid.points()),
                count(self.n())
            );
        }
        self.grid = Some(grid);
        Ok(self)
    }

    /// Fails if A or b holds a value that is not finite, as when a sum of finite inputs overflows.
    pub(crate) fn checked(self) -> Result<Self> {
        self.check_matrix()?;
        self.check_rhs()?;
        Ok(self)
    }

    pub(crate) fn check_matrix(&self) -> Result<()> {
        // The quick scan comes first, so that a sound matrix is not searched entry by entry.
        if !vector::all_finite(self.a.arrays().2)
            && let Some((i, j, _)) = self.a.entries().find(|(_, _, value)| !value.is_finite())
        {
            bail!(
                NotFinite,
                "the entry in row {}, column {} of A is not a finite number",
                i + 1,
                j + 1
            );
        }
        Ok(())
    }

    pub(crate) fn check_rhs(&self) -> Result<()> {
        let b_name = if self.b_is_assumed { "b = A·1" } else { "b" };
        self.check_vector(b_name, &self.b)
    }

    fn check_vector(&self, name: &str, values: &[f64]) -> Result<()> {
        if values.len() != self.n() {
            bail!(
                Shape,
                "{name} has length {}, but the system has {} unknowns",
                count(values.len()),
                count(self.n())
            );
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(at) => bail!(
                NotFinite,
                "entry {} of {name} is not a finite number",
                at + 1
            ),
            None => Ok(()),
        }
    }
}
