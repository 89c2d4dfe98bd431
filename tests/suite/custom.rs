//! A program's own method or preconditioner, under the driver and in the dashboard.

use std::sync::Arc;

use residuum::{
    Algorithm, Audit, BoxError, Criterion, Error, ErrorKind, Matrix, Method, Outcome,
    Preconditioner, Solver, Status, Stopping, System,
};

use crate::pty::{Terminal, command};
use crate::support::*;

/// Divides by these weights: Jacobi as a method, and M = D as a preconditioner.
#[derive(Clone)]
struct Diagonal(Vec<f64>);

fn diagonal(a: &Matrix) -> Result<Diagonal, BoxError> {
    Ok(Diagonal(a.diagonal()))
}

impl Method for Diagonal {
    fn step(&mut self, a: &Matrix, b: &[f64], x: &mut [f64]) -> Result<(), BoxError> {
        let mut r = vec![0.0; a.n()];
        a.residual(b, x, &mut r);
        for (i, x) in x.iter_mut().enumerate() {
            *x += r[i] / self.0[i];
        }
        Ok(())
    }
}

impl Preconditioner for Diagonal {
    fn apply(&mut self, _: &Matrix, r: &[f64], z: &mut [f64]) {
        for (i, z) in z.iter_mut().enumerate() {
            *z += r[i] * (1.0 / self.0[i]);
        }
    }

    fn transposed(&self) -> Option<Box<dyn Preconditioner>> {
        Some(Box::new(self.clone()))
    }
}

/// Does to x whatever its function does.
struct Mischief(fn(&mut [f64]) -> Result<(), BoxError>);

impl Method for Mischief {
    fn step(&mut self, _: &Matrix, _: &[f64], x: &mut [f64]) -> Result<(), BoxError> {
        self.0(x)
    }
}

impl Preconditioner for Mischief {
    fn apply(&mut self, _: &Matrix, _: &[f64], z: &mut [f64]) {
        self.0(z).unwrap();
    }
}

fn mischief(step: fn(&mut [f64]) -> Result<(), BoxError>) -> Algorithm {
    Algorithm::stationary("mischief", move |_| Ok(Mischief(step)))
}

fn run_own(system: &System, algorithm: &Algorithm) -> Outcome {
    Solver::with_algorithm(system, algorithm, Stopping::default())
        .unwrap()
        .finish()
}

fn rescaled(system: &System, a_factor: f64, b_factor: f64) -> System {
    let a = system.a().to_sprs().map(|value| value * a_factor);
    System::from_sprs(&a, system.b().iter().map(|b| b * b_factor).collect()).unwrap()
}

#[test]
fn own_code_takes_the_iterations_of_the_built_in_at_any_scale() -> Result<(), Error> {
    let plain = System::load("variable:m=7")?;
    let huge = 2.0_f64.powi(400);
    for (a_factor, b_factor) in [
        (1.0, 1.0),
        (huge, 1.0),
        (1.0, huge),
        (1.0 / huge, 1.0 / huge),
    ] {
        let system = rescaled(&plain, a_factor, b_factor);
        // These weights come from outside, so they are right only in the system's own units.
        let weights = diagonal(&system.a()).unwrap();
        let set_up = move |_: &Matrix| Ok(weights.clone());
        let mut pairs = vec![(
            Algorithm::iterative("mine", set_up.clone()),
            "jacobi".to_owned(),
        )];
        for method in [
            "cg",
            "minres",
            "bicg",
            "bicgstab",
            "gmres",
            "steepest-descent",
        ] {
            let own = Algorithm::preconditioned(method, "mine", set_up.clone())?;
            pairs.push((own, format!("{method}:precond=jacobi")));
        }
        for (own, built_in) in pairs {
            let (own, built_in) = (run_own(&system, &own), solve(&system, &built_in));
            assert_eq!(
                (own.status, own.iterations),
                (Status::Converged, built_in.iterations)
            );
            assert!(relative_distance(&own.x, &built_in.x) < 1e-10);
        }
    }
    Ok(())
}

#[test]
fn own_code_sees_a_scattered_system_in_its_own_order() -> Result<(), Error> {
    let system = System::load("mesh:n=150000")?;
    let whole = system.a();
    let check = move |a: &Matrix| {
        assert!(a.as_sprs() == whole.as_sprs());
        diagonal(a)
    };
    for own in [
        Algorithm::stationary("mine", check.clone()),
        Algorithm::preconditioned("cg", "mine", check)?,
    ] {
        assert!(Solver::with_algorithm(&system, &own, Stopping::default())?.step());
    }
    Ok(())
}

#[test]
fn a_method_that_misbehaves_gets_an_honest_verdict() -> Result<(), Error> {
    let refuses = |_: &Matrix| Err::<Mischief, _>("too hard".into());
    let panics = |_: &Matrix| -> Result<Mischief, BoxError> { panic!("oh\nno") };
    let spoil = |x: &mut [f64]| -> Result<(), BoxError> {
        x[1] = f64::NAN;
        Ok(())
    };
    let preconditioned =
        |method, apply| Algorithm::preconditioned(method, "mine", move |_| Ok(Mischief(apply)));
    for (algorithm, status, words) in [
        (mischief(|_| Ok(())), Status::Stagnated, "has not moved"),
        (mischief(spoil), Status::Breakdown, "entry 2 of x NaN"),
        (
            mischief(|_| Err("lost".into())),
            Status::Breakdown,
            "step failed: lost.",
        ),
        (
            mischief(|_| panic!("boom")),
            Status::Breakdown,
            "panicked: boom.",
        ),
        (
            Algorithm::iterative("mine", refuses),
            Status::NotApplicable,
            "too hard",
        ),
        (
            Algorithm::iterative("mine", panics),
            Status::Breakdown,
            "panicked: oh?no",
        ),
        (
            Algorithm::preconditioned("cg", "mine", refuses)?,
            Status::NotApplicable,
            "The mine preconditioner failed",
        ),
        (
            preconditioned("gmres", |_| panic!("boom"))?,
            Status::Breakdown,
            "boom",
        ),
        (
            preconditioned("minres", |_| panic!("boom"))?,
            Status::Breakdown,
            "boom",
        ),
        (
            preconditioned("cg", spoil)?,
            Status::Breakdown,
            "preconditioner",
        ),
        (preconditioned("bicg", spoil)?, Status::NotApplicable, "Mᵀ"),
    ] {
        let outcome = run_own(&System::load(T)?, &algorithm);
        assert_eq!(outcome.status, status, "{}", outcome.message);
        assert_mentions(&outcome.message, &[words]);
    }
    Ok(())
}

#[test]
fn standing_still_meets_a_rule_on_the_change_but_earns_no_estimate_of_zero() -> Result<(), Error> {
    let system = System::from_entries((0..30_000).map(|i| (i, i, 2.0)), vec![1.0; 30_000])?;
    let system = system.with_x0(vec![1.0; 30_000])?;
    let stopping = rule(|stopping| stopping.criterion = Criterion::Change);
    let outcome = Solver::with_algorithm(&system, &mischief(|_| Ok(())), stopping)?.finish();
    // x stays at 1 where the solution is 0.5.
    assert!(matches!(outcome.audit(), Audit::Estimate(error) if (error - 1.0).abs() < 1e-9));
    assert_eq!(outcome.status, Status::Inaccurate);
    Ok(())
}

#[test]
fn a_shared_name_confuses_nothing() -> Result<(), Error> {
    // Jacobi's G has the eigenvalues ±1/2, and damping by ω takes them to 1 − ω ± ω/2.
    let system = System::load("[2 1; 1 2]")?;
    let damped =
        |omega: f64| Algorithm::stationary("jacobi", move |_| Ok(Diagonal(vec![2.0 / omega; 2])));
    for (algorithm, name, radius) in [
        (damped(0.5), "jacobi (yours)", 0.75),
        ("jacobi".parse()?, "jacobi", 0.5),
        (damped(0.2), "jacobi (yours)", 0.9),
    ] {
        assert_eq!(algorithm.to_string(), name);
        assert_close(
            &[system.spectral_radius(&algorithm)?.best_guess()],
            &[radius],
            1e-12,
        );
        assert_eq!(algorithm, algorithm.clone());
        assert_ne!(algorithm, damped(0.5));
    }
    let own = Algorithm::preconditioned("cg", "amg", diagonal)?;
    assert_eq!(own.to_string(), "cg:precond=amg (yours)");
    Ok(())
}

#[test]
fn only_a_truly_stationary_method_has_a_radius() -> Result<(), Error> {
    let squares = mischief(|x| {
        x[0] *= x[0];
        Ok(())
    });
    for (algorithm, words) in [
        (
            Algorithm::iterative("mine", diagonal),
            "not declared stationary",
        ),
        (squares, "did not repeat"),
        (mischief(|_| panic!("boom")), "did not repeat"),
    ] {
        let error = System::load(T)?.spectral_radius(&algorithm).unwrap_err();
        assert_mentions(&error.to_string(), &[words]);
    }
    Ok(())
}

#[test]
fn a_preconditioner_needs_a_krylov_method_without_one() {
    let kind = |method| {
        Algorithm::preconditioned(method, "mine", diagonal)
            .unwrap_err()
            .kind()
    };
    assert_eq!(kind("sor"), ErrorKind::NotApplicable);
    assert_eq!(kind("cg:precond=amg"), ErrorKind::Parameter);
}

#[test]
fn an_algorithm_frees_what_it_captured() {
    let held = Arc::new(vec![4.0; 3]);
    let captured = held.clone();
    let algorithm = Algorithm::iterative("mine", move |_| Ok(Diagonal(captured.to_vec())));
    assert!(
        run_own(&System::load(T).unwrap(), &algorithm)
            .status
            .is_success()
    );
    drop(algorithm);
    assert_eq!(Arc::strong_count(&held), 1);
}

/// The program that the next test watches: two dashboards, each followed by a question.
fn program_with_dashboards() -> Result<(), Error> {
    let line_up = [
        Algorithm::stationary("Mine", diagonal),
        Algorithm::iterative("jacobi", |_| Ok(Mischief(|_| panic!("boom")))),
        Algorithm::preconditioned("cg", "Diag", diagonal)?,
    ];
    let built = System::from_sprs(&sparse_pair(), vec![3.0, 3.0])?;
    for system in [built, System::load("poisson2d:m=3")?] {
        residuum::run_dashboard(&system, &line_up, Stopping::default())?;
        println!("Your name?");
        let answer = std::io::stdin().lines().next().unwrap().unwrap();
        println!("Hello, {answer}.");
    }
    Ok(())
}

fn sparse_pair() -> residuum::sprs::CsMat<f64> {
    System::load("[2 1; 1 2]").unwrap().a().to_sprs()
}

/// Runs itself again inside a pseudo-terminal, where it is the program.
#[cfg(unix)]
#[test]
fn own_methods_race_in_the_dashboard() {
    const AS_PROGRAM: &str = "RESIDUUM_TEST_PROGRAM";
    if std::env::var_os(AS_PROGRAM).is_some() {
        return program_with_dashboards().unwrap();
    }
    let folder = tempfile::tempdir().unwrap();
    let itself = std::env::current_exe().unwrap();
    let mut program = command(
        itself.to_str().unwrap(),
        &["own_methods_race_in_the", "--nocapture"],
    );
    program.env(AS_PROGRAM, "1");
    program.cwd(folder.path());
    let mut terminal = Terminal::running(program);

    terminal
        .wait_for("cg+Diag")
        .wait_for("converged")
        .wait_for("breakdown");
    terminal
        .press("\x1b[B")
        .wait_for("jacobi (yours): breakdown. It panicked: boom.");
    terminal
        .press("m")
        .wait_for("[x] Mine")
        .wait_for("[ ] jacobi ");
    terminal.press(" \r").wait_until("a race of two", |screen| {
        !screen.contents().contains("(yours)")
    });
    terminal
        .press("m")
        .wait_for("[ ] jacobi (yours)")
        .press("\r");
    terminal.press("b\r").wait_for("a lesson cannot run it");
    terminal.press("\x1b").wait_until("no popup", |screen| {
        !screen.contents().contains("a lesson cannot")
    });
    // Jacobi's G has the eigenvalues ±1/2, and 2²⁷ is the first power above 10⁸.
    terminal.press("4").wait_until("a forecast", |screen| {
        let is_forecast = |line: &str| {
            line.contains("Mine") && line.contains("0.5") && line.matches("27").count() == 2
        };
        screen.contents().lines().any(is_forecast)
    });
    terminal.press("q").wait_for("Your name?").press("Ada\r");

    // The second dashboard opens only if the first has left the answer to the program.
    terminal.wait_for("poisson2d:m=3").wait_for("cg+Diag");
    terminal.press("q").wait_for("Hello, Ada.").press("\x03");
    assert!(!terminal.child.wait().unwrap().success());
}
