//! `omega=auto` and the searching sweep. Expected counts come from plain SOR loops and from Young's theory.

use nalgebra::DMatrix;
use serde_json::Value;

use crate::support::*;

/// Returns, as a literal, the matrix whose entries `entry` gives.
fn literal(n: usize, entry: impl Fn(usize, usize) -> f64) -> String {
    let row = |i: usize| (0..n).map(|j| entry(i, j).to_string()).collect::<Vec<_>>();
    let rows: Vec<String> = (0..n).map(|i| row(i).join(" ")).collect();
    format!("[{}]", rows.join("; "))
}

/// Returns a constant tridiagonal matrix, with corner entries if it is `periodic`.
fn tridiagonal(n: usize, [below, on, above]: [f64; 3], periodic: bool) -> String {
    literal(n, |i, j| match (j + n - i) % n {
        0 => on,
        _ if i.abs_diff(j) > 1 && !periodic => 0.0,
        1 => above,
        offset if offset == n - 1 => below,
        _ => 0.0,
    })
}

fn run_of(system: &str, method: &str) -> Value {
    json(&["solve", system, "-m", method])["runs"][0].clone()
}

/// Returns the iterations of a run, or infinity if it failed.
fn count_of(run: &Value) -> f64 {
    match run["status"].as_str() {
        Some("converged") => run["iterations"].as_f64().unwrap(),
        _ => f64::INFINITY,
    }
}

#[test]
fn automatic_omega_beats_gauss_seidel_and_is_near_the_best() {
    let systems = [
        tridiagonal(4, [0.0, 1.0, -0.9], true),
        tridiagonal(30, [-1.0, 2.02, -1.0], true),
        tridiagonal(30, [-2.0, 1.0, 2.0], true),
        tridiagonal(40, [-2.3, 2.0, 0.3], false),
        tridiagonal(100, [-0.8, 2.0, -1.2], false),
        tridiagonal(100, [-1.8, 2.0, -0.2], false),
        literal(12, |i, j| (1.0 + f64::from(i == j)) * 2f64.powi(i as i32)),
        "convection".to_owned(),
    ];
    for system in &systems {
        let automatic = count_of(&run_of(system, "sor"));
        assert!(automatic <= count_of(&run_of(system, "gauss-seidel")));
        let range = ["--from", "0.05", "--to", "1.95", "--max-iter", "3000"];
        let sweep = json(&[&["sweep", system], &range[..]].concat());
        assert!(automatic <= 2.0 * count_of(&sweep["best"]), "{system}");
    }
}

#[test]
fn automatic_omega_under_relaxes_and_says_how_it_was_found() {
    for method in ["sor", "red-black"] {
        let run = run_of("convection", method);
        assert_eq!(run["status"], "converged");
        assert_mentions(&run.to_string(), &["ω = 0.", "found by trial"]);
    }
    assert!(count_of(&run_of("convection", "sor")) <= 36.0);
}

#[test]
fn a_sweep_searches_past_both_ends_of_its_range() {
    // Young's optimum for tri(−1, 2, −1) is 2/(1 + sin(π/(n + 1))).
    let young = 2.0 / (1.0 + (std::f64::consts::PI / 301.0).sin());
    let sweep = json_of("sweep rod:n=300 --max-iter 2000");
    assert!((sweep["best"]["omega"].as_f64().unwrap() - young).abs() < 0.002);

    // Jacobi's eigenvalues are ±10i, so SOR converges only for ω < 2/11, and best at 2/(1 + √101).
    let sweep = json_of("sweep [[1,10],[-10,1]]");
    let best = sweep["best"]["omega"].as_f64().unwrap();
    assert!((best - 2.0 / (1.0 + 101f64.sqrt())).abs() < 0.003, "{best}");

    let fixed = json_of("sweep [[1,10],[-10,1]] --from 0.5 --to 1.95");
    assert_eq!(fixed["points"].as_array().unwrap().len(), 30);
    assert!(fixed["best"].is_null());
}

#[test]
fn a_best_beyond_the_limit_is_estimated() {
    // On this grid Young's ω is 1.8215, and takes about 120 iterations.
    let sweep = json_of("sweep poisson2d:m=31 --max-iter 40");
    assert!(sweep["best"].is_null());
    assert!((sweep["estimate"]["omega"].as_f64().unwrap() - 1.8215).abs() < 0.01);
    assert!((60..=240).contains(&sweep["estimate"]["iterations"].as_u64().unwrap()));

    let unsolvable = json_of("sweep [[1,-1],[-1,1]] --rhs ones --max-iter 20");
    assert!(unsolvable["estimate"].is_null());
}

#[test]
fn an_estimate_never_favours_an_omega_that_diverges() {
    // Jacobi diverges from ω = 2/(1 + cos(π/(m + 1))), although a smooth error decays faster there.
    let limit = 2.0 / (1.0 + (std::f64::consts::PI / 61.0).cos());
    let sweep = json_of("sweep poisson2d:m=60 -m jacobi --max-iter 3");
    let omega = sweep["estimate"]["omega"].as_f64().unwrap();
    assert!((0.99..limit).contains(&omega), "{omega}");
}

/// Returns the matrix of a clamped beam, (1, −4, 6, −4, 1), which is definite but not consistently ordered.
fn beam(i: usize, j: usize) -> f64 {
    *[6.0, -4.0, 1.0].get(i.abs_diff(j)).unwrap_or(&0.0)
}

/// Returns the iterations that shrink an error by 1e-8, from all the eigenvalues of SOR's G.
fn iterations_by_spectrum(a: &DMatrix<f64>, omega: f64) -> f64 {
    let mut m = a.lower_triangle();
    m.set_diagonal(&(a.diagonal() / omega));
    let g = DMatrix::identity(a.nrows(), a.nrows()) - m.solve_lower_triangular(a).unwrap();
    let values = g.complex_eigenvalues();
    let moduli = values.iter().map(|z| z.re.hypot(z.im));
    1e-8f64.ln() / moduli.fold(0.0, f64::max).ln()
}

#[test]
fn estimates_on_a_slow_definite_system_agree_with_the_spectrum() {
    const N: usize = 60;
    let a = DMatrix::from_fn(N, N, beam);
    let omegas = [1.5, 1.7, 1.8, 1.85, 1.9, 1.93, 1.96, 1.98, 1.99, 1.995];
    let counts = omegas.map(|omega| iterations_by_spectrum(&a, omega));
    let fewest = counts.into_iter().fold(f64::INFINITY, f64::min);
    for sign in [1.0, -1.0] {
        let system = literal(N, |i, j| sign * beam(i, j));
        let sweep = json(&["sweep", &system, "--rhs", "ones", "--max-iter", "20"]);
        let omega = sweep["estimate"]["omega"].as_f64().unwrap();
        let truth = iterations_by_spectrum(&a, omega);
        assert!(truth <= 1.1 * fewest, "{omega}: {truth} against {fewest}");
        let estimate = sweep["estimate"]["iterations"].as_f64().unwrap();
        assert!((0.7..1.3).contains(&(estimate / truth)), "{estimate}");
    }
}

#[test]
fn a_search_cancels_only_long_runs_that_are_behind_the_best() {
    // Young's ω for this rod takes a few thousand iterations, and Gauss-Seidel over a million.
    let sweep = json_of("sweep rod:n=1000 --points 2");
    let best = sweep["best"]["iterations"].as_u64().unwrap();
    let young = 2.0 / (1.0 + (std::f64::consts::PI / 1001.0).sin());
    assert!((sweep["best"]["omega"].as_f64().unwrap() - young).abs() < 0.001);
    let slowest = &sweep["points"][0];
    assert_eq!(slowest["status"], "cancelled");
    assert!((best..100_000).contains(&slowest["iterations"].as_u64().unwrap()));

    let fixed = json_of("sweep rod:n=1000 --points 1 --from 0.5 --max-iter 40000");
    assert_eq!(fixed["points"][0]["status"], "max-iterations");
}

#[test]
#[ignore = "needs RESIDUUM_CORPUS"]
fn public_matrices_get_their_best_omega() {
    let corpus = std::env::var("RESIDUUM_CORPUS").expect("RESIDUUM_CORPUS names the corpus");
    for (file, best) in [
        ("1138_bus.mtx", 3309.0),
        ("watt_2.mtx", 278.0),
        ("ani4.mtx", 395.0),
        ("bcsstk01.rsa", 162.0),
    ] {
        let path = format!("{corpus}/matrices/{file}");
        let sweep = json(&["sweep", &path]);
        // On watt_2 the rule is met with an inaccurate x, so only the counts are compared.
        let fewest = sweep["best"]["iterations"].as_f64().unwrap();
        assert!(fewest <= 1.1 * best, "{file}");
        let automatic = run_of(&path, "sor")["iterations"].as_f64().unwrap();
        assert!(automatic <= 2.0 * best, "{file}");
    }
}
