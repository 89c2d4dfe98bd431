//! Steps Gauss-Seidel through two equations and prints each iterate: `cargo run --release --example step`.

use residuum::{Error, Solver, Stopping, System};

fn main() -> Result<(), Error> {
    // x − 0.4y = 0.2 and −x + y = 1
    let system = System::from_entries(
        [(0, 0, 1.0), (0, 1, -0.4), (1, 0, -1.0), (1, 1, 1.0)],
        vec![0.2, 1.0],
    )?;
    let mut stopping = Stopping::default();
    stopping.tolerance = 1e-3;

    let mut solver = Solver::new(&system, "gauss-seidel", stopping)?;
    while solver.step() {
        println!(
            "{:2}  x = {:.5?}  ‖r‖/‖b‖ = {:.1e}",
            solver.iterations(),
            solver.x(),
            solver.criterion_value()
        );
    }
    let outcome = solver.finish();
    println!("{} in {} iterations", outcome.status, outcome.iterations);
    Ok(())
}
