//! NumPy's .npy and .npz, and SciPy's sparse matrices inside the latter.

mod members;
pub mod npy;
pub mod npz;
mod sparse;
