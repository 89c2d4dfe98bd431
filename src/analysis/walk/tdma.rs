//! TDMA's two recurrences.

use super::{Board, Walk, limit, number, operand};
use crate::system::System;

const MAX_UNKNOWNS: usize = 100;
const HEADINGS: [&str; 7] = ["l", "d", "u", "b", "P", "Q", "x"];
const P: usize = 4;
const Q: usize = 5;
const X: usize = 6;

pub fn walk(system: &System) -> Result<Walk, String> {
    limit(system, MAX_UNKNOWNS, "TDMA by hand")?;
    let (a, n) = (&system.a, system.n());
    if a.bandwidth().iter().any(|&width| width > 1) {
        return Err("TDMA needs a tridiagonal matrix. Press s and try rod or heat-rod.".to_owned());
    }
    let given = |i: usize| {
        [
            i.checked_sub(1).map(|j| a.get(i, j)),
            Some(a.get(i, i)),
            (i + 1 < n).then(|| a.get(i, i + 1)),
            Some(system.b[i]),
        ]
    };
    let mut board = Board::new((0..n).map(|i| given(i).into_iter().chain([None; 3]).collect()));
    let opening = "Each row reads l·xᵢ₋₁ + d·xᵢ + u·xᵢ₊₁ = b. Going down turns it into xᵢ = P·xᵢ₊₁ + Q, with \
                   P = −u/(d + l·P above) and Q = (b − l·Q above)/(d + l·P above).";
    board.show(None, 0, opening.to_owned());
    if (0..n).all(|i| forward(&mut board, i, n)) {
        (0..n).rev().for_each(|i| backward(&mut board, system, i));
    }
    Ok(Walk {
        title: "TDMA".to_owned(),
        headings: HEADINGS.map(str::to_owned).to_vec(),
        rules: vec![3, P, X],
        frames: board.frames,
    })
}

/// False at a zero pivot.
fn forward(board: &mut Board, i: usize, n: usize) -> bool {
    let [l, d, u, b] = [0, 1, 2, 3].map(|column| board.get(i, column));
    let [p_above, q_above] = [P, Q].map(|column| {
        i.checked_sub(1)
            .map_or(0.0, |above| board.get(above, column))
    });
    let (pivot, row) = (d + l * p_above, i + 1);
    let divisor = format!(
        "Row {row}: the divisor is {} + {}×{} = {}.",
        number(d),
        operand(l),
        operand(p_above),
        number(pivot)
    );
    if pivot == 0.0 {
        board.fail(
            i,
            format!("{divisor} TDMA cannot go on; band-lu, which swaps rows, can if A is regular."),
        );
        return false;
    }
    let (p, q) = (-u / pivot, (b - l * q_above) / pivot);
    board.set(i, P, p);
    board.set(i, Q, q);
    i.checked_sub(1).into_iter().for_each(|above| {
        [P, Q]
            .into_iter()
            .for_each(|column| board.point_at(above, column))
    });
    let (by, numerator) = (
        operand(pivot),
        format!("({} − {}×{})", number(b), operand(l), operand(q_above)),
    );
    let text = format!(
        "{divisor} P = −{} / {by} = {}, and Q = {numerator} / {by} = {}.",
        operand(u),
        number(p),
        number(q)
    );
    board.show(
        i,
        1 + usize::from(i + 1 < n) + if i > 0 { 4 } else { 0 },
        text,
    );
    true
}

fn backward(board: &mut Board, system: &System, i: usize) {
    let (p, q, name) = (board.get(i, P), board.get(i, Q), system.unknown(i));
    if i + 1 == system.n() {
        board.set(i, X, q);
        return board.show(
            i,
            0,
            format!(
                "The last row has no unknown after it, so {name} = Q = {}.",
                number(q)
            ),
        );
    }
    let next = board.get(i + 1, X);
    board.set(i, X, p * next + q);
    board.point_at(i + 1, X);
    board.show(
        i,
        2,
        format!(
            "Going up: {name} = {}×{} + {} = {}.",
            number(p),
            operand(next),
            operand(q),
            number(p * next + q)
        ),
    );
}
