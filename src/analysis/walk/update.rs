//! The first sweeps of Jacobi, Gauss-Seidel or SOR, one unknown at a time.

use super::board::{Board, Walk};
use super::notation::{number, operand};
use super::obstacle::{Obstacle, check_size};
use crate::methods::stationary::relaxation::diagonal_weights;
use crate::system::System;

const MAX_UNKNOWNS: usize = 50;
const SWEEPS: usize = 4;

/// When a new value comes into use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Displacement {
    /// In the next sweep, as in Jacobi.
    Simultaneous,
    /// At once, as in Gauss-Seidel and SOR.
    Successive,
}

struct Iteration<'a> {
    system: &'a System,
    /// Column k holds x after k sweeps.
    board: Board,
    displacement: Displacement,
    omega: f64,
}

pub fn walk(
    system: &System,
    title: &str,
    displacement: Displacement,
    omega: f64,
) -> Result<Walk, Obstacle> {
    check_size(system, MAX_UNKNOWNS, "Iteration by hand")?;
    // This refuses a zero on the diagonal in the same words as the method itself.
    diagonal_weights(&system.a, omega).map_err(Obstacle::Refused)?;
    let mut board = Board::new(system.n(), 1 + SWEEPS);
    for (i, &start) in system.x0.iter().enumerate() {
        board.set_given(i, 0, start);
    }
    let sources = match displacement {
        Displacement::Simultaneous => "the others' values from the sweep before",
        Displacement::Successive => "the newest values of the others",
    };
    board.record(
        None,
        format!("Each equation in turn is solved for its own unknown, using {sources}."),
    );

    let mut work = Iteration {
        system,
        board,
        displacement,
        omega,
    };
    let mut headings = vec!["start".to_owned()];
    for sweep in 1..=SWEEPS {
        headings.push(format!("k={sweep}"));
        for i in 0..system.n() {
            work.update(i, sweep);
        }
    }
    Ok(Walk {
        title: title.to_owned(),
        headings,
        rules: vec![1],
        frames: work.board.into_frames(),
    })
}

impl Iteration<'_> {
    /// Solves equation `i` for its own unknown, and then relaxes the change by ω.
    fn update(&mut self, i: usize, sweep: usize) {
        let System { a, b, .. } = self.system;
        let mut sum = b[i];
        let mut numerator = number(sum);
        for (j, entry) in a.off_diagonal(i) {
            let uses_new_value = self.displacement == Displacement::Successive && j < i;
            let column = if uses_new_value { sweep } else { sweep - 1 };
            let known = self.board.get(j, column);
            self.board.point_at(j, column);
            sum -= entry * known;
            self.board.count_operations(2);
            numerator += &format!(" − {}×{}", operand(entry), operand(known));
        }
        let diagonal = a.get(i, i);
        let mut value = sum / diagonal;
        self.board.count_operations(1);
        let mut text = format!(
            "{} = ({numerator}) / {} = {}",
            self.system.column_name(i),
            operand(diagonal),
            number(value)
        );
        if self.omega != 1.0 {
            let old = self.board.get(i, sweep - 1);
            let relaxed = old + self.omega * (value - old);
            self.board.count_operations(3);
            text += &format!(
                ", then relaxed: {} + {}×({} − {}) = {}",
                number(old),
                number(self.omega),
                number(value),
                operand(old),
                number(relaxed)
            );
            value = relaxed;
        }
        self.board.set(i, sweep, value);
        self.board
            .record(Some(i), format!("Sweep {sweep}: {text}."));
    }
}
