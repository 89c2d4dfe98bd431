//! Going through the tree from its leaves to its roots, with separate branches on separate threads.
//!
//! Each front sums its children in the same order whoever has made them, so the factors do not depend on the threads.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::factor::symbolic::{AssemblyTree, Supernode};
use crate::status::Halt;

/// A branch of less work than this, which is about a millisecond, is not worth another thread.
const LEAST_BRANCH: f64 = 2e7;
/// Threads finish together if there are up to this many branches for each.
const BRANCHES_PER_THREAD: f64 = 16.0;

pub enum Failure {
    /// Delayed pivots have made the fronts so large that the work would pass its limit.
    OverBudget,
    Other(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Self::Other(halt)
    }
}

/// The operations that all the threads together may spend.
pub struct Allowance {
    most: f64,
    spent: AtomicU64,
}

impl Allowance {
    pub fn new(most: f64) -> Self {
        Self {
            most,
            spent: AtomicU64::new(0),
        }
    }

    pub fn ensure(&self, operations: f64) -> Result<(), Failure> {
        if self.spent.load(Ordering::Relaxed) as f64 + operations > self.most {
            return Err(Failure::OverBudget);
        }
        Ok(())
    }

    pub fn spend(&self, operations: f64) {
        self.spent.fetch_add(operations as u64, Ordering::Relaxed);
    }
}

/// One kind of elimination.
pub trait Fronts: Sync {
    /// What a thread needs to assemble fronts, and can use again.
    type Workspace: Send;
    /// What a front leaves to its parent.
    type Remainder: Send;
    /// The factors of consecutive fronts.
    type Part: Send;
    type Error: Send;

    fn workspace(&self) -> Self::Workspace;

    /// Returns an empty part with room for this many entries in a triangle.
    fn part(&self, entries: usize) -> Result<Self::Part, Self::Error>;

    /// Adds the factors of `node` to `part`. A root leaves no remainder.
    fn eliminate(
        &self,
        node: &Supernode,
        children: Vec<Self::Remainder>,
        workspace: &mut Self::Workspace,
        part: &mut Self::Part,
    ) -> Result<Option<Self::Remainder>, Self::Error>;
}

/// Returns the factors in parts, in the order of the supernodes.
pub fn traverse<F: Fronts>(tree: &AssemblyTree, fronts: &F) -> Result<Vec<F::Part>, F::Error> {
    let nodes = tree.supernodes.as_slice();
    let mut work_before = vec![0.0];
    for (index, node) in nodes.iter().enumerate() {
        work_before.push(work_before[index] + node.work());
    }
    let total = work_before[nodes.len()];
    // A small job does not even ask how many threads there are, which would start them.
    let threads = if total < 2.0 * LEAST_BRANCH {
        1
    } else {
        rayon::current_num_threads()
    };
    let least_branch = match threads {
        1 => f64::INFINITY,
        _ => LEAST_BRANCH.max(total / (BRANCHES_PER_THREAD * threads as f64)),
    };
    let traversal = Traversal {
        nodes,
        fronts,
        work_before,
        least_branch,
        idle: Mutex::default(),
    };
    Ok(traversal.forest(0..nodes.len())?.parts)
}

struct Traversal<'a, F: Fronts> {
    nodes: &'a [Supernode],
    fronts: &'a F,
    work_before: Vec<f64>,
    least_branch: f64,
    idle: Mutex<Vec<F::Workspace>>,
}

/// What some consecutive subtrees have given.
struct Done<F: Fronts> {
    parts: Vec<F::Part>,
    /// A stack, on which the children of the next node are uppermost.
    remainders: Vec<F::Remainder>,
}

impl<F: Fronts> Traversal<'_, F> {
    /// Eliminates a range of nodes that is made of whole subtrees.
    fn forest(&self, range: Range<usize>) -> Result<Done<F>, F::Error> {
        let Some((left, right)) = self.fork(range.clone()) else {
            let nothing = Done {
                parts: Vec::new(),
                remainders: Vec::new(),
            };
            return self.in_turn(range, nothing);
        };
        let rest = right.end..range.end;
        let (left, right) = rayon::join(|| self.forest(left), || self.forest(right));
        let (mut done, right) = (left?, right?);
        done.parts.extend(right.parts);
        done.remainders.extend(right.remainders);
        self.in_turn(rest, done)
    }

    /// Returns two sets of subtrees at the start of `range` of which the second is worth a thread.
    fn fork(&self, Range { start, mut end }: Range<usize>) -> Option<(Range<usize>, Range<usize>)> {
        let work = |from: usize, to: usize| self.work_before[to] - self.work_before[from];
        while work(start, end) >= 2.0 * self.least_branch {
            // Subtrees go over to the right until it has half of the work, or only the first is left.
            let mut middle = end;
            loop {
                let earlier = middle - 1 - self.nodes[middle - 1].descendants;
                if earlier == start || work(middle, end) >= work(start, middle) {
                    break;
                }
                middle = earlier;
            }
            if work(middle, end) >= self.least_branch {
                return Some((start..middle, middle..end));
            }
            // The first subtree has most of the work, so the search goes on below its root.
            end = middle - 1;
        }
        None
    }

    fn in_turn(&self, range: Range<usize>, mut done: Done<F>) -> Result<Done<F>, F::Error> {
        let nodes = &self.nodes[range];
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let reused = idle().pop();
        let mut workspace = reused.unwrap_or_else(|| self.fronts.workspace());
        let mut part = self
            .fronts
            .part(nodes.iter().map(Supernode::entries).sum())?;
        for node in nodes {
            let children = done
                .remainders
                .split_off(done.remainders.len() - node.children);
            let remainder = self
                .fronts
                .eliminate(node, children, &mut workspace, &mut part)?;
            done.remainders.extend(remainder);
        }
        idle().push(workspace);
        done.parts.push(part);
        Ok(done)
    }
}
