//! Multigrid from the entries alone: nodes, smoothed aggregation, and the size of a classical hierarchy.

use std::collections::BTreeMap;
use std::fmt::Write;

use residuum::{Status, System};
use serde_json::Value;
use tempfile::TempDir;

use crate::support::*;

const AGGREGATION: &str = "cg:precond=aggregation";
/// PETSc's GAMG takes 81 iterations on a beam with translations alone, and 25 to 29 with all rigid-body modes.
const MOST_WITH_TRANSLATIONS: u64 = 90;
const MOST_WITH_ROTATIONS: u64 = 35;
const DEPTH: usize = 12;
const LENGTH: usize = 4 * DEPTH;

/// A plane beam of uneven linear triangles. Unknown 2p + c is component c of point p.
struct Beam {
    points: Vec<[f64; 2]>,
    stiffness: BTreeMap<(usize, usize), f64>,
}

impl Beam {
    fn new() -> Self {
        let mut random = fastrand::Rng::with_seed(1);
        let points = (0..(LENGTH + 1) * (DEPTH + 1))
            .map(|p| [p / (DEPTH + 1), p % (DEPTH + 1)].map(|at| at as f64 + 0.3 * random.f64()))
            .collect();
        let mut beam = Self {
            points,
            stiffness: BTreeMap::new(),
        };
        for p in (0..LENGTH * (DEPTH + 1)).filter(|p| p % (DEPTH + 1) < DEPTH) {
            beam.add_triangle([p, p + DEPTH + 1, p + DEPTH + 2]);
            beam.add_triangle([p, p + DEPTH + 2, p + 1]);
        }
        beam
    }

    /// Lamé's constants are λ = 1.5 and μ = 1.
    fn add_triangle(&mut self, corners: [usize; 3]) {
        let normals = [0, 1, 2].map(|k| {
            let [from, to] = [1, 2].map(|step| self.points[corners[(k + step) % 3]]);
            [from[1] - to[1], to[0] - from[0]]
        });
        let area = (normals[0][0] * normals[1][1] - normals[0][1] * normals[1][0]) / 2.0;
        for (p, g) in corners.into_iter().zip(normals) {
            for (q, h) in corners.into_iter().zip(normals) {
                for (c, d) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
                    let shear = f64::from(c == d) * (g[0] * h[0] + g[1] * h[1]) + g[d] * h[c];
                    let entry = self.stiffness.entry((2 * p + c, 2 * q + d)).or_default();
                    *entry += (1.5 * (g[c] * h[d]) + shear) / (4.0 * area);
                }
            }
        }
    }

    /// The unknowns that are left when one end is clamped.
    fn free(&self) -> Vec<usize> {
        (2 * (DEPTH + 1)..2 * self.points.len()).collect()
    }

    /// Solves for `unknowns` in that order. The coordinates are those of `points`, unless that is empty.
    fn solve(&self, unknowns: &[usize], points: &[usize], more: &[&str]) -> Value {
        let row_of: BTreeMap<usize, usize> = unknowns.iter().copied().zip(1..).collect();
        let mut matrix = "i,j,value\n".to_owned();
        for ((i, j), value) in &self.stiffness {
            if let (Some(i), Some(j)) = (row_of.get(i), row_of.get(j)) {
                writeln!(matrix, "{i},{j},{value:e}").unwrap();
            }
        }
        let folder = TempDir::new().unwrap();
        let matrix = saved(&folder, "a.csv", &matrix);
        let rows = points
            .iter()
            .map(|&p| self.points[p])
            .map(|[x, y]| format!("{x} {y}\n"));
        let coordinates = saved(&folder, "points.txt", &rows.collect::<String>());
        let mut args = vec![
            "solve",
            &matrix,
            "-m",
            AGGREGATION,
            "--rhs",
            "ones",
            "--tol",
            "1e-7",
        ];
        if !points.is_empty() {
            args.extend(["--coordinates", &coordinates]);
        }
        json(&[&args, more].concat())
    }
}

fn saved(folder: &TempDir, name: &str, text: &str) -> String {
    let path = folder.path().join(name);
    std::fs::write(&path, text).unwrap();
    path.to_str().unwrap().to_owned()
}

fn points_of(unknowns: &[usize]) -> Vec<usize> {
    unknowns.iter().map(|unknown| unknown / 2).collect()
}

#[track_caller]
fn assert_run(report: &Value, most: u64, remark: &str) {
    let run = &report["runs"][0];
    assert_eq!(run["status"], "converged", "{run}");
    assert!(run["iterations"].as_u64().unwrap() <= most, "{run}");
    assert_mentions(run["message"].as_str().unwrap(), &[remark]);
}

#[test]
fn nodes_and_their_rotations_are_found_in_any_numbering() {
    let beam = Beam::new();
    let mut by_component = beam.free();
    by_component.sort_by_key(|unknown| unknown % 2);
    let mut on_rollers = beam.free();
    on_rollers.retain(|unknown| unknown % (2 * (DEPTH + 1)) != 1);
    let mut numberings = vec![beam.free(), by_component, on_rollers];
    for seed in 0..4 {
        let mut shuffled = beam.free();
        fastrand::Rng::with_seed(seed).shuffle(&mut shuffled);
        numberings.push(shuffled);
    }
    for unknowns in numberings {
        assert_run(
            &beam.solve(&unknowns, &[], &[]),
            MOST_WITH_TRANSLATIONS,
            "Nodes of 2 unknowns",
        );
        let report = beam.solve(&unknowns, &points_of(&unknowns), &[]);
        assert_run(&report, MOST_WITH_ROTATIONS, "all 3 rigid-body modes");
        assert!(!report["warnings"].to_string().contains("coordinates"));
    }
}

#[test]
fn coordinates_of_nodes_survive_remedies_and_a_wrong_order_is_noticed() {
    let beam = Beam::new();
    let unknowns = beam.free();
    let mut points = points_of(&unknowns);
    points.dedup();
    for remedy in ["equilibrate", "reorder"] {
        let report = beam.solve(&unknowns, &points, &["--remedy", remedy]);
        assert_run(&report, MOST_WITH_ROTATIONS, "all 3 rigid-body modes");
    }
    fastrand::Rng::with_seed(1).shuffle(&mut points);
    let warnings = beam.solve(&unknowns, &points, &[])["warnings"].to_string();
    assert_mentions(&warnings, &["order of the unknowns"]);
}

#[test]
fn a_solid_has_six_modes_and_a_block_size_overrides_detection() {
    let mut table = String::new();
    for node in 0..16 * 5 * 5 {
        writeln!(table, "{} {} {}", node % 16, node / 16 % 5, node / 80).unwrap();
    }
    let folder = TempDir::new().unwrap();
    let coordinates = saved(&folder, "points.txt", &table);
    let solved = |more: &[&str]| {
        let args = ["solve", "elasticity:m=4,shape=solid", "-m", AGGREGATION];
        json(&[&args, more].concat())
    };
    assert_run(&solved(&[]), MOST_WITH_TRANSLATIONS, "Nodes of 3 unknowns");
    assert_run(
        &solved(&["--coordinates", &coordinates]),
        MOST_WITH_ROTATIONS,
        "all 6 rigid-body modes",
    );
    assert!(!solved(&["--block", "1"]).to_string().contains("Nodes of"));
}

#[test]
fn points_on_one_line_give_no_rotations() {
    let folder = TempDir::new().unwrap();
    for step in [0, 1] {
        let point = |node: usize| format!("{0} {0} 0\n", step * node);
        let table: String = (0..16 * 5 * 5).map(point).collect();
        let coordinates = saved(&folder, "points.txt", &table);
        // The example knows its own coordinates, and a file of it does not.
        let file = folder.path().join(format!("solid{step}.npz"));
        let solid = file.to_str().unwrap();
        json(&["export", "elasticity:m=4,shape=solid", solid]);
        let report = json(&[
            "solve",
            solid,
            "-m",
            AGGREGATION,
            "--coordinates",
            &coordinates,
        ]);
        assert_run(&report, MOST_WITH_TRANSLATIONS, "translations only");
        assert_mentions(&report["warnings"].to_string(), &["one line"]);
    }
}

#[test]
fn sizes_that_do_not_fit_are_refused() {
    let refused = |flag, value| refusal(&["solve", "poisson2d:m=5", flag, value]);
    assert_mentions(&refused("--block", "2"), &["25 unknowns", "nodes of 2"]);
    assert_mentions(&refused("--block", "0"), &["from 1 to 6"]);
    assert_mentions(
        &refused("--coordinates", "[0 0; 1 0; 1 1]"),
        &["3 rows", "25 unknowns"],
    );
    assert_mentions(
        &refused("--coordinates", "missing.txt"),
        &["coordinates", "missing.txt"],
    );
    assert_mentions(&refused("-m", "amg:strength=2"), &["from 0 to 1"]);
}

#[test]
fn aggregation_suits_scalar_problems_and_sees_no_nodes_in_them() {
    let symmetric = [
        "poisson1d:n=600",
        "poisson2d:m=120",
        "poisson3d:m=24",
        "neumann:m=60",
        "anisotropic",
        "variable:m=60",
        "mesh:n=6000",
    ];
    let mut cases = symmetric.map(|name| (name, "cg")).to_vec();
    cases.extend(["gmres", "bicgstab", "bicg"].map(|method| ("convection:m=60", method)));
    for (name, method) in cases {
        let report = json_of(&format!("solve {name} -m {method}:precond=aggregation"));
        assert_run(&report, 30, "times the entries of A");
        assert!(!report.to_string().contains("Nodes of"), "{name}");
    }
}

/// Returns the Laplacian of a network grown by preferential attachment, with its first node grounded.
fn network(n: usize, sign: f64) -> Vec<(usize, usize, f64)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut ends = vec![0];
    let mut entries = vec![(0, 0, sign)];
    for i in 1..n {
        for j in [(); 3].map(|()| ends[random.usize(..ends.len())]) {
            entries.extend([(i, i, sign), (j, j, sign), (i, j, -sign), (j, i, -sign)]);
            ends.extend([i, j]);
        }
    }
    entries
}

#[test]
fn aggregation_does_not_mind_the_sign_of_a() {
    let [positive, negative] = [1.0, -1.0].map(|sign| {
        let system = System::from_entries(network(2000, sign), vec![sign; 2000]).unwrap();
        solve(&system, AGGREGATION)
    });
    assert_eq!(negative.status, Status::Converged);
    assert_eq!(negative.iterations, positive.iterations);
}

#[test]
fn hierarchies_stay_within_about_three_times_a() {
    let mut table = "i,j,value\n".to_owned();
    for (i, j, value) in network(5000, 1.0) {
        writeln!(table, "{},{},{value}", i + 1, j + 1).unwrap();
    }
    let folder = TempDir::new().unwrap();
    let network = saved(&folder, "network.csv", &table);
    for system in [&network, "elasticity:m=5,shape=solid", "poisson3d:m=20"] {
        for method in ["cg:precond=amg", "cg:precond=amg,strength=0.7", AGGREGATION] {
            let run = &json(&["solve", system, "-m", method])["runs"][0];
            assert_eq!(run["status"], "converged", "{run}");
            assert!(run["operator_complexity"].as_f64().unwrap() < 3.1, "{run}");
        }
    }
}

#[test]
fn the_strength_threshold_decides_the_coarse_points() {
    // With θ = 0 all four neighbours are strong. With the default only two are, and the lines coarsen separately.
    let levels = |method: &str| {
        json_of(&format!("solve anisotropic -m {method}"))["runs"][0]["levels"].clone()
    };
    assert_ne!(
        levels("cg:precond=amg"),
        levels("cg:precond=amg,strength=0")
    );
    assert_eq!(
        levels("cg:precond=amg,strength=0"),
        levels("amg:strength=0,pre=20")
    );
}
