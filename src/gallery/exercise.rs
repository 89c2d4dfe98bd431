//! Problems for homework, with small whole numbers in A, b and x.
//!
//! A class's sheets are kept as seeds, so a seed must give the same system in every release. The order in which
//! numbers are drawn here must therefore never change, and the generator is written out and not borrowed.

use super::entry::ExampleEntry;
use crate::error::{Result, bail};
use crate::linalg::Matrix;
use crate::spec::{Key, Settings, choices};
use crate::system::System;

pub const EXERCISE: ExampleEntry = ExampleEntry::new(
    "exercise",
    build,
    &["gauss", "jacobi", "gauss-seidel"],
    "A problem in small whole numbers, another for each seed",
)
.params(&[N.param, KIND.param, SEED.param]);

const N: Key<usize> = Key::count("n", 2, "3", "unknowns, up to 8");
const KIND: Key<Kind> = Key::choice("kind", "dominant", "what it is an exercise in");
const SEED: Key<usize> = Key::up_to(
    "seed",
    999_999_999,
    "1",
    "which problem, such as a student's number",
);
const MOST_UNKNOWNS: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Kind {
    /// Without row swaps, every multiplier is whole.
    Elimination,
    /// The same after one swap, which a zero pivot forces.
    Pivoting,
    Dominant,
    /// Cholesky's factor is whole.
    Definite,
    Tridiagonal,
    /// The rank is n − 1, and there are many solutions.
    Singular,
}
choices!(Kind {
    Elimination => "elimination",
    Pivoting => "pivoting",
    Dominant => "dominant",
    Definite => "definite",
    Tridiagonal => "tridiagonal",
    Singular => "singular",
});

type Rows = Vec<Vec<f64>>;

fn build(settings: &Settings) -> Result<System> {
    let (n, kind) = (settings.get(&N), settings.get(&KIND));
    if n > MOST_UNKNOWNS {
        bail!(Parameter, "n must be from 2 to {MOST_UNKNOWNS}, not {n}");
    }
    let mut dice = Dice(settings.get(&SEED) as u64);
    // The limit creeps up, so that the search always ends.
    let mut limit = 3.0 * n as f64 + 3.0;
    let a = loop {
        let a = matrix(kind, n, &mut dice);
        if a.iter().flatten().all(|entry| entry.abs() <= limit) {
            break Matrix::from_rows(&a);
        }
        limit += 0.02;
    };
    let x: Vec<f64> = (0..n).map(|_| dice.signed(5)).collect();
    let b = a.times(&x);
    let system = System::new("", a).with_rhs(b)?;
    Ok(if kind == Kind::Singular {
        system
    } else {
        system.with_exact(x)
    })
}

fn matrix(kind: Kind, n: usize, dice: &mut Dice) -> Rows {
    match kind {
        Kind::Dominant => dominant(n, n, dice),
        Kind::Tridiagonal => dominant(n, 1, dice),
        Kind::Definite => {
            let lower = lower_triangle(n, 3, dice);
            times_transpose(&lower, &lower)
        }
        Kind::Elimination | Kind::Pivoting | Kind::Singular => {
            let mut lower = lower_triangle(n, 1, dice);
            let mut upper_transposed = lower_triangle(n, 3, dice);
            if kind == Kind::Singular {
                upper_transposed[n - 1][n - 1] = 0.0;
            }
            // If row k + 1 takes nothing of row k, it has a zero where it is asked for pivot k.
            let swapped = (kind == Kind::Pivoting).then(|| dice.roll(n - 1) as usize - 1);
            if let Some(k) = swapped {
                lower[k + 1][k] = 0.0;
                lower.swap(k, k + 1);
            }
            times_transpose(&lower, &upper_transposed)
        }
    }
}

/// Returns a matrix with entries up to `reach` from the diagonal, which outweighs the rest of each row.
fn dominant(n: usize, reach: usize, dice: &mut Dice) -> Rows {
    let row = |i: usize| {
        let entry = |j: usize| {
            if (1..=reach).contains(&i.abs_diff(j)) {
                dice.signed(3)
            } else {
                0.0
            }
        };
        let mut row: Vec<f64> = (0..n).map(entry).collect();
        row[i] = row.iter().map(|entry| entry.abs()).sum::<f64>() + 1.0 + dice.roll(4);
        row
    };
    (0..n).map(row).collect()
}

fn lower_triangle(n: usize, largest_diagonal: usize, dice: &mut Dice) -> Rows {
    let row = |i: usize| {
        let mut row: Vec<f64> = (0..i).map(|_| dice.signed(3)).collect();
        row.push(dice.roll(largest_diagonal));
        row.resize(n, 0.0);
        row
    };
    (0..n).map(row).collect()
}

fn times_transpose(left: &Rows, right: &Rows) -> Rows {
    let dot = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(p, q)| p * q).sum();
    let row = |row: &Vec<f64>| right.iter().map(|other| dot(row, other)).collect();
    left.iter().map(row).collect()
}

/// SplitMix64 (Steele, Lea and Flood, 2014).
struct Dice(u64);

impl Dice {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    fn roll(&mut self, most: usize) -> f64 {
        (1 + self.next() % most as u64) as f64
    }

    /// Returns a whole number of either sign, and never zero.
    fn signed(&mut self, most: usize) -> f64 {
        let size = self.roll(most);
        if self.next().is_multiple_of(2) {
            size
        } else {
            -size
        }
    }
}
