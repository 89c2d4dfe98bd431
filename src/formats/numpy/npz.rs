//! An .npz file: several dense arrays, or one sparse matrix and perhaps b.

use crate::formats::choices::Choices;
use std::io::{self, Cursor, Write};

use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use super::members::Members;
use super::npy::write_header;
use super::sparse;
use crate::error::Result;
use crate::formats::budget::Budget;
use crate::formats::contents::Contents;
use crate::formats::variables;
use crate::linalg::real_form::to_parts;
use crate::system::System;

/// A low level, which favours speed over size.
const COMPRESSION_LEVEL: i64 = 2;
/// A larger member is written with 64-bit sizes, well before 32 bits run out.
const MOST_SMALL_MEMBER_BYTES: usize = 1 << 31;

/// An array of this name says that nobody gave b, and that it is A·1.
const ASSUMED_RHS: &str = "b_is_assumed";

/// Whether this is a zip archive, which starts with `PK 3 4`, or with `PK 5 6` if it is empty.
pub fn recognises(bytes: &[u8]) -> bool {
    matches!(bytes, [b'P', b'K', 3 | 5, 4 | 6, ..])
}

pub fn read(bytes: &[u8], budget: &mut Budget, choices: &mut Choices) -> Result<Contents> {
    let members = Members::unpack(bytes, budget)?;
    if !sparse::recognises(&members) {
        return variables::pick(members.to_variables(&[]), choices);
    }
    let matrix = sparse::read(&members)?;
    let own_members = [&sparse::PARTS[..], &[ASSUMED_RHS]].concat();
    let mut contents =
        variables::with_vectors(matrix, None, members.to_variables(&own_members), choices)?;
    contents.is_rhs_assumed = members.has(ASSUMED_RHS);
    Ok(contents)
}

/// Writes A as `scipy.sparse.save_npz` writes a CSR matrix, with b as one more array.
pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    if !system.is_written_complex() {
        let (pointers, columns, values) = system.a.arrays();
        let arrays = Arrays {
            dtype: "<f8",
            pointers,
            columns,
            values,
            b: &system.b,
            is_b_assumed: system.b_is_assumed,
        };
        return write_arrays(&arrays, out);
    }
    let mut pointers = vec![0];
    let mut columns = Vec::new();
    let mut values = Vec::new();
    for i in 0..system.written_n() {
        for (j, value) in system.written_row(i) {
            columns.push(j as u32);
            values.extend([value.re, value.im]);
        }
        pointers.push(columns.len() as u32);
    }
    let arrays = Arrays {
        dtype: "<c16",
        pointers: &pointers,
        columns: &columns,
        values: &values,
        b: &to_parts(&system.written_rhs()),
        is_b_assumed: system.b_is_assumed,
    };
    write_arrays(&arrays, out)
}

/// A system in compressed rows. A complex value takes two numbers of `values` or `b`.
struct Arrays<'a> {
    dtype: &'static str,
    pointers: &'a [u32],
    columns: &'a [u32],
    values: &'a [f64],
    b: &'a [f64],
    is_b_assumed: bool,
}

fn write_arrays(arrays: &Arrays, out: &mut dyn Write) -> io::Result<()> {
    let Arrays {
        dtype,
        pointers,
        columns,
        values,
        b,
        is_b_assumed,
    } = *arrays;
    let n = pointers.len() - 1;
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let mut add = |name: &str, dtype: &str, length: Option<usize>, bytes: Vec<u8>| {
        let options = SimpleFileOptions::default()
            .compression_method(CompressionMethod::Deflated)
            .compression_level(Some(COMPRESSION_LEVEL))
            .large_file(bytes.len() > MOST_SMALL_MEMBER_BYTES);
        archive.start_file(format!("{name}.npy"), options)?;
        write_header(dtype, length, &mut archive)?;
        archive.write_all(&bytes)
    };
    let size = (n as i64).to_le_bytes();
    add("format", "|S3", None, b"csr".to_vec())?;
    add("shape", "<i8", Some(2), [size, size].concat())?;
    add("indptr", "<i4", Some(pointers.len()), index_bytes(pointers))?;
    add("indices", "<i4", Some(columns.len()), index_bytes(columns))?;
    add("data", dtype, Some(columns.len()), value_bytes(values))?;
    add("b", dtype, Some(n), value_bytes(b))?;
    if is_b_assumed {
        add(ASSUMED_RHS, "|b1", None, vec![1])?;
    }
    out.write_all(archive.finish()?.get_ref())
}

fn index_bytes(indices: &[u32]) -> Vec<u8> {
    indices
        .iter()
        .flat_map(|index| index.to_le_bytes())
        .collect()
}

fn value_bytes(values: &[f64]) -> Vec<u8> {
    values
        .iter()
        .flat_map(|value| value.to_le_bytes())
        .collect()
}
