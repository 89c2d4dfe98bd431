//! The C/F splitting of Ruge and Stüben, in its two passes.

use std::collections::VecDeque;

use crate::linalg::Matrix;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// This occurs only during the first pass.
    Undecided,
    /// A C-point, which is also an unknown of the coarser level.
    Coarse,
    /// An F-point, which is interpolated.
    Fine,
}

fn depends_on_nothing(strong: &Matrix, point: usize) -> bool {
    strong.row(point).next().is_none()
}

/// Repeatedly makes the undecided point of largest measure a C-point, and those that depend on it F-points.
/// Row i of `strong` holds the points on which i depends strongly.
pub fn first_pass(strong: &Matrix) -> Vec<Role> {
    let dependants = strong.transposed();
    let mut queue = MeasureQueue::new(&dependants);
    let mut roles = vec![Role::Undecided; strong.n()];
    for (i, role) in roles.iter_mut().enumerate() {
        // Smoothing alone removes the error at such a point.
        if depends_on_nothing(strong, i) {
            *role = Role::Fine;
        }
    }

    while let Some(i) = queue.pop_largest(&roles) {
        roles[i] = Role::Coarse;
        for (j, _) in dependants.row(i) {
            if roles[j] != Role::Undecided {
                continue;
            }
            roles[j] = Role::Fine;
            // The points from which the new F-point could interpolate become more useful as C-points.
            for (k, _) in strong.row(j) {
                if roles[k] == Role::Undecided {
                    queue.change_measure(k, 1);
                }
            }
        }
        // The new C-point needs no interpolation, so those on which it depends become less useful.
        for (k, _) in strong.row(i) {
            if roles[k] == Role::Undecided {
                queue.change_measure(k, -1);
            }
        }
    }
    roles
}

/// Adds C-points until, wherever one F-point depends strongly on another, both depend strongly on a common C-point.
pub fn second_pass(strong: &Matrix, mut roles: Vec<Role>) -> Vec<Role> {
    // The F-point i interpolates from k if `last_used_by[k] == i`, so the marks never need clearing.
    let mut last_used_by = vec![usize::MAX; roles.len()];
    for i in 0..roles.len() {
        if roles[i] != Role::Fine {
            continue;
        }
        for (k, _) in strong.row(i) {
            if roles[k] == Role::Coarse {
                last_used_by[k] = i;
            }
        }
        let mut new_coarse_point = None;
        for (j, _) in strong.row(i) {
            if roles[j] != Role::Fine || depends_on_nothing(strong, j) {
                continue;
            }
            let has_common_point = strong.row(j).any(|(k, _)| last_used_by[k] == i);
            if has_common_point {
                continue;
            }
            if new_coarse_point.is_some() {
                // One new C-point among the neighbours is not enough, so the point itself is the better choice.
                new_coarse_point = Some(i);
                break;
            }
            new_coarse_point = Some(j);
            last_used_by[j] = i;
        }
        if let Some(point) = new_coarse_point {
            roles[point] = Role::Coarse;
        }
    }
    roles
}

/// The points by their measure, which says how useful each would be as a C-point: the number of undecided points
/// that depend strongly on it, plus twice the number of F-points that do.
struct MeasureQueue {
    measures: Vec<u32>,
    /// The points of each measure, oldest first. A point is queued anew when its measure changes, and its old place
    /// is skipped when it comes up.
    buckets: Vec<VecDeque<u32>>,
    /// Every bucket above this one is empty.
    largest: usize,
}

impl MeasureQueue {
    /// Row i of `dependants` holds the points that depend strongly on i.
    fn new(dependants: &Matrix) -> Self {
        let measures: Vec<u32> = (0..dependants.n())
            .map(|i| dependants.row_slices(i).0.len() as u32)
            .collect();
        let largest = measures.iter().copied().max().unwrap_or(0) as usize;
        // A measure doubles if all the dependants become F-points.
        let mut buckets = vec![VecDeque::new(); 2 * largest + 1];
        for (point, &measure) in measures.iter().enumerate() {
            buckets[measure as usize].push_back(point as u32);
        }
        Self {
            measures,
            buckets,
            largest,
        }
    }

    #[inline]
    fn change_measure(&mut self, point: usize, change: i32) {
        let measure = self.measures[point].saturating_add_signed(change);
        self.measures[point] = measure;
        self.buckets[measure as usize].push_back(point as u32);
        self.largest = self.largest.max(measure as usize);
    }

    /// Removes and returns the undecided point of largest measure, or `None` if all are decided.
    fn pop_largest(&mut self, roles: &[Role]) -> Option<usize> {
        loop {
            while let Some(point) = self.buckets[self.largest].pop_front() {
                let point = point as usize;
                if roles[point] == Role::Undecided && self.measures[point] as usize == self.largest
                {
                    return Some(point);
                }
            }
            if self.largest == 0 {
                return None;
            }
            self.largest -= 1;
        }
    }
}
