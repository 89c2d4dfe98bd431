//! Summing entries of A and the children's remainders into a front.

use super::front::Front;
use crate::factor::symbolic::{AssemblyTree, Supernode};
use crate::linalg::Matrix;

pub struct Assembler<'a> {
    a: &'a Matrix,
    transposed: &'a Matrix,
    tree: &'a AssemblyTree,
    /// The planned step of each row and column of A.
    step_of_row: Vec<u32>,
    step_of_column: Vec<u32>,
    /// Where each step's row and column are in the current front. Those of other steps are stale.
    row_places: Vec<u32>,
    column_places: Vec<u32>,
    scatter: Scatter,
}

impl<'a> Assembler<'a> {
    pub fn new(a: &'a Matrix, transposed: &'a Matrix, tree: &'a AssemblyTree) -> Self {
        let mut step_of_row = vec![0; a.n()];
        let mut step_of_column = vec![0; a.n()];
        note_places(&tree.rows, &mut step_of_row);
        note_places(&tree.columns, &mut step_of_column);
        Self {
            a,
            transposed,
            tree,
            step_of_row,
            step_of_column,
            row_places: vec![0; a.n()],
            column_places: vec![0; a.n()],
            scatter: Scatter::default(),
        }
    }

    /// Overwrites `front` with that of `node`.
    pub fn assemble(&mut self, node: &Supernode, children: &[Front], front: &mut Front) {
        self.lay_out(node, children, front);
        self.add_entries(node, front);
        for child in children {
            self.add_remainder(child, front);
        }
    }

    /// Delayed pivots come after the node's own, whose elimination may make them acceptable.
    fn lay_out(&mut self, node: &Supernode, children: &[Front], front: &mut Front) {
        front.rows.clear();
        front
            .rows
            .extend(node.steps.clone().map(|step| step as u32));
        front.columns.clone_from(&front.rows);
        for child in children {
            front.rows.extend(&child.rows[..child.summed]);
            front.columns.extend(&child.columns[..child.summed]);
        }
        front.summed = front.size();
        front.rows.extend(&node.border);
        front.columns.extend(&node.border);
        front.values.clear();
        front.values.resize(front.size().pow(2), 0.0);
        note_places(&front.rows, &mut self.row_places);
        note_places(&front.columns, &mut self.column_places);
    }

    /// An entry belongs to the front of its row or its column, whichever comes first.
    fn add_entries(&self, node: &Supernode, front: &mut Front) {
        let size = front.size();
        for (place, step) in node.steps.clone().enumerate() {
            for (j, value) in self.a.row(self.tree.rows[step] as usize) {
                let other = self.step_of_column[j] as usize;
                if other >= node.steps.start {
                    front.values[self.column_places[other] as usize * size + place] = value;
                }
            }
            for (i, value) in self.transposed.row(self.tree.columns[step] as usize) {
                let other = self.step_of_row[i] as usize;
                if other >= node.steps.end {
                    front.values[place * size + self.row_places[other] as usize] = value;
                }
            }
        }
    }

    fn add_remainder(&mut self, child: &Front, front: &mut Front) {
        let size = front.size();
        self.scatter.aim(&child.rows, &self.row_places);
        for (j, &step) in child.columns.iter().enumerate() {
            let start = self.column_places[step as usize] as usize * size;
            let column = &mut front.values[start..start + size];
            self.scatter.add(0, child.column(j), column);
        }
    }
}

/// Where the rows of a remainder go in its parent's front.
#[derive(Default)]
pub struct Scatter {
    places: Vec<u32>,
}

impl Scatter {
    pub fn aim(&mut self, steps: &[u32], place_of_step: &[u32]) {
        self.places.clear();
        self.places
            .extend(steps.iter().map(|&step| place_of_step[step as usize]));
    }

    pub fn places(&self) -> &[u32] {
        &self.places
    }

    /// Adds a column of the remainder, which is given from `first_row` down, to a column of the front.
    #[inline(always)]
    pub fn add(&self, first_row: usize, column: &[f64], target: &mut [f64]) {
        for (&place, value) in self.places[first_row..].iter().zip(column) {
            target[place as usize] += value;
        }
    }
}

/// Records where in `list` each of its members is.
pub fn note_places(list: &[u32], places: &mut [u32]) {
    for (place, &member) in list.iter().enumerate() {
        places[member as usize] = place as u32;
    }
}
