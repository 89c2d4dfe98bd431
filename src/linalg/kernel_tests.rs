//! The fast kernels against plain loops, at every vector width.

use super::lanes::{LANES, Lanes};
use super::simd::PORTABLE;
use super::vector::{dot, random};
use super::{Direction, Grid, Matrix, RowBuilder, Weights};

/// Star stencils whose values are constant, vary, or do each in turn, and one with a short reach.
fn matrices() -> Vec<Matrix> {
    let noise = random(10_000, 9);
    let star = |grid: Grid, value: &dyn Fn(usize, usize) -> f64| {
        let mut builder = RowBuilder::new(grid.points(), 0);
        for (i, at) in grid.positions().enumerate() {
            let neighbours =
                (0..6).filter_map(|side| Some((grid.neighbour(at, side / 2, side % 2)?, -1.0 + value(i, side))));
            builder.push_row(neighbours.chain([(i, 9.0 + value(i, 6))]));
        }
        builder.finish()
    };
    let wide = star(Grid([90, 14, 1]), &|_, side| side as f64 / 7.0);
    let line = star(Grid::line(700), &|i, side| noise[i + side]);
    let mixed = star(Grid([30, 9, 7]), &|i, side| if i % 50 < 20 { noise[i + side] } else { 0.25 });
    vec![wide.between(&wide, &wide), line.between(&line, &line), wide, line, mixed]
}

#[test]
fn stripes_and_every_vector_width_give_the_bits_of_compressed_rows() {
    for (a, portable) in matrices().iter().flat_map(|a| [(a, false), (a, true)]) {
        PORTABLE.set(portable);
        assert!(a.stripes().is_some());
        let [x, b, weights] = [1, 2, 3].map(|seed| random(a.n(), seed));
        let weights = Weights::from(weights.iter().map(|weight| weight / 5000.0).collect::<Vec<_>>());
        assert_eq!(a.times(&x), (0..a.n()).map(|i| a.row_product(i, &x)).collect::<Vec<_>>());
        for direction in [Direction::Forward, Direction::Backward] {
            let [mut fast, mut by_rows, mut textbook] = [(); 3].map(|()| x.clone());
            a.sor_sweep(&weights, &b, &mut fast, direction);
            a.sweep_rows(0..a.n(), &weights, &b, &mut by_rows, direction);
            direction.visit(a.n(), |i| textbook[i] += weights.at(i) * (b[i] - a.row_product(i, &textbook)));
            assert_eq!(fast, by_rows);
            assert!(fast.iter().zip(textbook).all(|(fast, textbook)| (fast - textbook).abs() < 1e-13));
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
        let ([start, b], diagonal) = ([1, 2].map(|seed| random(a.n(), seed)), a.diagonal());
        let omegas = Lanes(std::array::from_fn(|lane| 0.4 + lane as f64 / 10.0));
        let mut lanes: Vec<Lanes> = start.iter().map(|&value| Lanes([value; LANES])).collect();
        let squares = a.sor_sweep_lanes(&diagonal, &omegas, &b, &mut lanes);
        for lane in 0..LANES {
            let (mut x, weights) = (start.clone(), diagonal.iter().map(|d| omegas.0[lane] / d).collect::<Vec<_>>());
            a.sor_sweep(&weights.into(), &b, &mut x, Direction::Forward);
            assert_eq!(x, lanes.iter().map(|values| values.0[lane]).collect::<Vec<_>>());
            assert!((a.residual(&b, &x, &mut vec![0.0; a.n()]) / squares.0[lane] - 1.0).abs() < 1e-12);
        }
    }
}

#[test]
fn the_triple_product_matches_the_dense_one() {
    for a in matrices().iter().filter(|a| a.n() <= 1300) {
        let mut up = RowBuilder::new(a.n() / 2 + 1, 0);
        (0..a.n()).for_each(|i| up.push_row([(i / 2, 0.5), (i.div_ceil(2), 0.5)]));
        let up = up.finish();
        let expected = up.to_dense().transpose() * a.to_dense() * up.to_dense();
        assert!((a.between(&up.transposed(), &up).to_dense() - &expected).amax() < 1e-13 * expected.amax());
    }
}
