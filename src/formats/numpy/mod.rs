//! NumPy's .npy and .npz, and SciPy's sparse matrices inside the latter.

mod array;

use std::io::{self, Cursor, Write};

pub use array::MAGIC;
use array::{Array, write_header};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::archive::Budget;
use super::binary::{Numbers, whole};
use super::contents::Order;
use crate::error::{Error, Result, bail};
use crate::formats::{Contents, variables};
use crate::system::System;

pub fn read_array(bytes: &[u8]) -> Result<Contents> {
    Array::parse(bytes)?.contents()
}

struct Members(Vec<(String, Vec<u8>)>);

impl Members {
    fn array(&self, name: &str) -> Result<Array<'_>> {
        let member = self
            .0
            .iter()
            .find(|member| member.0 == name)
            .ok_or_else(|| Error::new("this part of the sparse matrix is missing"));
        member
            .and_then(|member| Array::parse(&member.1))
            .map_err(|error| error.at(name))
    }

    fn numbers(&self, name: &str) -> Result<Numbers<'_>> {
        self.array(name)?.numbers().map_err(|error| error.at(name))
    }

    fn has(&self, name: &str) -> bool {
        self.0.iter().any(|member| member.0 == name)
    }
}

pub fn read_archive(bytes: &[u8], budget: &mut Budget) -> Result<Contents> {
    let damaged = |error: zip::result::ZipError| {
        Error::new(format!("the zip archive is damaged or cut short ({error})"))
    };
    let (mut archive, mut members) = (
        ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?,
        Members(Vec::new()),
    );
    for at in 0..archive.len() {
        let member = archive.by_index(at).map_err(damaged)?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        match name.strip_suffix(".npy") {
            Some(stem) => members.0.push((
                stem.to_owned(),
                budget.unpack(member).map_err(|error| error.at(&name))?,
            )),
            None if ["[Content_Types].xml", "mimetype"].contains(&name.as_str()) => {
                bail!("it is a workbook or document; save the sheet as CSV")
            }
            None => {}
        }
    }
    if members.0.is_empty() {
        bail!("it is a zip archive with no NumPy arrays; unpack it and name a file");
    }
    if !["format", "indptr", "offsets", "coords"]
        .iter()
        .any(|name| members.has(name))
    {
        return variables::pick(
            members
                .0
                .iter()
                .map(|(name, bytes)| (name.clone(), read_array(bytes)))
                .collect(),
        );
    }
    let matrix = sparse(&members)?;
    if members.has("b") {
        matrix.with_rhs(
            "b",
            members
                .array("b")?
                .contents()
                .map_err(|error| error.at("b"))?,
        )
    } else {
        Ok(matrix)
    }
}

fn sparse(members: &Members) -> Result<Contents> {
    let sizes: Vec<usize> = members
        .numbers("shape")?
        .iter()
        .map(|size| whole(size, "a size"))
        .collect::<Result<_>>()?;
    let Ok(shape) = <[usize; 2]>::try_from(sizes) else {
        bail!("the sparse array does not have 2 dimensions")
    };
    let (data, values) = (members.array("data")?, members.numbers("data")?);
    let beside_values = |name: &str, each: usize| match members.numbers(name)? {
        indices if indices.len().saturating_mul(each) == values.len() => Ok(indices),
        _ => bail!("{name} and data differ in length"),
    };
    match (members.array("format")?.word().as_str(), &data.shape[..]) {
        (format @ ("csr" | "csc"), [_]) => {
            let (order, entries) = (
                if format == "csr" {
                    Order::Rows
                } else {
                    Order::Columns
                },
                beside_values("indices", 1)?.iter().zip(values.iter()),
            );
            Contents::from_compressed(shape, order, members.numbers("indptr")?.iter(), entries)
        }
        ("coo", [_]) => {
            let places = beside_values("row", 1)?
                .iter()
                .zip(beside_values("col", 1)?.iter());
            Contents::from_entries(
                shape,
                values.len(),
                places
                    .zip(values.iter())
                    .map(|((i, j), value)| (i, j, value)),
            )
        }
        ("dia", &[_, length @ (1..)]) => {
            let (offsets, values): (Vec<f64>, Vec<f64>) = (
                beside_values("offsets", length)?.iter().collect(),
                values.iter().collect(),
            );
            let places = (0..offsets.len())
                .flat_map(|diagonal| (0..length.min(shape[1])).map(move |j| (diagonal, j)));
            let entries = places.map(|(diagonal, j)| {
                (
                    j as f64 - offsets[diagonal],
                    j as f64,
                    values[data.place(&[diagonal, j])],
                )
            });
            // The ends of each diagonal are padding.
            Contents::from_entries(
                shape,
                values.len(),
                entries.filter(|entry| (0.0..shape[0] as f64).contains(&entry.0)),
            )
        }
        ("bsr", &[_, tall @ (1..), wide @ (1..)]) => {
            // The blocks as a matrix of their own, in which each value is a block's number, from 1.
            let numbered = beside_values("indices", tall.saturating_mul(wide))?
                .iter()
                .zip((1..).map(f64::from));
            let blocks = Contents::from_compressed(
                [shape[0] / tall, shape[1] / wide],
                Order::Rows,
                members.numbers("indptr")?.iter(),
                numbered,
            )?;
            let values: Vec<f64> = values.iter().collect();
            let entry = |&(row, column, number): &(u32, u32, f64), (i, j): (usize, usize)| {
                (
                    (row as usize * tall + i) as f64,
                    (column as usize * wide + j) as f64,
                    values[data.place(&[number as usize - 1, i, j])],
                )
            };
            let entries = blocks.entries[0].iter().flat_map(|block| {
                (0..tall * wide).map(move |at| entry(block, (at / wide, at % wide)))
            });
            Contents::from_entries(shape, values.len(), entries)
        }
        (format, _) => bail!(
            "it is no csr, csc, coo, dia or bsr matrix: its format is '{format}' and its data has shape {:?}",
            data.shape
        ),
    }
}

/// As `scipy.sparse.save_npz` writes a CSR matrix, with b as one more array.
pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let ((starts, columns, values), n) = (system.a.arrays(), system.n() as i64);
    let integers = |indices: &[u32]| {
        indices
            .iter()
            .flat_map(|index| index.to_le_bytes())
            .collect::<Vec<u8>>()
    };
    let reals = |values: &[f64]| {
        values
            .iter()
            .flat_map(|value| value.to_le_bytes())
            .collect::<Vec<u8>>()
    };
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, descriptor: &str, length: Option<usize>, bytes: Vec<u8>| {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(2));
        archive.start_file(
            format!("{name}.npy"),
            options.large_file(bytes.len() > 1 << 31),
        )?;
        write_header(
            descriptor,
            &length.map_or(String::new(), |length| format!("{length},")),
            &mut archive,
        )?;
        archive.write_all(&bytes)
    };
    add("format", "|S3", None, b"csr".to_vec())?;
    add("shape", "<i8", Some(2), [n.to_le_bytes(); 2].concat())?;
    add("indptr", "<i4", Some(starts.len()), integers(starts))?;
    add("indices", "<i4", Some(columns.len()), integers(columns))?;
    add("data", "<f8", Some(values.len()), reals(values))?;
    add("b", "<f8", Some(system.n()), reals(&system.b))?;
    out.write_all(archive.finish()?.get_ref())
}
