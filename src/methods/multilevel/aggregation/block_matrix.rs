//! A sparse matrix of small dense blocks, with a block row for each node.

use super::block::{self, Block};
use crate::linalg::simd::widest;
use crate::linalg::{Matrix, parallel};

/// Compressed rows of R×C blocks. The columns of a row are in no particular order.
pub struct BlockMatrix<const R: usize, const C: usize> {
    /// The number of block columns.
    width: usize,
    starts: Vec<usize>,
    columns: Vec<u32>,
    blocks: Vec<Block<R, C>>,
}

impl<const R: usize, const C: usize> BlockMatrix<R, C> {
    /// The number of block rows.
    pub fn height(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of blocks.
    pub fn stored(&self) -> usize {
        self.blocks.len()
    }

    /// The number of values in all the blocks.
    pub fn entries(&self) -> usize {
        self.stored() * R * C
    }

    /// Returns where the blocks of row `i` lie among all the blocks.
    #[inline(always)]
    pub fn span(&self, i: usize) -> std::ops::Range<usize> {
        self.starts[i]..self.starts[i + 1]
    }

    /// Returns the column and the block of each entry in row `i`.
    #[inline(always)]
    pub fn row(&self, i: usize) -> impl Iterator<Item = (usize, &Block<R, C>)> + Clone {
        let span = self.span(i);
        let (columns, blocks) = (&self.columns[span.clone()], &self.blocks[span]);
        (0..columns.len()).map(move |k| (columns[k] as usize, &blocks[k]))
    }

    /// Returns row `i` of Ax.
    #[inline(always)]
    pub fn row_times(&self, i: usize, x: &[[f64; C]]) -> [f64; R] {
        let mut sum = [0.0; R];
        for (j, entry) in self.row(i) {
            block::add_multiple(&mut sum, 1.0, &block::times(entry, &x[j]));
        }
        sum
    }

    /// Adds to `y` the part of Aᵀx that comes from row `i`, for which x is `x_i`.
    #[inline(always)]
    pub fn scatter_row(&self, i: usize, x_i: &[f64; R], y: &mut [[f64; C]]) {
        for (j, entry) in self.row(i) {
            block::add_multiple(&mut y[j], 1.0, &block::transpose_times(entry, x_i));
        }
    }

    pub fn transposed(&self) -> BlockMatrix<C, R> {
        let mut starts = vec![0; self.width + 1];
        for &j in &self.columns {
            starts[j as usize + 1] += 1;
        }
        for j in 0..self.width {
            starts[j + 1] += starts[j];
        }
        let mut next_free = starts.clone();
        let mut columns = vec![0; self.stored()];
        let mut blocks = vec![block::zero(); self.stored()];
        for i in 0..self.height() {
            for (j, entry) in self.row(i) {
                columns[next_free[j]] = i as u32;
                blocks[next_free[j]] = block::transposed(entry);
                next_free[j] += 1;
            }
        }
        BlockMatrix {
            width: self.height(),
            starts,
            columns,
            blocks,
        }
    }

    /// Returns the product with `right`, or `None` as soon as that has more than `most_blocks`.
    pub fn times<const K: usize>(
        &self,
        right: &BlockMatrix<C, K>,
        most_blocks: usize,
    ) -> Option<BlockMatrix<R, K>> {
        let rows_of_product = |rows| self.rows_times(rows, right, most_blocks);
        let parts = parallel::by_stretches(self.height(), self.entries(), rows_of_product);
        let product = BlockMatrix::stacked(parts.into_iter().collect::<Option<_>>()?);
        (product.stored() <= most_blocks).then_some(product)
    }

    fn rows_times<const K: usize>(
        &self,
        rows: std::ops::Range<usize>,
        right: &BlockMatrix<C, K>,
        most_blocks: usize,
    ) -> Option<BlockMatrix<R, K>> {
        let mut product = Assembly::new(right.width, self.stored().min(most_blocks));
        widest(
            #[inline(always)]
            move || {
                for i in rows {
                    for (j, left) in self.row(i) {
                        for (k, right) in right.row(j) {
                            block::add_product(product.entry(k), left, right);
                        }
                    }
                    product.end_row();
                    if product.matrix.stored() > most_blocks {
                        return None;
                    }
                }
                Some(product.finish())
            },
        )
    }
}

impl<const B: usize> BlockMatrix<B, B> {
    /// Returns A in blocks. Unknown i becomes component `slots[i] % B` of node `slots[i] / B`.
    pub fn of(a: &Matrix, slots: &[u32], nodes: usize) -> Self {
        let mut unknowns = vec![[None; B]; nodes];
        for (i, &slot) in slots.iter().enumerate() {
            unknowns.as_flattened_mut()[slot as usize] = Some(i as u32);
        }
        let mut assembly = Assembly::<B, B>::new(nodes, a.nnz() / B);
        for node in unknowns {
            for (component, unknown) in node.into_iter().enumerate() {
                let Some(i) = unknown else { continue };
                for (j, value) in a.row(i as usize) {
                    let slot = slots[j] as usize;
                    assembly.entry(slot / B)[component][slot % B] = value;
                }
            }
            assembly.end_row();
        }
        assembly.finish()
    }

    pub fn diagonal(&self) -> Vec<Block<B, B>> {
        let on_diagonal = |i: usize| self.row(i).find(|&(j, _)| j == i);
        (0..self.height())
            .map(|i| on_diagonal(i).map_or(block::zero(), |(_, entry)| *entry))
            .collect()
    }

    /// Returns the blocks below the diagonal.
    pub fn lower_triangle(&self) -> Self {
        let mut lower = Self::empty(self.width, self.stored() / 2);
        for i in 0..self.height() {
            for (j, entry) in self.row(i).filter(|&(j, _)| j < i) {
                lower.columns.push(j as u32);
                lower.blocks.push(*entry);
            }
            lower.starts.push(lower.stored());
        }
        lower
    }
}

impl<const R: usize, const C: usize> BlockMatrix<R, C> {
    /// Returns the matrix whose rows are those of `parts`, one after another. There must be at least one.
    pub fn stacked(parts: Vec<Self>) -> Self {
        let append = |mut whole: Self, part: Self| {
            let offset = whole.stored();
            whole
                .starts
                .extend(part.starts[1..].iter().map(|start| start + offset));
            whole.columns.extend(part.columns);
            whole.blocks.extend(part.blocks);
            whole
        };
        parts.into_iter().reduce(append).expect("there is a part")
    }

    fn empty(width: usize, expected_blocks: usize) -> Self {
        Self {
            width,
            starts: vec![0],
            columns: Vec::with_capacity(expected_blocks),
            blocks: Vec::with_capacity(expected_blocks),
        }
    }
}

/// Sums blocks into a matrix, from the top row down.
pub struct Assembly<const R: usize, const C: usize> {
    matrix: BlockMatrix<R, C>,
    /// Where the row in hand starts.
    row_start: usize,
    /// For each column, the place after its latest block. So a column is in the row if this is past `row_start`.
    ends: Vec<usize>,
}

impl<const R: usize, const C: usize> Assembly<R, C> {
    pub fn new(width: usize, expected_blocks: usize) -> Self {
        Self {
            matrix: BlockMatrix::empty(width, expected_blocks),
            row_start: 0,
            ends: vec![0; width],
        }
    }

    /// Returns the block in this column of the row in hand, which starts at zero.
    #[inline(always)]
    pub fn entry(&mut self, column: usize) -> &mut Block<R, C> {
        let end = &mut self.ends[column];
        if *end <= self.row_start {
            self.matrix.columns.push(column as u32);
            self.matrix.blocks.push(block::zero());
            *end = self.matrix.blocks.len();
        }
        &mut self.matrix.blocks[*end - 1]
    }

    /// Replaces each block of the row in hand by `change(column, block)`.
    #[inline(always)]
    pub fn change_row(&mut self, change: impl Fn(usize, &Block<R, C>) -> Block<R, C>) {
        let columns = &self.matrix.columns[self.row_start..];
        for (&j, entry) in columns
            .iter()
            .zip(&mut self.matrix.blocks[self.row_start..])
        {
            *entry = change(j as usize, entry);
        }
    }

    #[inline(always)]
    pub fn end_row(&mut self) {
        self.row_start = self.matrix.stored();
        self.matrix.starts.push(self.row_start);
    }

    pub fn finish(self) -> BlockMatrix<R, C> {
        self.matrix
    }
}
