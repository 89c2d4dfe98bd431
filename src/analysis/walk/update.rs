//! The first sweeps of Jacobi, Gauss-Seidel or SOR, one unknown at a time.

use super::{Board, Walk, limit, number, operand};
use crate::methods::stationary::diagonal_weights;
use crate::system::System;

const MAX_UNKNOWNS: usize = 50;
const SWEEPS: usize = 4;

pub fn walk(system: &System, method: &str, omega: f64) -> Result<Walk, String> {
    limit(system, MAX_UNKNOWNS, "Iteration by hand")?;
    let (a, n, uses_new) = (&system.a, system.n(), method != "jacobi");
    diagonal_weights(a, omega).map_err(|halt| halt.message)?;
    let mut board = Board::new(
        system
            .x0
            .iter()
            .map(|&start| [Some(start)].into_iter().chain([None; SWEEPS]).collect()),
    );
    let sources = if uses_new {
        "the newest values of the others"
    } else {
        "the others' values from the sweep before"
    };
    board.show(
        None,
        0,
        format!("Each equation in turn is solved for its own unknown, using {sources}."),
    );
    for (sweep, i) in (1..=SWEEPS).flat_map(|sweep| (0..n).map(move |i| (sweep, i))) {
        let (mut sum, mut terms, mut operations) = (system.b[i], number(system.b[i]), 1);
        for (j, entry) in a.off_diagonal(i) {
            let column = if uses_new && j < i { sweep } else { sweep - 1 };
            let known = board.get(j, column);
            board.point_at(j, column);
            (sum, operations) = (sum - entry * known, operations + 2);
            terms += &format!(" − {}×{}", operand(entry), operand(known));
        }
        let (old, mut value) = (board.get(i, sweep - 1), sum / a.get(i, i));
        let mut text = format!(
            "{} = ({terms}) / {} = {}",
            system.unknown(i),
            operand(a.get(i, i)),
            number(value)
        );
        if omega != 1.0 {
            let relaxed = old + omega * (value - old);
            text += &format!(
                ", then relaxed: {} + {}×({} − {}) = {}",
                number(old),
                number(omega),
                number(value),
                operand(old),
                number(relaxed)
            );
            (value, operations) = (relaxed, operations + 3);
        }
        board.set(i, sweep, value);
        board.show(i, operations, format!("Sweep {sweep}: {text}."));
    }
    let headings = ["start".to_owned()]
        .into_iter()
        .chain((1..=SWEEPS).map(|sweep| format!("k={sweep}")))
        .collect();
    Ok(Walk {
        title: method.to_owned(),
        headings,
        rules: vec![1],
        frames: board.frames,
    })
}
