//! TDMA's two recurrences.

use super::board::{Board, Walk};
use super::notation::{number, operand};
use super::obstacle::{Obstacle, check_size};
use crate::methods::null_space::small::{self, Singularity};
use crate::system::System;

const MAX_UNKNOWNS: usize = 100;
const HEADINGS: [&str; 7] = ["l", "d", "u", "b", "P", "Q", "x"];
// The columns of the board, in the order of `HEADINGS`.
const L: usize = 0;
const D: usize = 1;
const U: usize = 2;
const B: usize = 3;
const P: usize = 4;
const Q: usize = 5;
const X: usize = 6;

struct ZeroPivot;

pub fn walk(system: &System) -> Result<Walk, Obstacle> {
    check_size(system, MAX_UNKNOWNS, "TDMA by hand")?;
    if system.a.bandwidth().iter().any(|&width| width > 1) {
        return Err(Obstacle::NotTridiagonal);
    }
    let n = system.n();
    let mut board = write_system(system);
    let singularity = small::examine(&system.a, &system.b).filter(|found| found.rank.is_some());
    let going_down = (0..n).try_for_each(|i| eliminate(&mut board, i, n, singularity));
    if going_down.is_ok() {
        for i in (0..n).rev() {
            substitute(&mut board, system, i);
        }
    }
    Ok(Walk {
        title: "TDMA".to_owned(),
        headings: HEADINGS.map(str::to_owned).to_vec(),
        rules: vec![B, P, X],
        frames: board.into_frames(),
    })
}

fn write_system(system: &System) -> Board {
    let n = system.n();
    let mut board = Board::new(n, HEADINGS.len());
    for i in 0..n {
        if i > 0 {
            board.set_given(i, L, system.a.get(i, i - 1));
        }
        board.set_given(i, D, system.a.get(i, i));
        if i + 1 < n {
            board.set_given(i, U, system.a.get(i, i + 1));
        }
        board.set_given(i, B, system.b[i]);
    }
    let opening = "Each row reads l·xᵢ₋₁ + d·xᵢ + u·xᵢ₊₁ = b. Going down turns it into xᵢ = P·xᵢ₊₁ + Q, with \
                   P = −u/(d + l·P above) and Q = (b − l·Q above)/(d + l·P above).";
    board.record(None, opening.to_owned());
    board
}

/// Works out P and Q of row `i`.
fn eliminate(
    board: &mut Board,
    i: usize,
    n: usize,
    singularity: Option<Singularity>,
) -> Result<(), ZeroPivot> {
    let [l, d, u, b] = [L, D, U, B].map(|column| board.get(i, column));
    let p_above = if i > 0 { board.get(i - 1, P) } else { 0.0 };
    let q_above = if i > 0 { board.get(i - 1, Q) } else { 0.0 };
    let pivot = d + l * p_above;
    let divisor_text = format!(
        "Row {}: the divisor is {} + {}×{} = {}.",
        i + 1,
        number(d),
        operand(l),
        operand(p_above),
        number(pivot)
    );
    // The divisors multiply to det A, so in a singular matrix one is zero but for rounding.
    if let Some(singularity) = singularity
        && (pivot == 0.0 || i + 1 == n)
    {
        board.record_failure(
            Some(i),
            format!("{divisor_text} {}", singularity.sentence()),
        );
        return Err(ZeroPivot);
    }
    if pivot == 0.0 {
        let text = format!(
            "{divisor_text} TDMA cannot go on; band-lu, which swaps rows, can if A is regular."
        );
        board.record_failure(Some(i), text);
        return Err(ZeroPivot);
    }
    let p = -u / pivot;
    let q = (b - l * q_above) / pivot;
    board.set(i, P, p);
    board.set(i, Q, q);
    // Q takes a division, and so does P except in the last row, where it is 0.
    board.count_operations(if i + 1 < n { 2 } else { 1 });
    if i > 0 {
        board.point_at(i - 1, P);
        board.point_at(i - 1, Q);
        // The divisor and the numerator of Q each take a product and a sum.
        board.count_operations(4);
    }
    let divisor = operand(pivot);
    let numerator = format!("({} − {}×{})", number(b), operand(l), operand(q_above));
    let text = format!(
        "{divisor_text} P = −{} / {divisor} = {}, and Q = {numerator} / {divisor} = {}.",
        operand(u),
        number(p),
        number(q)
    );
    board.record(Some(i), text);
    Ok(())
}

/// Works out x of row `i` from that of the row below.
fn substitute(board: &mut Board, system: &System, i: usize) {
    let p = board.get(i, P);
    let q = board.get(i, Q);
    let name = system.column_name(i);
    if i + 1 == system.n() {
        board.set(i, X, q);
        let text = format!(
            "The last row has no unknown after it, so {name} = Q = {}.",
            number(q)
        );
        board.record(Some(i), text);
        return;
    }
    let below = board.get(i + 1, X);
    let value = p * below + q;
    board.set(i, X, value);
    board.point_at(i + 1, X);
    board.count_operations(2);
    let text = format!(
        "Going up: {name} = {}×{} + {} = {}.",
        number(p),
        operand(below),
        operand(q),
        number(value)
    );
    board.record(Some(i), text);
}
