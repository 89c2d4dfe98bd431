//! Grouping the steps of an elimination into supernodes, in one pass that never lists the entries of L.
//!
//! A column of L has the rows of that column of A, and those of every column whose first row it is. A column joins
//! the supernode before it if few zeros are needed to give them the same rows.

use super::symbolic::{AssemblyTree, Supernode};
use crate::linalg::graph::dense_degree;
use crate::linalg::{Cancel, Cancelled, Matrix};

/// What a front and a padding zero cost, in about nanoseconds. A front has an overhead, and its border's square is
/// copied to the parent. A zero is stored and read by each solve, and takes part in an update of each row.
const FRONT_OVERHEAD: f64 = 200.0;
const FRONT_PER_BORDER_SQUARED: f64 = 0.3;
const ZERO_OVERHEAD: f64 = 6.0;
const ZERO_PER_ROW: f64 = 0.05;

impl AssemblyTree {
    /// Plans the elimination of a matrix whose `pattern` is symmetric, in the order of `columns`.
    pub fn new(pattern: &Matrix, columns: Vec<u32>, cancel: &Cancel) -> Result<Self, Cancelled> {
        let supernodes = supernodes(pattern, &columns, cancel)?;
        let dense_degree = dense_degree(pattern.n());
        let is_sparse = |&j: &u32| pattern.row_slices(j as usize).0.len() <= dense_degree;
        Ok(Self {
            first_dense: columns.iter().rposition(is_sparse).map_or(0, |at| at + 1),
            rows: columns.clone(),
            columns,
            supernodes,
        })
    }
}

/// Returns the supernodes of a symmetric `pattern` whose `unknowns` are eliminated in turn.
fn supernodes(
    pattern: &Matrix,
    unknowns: &[u32],
    cancel: &Cancel,
) -> Result<Vec<Supernode>, Cancelled> {
    let n = unknowns.len();
    let mut step_of = vec![0; n];
    for (step, &unknown) in unknowns.iter().enumerate() {
        step_of[unknown as usize] = step as u32;
    }
    let mut finished: Vec<Supernode> = Vec::new();
    // The finished supernodes whose border starts at each step.
    let mut waiting: Vec<Vec<u32>> = vec![Vec::new(); n];
    let mut open = Open::new(n);
    for (step, &unknown) in unknowns.iter().enumerate() {
        cancel.check()?;
        if step > 0 && !open.has(step) {
            let node = open.finish(step, open.rows.len());
            if let Some(&first) = node.border.first() {
                waiting[first as usize].push(finished.len() as u32);
            }
            finished.push(node);
            open.forget_rows();
        }
        let known = open.rows.len();
        for &neighbour in pattern.row_slices(unknown as usize).0 {
            open.include(step_of[neighbour as usize], step);
        }
        open.include(step as u32, step);
        for child in std::mem::take(&mut waiting[step]) {
            for &row in &finished[child as usize].border {
                open.include(row, step);
            }
        }
        let width = step - open.first;
        let added = open.rows.len() - known;
        open.zeros += width * added;
        if width * added > 0 && !is_worth_padding(open.zeros, known - width, open.rows.len()) {
            finished.push(open.finish(step, known));
        }
    }
    if n > 0 {
        finished.push(open.finish(n, open.rows.len()));
    }
    Ok(in_postorder(finished, n))
}

/// Whether a front of this `height` with these `zeros` is quicker than one more front with this `border`.
fn is_worth_padding(zeros: usize, border: usize, height: usize) -> bool {
    zeros as f64 * (ZERO_OVERHEAD + ZERO_PER_ROW * height as f64)
        <= FRONT_OVERHEAD + FRONT_PER_BORDER_SQUARED * (border as f64).powi(2)
}

/// The supernode that is being extended.
struct Open {
    first: usize,
    /// Its own steps and its border, in the order in which they were met.
    rows: Vec<u32>,
    is_row: Vec<bool>,
    zeros: usize,
}

impl Open {
    fn new(n: usize) -> Self {
        Self {
            first: 0,
            rows: Vec::new(),
            is_row: vec![false; n],
            zeros: 0,
        }
    }

    fn has(&self, step: usize) -> bool {
        self.is_row[step]
    }

    /// Adds a row, unless it comes before `step`.
    #[inline]
    fn include(&mut self, row: u32, step: usize) {
        if row as usize >= step && !self.is_row[row as usize] {
            self.is_row[row as usize] = true;
            self.rows.push(row);
        }
    }

    /// Ends the supernode before `step`, with its first `known` rows. The next one inherits all that are left.
    fn finish(&mut self, step: usize, known: usize) -> Supernode {
        let is_later = |row: &u32| *row as usize >= step;
        let mut border = Vec::with_capacity(known - (step - self.first));
        border.extend(self.rows[..known].iter().copied().filter(is_later));
        border.sort_unstable();
        self.rows.splice(..known, border.iter().copied());
        self.zeros = 0;
        Supernode::leaf(std::mem::replace(&mut self.first, step)..step, border)
    }

    fn forget_rows(&mut self) {
        for row in self.rows.drain(..) {
            self.is_row[row as usize] = false;
        }
    }
}

/// Links supernodes that each come before their parent, which is the one that holds the first step of their border.
///
/// The heaviest child goes first, so that the remainders of the others do not wait in memory while it is worked on.
fn in_postorder(mut nodes: Vec<Supernode>, n: usize) -> Vec<Supernode> {
    let mut owner = vec![0; n];
    for (index, node) in nodes.iter().enumerate() {
        owner[node.steps.clone()].fill(index as u32);
    }
    // One more node stands above all the roots.
    let top = nodes.len();
    let parent_of = |node: &Supernode| {
        node.border
            .first()
            .map_or(top, |&step| owner[step as usize] as usize)
    };
    let parents: Vec<usize> = nodes.iter().map(parent_of).collect();
    let mut work = vec![0.0; top + 1];
    let mut heaviest: Vec<Option<usize>> = vec![None; top + 1];
    for (index, &parent) in parents.iter().enumerate() {
        work[index] += nodes[index].work();
        work[parent] += work[index];
        if heaviest[parent].is_none_or(|other| work[index] > work[other]) {
            heaviest[parent] = Some(index);
        }
        if parent < top {
            nodes[parent].children += 1;
            nodes[parent].descendants += nodes[index].descendants + 1;
        }
    }
    // The places that are still free for the descendants of each node.
    let mut free = vec![0..0; top + 1];
    free[top] = 0..top;
    let mut placed: Vec<Option<Supernode>> = std::iter::repeat_with(|| None).take(top).collect();
    for (index, node) in nodes.into_iter().enumerate().rev() {
        let room = &mut free[parents[index]];
        let first = if heaviest[parents[index]] == Some(index) {
            room.start
        } else {
            room.end -= node.descendants + 1;
            room.end
        };
        let place = first + node.descendants;
        free[index] = first..place;
        placed[place] = Some(node);
    }
    placed.into_iter().flatten().collect()
}
