use super::Bowl;
use crate::system::System;

fn system([a, b, c, d]: [f64; 4]) -> System {
    let entries = [(0, 0, a), (0, 1, b), (1, 0, c), (1, 1, d)];
    System::from_entries(entries, vec![2.0, -8.0]).unwrap()
}

#[test]
fn the_rim_is_level_with_the_start() {
    let bowl = Bowl::of(&system([3.0, 2.0, 2.0, 6.0]), (2.0, -2.0)).unwrap();
    for (x, y) in bowl.contours().last().unwrap() {
        let height = 1.5 * x * x + 2.0 * x * y + 3.0 * y * y - 2.0 * x + 8.0 * y;
        assert!(height.abs() < 1e-12);
    }
}

#[test]
fn a_saddle_or_a_nonsymmetric_matrix_is_no_bowl() {
    assert!(Bowl::of(&system([1.0, 2.0, 2.0, 1.0]), (1.0, 1.0)).is_none());
    assert!(Bowl::of(&system([3.0, 1.0, 2.0, 6.0]), (1.0, 1.0)).is_none());
}
