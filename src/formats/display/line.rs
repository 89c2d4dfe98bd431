//! The kinds of line in a screen display.

use crate::formats::contents::Shape;
use crate::formats::lines::is_plain_name;
use crate::formats::number::parse_number;

const PROMPTS: [&str; 4] = [">>>", ">>", "julia>", ">"];
/// What programs print where they leave entries out.
const ELISIONS: [&str; 8] = ["⋮", "…", "⋱", "...", "omitted", "suppressing", "⎡", ":\t:"];
/// Headings that say nothing about the entries.
const PLAIN_HEADINGS: [&str; 2] = ["Diagonal Matrix", "Permutation Matrix"];

#[derive(Clone, Copy)]
pub enum Line<'a> {
    /// `>> A`, with the command.
    Prompt(&'a str),
    /// `A =`
    Name(&'a str),
    /// `h = 0.25`
    Scalar {
        name: &'a str,
        value: &'a str,
    },
    /// `1.0e+03 *`, perhaps after a name.
    Factor {
        name: &'a str,
        factor: f64,
    },
    /// `Columns 7 through 12`, counted from 1.
    Columns {
        first: usize,
        last: usize,
    },
    /// `4×4 Matrix{Float64}:` and its like.
    Heading(Heading),
    Entry(Entry<'a>),
    /// Some entries are not shown.
    Elision,
    /// A row of numbers, or of names.
    Other,
}

#[derive(Clone, Copy, Default)]
pub struct Heading {
    pub shape: Option<Shape>,
    /// How many entries a listing has.
    pub entries: Option<usize>,
    pub is_from_r: bool,
}

/// `(1,2) -1` from MATLAB, `(1, 2) -> -1` from Octave, or `(0, 1) -1` from SciPy.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    pub row: usize,
    pub column: usize,
    pub value: &'a str,
    pub first_index: usize,
    /// Whether the line cannot be deal.II's `(0,1) -1`, which has a single space.
    pub is_distinctive: bool,
}

impl<'a> Line<'a> {
    pub fn of(text: &'a str) -> Self {
        if let Some(command) = command(text) {
            return Self::Prompt(command.trim());
        }
        if ELISIONS.iter().any(|mark| text.contains(mark)) {
            return Self::Elision;
        }
        assignment(text)
            .or_else(|| factor("", text))
            .or_else(|| columns(text))
            .or_else(|| heading(text).map(Self::Heading))
            .or_else(|| entry(text).map(Self::Entry))
            .unwrap_or(Self::Other)
    }
}

/// Whether a line has R's `[,1]`, or starts with its `[1,]` or `[1]`.
pub fn is_from_r(text: &str) -> bool {
    let starts_row = ["[1,] ", "[1] "].iter().any(|mark| text.starts_with(mark));
    text.starts_with("[,1]") || (starts_row && !text.contains('=') && !text.ends_with(']'))
}

/// Returns the `A` of `A`, `A = …`, `A <- …` or `disp(A)`, or else an empty name.
pub fn name_in_command(command: &str) -> &str {
    let shown = ["disp(", "print(", "display("]
        .iter()
        .find_map(|call| command.strip_prefix(call)?.strip_suffix(')'));
    let name = shown
        .or(command.split(['=', '<']).next())
        .unwrap_or_default()
        .trim();
    if is_plain_name(name) { name } else { "" }
}

fn command(text: &str) -> Option<&str> {
    if text.starts_with("octave:") {
        return Some(text.split_once('>')?.1);
    }
    PROMPTS.iter().find_map(|prompt| text.strip_prefix(prompt))
}

fn assignment(text: &str) -> Option<Line<'_>> {
    let (name, value) = text.split_once('=')?;
    let (name, value) = (name.trim(), value.trim());
    if !is_plain_name(name) {
        None
    } else if value.is_empty() || is_size(value) {
        Some(Line::Name(name))
    } else if parse_number(value).is_ok() {
        Some(Line::Scalar { name, value })
    } else {
        factor(name, value)
    }
}

/// MATLAB's live scripts show `A = 3×3` above the numbers.
fn is_size(text: &str) -> bool {
    text.split_once('×').is_some_and(|(rows, columns)| {
        rows.parse::<usize>().is_ok() && columns.parse::<usize>().is_ok()
    })
}

fn factor<'a>(name: &'a str, text: &str) -> Option<Line<'a>> {
    // In format rat, `1/3 *` is a row whose second entry does not fit.
    if name.is_empty() && text.contains('/') {
        return None;
    }
    let factor = parse_number(text.strip_suffix(['*', '×'])?.trim()).ok()?;
    Some(Line::Factor { name, factor })
}

fn columns(text: &str) -> Option<Line<'_>> {
    let range = text
        .strip_prefix("Column")?
        .trim_start_matches('s')
        .trim_end_matches(':');
    let (first, last) = match range.split_whitespace().collect::<Vec<_>>()[..] {
        [only] => (only, only),
        [first, "through" | "and" | "to", last] => (first, last),
        _ => return None,
    };
    Some(Line::Columns {
        first: first.parse().ok()?,
        last: last.parse().ok()?,
    })
}

/// Returns the whole number that follows `mark`.
fn number_after(text: &str, mark: &str) -> Option<usize> {
    let after = text.split_once(mark)?.1;
    after
        .split(|c: char| !c.is_ascii_digit())
        .next()?
        .parse()
        .ok()
}

fn heading(text: &str) -> Option<Heading> {
    let mut heading = Heading::default();
    if text.starts_with("Compressed Column Sparse") {
        let rows = number_after(text, "rows = ")?;
        heading.shape = Some(Shape::new(rows, number_after(text, "cols = ")?));
        heading.entries = number_after(text, "nnz = ");
    } else if let Some((_, shape)) = text.split_once("stored elements and shape ") {
        let rows = number_after(shape, "(")?;
        heading.shape = Some(Shape::new(rows, number_after(shape, ", ")?));
        heading.entries = number_after(text, "with ");
    } else if text.contains("Matrix of class") {
        heading.shape = Some(Shape::new(
            number_after(text, "")?,
            number_after(text, " x ")?,
        ));
        heading.is_from_r = true;
    } else if !PLAIN_HEADINGS.contains(&text) && !is_scipy_heading(text) {
        heading.shape = Some(shape_before_type(text)?);
        heading.entries = number_after(text, "matrix (");
    }
    Some(heading)
}

fn is_scipy_heading(text: &str) -> bool {
    (text.starts_with('<') && text.contains(" sparse ") && text.contains("dtype"))
        || text.split_whitespace().eq(["Coords", "Values"])
}

/// Returns the shape in Julia's `4×4 Matrix{Float64}:` or MATLAB's `4×4 sparse double matrix`.
fn shape_before_type(text: &str) -> Option<Shape> {
    let (size, kind) = text.split_once(' ')?;
    let is_julia = kind.ends_with(':') && kind.contains(['{', 'B']);
    let is_matlab = ["double", "single", "int"]
        .iter()
        .any(|class| kind.contains(class))
        && (kind.contains(" matrix") || kind.contains(" vector"));
    if !is_julia && !is_matlab {
        return None;
    }
    let (rows, columns) = match size.strip_suffix("-element") {
        Some(length) => (length, "1"),
        None => size.split_once(['×', 'x'])?,
    };
    Some(Shape::new(rows.parse().ok()?, columns.parse().ok()?))
}

fn entry(text: &str) -> Option<Entry<'_>> {
    let (place, after) = text.strip_prefix('(')?.split_once(')')?;
    let (row, column) = place.split_once(',')?;
    let after_arrow = after.trim_start().strip_prefix("->");
    let is_scipy = after_arrow.is_none() && column.starts_with(' ');
    let is_wide = after.starts_with("  ") || after.starts_with('\t');
    // Fortran writes a row of complex numbers as (1,2) (3,4).
    if after.is_empty() || after.contains(',') {
        return None;
    }
    Some(Entry {
        row: row.parse().ok()?,
        column: column.trim().parse().ok()?,
        value: after_arrow.unwrap_or(after),
        first_index: usize::from(!is_scipy),
        is_distinctive: after_arrow.is_some() || is_wide,
    })
}
