//! Versions 5 to 7: a header, then tagged elements, which version 7 compresses one by one.

use crate::error::{Result, bail};
use crate::formats::binary::{ByteOrder, Cursor, NumberType, Numbers, Scalar};
use crate::formats::budget::Budget;
use crate::formats::choices::Choices;
use crate::formats::contents::{Contents, Order, Shape};
use crate::formats::variables::{self, Variable};

/// The header ends in two bytes of version, and the letters `MI` in the file's byte order.
const HEADER_BYTES: usize = 128;
/// An element is padded to a multiple of this many bytes, unless it is compressed.
const ALIGNMENT: usize = 8;
/// The most data in a small element, whose tag has the length in its upper 16 bits.
const SMALL_ELEMENT_BYTES: usize = 4;

// The data types of an element that holds a variable.
const MATRIX_TYPE: usize = 14;
const COMPRESSED_TYPE: usize = 15;

// The parts of an array's flags.
const CLASS_MASK: usize = 0xff;
const LOGICAL_FLAG: usize = 0x200;
const COMPLEX_FLAG: usize = 0x800;

pub fn recognises(bytes: &[u8]) -> bool {
    let version_and_order = bytes.get(HEADER_BYTES - 4..HEADER_BYTES);
    matches!(version_and_order, Some(b"\x00\x01IM" | b"\x01\x00MI"))
        || bytes.starts_with(b"MATLAB 5.0")
}

pub fn read(bytes: &[u8], budget: &mut Budget, choices: &mut Choices) -> Result<Contents> {
    let mut cursor = Cursor::new(bytes);
    let header = cursor.take(HEADER_BYTES, "the header")?;
    let byte_order = if header.ends_with(b"MI") {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    let mut file = Elements { cursor, byte_order };
    let mut variables = Vec::new();
    while !file.cursor.is_at_end() {
        let element = file.next("a variable")?;
        match element.data_type {
            MATRIX_TYPE => add_array(file.inside(element.data), None, &mut variables)?,
            COMPRESSED_TYPE => {
                let unpacked = budget.unpack(flate2::bufread::ZlibDecoder::new(element.data))?;
                // The length in its tag is passed over, since Octave gives too great a one for a matrix of characters.
                let mut variable = file.inside(&unpacked);
                variable.cursor.take(ALIGNMENT, "a compressed variable")?;
                add_array(variable, None, &mut variables)?;
            }
            other => {
                return Err(file.cursor.error(format!(
                    "an element of kind {other} stands where a variable belongs"
                )));
            }
        }
    }
    variables::pick(variables, choices)
}

struct Element<'a> {
    data_type: usize,
    data: &'a [u8],
}

/// A sequence of elements: those of the file, or the parts of one array.
struct Elements<'a> {
    cursor: Cursor<'a>,
    byte_order: ByteOrder,
}

impl<'a> Elements<'a> {
    /// Returns the elements that are nested in an element's data.
    fn inside<'b>(&self, data: &'b [u8]) -> Elements<'b> {
        Elements {
            cursor: Cursor::new(data),
            byte_order: self.byte_order,
        }
    }

    fn next(&mut self, what: &str) -> Result<Element<'a>> {
        let word = Scalar::new(NumberType::U32, self.byte_order);
        let tag = self.cursor.size(word, what)?;
        let data_type = tag & 0xffff;
        let small_length = tag >> 16;
        if small_length != 0 {
            let padded = self.cursor.take(SMALL_ELEMENT_BYTES, what)?;
            let data = &padded[..small_length.min(SMALL_ELEMENT_BYTES)];
            return Ok(Element { data_type, data });
        }
        let length = self.cursor.size(word, what)?;
        let data = self.cursor.take(length, what)?;
        if data_type != COMPRESSED_TYPE {
            // The last element may lack its padding.
            let padding = length.next_multiple_of(ALIGNMENT) - length;
            self.cursor
                .take(padding.min(self.cursor.rest().len()), what)?;
        }
        Ok(Element { data_type, data })
    }

    fn numbers(&mut self, what: &str) -> Result<Numbers<'a>> {
        let element = self.next(what)?;
        let number_type = match element.data_type {
            1 => NumberType::I8,
            2 => NumberType::U8,
            3 => NumberType::I16,
            4 => NumberType::U16,
            5 => NumberType::I32,
            6 => NumberType::U32,
            7 => NumberType::F32,
            9 => NumberType::F64,
            12 => NumberType::I64,
            13 => NumberType::U64,
            other => bail!("{what} cannot be of type {other}, so the file is damaged"),
        };
        Ok(Numbers {
            scalar: Scalar::new(number_type, self.byte_order),
            bytes: element.data,
        })
    }

    fn sizes(&mut self, what: &str) -> Result<Vec<usize>> {
        self.numbers(what)?.sizes(what)
    }

    /// Returns the first whole number of the next element, or 0 if it has none.
    fn first_size(&mut self, what: &str) -> Result<usize> {
        Ok(self.sizes(what)?.first().copied().unwrap_or(0))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Class {
    Struct,
    Sparse,
    Dense,
    CellOrText,
    /// Objects and the like.
    Other,
}

#[derive(Clone, Copy)]
struct Flags {
    class: Class,
    is_logical: bool,
    is_complex: bool,
}

impl Flags {
    fn from_bits(bits: usize) -> Self {
        let class = match bits & CLASS_MASK {
            1 | 4 => Class::CellOrText,
            2 => Class::Struct,
            5 => Class::Sparse,
            // Double, single and the eight integer types.
            6..=15 => Class::Dense,
            _ => Class::Other,
        };
        Self {
            class,
            is_logical: bits & LOGICAL_FLAG != 0,
            is_complex: bits & COMPLEX_FLAG != 0,
        }
    }
}

/// Adds a numeric array, or the numeric fields of a struct such as SuiteSparse's `Problem`.
/// `field_name` is given if the array is itself a field. Structs within structs are skipped.
fn add_array(
    mut array: Elements,
    field_name: Option<String>,
    variables: &mut Vec<Variable>,
) -> Result<()> {
    if array.cursor.is_at_end() {
        return Ok(());
    }
    let flags = Flags::from_bits(array.first_size("the array's flags")?);
    let is_nested_struct = flags.class == Class::Struct && field_name.is_some();
    if flags.class == Class::Other || is_nested_struct {
        return Ok(());
    }
    let dimensions = array.sizes("a dimension")?;
    let own_name = to_name(array.next("the array's name")?.data);
    let name = field_name.unwrap_or(own_name);
    if flags.class == Class::Struct {
        return add_fields(array, &name, &dimensions, variables);
    }
    if flags.class == Class::CellOrText || dimensions.contains(&0) {
        variables.extend(Variable::without_numbers(name));
    } else if !name.is_empty() {
        // A nameless array is MATLAB's own record of its objects.
        let contents = read_matrix(array, flags, &dimensions);
        variables.push(Variable { name, contents });
    }
    Ok(())
}

/// Adds the fields of a single struct. An array of structs is skipped.
fn add_fields(
    mut array: Elements,
    name: &str,
    dimensions: &[usize],
    variables: &mut Vec<Variable>,
) -> Result<()> {
    let name_length = array.first_size("the length of the field names")?.max(1);
    let field_names = array.next("the field names")?.data;
    if dimensions.iter().any(|&size| size != 1) {
        return Ok(());
    }
    for field_name in field_names.chunks_exact(name_length) {
        let field = array.next("a field")?;
        let full_name = format!("{}.{}", variables::clipped(name), to_name(field_name));
        add_array(array.inside(field.data), Some(full_name), variables)?;
    }
    Ok(())
}

fn to_name(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes)
        .trim_end_matches('\0')
        .to_owned()
}

fn read_matrix(mut array: Elements, flags: Flags, dimensions: &[usize]) -> Result<Contents> {
    let &[rows, columns] = dimensions else {
        bail!(
            "the array has {} dimensions, and a matrix has 2",
            dimensions.len()
        );
    };
    let shape = Shape::new(rows, columns);
    if flags.class == Class::Dense {
        return read_parts(array, flags, |values| {
            Contents::from_dense(shape, Order::Columns, values.iter())
        });
    }
    let row_indices = array.numbers("the row indices")?;
    let pointers = array.numbers("the column pointers")?;
    // MATLAB mislabels the values of a sparse logical array, which are all true anyway.
    if flags.is_logical {
        let ones = row_indices.iter().map(|row| (row, 1.0));
        let mut pattern = Contents::from_compressed(shape, Order::Columns, pointers.iter(), ones)?;
        pattern.warn_of_pattern();
        return Ok(pattern);
    }
    read_parts(array, flags, |values| {
        let entries = row_indices.iter().zip(values.iter());
        Contents::from_compressed(shape, Order::Columns, pointers.iter(), entries)
    })
}

/// Reads the real parts and any imaginary parts, each of which `assemble` turns into a matrix.
fn read_parts(
    mut array: Elements,
    flags: Flags,
    assemble: impl Fn(Numbers) -> Result<Contents>,
) -> Result<Contents> {
    let real = assemble(array.numbers("the values")?)?;
    if !flags.is_complex {
        return Ok(real);
    }
    real.with_imaginary(assemble(array.numbers("the imaginary parts")?)?)
}
