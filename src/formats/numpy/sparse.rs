//! The sparse matrices that `scipy.sparse.save_npz` writes as several arrays.

use super::members::Members;
use super::npy::{Array, Part};
use crate::error::{Result, bail};
use crate::formats::binary::Numbers;
use crate::formats::contents::{Contents, Order, Shape};

/// The arrays that make up a sparse matrix, in one format or another.
pub const PARTS: [&str; 10] = [
    "format",
    "shape",
    "data",
    "indptr",
    "indices",
    "offsets",
    "coords",
    "row",
    "col",
    "_is_array",
];
/// Every format has at least four parts, so this many still mark a matrix that has lost one.
const FEWEST_PARTS: usize = 3;

/// Whether the archive is a sparse matrix. A name such as `coords` alone may be any array's.
pub fn recognises(members: &Members) -> bool {
    let parts = PARTS.iter().filter(|name| members.has(name)).count();
    let has_core = members.has("format") || members.has("data");
    parts >= FEWEST_PARTS && has_core && !members.has("A")
}

pub fn read(members: &Members) -> Result<Contents> {
    members
        .array("data")?
        .read_parts(|part| read_part(members, part))
}

fn read_part(members: &Members, part: Part) -> Result<Contents> {
    let (rows, columns) = match members.numbers("shape")?.sizes("a size")?[..] {
        [length] => (1, length),
        [rows, columns] => (rows, columns),
        _ => bail!("the sparse array has more than 2 dimensions"),
    };
    let matrix = Sparse {
        members,
        shape: Shape::new(rows, columns),
        data: members.array("data")?,
        part,
    };
    let format = members.array("format")?.string();
    match (format.as_str(), &matrix.data.shape[..]) {
        ("csr", [_]) => matrix.read_compressed(Order::Rows),
        ("csc", [_]) => matrix.read_compressed(Order::Columns),
        ("coo", [_]) => matrix.read_coordinates(),
        ("dia", &[_, length]) if length > 0 => matrix.read_diagonals(length),
        ("bsr", &[_, height, width]) if height > 0 && width > 0 => {
            matrix.read_blocks(Shape::new(height, width))
        }
        (format, data_shape) => bail!(
            "it is no csr, csc, coo, dia or bsr matrix: its format is '{format}' and its data has shape {data_shape:?}"
        ),
    }
}

/// What every sparse format has.
struct Sparse<'a> {
    members: &'a Members,
    shape: Shape,
    /// The array `data`, for its shape and order.
    data: Array<'a>,
    /// The part of its values that is being read.
    part: Part,
}

impl<'a> Sparse<'a> {
    fn values(&self) -> Result<impl Iterator<Item = f64> + Clone + use<'a>> {
        self.data
            .values(self.part)
            .map_err(|error| error.at("data"))
    }

    /// Returns an array of indices, which must have one for every `values_per_index` values.
    fn indices(&self, name: &str, values_per_index: usize) -> Result<Numbers<'a>> {
        let indices = self.members.numbers(name)?;
        if indices.len().saturating_mul(values_per_index) != self.data.length() {
            bail!("{name} and data differ in length");
        }
        Ok(indices)
    }

    fn read_compressed(&self, order: Order) -> Result<Contents> {
        let entries = self.indices("indices", 1)?.iter().zip(self.values()?);
        let pointers = self.members.numbers("indptr")?;
        Contents::from_compressed(self.shape, order, pointers.iter(), entries)
    }

    fn read_coordinates(&self) -> Result<Contents> {
        // SciPy keeps the indices of a vector under another name.
        if !self.members.has("row") && self.shape.rows == 1 {
            let entries = self.indices("coords", 1)?.iter().zip(self.values()?);
            return Contents::from_entries(
                self.shape,
                self.data.length(),
                entries.map(|(j, value)| (0.0, j, value)),
            );
        }
        let rows = self.indices("row", 1)?;
        let columns = self.indices("col", 1)?;
        let positions = rows.iter().zip(columns.iter());
        let entries = positions
            .zip(self.values()?)
            .map(|((i, j), value)| (i, j, value));
        Contents::from_entries(self.shape, self.data.length(), entries)
    }

    /// `data[d, j]` is the entry in column j of the diagonal that lies `offsets[d]` above the main one.
    fn read_diagonals(&self, length: usize) -> Result<Contents> {
        let offsets = self.indices("offsets", length)?;
        let values: Vec<f64> = self.values()?.collect();
        let entry = |diagonal: usize, offset: f64, j: usize| {
            (
                j as f64 - offset,
                j as f64,
                values[self.data.flat_index(&[diagonal, j])],
            )
        };
        let columns = length.min(self.shape.columns);
        let entries = offsets
            .iter()
            .enumerate()
            .flat_map(|(diagonal, offset)| (0..columns).map(move |j| entry(diagonal, offset, j)))
            // What falls outside the matrix is padding.
            .filter(|(i, _, _)| (0.0..self.shape.rows as f64).contains(i));
        Contents::from_entries(self.shape, values.len(), entries)
    }

    /// `data[k, i, j]` is entry (i, j) of the kth block, and the blocks are placed as in CSR.
    fn read_blocks(&self, block: Shape) -> Result<Contents> {
        // The placement is read as a matrix whose values are k + 1, since a zero would be dropped.
        let block_columns = self.indices("indices", block.dense_length())?;
        let placement = Contents::from_compressed(
            Shape::new(
                self.shape.rows / block.rows,
                self.shape.columns / block.columns,
            ),
            Order::Rows,
            self.members.numbers("indptr")?.iter(),
            block_columns.iter().zip((1..).map(f64::from)),
        )?;
        let values: Vec<f64> = self.values()?.collect();
        let values = values.as_slice();
        let entries =
            placement
                .entries
                .iter()
                .flatten()
                .flat_map(|&(block_row, block_column, number)| {
                    let k = number as usize - 1;
                    let top = block_row as usize * block.rows;
                    let left = block_column as usize * block.columns;
                    (0..block.dense_length()).map(move |within| {
                        let i = within / block.columns;
                        let j = within % block.columns;
                        (
                            (top + i) as f64,
                            (left + j) as f64,
                            values[self.data.flat_index(&[k, i, j])],
                        )
                    })
                });
        Contents::from_entries(self.shape, values.len(), entries)
    }
}
