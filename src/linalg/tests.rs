//! The fast kernels against plain loops, at every vector width.

use super::basis::{combine, project};
use super::lanes::{LANES, Lanes};
use super::simd::PORTABLE;
use super::vector::{dot, random};
use super::{Direction, Grid, Matrix, Norm, RowBuilder, Shift, Weights};

/// Star stencils whose values are constant, vary, or do each in turn, and bands with a short reach.
fn matrices() -> Vec<Matrix> {
    let noise = random(10_000, 9);
    let star = |grid: Grid, value: &dyn Fn(usize, usize) -> f64| {
        let mut builder = RowBuilder::new(grid.points(), 0);
        for (i, at) in grid.positions().enumerate() {
            let neighbours = (0..6).filter_map(|side| {
                Some((
                    grid.neighbour(at, side / 2, side % 2)?,
                    -1.0 + value(i, side),
                ))
            });
            builder.push_row(neighbours.chain([(i, 9.0 + value(i, 6))]));
        }
        builder.finish()
    };
    let wide = star(Grid([90, 14, 1]), &|_, side| side as f64 / 7.0);
    let line = star(Grid::line(700), &|i, side| noise[i + side]);
    let mixed = star(Grid([30, 9, 7]), &|i, side| {
        if i % 50 < 20 { noise[i + side] } else { 0.25 }
    });
    let nine_diagonals = |value: &dyn Fn(usize, usize) -> f64| {
        let mut builder = RowBuilder::new(1300, 0);
        for i in 0..1300usize {
            let band = (i.saturating_sub(4)..1300.min(i + 5)).map(|j| (j, value(i, j + 4 - i)));
            builder.push_row(band.chain([(i, 12.0)]));
        }
        builder.finish()
    };
    vec![
        nine_diagonals(&|_, place| noise[place]),
        nine_diagonals(&|i, place| noise[i + place]),
        wide.galerkin_product(&wide, &wide),
        line.galerkin_product(&line, &line),
        wide,
        line,
        mixed,
    ]
}

/// From every second point, with weights that change now and then.
fn interpolation(n: usize) -> Matrix {
    let mut builder = RowBuilder::new(n / 2 + 1, 0);
    for i in 0..n {
        builder.push_row([(i / 2, 0.5), (i.div_ceil(2), 0.25 + (i / 333) as f64)]);
    }
    builder.finish()
}

#[test]
fn stripes_and_every_vector_width_give_the_bits_of_compressed_rows() {
    for (a, portable) in matrices().iter().flat_map(|a| [(a, false), (a, true)]) {
        PORTABLE.set(portable);
        assert!(a.diagonal_storage().is_some());
        let [x, b, weights] = [1, 2, 3].map(|seed| random(a.n(), seed));
        let weights = Weights::from(
            weights
                .iter()
                .map(|weight| weight / 5000.0)
                .collect::<Vec<_>>(),
        );
        assert_eq!(
            a.times(&x),
            (0..a.n()).map(|i| a.row_product(i, &x)).collect::<Vec<_>>()
        );
        for direction in [Direction::Forward, Direction::Backward] {
            let [mut fast, mut by_rows, mut textbook] = [(); 3].map(|()| x.clone());
            a.sor_sweep(&weights, &b, &mut fast, direction);
            a.sweep_rows(0..a.n(), &weights, &b, &mut by_rows, direction);
            direction.visit(a.n(), |i| {
                textbook[i] += weights.at(i) * (b[i] - a.row_product(i, &textbook))
            });
            assert_eq!(fast, by_rows);
            assert!(
                fast.iter()
                    .zip(textbook)
                    .all(|(fast, textbook)| (fast - textbook).abs() < 1e-13)
            );
        }
        let product = dot(&x, &b);
        PORTABLE.set(!portable);
        assert_eq!(product, dot(&x, &b));
    }
}

#[test]
fn each_lane_is_a_sweep_of_its_own() {
    for (a, portable) in matrices().iter().flat_map(|a| [(a, false), (a, true)]) {
        PORTABLE.set(portable);
        let [start, b] = [1, 2].map(|seed| random(a.n(), seed));
        let diagonal = a.diagonal();
        let omegas = Lanes(std::array::from_fn(|lane| 0.4 + lane as f64 / 10.0));
        let mut lanes: Vec<Lanes> = start.iter().map(|&value| Lanes([value; LANES])).collect();
        let squares = a.sor_sweep_lanes(&diagonal, &omegas, &b, &mut lanes);
        for lane in 0..LANES {
            let mut x = start.clone();
            let weights: Vec<f64> = diagonal.iter().map(|d| omegas.0[lane] / d).collect();
            a.sor_sweep(&weights.into(), &b, &mut x, Direction::Forward);
            let in_lane: Vec<f64> = lanes.iter().map(|values| values.0[lane]).collect();
            assert_eq!(x, in_lane);
            let expected_squares = a.residual(&b, &x, &mut vec![0.0; a.n()]);
            assert!((expected_squares / squares.0[lane] - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn the_triple_product_matches_the_dense_one() {
    for a in matrices().iter().filter(|a| a.n() <= 1300) {
        let p = interpolation(a.n());
        let expected = p.to_dense().transpose() * a.to_dense() * p.to_dense();
        let found = a.galerkin_product(&p.transposed(), &p).to_dense();
        assert!((found - &expected).amax() < 1e-13 * expected.amax());
    }
}

#[test]
fn repeating_transfers_give_the_bits_of_compressed_rows() {
    for (p, portable) in [(interpolation(4999), false), (interpolation(3000), true)] {
        PORTABLE.set(portable);
        for a in [p.transposed(), p] {
            let x = random(a.columns(), 4);
            assert!(a.runs().is_some());
            assert_eq!(
                a.times(&x),
                (0..a.n()).map(|i| a.row_product(i, &x)).collect::<Vec<_>>()
            );
        }
    }
}

#[test]
fn shifted_rows_are_the_rows_written_out() {
    for count in 0..20 {
        let mut builder = RowBuilder::new((count + 4) / 2 + 1, 0);
        let expected = interpolation(count + 4);
        (0..3).for_each(|i| builder.push_row(expected.row(i)));
        builder.push_shifted_rows(count, Shift::INTERPOLATION);
        builder.push_row(expected.row(count + 3));
        assert_eq!(builder.finish().arrays(), expected.arrays());
    }
}

#[test]
fn one_changed_entry_among_repeating_rows_is_seen() {
    let mut builder = RowBuilder::new(60, 0);
    for i in 0..60 {
        let columns = (0..60usize).filter(|&j| j == i || j.abs_diff(i) == 9);
        builder.push_row(columns.map(|j| (j, 1.0)));
    }
    let a = builder.finish();
    assert!(a.basics().symmetric);
    for (row, column, _) in a.entries() {
        for factor in [0.0, 2.0] {
            let changed = a.map(|i, j, value| {
                if (i, j) == (row, column) {
                    factor
                } else {
                    value
                }
            });
            assert_eq!(changed.basics().symmetric, row == column);
            assert_eq!(changed.diagonal(), changed.to_dense().diagonal().as_slice());
        }
    }
}

#[test]
fn a_basis_at_once_is_its_vectors_in_turn() {
    for (count, n) in [(1, 3), (6, 2051), (37, 1030)] {
        let basis: Vec<_> = (0..count).map(|seed| random(n, seed as u64)).collect();
        let x = random(n, 100);
        let y = random(n, 101);
        let weights = random(count, 102);
        let plain = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
        let expected: Vec<_> = (0..n)
            .map(|i| (0..count).fold(y[i], |sum, k| sum - weights[k] * basis[k][i]))
            .collect();
        let [wide, portable] = [false, true].map(|portable| {
            PORTABLE.set(portable);
            let mut products = vec![[0.0; 2]; count];
            let mut sum = y.clone();
            project(&basis, [&x, &y], &mut products);
            assert!(
                (combine(-1.0, &weights, &basis, &mut sum) / plain(&expected, &expected) - 1.0)
                    .abs()
                    < 1e-13
            );
            assert_eq!(sum, expected);
            products
        });
        assert_eq!(wide, portable);
        for (v, [with_x, with_y]) in basis.iter().zip(wide) {
            assert!((with_x - plain(v, &x)).abs() < 1e-12 && (with_y - plain(v, &y)).abs() < 1e-12);
        }
    }
}

#[test]
fn smoothing_is_plain_sweeps_to_within_rounding() {
    // Lines of 300 points are longer than a block, and a reach of 41 makes blocks of no round length.
    let banded = |reach: usize| {
        let mut builder = RowBuilder::new(1500, 0);
        for i in 0..1500usize {
            let columns = [
                i.wrapping_sub(reach),
                i.wrapping_sub(1),
                i,
                i + 1,
                i + 2 * reach,
            ];
            let entries = columns.into_iter().zip([-0.1, -3.5, 4.0, -3.0, 0.2]);
            let crosses_line = |j: usize| j.abs_diff(i) == 1 && j / 300 != i / 300;
            builder.push_row(entries.filter(|&(j, _)| j < 1500 && !crosses_line(j)));
        }
        builder.finish()
    };
    for a in matrices().into_iter().chain([banded(41), banded(300)]) {
        let inverses: Vec<f64> = a.diagonal().iter().map(|value| 1.0 / value).collect();
        let weights = Weights::from(inverses);
        let b = random(a.n(), 1);
        for direction in [Direction::Forward, Direction::Backward] {
            let mut expected = random(a.n(), 2);
            for count in 0..5 {
                let mut x = random(a.n(), 2);
                a.smooth(&weights, &b, &mut x, direction, count);
                let gaps: Vec<f64> = x
                    .iter()
                    .zip(&expected)
                    .map(|(x, expected)| x - expected)
                    .collect();
                let gap = Norm::Inf.of(&gaps);
                assert!(gap <= 1e-13 * Norm::Inf.of(&expected), "{count} sweeps");
                a.sweep_rows(0..a.n(), &weights, &b, &mut expected, direction);
            }
        }
    }
}

#[test]
fn symmetry_is_found_as_by_looking_up_every_entry() {
    // Every pattern of a 4×4 matrix off its diagonal, with one pair of entries so small that they may go unmatched.
    for pattern in 0..1usize << 12 {
        let mut rows = [[1.0; 4]; 4];
        let places = (0..16).map(|at| (at / 4, at % 4)).filter(|(i, j)| i != j);
        for (bit, (i, j)) in places.enumerate() {
            let size = if i * j == 3 { 1e-20 } else { (i + j) as f64 };
            rows[i][j] = (pattern >> bit & 1) as f64 * size;
        }
        let a = Matrix::from_rows(&rows);
        let has_pattern = a.entries().all(|(i, j, _)| rows[j][i] != 0.0);
        let is_symmetric = a
            .entries()
            .all(|(i, j, value)| (value - rows[j][i]).abs() < 1e-15);
        assert_eq!(a.has_symmetric_pattern(), has_pattern, "{rows:?}");
        assert_eq!(a.basics().symmetric, is_symmetric, "{rows:?}");
    }
}
