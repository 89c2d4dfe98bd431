use super::*;
use crate::factor::fill_order::{FillOrder, HalfPattern};
use crate::factor::symbolic::AssemblyTree;

/// A cube of m³ nodes, each coupled to the 26 around it. Component c of node i is unknown c·m³ + i.
fn cube(m: usize, components: usize) -> Matrix {
    let nodes = m.pow(3);
    let around = |c: usize| c.saturating_sub(1)..=(c + 1).min(m - 1);
    let mut rows = RowBuilder::new(components * nodes, 0);
    for i in (0..nodes).cycle().take(components * nodes) {
        let mut row = Vec::new();
        for x in around(i % m) {
            for y in around(i / m % m) {
                for z in around(i / m / m) {
                    row.extend((0..components).map(|c| (c * nodes + x + m * (y + m * z), 1.0)));
                }
            }
        }
        rows.push_row(row);
    }
    rows.finish()
}

#[test]
fn dissection_of_a_cube_beats_minimum_degree() {
    let (pattern, cancel) = (cube(20, 1), Cancel::default());
    let tree = AssemblyTree::new(&pattern, order(&pattern, &cancel).unwrap(), &cancel).unwrap();
    let by_degree = FillOrder::new(&HalfPattern::of(&pattern)).unwrap();
    assert!(tree.symmetric_cost().operations < 0.7 * by_degree.symmetric_cost().operations);
}

#[test]
fn the_unknowns_of_a_node_are_found_in_any_numbering() {
    let pattern = cube(6, 3);
    let unknowns: Vec<u32> = (0..pattern.n() as u32).collect();
    let expected: Vec<Vec<u32>> = (0..216).map(|i| vec![i, i + 216, i + 432]).collect();
    assert_eq!(nodes(&pattern, &unknowns), expected);
}

#[test]
fn a_cancelled_dissection_gives_no_order() {
    let cancel = Cancel::default();
    cancel.cancel();
    assert_eq!(order(&cube(10, 1), &cancel), None);
}
