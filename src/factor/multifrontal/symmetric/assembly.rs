//! Summing entries of A and the children's remainders into a symmetric front.

use super::front::{Front, Remainder};
use super::task::Task;
use crate::factor::faer_support::ensure_room;
use crate::factor::multifrontal::assembly::{Scatter, note_places};
use crate::factor::symbolic::Supernode;
use crate::status::Halt;

pub struct Assembler<'a> {
    task: &'a Task<'a>,
    /// The planned step of each unknown of A.
    step_of: Vec<u32>,
    /// Where each step is in the current front. Those of other steps are stale.
    places: Vec<u32>,
    scatter: Scatter,
}

impl<'a> Assembler<'a> {
    pub fn new(task: &'a Task<'a>) -> Self {
        let mut step_of = vec![0; task.a.n()];
        note_places(&task.tree.columns, &mut step_of);
        Self {
            task,
            step_of,
            places: vec![0; task.a.n()],
            scatter: Scatter::default(),
        }
    }

    /// Overwrites `front` with that of `node`.
    pub fn assemble(
        &mut self,
        node: &Supernode,
        children: &[Remainder],
        front: &mut Front,
    ) -> Result<(), Halt> {
        self.lay_out(node, children, front);
        let size = front.size();
        make_room(&mut front.values, size * size)?;
        make_room(&mut front.products, size * front.summed)?;
        for j in 0..size {
            front.values[j * size..][j..size].fill(0.0);
        }
        self.add_entries(node, front);
        for child in children {
            self.add_remainder(child, front);
        }
        Ok(())
    }

    /// Delayed pivots come after the node's own, whose elimination may make them acceptable.
    fn lay_out(&mut self, node: &Supernode, children: &[Remainder], front: &mut Front) {
        let own_steps = node.steps.clone().map(|step| step as u32);
        front.steps.clear();
        front.steps.extend(own_steps);
        for child in children {
            front.steps.extend(&child.steps[..child.delayed]);
        }
        front.summed = front.size();
        front.steps.extend(&node.border);
        note_places(&front.steps, &mut self.places);
    }

    fn add_entries(&self, node: &Supernode, front: &mut Front) {
        let size = front.size();
        let scales = self.task.scales;
        for (place, step) in node.steps.clone().enumerate() {
            let i = self.task.tree.columns[step] as usize;
            let column = &mut front.values[place * size..][..size];
            for (j, value) in self.task.a.row(i) {
                let other = self.step_of[j] as usize;
                if other >= step {
                    column[self.places[other] as usize] = scales[i] * value * scales[j];
                }
            }
            column[place] *= 1.0 + self.task.shift;
        }
    }

    fn add_remainder(&mut self, child: &Remainder, front: &mut Front) {
        let size = front.size();
        self.scatter.aim(&child.steps, &self.places);
        let places = self.scatter.places();
        let mut values = child.values.as_slice();
        for (j, &place) in places.iter().enumerate() {
            let (column, later) = values.split_at(places.len() - j);
            values = later;
            if j >= child.delayed {
                let target = &mut front.values[place as usize * size..][..size];
                self.scatter.add(j, column, target);
                continue;
            }
            // A delayed pivot has moved behind some of the border.
            for (&other, value) in places[j..].iter().zip(column) {
                front.values[place.min(other) as usize * size + place.max(other) as usize] += value;
            }
        }
    }
}

/// Lengthens a work space without keeping what it holds. Pages that are never touched cost nothing.
fn make_room(space: &mut Vec<f64>, length: usize) -> Result<(), Halt> {
    if space.len() < length {
        let length = length.max(2 * space.len());
        *space = Vec::new();
        // Copies of it go to the factors and to the parent.
        ensure_room(1.5 * length as f64)?;
        *space = vec![0.0; length];
    }
    Ok(())
}
