//! Times `Solver` on 100,000 small dense systems, beside nalgebra's bare LU.
//!
//! Run it with `cargo run --release --example tiny_systems`.

use std::hint::black_box;
use std::time::Instant;

use nalgebra::{DMatrix, DVector};
use residuum::{Solver, Stopping, System};

const SYSTEMS: usize = 100_000;

fn main() -> Result<(), residuum::Error> {
    println!("| Unknowns | `auto` | `lu` | nalgebra's LU, unchecked |\n|--:|--:|--:|--:|");
    for n in [3, 10] {
        let mut random = fastrand::Rng::with_seed(1);
        let mut entry = |i, j| random.f64() + if i == j { n as f64 } else { 0.0 };
        let matrices: Vec<_> = (0..SYSTEMS)
            .map(|_| DMatrix::from_fn(n, n, &mut entry))
            .collect();
        let b = DVector::from_element(n, 1.0);
        let microseconds_each =
            |start: Instant| 1e6 * start.elapsed().as_secs_f64() / SYSTEMS as f64;
        print!("| {n} |");
        for method in ["auto", "lu"] {
            let start = Instant::now();
            for a in &matrices {
                let system = System::from_nalgebra(a, &b)?;
                let outcome = Solver::new(&system, method, Stopping::default())?.finish();
                assert!(outcome.status.is_success());
            }
            print!(" {:.1} µs |", microseconds_each(start));
        }
        let start = Instant::now();
        for a in &matrices {
            black_box(a.clone().lu().solve(&b));
        }
        println!(" {:.1} µs |", microseconds_each(start));
    }
    Ok(())
}
