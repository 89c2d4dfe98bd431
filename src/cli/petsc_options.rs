// TEMPORARY
pub use crate::petsc::options::translate;
