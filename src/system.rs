//! A linear system Ax = b, with what is known about it.

use std::sync::Arc;

use crate::error::{Result, bail};
use crate::linalg::{Grid, Matrix, Triplet, memory, vector};
use crate::text::{count, printable};

/// Unknowns past this many are never shown by name.
pub const MOST_NAMED: usize = 100;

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
    pub(crate) grid: Option<Grid>,
    pub(crate) warnings: Vec<String>,
    /// The names of the first unknowns, where they have any.
    pub(crate) unknowns: Vec<String>,
    /// The solution of the differential equation behind the system, from one end (0) to the other (1).
    pub(crate) curve: Option<fn(f64) -> f64>,
}

impl System {
    /// A system with b = A·1, so that the solution is all ones.
    pub(crate) fn new(name: &str, a: Matrix) -> Self {
        let ones = vec![1.0; a.n()];
        Self {
            name: printable(name),
            b: Arc::new(a.times(&ones)),
            x0: Arc::new(vec![0.0; a.n()]),
            exact: Some(Arc::new(ones)),
            b_is_assumed: true,
            grid: None,
            warnings: Vec::new(),
            unknowns: Vec::new(),
            curve: None,
            a: Arc::new(a),
        }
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
            bail!("b is empty, so the system has no unknowns");
        }
        let check = |(i, j, value): (usize, usize, f64)| {
            if i >= n || j >= n {
                bail!(
                    "entry ({i}, {j}) is outside a matrix whose indices run from 0 to {}",
                    n - 1
                );
            }
            Ok((i as u32, j as u32, value))
        };
        let triplets: Vec<Triplet> = entries.into_iter().map(check).collect::<Result<_>>()?;
        memory::ensure_system(n as f64, triplets.len() as f64)?;
        Self::new("matrix", Matrix::from_triplets(n, triplets.iter()).0)
            .with_rhs(b)?
            .checked()
    }

    /// Replaces b. Factors already computed for A are kept.
    ///
    /// # Errors
    /// If the length is not n or a value is not finite.
    pub fn with_rhs(mut self, b: Vec<f64>) -> Result<Self> {
        self.check_vector("b", &b)?;
        self.exact = b
            .iter()
            .all(|&value| value == 0.0)
            .then(|| Arc::new(vec![0.0; b.len()]));
        (self.b, self.b_is_assumed) = (Arc::new(b), false);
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

    pub(crate) fn unknown(&self, i: usize) -> String {
        self.unknowns
            .get(i)
            .cloned()
            .unwrap_or_else(|| format!("x{}", i + 1))
    }

    /// The grid that was given, else the one that the pattern of A reveals.
    pub(crate) fn any_grid(&self) -> Option<Grid> {
        self.grid.or_else(|| Grid::recognise(&self.a))
    }

    pub(crate) fn with_exact(mut self, exact: Vec<f64>) -> Self {
        self.exact = vector::all_finite(&exact).then(|| Arc::new(exact));
        self
    }

    pub(crate) fn with_grid(mut self, grid: Grid) -> Result<Self> {
        if grid.points() != self.n() {
            bail!(
                "a {grid} grid has {} points, but the system has {} unknowns",
                count(grid.points()),
                count(self.n())
            );
        }
        self.grid = Some(grid);
        Ok(self)
    }

    /// Fails if a sum of finite inputs has overflowed.
    pub(crate) fn checked(self) -> Result<Self> {
        if !vector::all_finite(self.a.arrays().2)
            && let Some((i, j, _)) = self.a.entries().find(|entry| !entry.2.is_finite())
        {
            bail!(
                "the entry in row {}, column {} of A is not a finite number",
                i + 1,
                j + 1
            );
        }
        self.check_vector(if self.b_is_assumed { "b = A·1" } else { "b" }, &self.b)?;
        Ok(self)
    }

    fn check_vector(&self, name: &str, values: &[f64]) -> Result<()> {
        if values.len() != self.n() {
            bail!(
                "{name} has length {}, but the system has {} unknowns",
                count(values.len()),
                count(self.n())
            );
        }
        match values.iter().position(|value| !value.is_finite()) {
            Some(at) => bail!("entry {} of {name} is not a finite number", at + 1),
            None => Ok(()),
        }
    }
}
