//! The library's conversions, typed results and errors.

use std::f64::consts::PI;
use std::time::Duration;

use residuum::nalgebra::{DMatrix, DVector, Matrix2, Vector2};
use residuum::sprs::{CsMat, CsMatI};
use residuum::{
    Algorithm, Analysis, Audit, Definiteness, Error, ErrorKind, Figure, Iteration, Matrix, Solver,
    Status, Stopping, System, Timings,
};

use crate::support::*;

const AMPLE: Duration = Duration::from_secs(600);

/// Not symmetric, so that a transposition shows. With this b the solution is (1, 2, 3).
const ROWS: [f64; 9] = [4.0, 1.0, 0.0, 0.0, 5.0, 2.0, 3.0, 0.0, 6.0];
const B: [f64; 3] = [6.0, 16.0, 21.0];

fn sparse() -> CsMat<f64> {
    let values = vec![4.0, 1.0, 5.0, 2.0, 3.0, 6.0];
    CsMat::new((3, 3), vec![0, 2, 4, 6], vec![0, 1, 1, 2, 0, 2], values)
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn is_shared<T: std::fmt::Debug + Clone + Send + Sync>() {}
    is_shared::<(
        Algorithm,
        Analysis,
        Audit,
        ErrorKind,
        Iteration,
        Matrix,
        Timings,
    )>();
}

#[test]
fn every_storage_gives_the_same_system_and_comes_back() -> Result<(), Error> {
    let dense = DMatrix::from_row_slice(3, 3, &ROWS);
    let b = DVector::from_row_slice(&B);
    let narrow: CsMatI<f64, i16, u64> = sparse().to_other_types();
    let stacked = residuum::sprs::vstack(&[CsMat::eye(3).view(), sparse().view()]);
    let padded = dense.clone().insert_row(0, 9.0).insert_column(0, 9.0);
    for system in [
        System::from_sprs(&sparse(), B.to_vec())?,
        System::from_sprs(&sparse().to_csc(), B.to_vec())?,
        System::from_sprs(&narrow.view(), B.to_vec())?,
        System::from_sprs(&stacked.slice_outer(3..6), B.to_vec())?,
        System::from_nalgebra(&dense, &b)?,
        System::from_nalgebra(&padded.view((1, 1), (3, 3)), &b)?,
    ] {
        let a = system.a();
        assert_eq!(a.to_sprs(), sparse());
        assert_eq!(a.to_nalgebra()?, dense);
        assert_eq!((a.nnz(), a.as_sprs().get(2, 0)), (6, Some(&3.0)));
        assert_eq!((&*system.b(), system.x0()), (&B[..], &[0.0; 3][..]));
        assert_close(&solve(&system, "lu").x, &[1.0, 2.0, 3.0], 1e-14);
    }
    let with_zero = CsMat::new((2, 2), vec![0, 2, 3], vec![0, 1, 1], vec![1.0, 0.0, 1.0]);
    assert_eq!(System::from_sprs(&with_zero, vec![1.0; 2])?.a().nnz(), 2);
    Ok(())
}

#[test]
fn a_complex_system_gives_a_real_form_that_its_x_solves() -> Result<(), Error> {
    // The first is complex symmetric. Each is solved by (1 + i, 2).
    for text in ["[2 1i 2+4i; 1i 3 5+1i]", "[2 1i 2+4i; 0 3 6]"] {
        let system = System::load(text)?;
        let mut product = [0.0; 4];
        system.a().apply(&[1.0, 1.0, 2.0, 0.0], &mut product);
        assert_eq!(product, *system.b());
        let given_back = system.clone().with_rhs(system.b().to_vec())?;
        assert_close(&solve(&given_back, "lu").x, &[1.0, 1.0, 2.0, 0.0], 1e-14);
        assert_eq!(
            system.with_grid([2, 2, 1]).unwrap_err().kind(),
            ErrorKind::NotApplicable
        );
    }
    Ok(())
}

#[test]
fn a_grid_lets_lines_be_relaxed() -> Result<(), Error> {
    // A full matrix is no stencil.
    let full = System::load("[4 1 1; 1 4 1; 1 1 4]")?;
    assert_eq!(full.grid(), None);
    assert_eq!(solve(&full, "line").status, Status::NotApplicable);
    let on_line = full.with_grid([3, 1, 1])?;
    assert_eq!(on_line.grid(), Some([3, 1, 1]));
    assert_eq!(solve(&on_line, "line").status, Status::Converged);
    Ok(())
}

#[test]
fn each_error_has_its_kind() {
    use ErrorKind::*;

    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, bytes: &[u8]| {
        let path = folder.path().join(name);
        std::fs::write(&path, bytes).unwrap();
        System::load(path.to_str().unwrap())
    };
    let market = |body: &str| {
        let text = format!("%%MatrixMarket matrix coordinate real general\n{body}");
        file("a.mtx", text.as_bytes())
    };
    let ones = Vector2::new(1.0, 1.0);
    let good = || System::load(T).unwrap();
    let systems = [
        (System::from_sprs(&CsMat::zero((2, 3)), vec![1.0; 2]), Shape),
        (System::from_sprs(&CsMat::zero((0, 0)), vec![]), Shape),
        (System::from_sprs(&sparse(), vec![1.0; 2]), Shape),
        (System::from_nalgebra(&DMatrix::zeros(2, 3), &ones), Shape),
        (System::from_entries([(2, 0, 1.0)], vec![1.0]), Shape),
        (good().with_grid([2, 2, 1]), Shape),
        (good().with_grid([3, 0, 1]), Shape),
        (good().with_grid([usize::MAX, 2, 2]), Shape),
        (System::load("[1 2; 3 4; 5 6]"), Shape),
        (market("2 5 1\n1 1 1\n"), Shape),
        (
            System::from_sprs(&sparse().map(|_| f64::INFINITY), B.to_vec()),
            NotFinite,
        ),
        (
            System::from_nalgebra(&Matrix2::new(1.0, f64::NAN, 0.0, 1.0), &ones),
            NotFinite,
        ),
        (good().with_x0(vec![f64::NAN; 3]), NotFinite),
        (System::load("[1 nan; 0 1]"), NotFinite),
        (System::load("[1 1/0; 0 1]"), NotFinite),
        (market("1 1 1\n1 1 inf\n"), NotFinite),
        (file("a.csv", b"1,2\n3,nan\n"), NotFinite),
        (System::load("poison2d"), UnknownName),
        (System::load("poisson2d:q=3"), UnknownName),
        (System::load("poisson2d:m=-3"), Parameter),
        (System::load("poisson2d:m=1000000"), TooLarge),
        (market("900000000 900000000 1\n1 1 1\n"), TooLarge),
        (System::load("./no/such/file.mtx"), Io),
        (
            file("a.gz", b"\x1f\x8b\x08\0\0\0\0\0\0\x03\xff\xff"),
            Invalid,
        ),
        (market("2 2 1\n1 1 one\n"), Invalid),
    ];
    let kinds = systems.map(|(system, kind)| (system.unwrap_err(), kind));
    let wrong: Vec<_> = kinds
        .iter()
        .filter(|(error, kind)| error.kind() != *kind)
        .collect();
    assert!(wrong.is_empty(), "{wrong:#?}");

    let kind_of = |method, tolerance| {
        let stopping = rule(|stopping| stopping.tolerance = tolerance);
        Solver::new(&good(), method, stopping).unwrap_err().kind()
    };
    assert_eq!(kind_of("jacoby", 1e-8), UnknownName);
    assert_eq!(kind_of("sor:omega=-1", 1e-8), Parameter);
    assert_eq!(kind_of("sor", f64::NAN), Parameter);
}

#[test]
fn a_history_has_every_iteration_but_only_if_asked_for() -> Result<(), Error> {
    // The error starts as an eigenvector of Jacobi's G, so each step multiplies the residual by 0.999.
    let system = System::load("[1 -0.999; -0.999 1]")?;
    assert!(solve(&system, "jacobi").history.is_empty());

    let outcome = Solver::new(&system, "jacobi", Stopping::default())?
        .with_history()
        .finish();
    let steps = (1e-8_f64.ln() / 0.999_f64.ln()).ceil() as usize;
    assert_eq!(outcome.history.len(), steps + 1);
    for (k, iteration) in outcome.history.iter().enumerate() {
        assert_eq!(iteration.number, k as u64);
        assert!((iteration.relative_residual / 0.999_f64.powi(k as i32) - 1.0).abs() < 1e-4);
    }
    assert!(
        outcome
            .history
            .is_sorted_by_key(|iteration| iteration.elapsed)
    );
    let Timings { setup, solve, .. } = outcome.timings();
    assert!(outcome.history[steps].elapsed.abs_diff(setup + solve) < Duration::from_micros(1));
    Ok(())
}

#[test]
fn the_history_of_auto_ends_with_its_last_iteration() -> Result<(), Error> {
    for source in [
        "helmholtz",
        "singular",
        "hilbert:n=12",
        "neumann",
        "stokes:m=8",
    ] {
        let solver = Solver::new(&System::load(source)?, "auto", Stopping::default())?;
        let outcome = solver.with_history().finish();
        assert!(
            outcome
                .history
                .is_sorted_by(|a, b| a.number + 1 == b.number)
        );
        assert_eq!(
            outcome.history.last().unwrap().number,
            outcome.iterations,
            "{source}"
        );
    }
    Ok(())
}

#[test]
fn the_audit_says_what_its_figure_is() -> Result<(), Error> {
    let loose = rule(|stopping| stopping.tolerance = 1e-3);
    let outcome = solve_until(&System::load(T)?, "jacobi", loose);
    let error = outcome
        .x
        .iter()
        .map(|x| (x - 1.0).abs())
        .fold(0.0, f64::max);
    assert!(
        matches!(outcome.audit(), Audit::Estimate(found) if (found / error - 1.0).abs() < 0.01)
    );

    let large = System::load("poisson2d:m=150")?;
    assert!(matches!(
        solve(&large, "cg").audit(),
        Audit::RoughEstimate(_)
    ));
    assert_eq!(
        solve(&system("[1 -1; -1 1]", &[1.0, -1.0]), "cg").audit(),
        Audit::OneOfMany
    );
    assert_eq!(
        solve(&System::load("[1 2; 2 1]")?, "jacobi").audit(),
        Audit::Unknown
    );
    Ok(())
}

#[test]
fn an_analysis_parts_exact_figures_from_estimates() -> Result<(), Error> {
    // The eigenvalues of T are 4 and 4 ± √2, and the largest column of its inverse sums to 3/7.
    let small = System::load(T)?.analyze(AMPLE)?;
    let exact = |figure: Option<Figure<f64>>| figure.unwrap().exact().unwrap();
    let root = 2.0_f64.sqrt();
    assert_close(
        &[exact(small.condition_1), exact(small.condition_2)],
        &[18.0 / 7.0, (4.0 + root) / (4.0 - root)],
        1e-12,
    );
    assert_eq!(
        small.definiteness,
        Some(Figure::Exact(Definiteness::Positive))
    );
    assert_eq!(small.singular, Some(Figure::Exact(false)));
    assert!(small.symmetric && small.diagonally_dominant && small.complete);
    assert!(small.recommended.is_some());

    let poisson = System::load("poisson2d:m=40")?;
    let hurried = poisson.analyze(Duration::ZERO)?;
    assert_eq!((hurried.lower_bandwidth, hurried.condition_2), (40, None));
    assert!(!hurried.complete);
    let Some(Figure::Estimate(kappa)) = poisson.analyze(AMPLE)?.condition_2 else {
        panic!("1,600 unknowns are too many for an exact κ");
    };
    assert!((kappa * (PI / 82.0).tan().powi(2) - 1.0).abs() < 0.01);

    let radius = poisson.spectral_radius(&"jacobi".parse()?)?;
    assert_close(&[radius.best_guess()], &[(PI / 41.0).cos()], 1e-9);
    assert_eq!(
        poisson.spectral_radius(&"cg".parse()?).unwrap_err().kind(),
        ErrorKind::NotApplicable
    );

    let saddle = System::load("stokes:m=6")?.analyze(AMPLE)?;
    assert!(
        saddle
            .diagnoses
            .iter()
            .any(|found| found.kind == residuum::DiagnosisKind::SaddlePoint)
    );
    Ok(())
}
