//! The diagnoses of `analyze`, on matrices that are built to have one fault each.

use serde_json::Value;

use crate::support::*;

const SIDE: usize = 14;
const N: usize = SIDE * SIDE;

type Rows = Vec<Vec<f64>>;

/// Diffusion on a square grid. `weight` gives the conductance from a column to its neighbour at an offset.
fn diffusion(is_held: bool, weight: impl Fn(usize, [isize; 2]) -> f64) -> Rows {
    let mut a = vec![vec![0.0; N]; N];
    let index = |x: isize, y: isize| {
        let inside = 0..SIDE as isize;
        (inside.contains(&x) && inside.contains(&y)).then(|| y as usize * SIDE + x as usize)
    };
    for x in -1..=SIDE as isize {
        for y in -1..=SIDE as isize {
            for [dx, dy] in [[1, 0], [0, 1], [1, 1]] {
                let w = weight(x.max(0) as usize, [dx, dy]);
                match (index(x, y), index(x + dx, y + dy)) {
                    (Some(i), Some(j)) => {
                        a[i][i] += w;
                        a[j][j] += w;
                        a[i][j] -= w;
                        a[j][i] -= w;
                    }
                    (Some(i), None) | (None, Some(i)) if is_held => a[i][i] += w,
                    _ => {}
                }
            }
        }
    }
    a
}

fn five_points(_: usize, offset: [isize; 2]) -> f64 {
    if offset == [1, 1] { 0.0 } else { 1.0 }
}

fn changed(mut a: Rows, entry: impl Fn(usize, usize, f64) -> f64) -> Rows {
    for (i, row) in a.iter_mut().enumerate() {
        for (j, value) in row.iter_mut().enumerate() {
            *value = entry(i, j, *value);
        }
    }
    a
}

fn piped(args: &[&str], a: &Rows) -> Value {
    let input = serde_json::to_vec(a).unwrap();
    let ran = run_with_input(&[args, &["-", "--json"]].concat(), &input);
    serde_json::from_str(&ran.stdout).unwrap_or_else(|_| panic!("{}", ran.stderr))
}

fn kinds(analysis: &Value) -> Vec<&str> {
    let diagnoses = analysis["diagnoses"].as_array().unwrap();
    diagnoses
        .iter()
        .map(|found| found["kind"].as_str().unwrap())
        .collect()
}

/// Checks the diagnoses in two numberings, and that each remedy solves the system. Returns the first's example rows.
#[track_caller]
fn assert_diagnosed(a: &Rows, expected: &[&str]) -> Vec<usize> {
    let analyse = |a: &Rows| piped(&["analyze", "--max-iter", "500", "--budget", "1000"], a);
    // 37 has no factor in common with the size, so this is a permutation.
    let shuffled = changed(a.clone(), |i, j, _| a[i * 37 % N][j * 37 % N]);
    assert_eq!(kinds(&analyse(&shuffled)), expected, "shuffled");
    let found = analyse(a);
    assert_eq!(kinds(&found), expected);
    for diagnosis in found["diagnoses"].as_array().unwrap() {
        if let Some(remedy) = diagnosis["remedy"].as_str() {
            let args: Vec<&str> = ["solve"].into_iter().chain(remedy.split(' ')).collect();
            let status = &piped(&args, a)["runs"][0]["status"];
            assert!(
                status == "solved" || status == "converged",
                "{remedy}: {status}"
            );
        }
    }
    serde_json::from_value(found["diagnoses"][0]["rows"].clone()).unwrap_or_default()
}

#[test]
fn plain_diffusion_has_no_fault() {
    assert_diagnosed(&diffusion(true, five_points), &[]);
}

#[test]
fn rows_that_hold_a_value_are_named() {
    let is_held = |i: usize| i.is_multiple_of(SIDE);
    let penalty = changed(diffusion(false, five_points), |i, j, value| {
        if i == j && is_held(i) { 1e20 } else { value }
    });
    let identity = changed(diffusion(false, five_points), |i, j, value| {
        if is_held(i) { f64::from(i == j) } else { value }
    });
    assert_eq!(assert_diagnosed(&penalty, &["penalty-rows"]), [1, 15, 29]);
    assert_eq!(assert_diagnosed(&identity, &["identity-rows"]), [1, 15, 29]);
}

#[test]
fn a_jump_is_told_from_scaled_rows() {
    let conductivity = |x: usize| if x < 7 { 1.0 } else { 1e4 };
    let jump = diffusion(true, |x, offset| conductivity(x) * five_points(x, offset));
    let rows = assert_diagnosed(&jump, &["coefficient-jumps"]);
    assert!(
        rows.len() == 3 && rows.iter().all(|row| (row - 1) % SIDE == 7),
        "{rows:?}"
    );
    let scaled = changed(diffusion(true, five_points), |i, _, value| {
        conductivity(i % SIDE) * value
    });
    assert_diagnosed(&scaled, &["scaling"]);
}

#[test]
fn anisotropy_is_found_along_any_direction() {
    for strong in [[1, 0], [1, 1]] {
        let a = diffusion(true, |_, offset| if offset == strong { 1.0 } else { 1e-3 });
        assert_diagnosed(&a, &["anisotropy"]);
    }
}

#[test]
fn one_odd_entry_is_no_flow() {
    let a = changed(diffusion(true, five_points), |i, j, value| {
        if [i, j] == [50, 51] { 0.0 } else { value }
    });
    assert_eq!(assert_diagnosed(&a, &["asymmetry"]).len(), 2);
}

#[test]
fn a_cut_leaves_two_pieces() {
    let cut = |x: usize, offset: [isize; 2]| {
        if x == 4 && offset == [1, 0] {
            0.0
        } else {
            five_points(x, offset)
        }
    };
    assert_eq!(
        assert_diagnosed(&diffusion(true, cut), &["disconnected"]),
        [1, 6]
    );
    assert_diagnosed(&diffusion(false, cut), &["null-space", "disconnected"]);
}

#[test]
fn the_examples_lead_with_what_they_were_made_to_show() {
    let cases = [
        ("gs-diverges", "dominance"),
        ("hilbert", "ill-conditioned"),
        ("hilbert:n=14", "ill-conditioned"),
        ("singular", "inconsistent"),
        ("singular:solutions=many", "null-space"),
        ("neumann:m=12", "null-space"),
        ("helmholtz:m=12", "indefinite"),
        ("convection:m=12", "convection"),
        ("convection:m=12,scheme=upwind", "convection"),
        ("anisotropic:m=12", "anisotropy"),
        ("elasticity", "vector-unknowns"),
        ("stokes", "saddle-point"),
        ("penalty", "penalty-rows"),
    ];
    for (name, kind) in cases {
        let found = json(&["analyze", name, "--max-iter", "1"]);
        assert_eq!(kinds(&found).first(), Some(&kind), "{name}");
    }
}

#[test]
fn a_spent_budget_leaves_the_cheap_facts_and_guesses_nothing() {
    let hurried = json_of("analyze convection:m=12 --budget 1e-9");
    let whole = json_of("analyze convection:m=12 --budget 1000");
    let keys = |found: &Value| {
        found
            .as_object()
            .unwrap()
            .keys()
            .cloned()
            .collect::<Vec<_>>()
    };
    assert_eq!(keys(&hurried), keys(&whole));
    assert_eq!(kinds(&hurried), ["convection"]);
    assert!(
        hurried["diagnoses"][0]["remedy"].is_null() && whole["diagnoses"][0]["remedy"].is_string()
    );
    assert!(hurried["condition"]["2"].is_null() && hurried["spectral_radius"]["jacobi"].is_null());
    assert_eq!(whole["left_out"], serde_json::json!([]));
    assert_mentions(&hurried["left_out"].to_string(), &["condition", "jacobi"]);
    let text = run(&["analyze", "convection:m=12", "--budget", "1e-9"]).stdout;
    assert_mentions(&text, &["strong convection", "Left out", "--budget"]);
}
