//! Other orders for the unknowns.

use super::{Matrix, RowBuilder};

impl Matrix {
    /// Reverse Cuthill-McKee, which narrows the band: the old index of each new unknown.
    pub fn rcm_order(&self) -> Vec<usize> {
        let graph = self.undirected();
        sprs::linalg::reverse_cuthill_mckee(graph.view()).perm.vec().into_iter().map(|old| old as usize).collect()
    }

    /// Rows and columns both put in `order`, which gives the old index of each new one.
    pub fn reordered(&self, order: &[usize]) -> Matrix {
        let mut new_index = vec![0; order.len()];
        order.iter().enumerate().for_each(|(new, &old)| new_index[old] = new);
        let mut builder = RowBuilder::new(self.n(), self.nnz());
        order.iter().for_each(|&old| builder.push_row(self.row(old).map(|(j, value)| (new_index[j], value))));
        builder.finish()
    }

    /// A colour for each unknown such that no two coupled ones share it: in turn, each takes the lowest that is free.
    pub fn colouring(&self) -> Vec<usize> {
        let graph = self.undirected();
        let (mut colours, mut last_blocked) = (Vec::with_capacity(self.n()), vec![usize::MAX; self.n() + 1]);
        for i in 0..self.n() {
            graph.row(i).filter(|&(j, _)| j < i).for_each(|(j, _)| last_blocked[colours[j]] = i);
            colours.push(last_blocked.iter().take_while(|&&blocked_by| blocked_by == i).count());
        }
        colours
    }
}
