//! `analyze` and `scale`, against textbook values and closed forms.

use std::f64::consts::PI;

use serde_json::{Value, json as value};

use crate::support::*;

fn number(value: &Value) -> f64 {
    value
        .as_f64()
        .unwrap_or_else(|| panic!("{value} is no number"))
}

#[track_caller]
fn assert_near(found: f64, expected: f64, fraction: f64) {
    assert_close(&[found], &[expected], fraction * expected.abs());
}

#[test]
fn condition_numbers() {
    let condition = |name| json(&["analyze", name])["condition"].clone();
    assert_near(number(&condition("near-parallel")["1"]), 62.0, 1e-12);
    let wilson = condition("wilson");
    assert_close(
        &["1", "2", "inf"].map(|key| number(&wilson[key])),
        &[4488.0, 2984.09, 4488.0],
        0.005,
    );
    // ‖A‖₁ = 5, ‖A‖∞ = 7 and A⁻¹ = [1 −2 −4; 0 1 0; 0 0 1].
    let skewed = condition("[1 2 4; 0 1 0; 0 0 1]");
    assert_close(
        &["1", "inf"].map(|key| number(&skewed[key])),
        &[25.0, 49.0],
        1e-12,
    );
}

#[test]
fn the_model_problem_is_predicted() {
    let found = json(&["analyze", "poisson2d:m=31"]);
    assert_close(
        &["1", "2"].map(|key| number(&found["condition"][key])),
        &[603.05, 414.35],
        0.01,
    );
    assert_close(
        &["jacobi", "gauss_seidel"].map(|key| number(&found["spectral_radius"][key])),
        &[0.9951847, 0.9951847f64.powi(2)],
        1e-7,
    );
    for (at, method) in ["jacobi", "gauss-seidel"].into_iter().enumerate() {
        let measured = reference_count("poisson2d:m=31", method);
        assert_eq!(found["forecasts"][at]["measured_iterations"], measured);
        assert_near(
            number(&found["forecasts"][at]["predicted_iterations"]),
            measured as f64,
            0.1,
        );
    }
    let expected = value!({
        "symmetric": true, "definiteness": "positive", "singular": false, "bandwidth": [31, 31], "zero_diagonals": 0,
        "scarborough": true, "irreducible": true, "estimated": ["condition"], "recommended": "cholesky",
    });
    for (key, expected) in expected.as_object().unwrap() {
        assert_eq!(&found[key], expected, "{key}");
    }
    assert_near(number(&found["error_bound"]), 414.35 * 1e-8, 1e-4);
    assert_close(&[number(&found["omega_opt"])], &[1.8215], 1e-4);
}

#[test]
fn estimates_match_closed_forms_on_large_grids() {
    for (name, m) in [("poisson2d:m=300", 300.0), ("poisson3d:m=30", 30.0)] {
        let found = json(&["analyze", name, "--max-iter", "1", "--budget", "1000"]);
        let angle = PI / (m + 1.0);
        assert_near(
            number(&found["condition"]["2"]),
            (angle / 2.0).tan().powi(-2),
            0.02,
        );
        assert_near(
            1.0 - number(&found["spectral_radius"]["jacobi"]),
            1.0 - angle.cos(),
            1e-6,
        );
    }
    // Renumbering hides the stencil, so these come from Lanczos and Arnoldi.
    let found = json_of("analyze poisson2d:m=100 --remedy reorder --max-iter 1");
    assert!(
        found["estimated"]
            .as_array()
            .unwrap()
            .contains(&"spectral_radius".into())
    );
    assert_near(
        1.0 - number(&found["spectral_radius"]["jacobi"]),
        1.0 - (PI / 101.0).cos(),
        0.1,
    );
    let lines = &json_of("analyze poisson2d:m=100 -m line --max-iter 1")["forecasts"][2];
    let cos = (PI / 101.0).cos();
    assert_eq!(
        (&lines["estimated"], &lines["settled"]),
        (&true.into(), &true.into())
    );
    assert_near(
        1.0 - number(&lines["spectral_radius"]),
        1.0 - (cos / (2.0 - cos)).powi(2),
        0.1,
    );
}

#[test]
fn spectral_radii_of_small_systems() {
    assert_near(
        number(&json(&["analyze", "gs-diverges"])["spectral_radius"]["gauss_seidel"]),
        2.5,
        1e-12,
    );
    let found = json(&["analyze", "[4 3 3; 3 4 3; 3 3 4]"]);
    assert_near(number(&found["spectral_radius"]["jacobi"]), 1.5, 1e-12);
    assert_near(
        number(&found["spectral_radius"]["gauss_seidel"]),
        0.75f64.powf(1.5),
        1e-12,
    );
    assert!(found["omega_opt"].is_null() && found["scarborough"] == false);
    // Far from normal: dense eigenvalues of J itself would be wrong in the second digit.
    let found = json(&["analyze", "convection:m=20,peclet=50"]);
    let half_cell = 25.0 / 21.0f64;
    assert_near(
        number(&found["spectral_radius"]["jacobi"]),
        (half_cell * half_cell - 1.0).sqrt() * (PI / 21.0).cos(),
        1e-9,
    );
}

#[test]
fn definiteness_and_singularity() {
    let cases = [
        ("rod", value!("negative"), false),
        ("helmholtz", value!("indefinite"), false),
        ("helmholtz:m=200", value!("indefinite"), false),
        ("neumann", value!("semidefinite"), true),
        ("singular", value!("semidefinite"), true),
        ("hilbert:n=6", value!("positive"), false),
        ("[1 2 3; 4 5 6; 7 8 9]", Value::Null, true),
        ("[0 0; 0 0]", value!("semidefinite"), true),
    ];
    for (name, definiteness, singular) in cases {
        let found = json(&["analyze", name, "--max-iter", "1"]);
        assert_eq!(
            (&found["definiteness"], &found["singular"]),
            (&definiteness, &singular.into()),
            "{name}"
        );
        assert_eq!(found["condition"]["2"].is_null(), singular, "{name}");
    }
}

#[test]
fn scarborough_needs_irreducibility() {
    let found = json(&["analyze", "[1 -1 0; -1 1 0; 0 0 2]"]);
    assert_eq!(
        [
            &found["scarborough"],
            &found["irreducible"],
            &found["singular"]
        ],
        [true, false, true]
    );
    // The space keeps "irreducible" from matching.
    assert_mentions(&found["findings"].to_string(), &[" reducible"]);
}

#[test]
fn remedies_work_and_keep_the_solution() {
    assert_mentions(
        &json(&["analyze", "gs-diverges"])["findings"].to_string(),
        &["--remedy swap-rows", "row 2"],
    );
    let run = &json_of("solve gs-diverges --remedy swap-rows --remedy scale-rows -m gauss-seidel")
        ["runs"][0];
    assert_close(&numbers(&run["x"]), &[1.0, 2.0], 1e-7);
    let run = &json(&["solve", "beam", "--remedy", "reorder"])["runs"][0];
    assert!(number(&run["error"]) < 1e-12);
    assert!(number(&json(&["analyze", "mesh", "--remedy", "reorder"])["bandwidth"][0]) < 100.0);
}

#[test]
fn relaxation_removes_only_the_rough_error() {
    let error = |shape| {
        number(
            &json(&[
                "solve",
                "poisson2d",
                "--x0",
                shape,
                "-m",
                "gauss-seidel",
                "--max-iter",
                "5",
            ])["runs"][0]["error"],
        )
    };
    assert!(error("rough") < 0.02 * error("smooth"));
}

#[test]
fn scale_fits_the_textbook_exponents() {
    let series = &json(&["scale", "poisson2d", "--sizes", "10,20,50"])["series"];
    for (at, (method, exponent)) in [
        ("gauss-seidel", 1.0),
        ("sor", 0.5),
        ("cg", 0.5),
        ("multigrid", 0.0),
    ]
    .into_iter()
    .enumerate()
    {
        assert_eq!(
            (&series[at]["method"], &series[at]["points"][2]["n"]),
            (&method.into(), &2500.into())
        );
        assert_close(
            &[number(&series[at]["iteration_exponent"])],
            &[exponent],
            0.1,
        );
        assert!(series[at]["time_exponent"].is_number());
    }
    assert_mentions(&refusal(&["scale", "wilson"]), &["many sizes", "poisson2d"]);
}

#[test]
fn scale_counts_the_operations_of_direct_methods() {
    let found = json_of("scale rod --sizes 100,200,400 -m tdma -m cg");
    let (tdma, cg) = (&found["series"][0], &found["series"][1]);
    // The Thomas algorithm takes 8n − 7 operations.
    assert_eq!(tdma["points"][0]["operations"], 793.0);
    assert!((tdma["operation_exponent"].as_f64().unwrap() - 1.0).abs() < 0.01);
    assert!(cg["operation_exponent"].is_null());
}

#[test]
fn a_method_out_of_time_skips_the_larger_sizes() {
    let found = json_of("scale poisson2d --sizes 400,401 -m jacobi --budget 0.001");
    let points = &found["series"][0]["points"];
    assert!(points[0]["status"] == "cancelled" && points[1]["iterations"].is_null());
    assert_mentions(&found["warnings"].to_string(), &["--budget"]);
}

#[test]
fn scaling_the_rows_changes_the_matrix_and_not_the_solution() {
    // The rows become [1 0.5] and [0.5 1], whose singular values are 1.5 and 0.5.
    let system = "[[2e6,1e6,4e6],[1,2,5]] --remedy scale-rows";
    let found = json_of(&format!("analyze {system}"));
    assert_near(number(&found["condition"]["2"]), 3.0, 1e-12);
    let report = json_of(&format!("solve {system}"));
    assert_close(&numbers(&report["runs"][0]["x"]), &[1.0, 2.0], 1e-14);
}
