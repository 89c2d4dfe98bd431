//! The options that `export` prints do in PETSc what the method does here, or a warning says what differs.

use std::fs;
use std::path::Path;
use std::process::Command;

use residuum::{Criterion, Outcome, System};
use serde_json::{Value, json};

use crate::support::*;

/// How the warning starts that does not apply on one rank.
const RANKS_WARNING: &str = "On several ranks";
/// The warning that the file holds a complex system's real form, which is also what is solved here.
const REAL_FORM_WARNING: &str = "The file holds the real form";
/// Rounding may change an iteration count by this fraction, and by one more.
const COUNT_SLACK: f64 = 0.1;
/// PETSc's recomputed residual may be this many times the larger of ours and the default tolerance.
const RESIDUAL_SLACK: f64 = 10.0;
const MOST_ITERATIONS: u64 = 400;
/// The one flag that a compared system may end with.
const SCALED: &str = " --criterion scaled";

/// Values that the catalogue does not list.
const WITH_NUMBERS: [&str; 11] = [
    "jacobi:omega=0.6",
    "sor:omega=1.5",
    "ssor:omega=1.3",
    "line:omega=1.2",
    "block-jacobi:size=5",
    "block-jacobi:size=36",
    "block-jacobi:size=1000",
    "block-gauss-seidel:size=36",
    "cg:precond=ssor,omega=1.5",
    "gmres:restart=5,precond=ilut,drop=0.1",
    "amg:pre=0,strength=0.5",
];

struct Export {
    options: String,
    warnings: Vec<String>,
}

/// `system` may be followed by flags.
fn export_to(file: &Path, system: &str, method: &str) -> Export {
    let mut args = vec!["export"];
    args.extend(system.split(' '));
    args.extend([file.to_str().unwrap(), "-m", method]);
    let report = json(&args);
    Export {
        options: report["petsc_options"].as_str().unwrap().to_owned(),
        warnings: serde_json::from_value(report["warnings"].clone()).unwrap(),
    }
}

fn export(system: &str, method: &str) -> Export {
    let folder = tempfile::tempdir().unwrap();
    export_to(&folder.path().join("a.petsc"), system, method)
}

impl Export {
    fn warnings_on(&self, ranks: usize) -> Vec<&str> {
        let warnings = self.warnings.iter().map(String::as_str);
        warnings
            .filter(|warning| !warning.starts_with(REAL_FORM_WARNING))
            .filter(|warning| ranks > 1 || !warning.starts_with(RANKS_WARNING))
            .collect()
    }
}

#[test]
fn a_method_that_petsc_has_gets_its_options_and_no_warning() {
    for (system, method, options) in [
        (
            "poisson2d:m=8",
            "cg:precond=jacobi",
            "-ksp_type cg -pc_type jacobi",
        ),
        (
            "poisson2d:m=8",
            "bicg:precond=ssor",
            "-ksp_type cg -pc_type sor",
        ),
        (
            "poisson2d:m=8",
            "steepest-descent:precond=ssor",
            "fcg -ksp_fcg_mmax 0",
        ),
        (
            "poisson2d:m=8",
            "block-jacobi:size=4",
            "pbjacobi -matload_block_size 4",
        ),
        ("poisson2d:m=8", "block-jacobi:size=900", "-pc_type lu"),
        ("poisson2d:m=8", "line", "asm -pc_asm_blocks 8"),
        (
            "poisson2d:m=8",
            "gmres:restart=900",
            "-ksp_gmres_restart 100",
        ),
        ("poisson2d:m=8", "minres", "-ksp_norm_type preconditioned"),
        ("poisson2d:m=8", "auto", "-pc_type cholesky"),
        (
            "[4,1,1,0;1,4,1,0;1,1,4,1;0,0,1,4]",
            "gauss-seidel",
            "-mat_no_inode",
        ),
        (
            "convection:m=15,scheme=upwind",
            "sor:omega=1.5",
            "-ksp_divtol 1e60",
        ),
        (
            "rod:n=200",
            "cg:precond=ic0",
            "-sub_pc_factor_shift_type none",
        ),
        ("helmholtz:m=12", "cg", "-ksp_type groppcg"),
        (
            "rod:n=4 --criterion absolute --norm rms --tol 0.25",
            "cg",
            "-ksp_rtol 0 -ksp_atol 0.5",
        ),
    ] {
        let export = export(system, method);
        assert_mentions(&export.options, &[options]);
        assert_eq!(export.warnings_on(1), [""; 0], "{method} on {system}");
    }
}

#[test]
fn a_difference_is_named() {
    for (system, method, warning) in [
        (
            "convection:m=6",
            "cholesky",
            "Cholesky needs a symmetric matrix",
        ),
        ("convection:m=6", "cholesky", "these options give LU"),
        ("convection:m=6", "bicg:precond=ssor", "These give BiCGSTAB"),
        (
            "poisson2d --max-iter 50",
            "block-jacobi:size=900",
            "2 blocks of about 481 unknowns",
        ),
        (
            "poisson2d:m=8",
            "gauss-seidel",
            "within each rank's own rows",
        ),
        ("poisson2d:m=8", "gmres:precond=ilut", "ignores drop"),
        (
            "poisson2d:m=8 --criterion change",
            "cg",
            "PETSc cannot stop at ‖Δx‖ ≤ 1e-8",
        ),
        (
            "stokes:m=3",
            "cg:precond=jacobi",
            "The diagonal is zero in row",
        ),
        ("singular", "lu", "ends as singular"),
        ("rod", "petsc:ksp=cg", "default norm"),
        (
            "tiny-pivot",
            "gmres:precond=ilu0",
            "The pivot in row 1 is tiny",
        ),
        ("penalty:m=8", "cg", "ends as inaccurate"),
        (
            "penalty:m=8 --criterion scaled",
            "gmres",
            "the largest rows can fill",
        ),
        (
            "[2e-200,0;0,1e-200]",
            "cg",
            "The largest entry of A is 2e-200",
        ),
    ] {
        assert_mentions(&export(system, method).warnings.concat(), &[warning]);
    }
}

#[test]
fn a_missing_diagonal_entry_is_written_as_a_zero() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.petsc");
    export_to(&file, "[2,1;1,0]", "lu");
    // The header's fourth integer counts the entries.
    assert_eq!(fs::read(&file).unwrap()[12..16], 4u32.to_be_bytes());
    assert_eq!(json(&["solve", file.to_str().unwrap()])["system"]["nnz"], 3);
}

fn python(ranks: usize) -> Command {
    let python = std::env::var("RESIDUUM_PYTHON").unwrap_or("/usr/bin/python3".to_owned());
    if ranks == 1 {
        return Command::new(python);
    }
    let mut launcher = Command::new("mpiexec");
    launcher.args(["-n", &ranks.to_string(), &python]).envs([
        // For Open MPI in a container, which may have one core and only root.
        ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
        ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
        ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
        ("OMPI_MCA_mpi_yield_when_idle", "1"),
    ]);
    launcher
}

/// One method on one system.
struct Case {
    name: String,
    export: Export,
    ours: Outcome,
}

impl Case {
    /// Returns what is wrong with PETSc's result, if anything.
    fn fault(&self, theirs: &Value, ranks: usize) -> Option<String> {
        let is_excused = !self.export.warnings_on(ranks).is_empty();
        let is_fine = theirs["error"].is_null() && (is_excused || self.is_matched_by(theirs));
        let Self { name, export, ours } = self;
        (!is_fine).then(|| {
            let (status, iterations) = (ours.status, ours.iterations);
            format!(
                "{name}: {status} after {iterations}, but {theirs} with {}",
                export.options
            )
        })
    }

    /// A failure always comes with a warning, so only a success can match.
    fn is_matched_by(&self, theirs: &Value) -> bool {
        let number = |value: &Value| value.as_f64().unwrap_or(f64::NAN);
        let residual = self.ours.relative_residual.max(1e-8);
        let iterations = self.ours.iterations as f64;
        self.ours.status.is_success()
            && number(&theirs["reason"]) > 0.0
            && number(&theirs["residual"]) <= RESIDUAL_SLACK * residual
            && (number(&theirs["iterations"]) - iterations).abs() <= 1.0 + COUNT_SLACK * iterations
    }
}

/// Solves through the library, since the command would spend far longer on remedies for each failure.
fn cases_of(file: &Path, system: &str, methods: &[String]) -> Vec<Case> {
    let mut stopping = rule(|rule| rule.max_iterations = MOST_ITERATIONS);
    if system.ends_with(SCALED) {
        stopping.criterion = Criterion::Scaled;
    }
    let loaded = System::load(system.trim_end_matches(SCALED)).unwrap();
    let zeros = vec![0.0; loaded.n()];
    let loaded = loaded.with_x0(zeros).unwrap();
    let arguments = format!("{system} --x0 zeros --max-iter {MOST_ITERATIONS} --threads 1");
    let case = |method: &String| Case {
        name: format!("{method} on {system}"),
        export: export_to(file, &arguments, method),
        ours: solve_until(&loaded, method, stopping),
    };
    methods.iter().map(case).collect()
}

/// Runs every method on every system, here and in PETSc. Warnings may excuse at most the share `most_excused`.
fn assert_agreement(systems: &[&str], methods: &[String], ranks: usize, most_excused: f64) {
    let folder = tempfile::tempdir().unwrap();
    let mut cases = Vec::new();
    let mut jobs = Vec::new();
    for (index, system) in systems.iter().enumerate() {
        let file = folder.path().join(format!("{index}.petsc"));
        for case in cases_of(&file, system, methods) {
            jobs.push(json!({"file": file, "options": case.export.options}));
            cases.push(case);
        }
    }
    let list = folder.path().join("cases.json");
    fs::write(&list, Value::from(jobs).to_string()).unwrap();
    let script = in_project("tests/fixtures/run_petsc_options.py");
    let output = python(ranks).arg(script).arg(list).output().unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let results: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(results.len(), cases.len());

    let faults: Vec<String> = (cases.iter().zip(&results))
        .filter_map(|(case, theirs)| case.fault(theirs, ranks))
        .collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    let excused = cases
        .iter()
        .filter(|case| !case.export.warnings_on(ranks).is_empty());
    let share = excused.count() as f64 / cases.len() as f64;
    assert!(share <= most_excused, "{share} of the cases have a warning");
}

fn whole_catalogue() -> Vec<String> {
    [every_method(), WITH_NUMBERS.map(str::to_owned).to_vec()].concat()
}

#[test]
#[ignore = "needs PETSc"]
fn the_catalogue_agrees_with_petsc_on_definite_systems() {
    let systems = ["poisson2d:m=8", "rod:n=12", "elasticity:m=1"];
    assert_agreement(&systems, &whole_catalogue(), 1, 0.6);
}

#[test]
#[ignore = "needs PETSc"]
fn the_catalogue_agrees_with_petsc_on_awkward_systems() {
    let systems = [
        "helmholtz:m=8",
        "convection:m=8,scheme=upwind",
        "stokes:m=3",
        "neumann:m=6",
        "penalty:m=6 --criterion scaled",
        "[4+i,1,0;1,4,2i;0,1,4-i]",
        "2x+y=0;x+2y=0",
    ];
    assert_agreement(&systems, &whole_catalogue(), 1, 0.8);
}

#[test]
#[ignore = "needs PETSc"]
fn the_catalogue_agrees_with_petsc_on_two_ranks() {
    // Few, because a rank that waits for another keeps its core busy.
    let methods = [
        "cholesky",
        "lu",
        "jacobi",
        "block-jacobi:size=4",
        "cg:precond=jacobi",
        "minres",
        "gmres",
        "bicg:precond=ssor",
        "line:axis=y",
        "cg:precond=aggregation",
    ];
    assert_agreement(&["poisson2d:m=4"], &methods.map(str::to_owned), 2, 0.3);
}

#[test]
#[ignore = "needs PETSc"]
fn the_example_driver_judges_by_the_recomputed_residual() {
    const WITH_DEBIANS_PETSC: &str = "import glob, runpy, sys; \
        sys.path += glob.glob('/usr/lib/petscdir/*/*-real/lib/python3/dist-packages'); \
        sys.argv.pop(0); runpy.run_path(sys.argv[0], run_name='__main__')";
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("a.petsc");
    let exported = export_to(&file, "convection:m=6", "gmres").options;
    for (options, verdict, code) in [
        (exported.as_str(), "converged", 0),
        // PETSc calls one application of any preconditioner converged.
        ("-ksp_type preonly -pc_type jacobi", "inaccurate", 1),
        // It does the same after all its sweeps, although they have overflowed.
        (
            "-ksp_type richardson -pc_type sor -pc_sor_omega 1.9 -ksp_max_it 5000",
            "failed",
            1,
        ),
    ] {
        let output = python(1)
            .args(["-c", WITH_DEBIANS_PETSC])
            .args([&in_project("examples/petsc_driver.py"), &file])
            .args(options.split(' '))
            .output()
            .unwrap();
        let text = String::from_utf8_lossy(&output.stdout);
        assert!(text.starts_with(verdict), "{options}: {output:?}");
        assert_eq!(output.status.code(), Some(code));
    }
}
