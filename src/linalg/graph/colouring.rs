//! Colours such that no two coupled unknowns share one.

use crate::linalg::Matrix;

impl Matrix {
    /// Returns a greedy colouring: each unknown in turn takes the lowest colour that no unknown
    /// coupled to it has.
    pub fn colouring(&self) -> Vec<usize> {
        let graph = self.undirected();
        let mut colours: Vec<usize> = Vec::with_capacity(self.n());
        // For each colour, the last unknown that found it on a neighbour.
        let mut forbidden_for = vec![usize::MAX; self.n() + 1];
        for i in 0..self.n() {
            for (j, _) in graph.row(i) {
                if j < i {
                    forbidden_for[colours[j]] = i;
                }
            }
            let mut colour = 0;
            while forbidden_for[colour] == i {
                colour += 1;
            }
            colours.push(colour);
        }
        colours
    }
}
