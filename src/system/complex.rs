//! A complex system, which is held as its real form.

use std::sync::Arc;

use super::System;
use crate::error::Result;
use crate::linalg::real_form::{Complex, RealForm, from_parts, to_parts};
use crate::linalg::{Matrix, memory};

impl System {
    /// Whether this is the real form of a complex system. Its unknowns are then the real and the
    /// imaginary part of each complex unknown in turn, and so are the entries of x, x₀ and b.
    pub fn is_complex(&self) -> bool {
        self.real_form.is_some()
    }

    /// Returns the number of unknowns as the user counts them.
    pub(crate) fn users_n(&self) -> usize {
        if self.is_complex() {
            self.n() / 2
        } else {
            self.n()
        }
    }

    /// Returns the real form of this real system with i·`imaginary` added to A.
    pub(crate) fn with_imaginary(self, imaginary: &Matrix) -> Result<Self> {
        let entries = self.a.nnz() + imaginary.nnz();
        memory::ensure_system(2.0 * self.n() as f64, 2.0 * entries as f64)?;
        let (form, a) = RealForm::of(&self.a, imaginary);
        let widened = |real: &[f64]| Arc::new(real.iter().flat_map(|&re| [re, 0.0]).collect());
        let exact: Option<Arc<Vec<f64>>> = self.exact.as_ref().map(|exact| widened(exact));
        let b = match &exact {
            Some(ones) if self.b_is_assumed => Arc::new(a.times(ones)),
            _ => widened(&self.b),
        };
        Ok(Self {
            a: Arc::new(a),
            b,
            x0: widened(&self.x0),
            exact,
            grid: None,
            nodes: None,
            curve: None,
            real_form: Some(form),
            ..self
        })
    }

    /// Replaces b, which makes a real system complex unless every imaginary part is zero.
    pub(crate) fn with_complex_rhs(self, b: &[Complex]) -> Result<Self> {
        self.with_complex_vector(b, Self::with_rhs)
    }

    /// Replaces x₀ in the same way.
    pub(crate) fn with_complex_x0(self, x0: &[Complex]) -> Result<Self> {
        self.with_complex_vector(x0, Self::with_x0)
    }

    fn with_complex_vector(
        self,
        values: &[Complex],
        replace: fn(Self, Vec<f64>) -> Result<Self>,
    ) -> Result<Self> {
        if self.is_complex() {
            return replace(self, to_parts(values));
        }
        if values.iter().all(|value| value.im == 0.0) {
            return replace(self, values.iter().map(|value| value.re).collect());
        }
        let (zero, _) = Matrix::from_triplets(self.n(), [].iter());
        replace(self.with_imaginary(&zero)?, to_parts(values))
    }

    /// Returns the complex x for the real form's x, or `None` if the system is real.
    pub(crate) fn complex_solution(&self, x: &[f64]) -> Option<Vec<Complex>> {
        self.is_complex().then(|| from_parts(x))
    }

    /// Whether the system can be written with complex numbers. After a remedy only its real form can.
    pub(crate) fn is_written_complex(&self) -> bool {
        self.real_form.is_some_and(|form| form.is_intact)
    }

    /// Returns the number of equations as they are written.
    pub(crate) fn written_n(&self) -> usize {
        if self.is_written_complex() {
            self.users_n()
        } else {
            self.n()
        }
    }

    /// Returns the columns and coefficients of equation `i` as it is written.
    pub(crate) fn written_row(&self, i: usize) -> Vec<(usize, Complex)> {
        if self.is_written_complex() {
            return RealForm::complex_row(&self.a, i);
        }
        self.a.row(i).map(|(j, value)| (j, value.into())).collect()
    }

    pub(crate) fn written_rhs(&self) -> Vec<Complex> {
        let Some(form) = self.real_form.filter(|form| form.is_intact) else {
            return self.b.iter().map(Complex::from).collect();
        };
        let mut parts = self.b.to_vec();
        form.orient(&mut parts);
        from_parts(&parts)
    }

    pub(crate) fn written_name(&self, j: usize) -> String {
        if self.is_written_complex() {
            self.users_unknown(j)
        } else {
            self.column_name(j)
        }
    }
}
