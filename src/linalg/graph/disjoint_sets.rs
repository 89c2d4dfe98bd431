//! Sets of unknowns that grow by joining.

/// Union-find, in which the root of a set is its least member.
pub struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    pub fn new(n: usize) -> Self {
        Self {
            parents: (0..n as u32).collect(),
        }
    }

    pub fn root(&mut self, mut member: usize) -> usize {
        while self.parents[member] as usize != member {
            let grandparent = self.parents[self.parents[member] as usize];
            self.parents[member] = grandparent;
            member = grandparent as usize;
        }
        member
    }

    /// Joins the set of `member` to the one with this `root`, and returns the new root.
    #[inline]
    pub fn join(&mut self, root: usize, member: usize) -> usize {
        if self.parents[member] as usize == root {
            return root;
        }
        let other = self.root(member);
        let least = root.min(other);
        self.parents[root.max(other)] = least as u32;
        least
    }

    /// Lists the sets that have no member among `excluded`.
    pub fn without(mut self, excluded: &[usize]) -> Vec<Vec<usize>> {
        let n = self.parents.len();
        let mut is_excluded = vec![false; n];
        for &member in excluded {
            is_excluded[self.root(member)] = true;
        }
        let mut lists: Vec<Vec<usize>> = Vec::new();
        let mut list_of_root = vec![0; n];
        for member in 0..n {
            let root = self.root(member);
            if is_excluded[root] {
                continue;
            }
            if root == member {
                list_of_root[root] = lists.len();
                lists.push(Vec::new());
            }
            lists[list_of_root[root]].push(member);
        }
        lists
    }
}
