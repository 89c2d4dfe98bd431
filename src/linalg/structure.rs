//! The basic facts that decide which methods suit a matrix.

/// What `Matrix::structure` finds.
#[derive(Debug, Clone, PartialEq)]
pub struct Structure {
    /// Whether A = Aᵀ, up to rounding.
    pub symmetric: bool,
    /// The number of diagonals below and above the main one.
    pub bandwidth: [usize; 2],
    /// The number of zeros on the main diagonal.
    pub zero_diagonals: usize,
    /// 1 or −1 if the whole diagonal has that sign.
    pub diagonal_sign: Option<f64>,
}
