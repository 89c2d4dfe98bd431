//! Classical algebraic multigrid (Ruge and Stüben, 1987): coarse points and interpolation from the entries alone.

use std::collections::VecDeque;

use super::coarsest::MAX_UNKNOWNS;
use super::hierarchy::Level;
use crate::linalg::{Matrix, RowBuilder};
use crate::methods::{Halt, Setup};

/// A coupling is strong if it is at least this fraction of the strongest in its row.
const STRENGTH: f64 = 0.25;
/// Coarsening that keeps more than this fraction of the unknowns is not worth a level.
const STALLED: f64 = 0.85;
const NONE: u32 = u32::MAX;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Role {
    Undecided,
    Coarse,
    Fine,
}

pub fn levels(setup: &Setup) -> Result<Vec<Level>, Halt> {
    let mut levels = vec![Level::finest(setup.a, None)];
    while let Some(fine) = levels.last().filter(|fine| fine.a.n() > MAX_UNKNOWNS / 4) {
        setup.cancel.check()?;
        let diagonal = fine.a.diagonal();
        let strong = strong_couplings(&fine.a, &diagonal);
        let mut roles = independent_set(&strong);
        connect_fine_pairs(&strong, &mut roles);
        setup.cancel.check()?;
        let up = interpolation(&fine.a, &diagonal, &strong, &roles);
        if up.columns() == 0 || up.columns() as f64 > STALLED * up.n() as f64 {
            break;
        }
        levels.push(fine.coarsened(up, None));
    }
    Ok(levels)
}

/// The entries that pull hard against their row's diagonal: smooth error varies slowly along them.
fn strong_couplings(a: &Matrix, diagonal: &[f64]) -> Matrix {
    let pull = |i: usize, value: f64| -value * diagonal[i].signum();
    let least: Vec<f64> = (0..a.n())
        .map(|i| {
            STRENGTH
                * a.row(i)
                    .map(|(_, value)| pull(i, value))
                    .fold(0.0, f64::max)
        })
        .collect();
    a.map(|i, _, value| {
        if pull(i, value) >= least[i] {
            value
        } else {
            0.0
        }
    })
}

/// Again and again, the point that most others lean on becomes coarse, and those others fine.
fn independent_set(strong: &Matrix) -> Vec<Role> {
    let (n, dependants) = (strong.n(), strong.transposed());
    let mut merit: Vec<u32> = (0..n)
        .map(|i| dependants.row_slices(i).0.len() as u32)
        .collect();
    let is_loose = |i: usize| strong.row(i).next().is_none();
    let mut roles: Vec<Role> = (0..n)
        .map(|i| {
            if is_loose(i) {
                Role::Fine
            } else {
                Role::Undecided
            }
        })
        .collect();
    // A queue for each merit. A point is queued anew when its merit changes, and stale places are skipped.
    let mut top = merit.iter().copied().max().unwrap_or(0) as usize;
    let mut queues = vec![VecDeque::new(); 2 * top + 1];
    merit
        .iter()
        .zip(0u32..)
        .for_each(|(&merit, i)| queues[merit as usize].push_back(i));
    loop {
        let i = match queues[top].pop_front() {
            Some(i)
                if roles[i as usize] == Role::Undecided && merit[i as usize] as usize == top =>
            {
                i as usize
            }
            Some(_) => continue,
            None if top == 0 => return roles,
            None => {
                top -= 1;
                continue;
            }
        };
        roles[i] = Role::Coarse;
        let mut adjust = |roles: &[Role], of: usize, change: i32| {
            for (k, _) in strong.row(of).filter(|&(k, _)| roles[k] == Role::Undecided) {
                merit[k] = merit[k].saturating_add_signed(change);
                queues[merit[k] as usize].push_back(k as u32);
                top = top.max(merit[k] as usize);
            }
        };
        for (j, _) in dependants.row(i) {
            if roles[j] == Role::Undecided {
                roles[j] = Role::Fine;
                adjust(&roles, j, 1);
            }
        }
        adjust(&roles, i, -1);
    }
}

/// Adds coarse points until every two strongly coupled fine points share one.
fn connect_fine_pairs(strong: &Matrix, roles: &mut [Role]) {
    let mut serves = vec![usize::MAX; roles.len()];
    for i in 0..roles.len() {
        if roles[i] != Role::Fine {
            continue;
        }
        strong
            .row(i)
            .filter(|&(j, _)| roles[j] == Role::Coarse)
            .for_each(|(j, _)| serves[j] = i);
        let mut promoted = None;
        for (j, _) in strong
            .row(i)
            .filter(|&(j, _)| roles[j] == Role::Fine && strong.row(j).next().is_some())
        {
            if strong.row(j).all(|(k, _)| serves[k] != i) {
                // If one new coarse neighbour is not enough, the point itself is the better choice.
                promoted = Some(if promoted.is_some() { i } else { j });
                serves[j] = i;
            }
        }
        promoted
            .into_iter()
            .for_each(|point| roles[point] = Role::Coarse);
    }
}

/// A fine point takes from its strong coarse neighbours. Strong fine neighbours pass their coupling on to those,
/// and weak ones are taken to move with the point itself.
fn interpolation(a: &Matrix, diagonal: &[f64], strong: &Matrix, roles: &[Role]) -> Matrix {
    let mut coarse_points = 0;
    let number = |&role: &Role| {
        coarse_points += usize::from(role == Role::Coarse);
        coarse_points.wrapping_sub(1)
    };
    let coarse_index: Vec<usize> = roles.iter().map(number).collect();
    let mut builder = RowBuilder::new(coarse_points, 2 * a.n());
    let (mut sources, mut slot): (Vec<(usize, f64)>, _) = (Vec::new(), vec![NONE; a.n()]);
    for i in 0..a.n() {
        if roles[i] == Role::Coarse {
            builder.push_row([(coarse_index[i], 1.0)]);
            continue;
        }
        sources.clear();
        sources.extend(strong.row(i).filter(|&(j, _)| roles[j] == Role::Coarse));
        sources
            .iter()
            .zip(0..)
            .for_each(|(&(j, _), at)| slot[j] = at);
        let mut centre =
            a.row_slices(i).1.iter().sum::<f64>() - strong.row_slices(i).1.iter().sum::<f64>();
        for (j, coupling) in strong.row(i).filter(|&(j, _)| roles[j] == Role::Fine) {
            let shared = a
                .row(j)
                .filter(|&(k, value)| slot[k] != NONE && value * diagonal[j] < 0.0);
            let total: f64 = shared.clone().map(|(_, value)| value).sum();
            shared.for_each(|(k, value)| sources[slot[k] as usize].1 += coupling * value / total);
            // A neighbour that its own row fixes has no error to pass on.
            if total == 0.0 && a.off_diagonal(j).next().is_some() {
                centre += coupling;
            }
        }
        let centre = if centre * diagonal[i] > 0.0 {
            centre
        } else {
            diagonal[i]
        };
        let weights = sources
            .iter()
            .map(|&(j, coupling)| (coarse_index[j], -coupling / centre));
        builder.push_row(weights.filter(|weight| weight.1.is_finite()));
        sources.iter().for_each(|&(j, _)| slot[j] = NONE);
    }
    builder.finish()
}
