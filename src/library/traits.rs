//! What a program implements to bring a method or a preconditioner of its own.

use super::Matrix;

/// Why your code cannot go on. Any error converts to it, and so does text: `Err("a pivot is zero".into())`.
pub type BoxError = Box<dyn std::error::Error + Send + Sync>;

/// An iterative method of your own. [`Algorithm::iterative`](crate::Algorithm::iterative) makes it ready to run.
///
/// It only improves x. The driver recomputes the residual after each step, and gives the verdict.
///
/// It sees A, b and x in the order and the units of the [`System`](crate::System), whatever the driver does for the
/// built-in methods. After a run it may be stepped a little further on a copy of x, to estimate the error.
pub trait Method: Send {
    /// Forgets any earlier steps, and prepares to go on from `x`. It is called before the first step, and whenever
    /// b or x has been replaced. A method that keeps nothing between steps does not need it.
    fn start(&mut self, a: &Matrix, b: &[f64], x: &[f64]) {
        let _ = (a, b, x);
    }

    /// Does one iteration on `x`.
    ///
    /// # Errors
    /// An error ends the run as a [`Breakdown`](crate::Status::Breakdown), with its text in the message. So does a
    /// panic, or a NaN in `x`.
    fn step(&mut self, a: &Matrix, b: &[f64], x: &mut [f64]) -> Result<(), BoxError>;
}

/// A preconditioner M of your own, for the built-in Krylov methods: see
/// [`Algorithm::preconditioned`](crate::Algorithm::preconditioned).
///
/// It sees A and r in the order and the units of the [`System`](crate::System). M must be linear, and the same at
/// every step. `cg` and `minres` also need it to be symmetric and definite.
pub trait Preconditioner: Send {
    /// Writes M⁻¹r into `z`, which holds zeros when it is called.
    fn apply(&mut self, a: &Matrix, r: &[f64], z: &mut [f64]);

    /// Returns the preconditioner Mᵀ, whose `apply` is given the same A. Only `bicg` needs it, and does not apply without.
    fn transposed(&self) -> Option<Box<dyn Preconditioner>> {
        None
    }
}
