//! Races a method of your own against the built-in ones, in the dashboard: `cargo run --release --example race`.

use residuum::{Algorithm, BoxError, Error, Matrix, Method, Stopping, System};

/// Gauss-Seidel, from the last unknown to the first.
struct Backward {
    diagonal: Vec<f64>,
}

impl Backward {
    fn new(a: &Matrix) -> Result<Self, BoxError> {
        let diagonal = a.diagonal();
        if diagonal.contains(&0.0) {
            return Err("the diagonal has a zero".into());
        }
        Ok(Self { diagonal })
    }
}

impl Method for Backward {
    fn step(&mut self, a: &Matrix, b: &[f64], x: &mut [f64]) -> Result<(), BoxError> {
        for i in (0..a.n()).rev() {
            let product: f64 = a.row(i).map(|(j, value)| value * x[j]).sum();
            x[i] += (b[i] - product) / self.diagonal[i];
        }
        Ok(())
    }
}

fn main() -> Result<(), Error> {
    let system = System::load("poisson2d:m=15")?;
    let line_up = [
        Algorithm::stationary("backward", Backward::new),
        "jacobi".parse()?,
        "cg".parse()?,
    ];
    residuum::run_dashboard(&system, &line_up, Stopping::default())
}
