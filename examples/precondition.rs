//! Solves a sprs system by CG with a preconditioner of your own: `cargo run --release --example precondition`.

use residuum::sprs::{CsMat, TriMat};
use residuum::{Algorithm, Error, Matrix, Preconditioner, Solver, Stopping, System};

/// M is the diagonal of A.
struct Diagonal(Vec<f64>);

impl Preconditioner for Diagonal {
    fn apply(&mut self, _a: &Matrix, r: &[f64], z: &mut [f64]) {
        for ((z, r), diagonal) in z.iter_mut().zip(r).zip(&self.0) {
            *z = r / diagonal;
        }
    }
}

/// A chain of ever stiffer springs, which hangs from its first.
fn springs(n: usize) -> CsMat<f64> {
    let mut entries = TriMat::new((n, n));
    entries.add_triplet(0, 0, 1.0);
    for i in 1..n {
        let stiffness = (i * i) as f64;
        entries.add_triplet(i - 1, i - 1, stiffness);
        entries.add_triplet(i - 1, i, -stiffness);
        entries.add_triplet(i, i - 1, -stiffness);
        entries.add_triplet(i, i, stiffness);
    }
    entries.to_csr()
}

fn main() -> Result<(), Error> {
    let system = System::from_sprs(&springs(200), vec![1.0; 200])?;
    let line_up = [
        "cg".parse()?,
        Algorithm::preconditioned("cg", "diagonal", |a| Ok(Diagonal(a.diagonal())))?,
    ];
    for algorithm in line_up {
        let outcome = Solver::with_algorithm(&system, &algorithm, Stopping::default())?.finish();
        println!(
            "{algorithm:20} {} in {} iterations and {:.1?}; estimated error {:.1e}",
            outcome.status,
            outcome.iterations,
            outcome.timings().solve,
            outcome.error_estimate.unwrap_or(f64::NAN)
        );
    }
    Ok(())
}
