//! Tables from spreadsheets and scripts: a matrix written out, or `i j value` triplets.

mod cells;
mod grid;

use std::io::{self, Write};

use grid::{COLUMN_NAMES, Grid, RHS_NAMES, ROW_NAMES, is_one_of};

use super::Contents;
use super::contents::Order;
use crate::error::{Result, bail};
use crate::system::System;
use crate::text::exact;

/// Beyond this size a matrix is written as triplets.
const MOST_WRITTEN_OUT: usize = 2000;

/// How to read a table of three columns.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Layout {
    Dense,
    Triplets,
    /// Triplets whose indices start at 0.
    ZeroBased,
}

impl Layout {
    pub const ALL: [Self; 3] = [Self::Dense, Self::Triplets, Self::ZeroBased];

    pub fn name(self) -> &'static str {
        ["dense", "triplets", "zero-based"][self as usize]
    }
}

pub fn read(text: &str, layout: Option<Layout>) -> Result<Contents> {
    let grid = Grid::read(text)?;
    match layout.map_or_else(|| guess_layout(&grid), Ok)? {
        Layout::Dense => dense(grid),
        _ if grid.width != 3 => bail!("triplets have 3 columns, but this table has {}", grid.width),
        layout => triplets(
            &grid,
            if layout == Layout::ZeroBased {
                0.0
            } else {
                1.0
            },
        ),
    }
}

fn has_columns_first(grid: &Grid) -> bool {
    grid.is_headed(0, &COLUMN_NAMES) && grid.is_headed(1, &ROW_NAMES)
}

fn guess_layout(grid: &Grid) -> Result<Layout> {
    let indices = |column: usize| grid.rows().map(move |row| row[column]);
    if grid.width != 3 {
        return Ok(Layout::Dense);
    }
    if grid.is_headed(0, &ROW_NAMES) && grid.is_headed(1, &COLUMN_NAMES) || has_columns_first(grid)
    {
        return Ok(Layout::Triplets);
    }
    if grid.lines.len() > 3 {
        let whole = indices(0)
            .chain(indices(1))
            .filter(|index| *index >= 0.0 && index.fract() == 0.0)
            .count();
        // A single bad index should be reported as that, and not as a matrix of the wrong shape.
        return Ok(
            if whole + 1 >= 2 * grid.lines.len() && !grid.has_numbered_header() {
                Layout::Triplets
            } else {
                Layout::Dense
            },
        );
    }
    // As triplets, a regular matrix would have to name each of its rows and columns.
    let size = indices(0).chain(indices(1)).fold(0.0, f64::max).min(4.0) as usize;
    let covers = |column: usize| {
        indices(column).all(|index| index >= 1.0 && index.fract() == 0.0)
            && (1..=size).all(|wanted| indices(column).any(|index| index == wanted as f64))
    };
    if grid.names.is_empty() && grid.lines.len() > 1 && covers(0) && covers(1) {
        bail!(
            "this table could be a matrix, or 'i j value' triplets; say which with --layout dense or triplets, or a header such as i,j,value"
        );
    }
    Ok(Layout::Dense)
}

fn dense(mut grid: Grid) -> Result<Contents> {
    let mut warnings = std::mem::take(&mut grid.warnings);
    let mut rows = grid.lines.len();
    if grid.has_numbered_header() && rows == grid.width + 1 {
        warnings.push(format!(
            "Line {} only numbers the columns, so it is taken as a header.",
            grid.lines[0]
        ));
        rows -= 1;
    } else if grid.has_numbered_header() && grid.width > 3 {
        warnings.push(format!(
            "Line {} is taken as a row of the matrix, though it may only number the columns.",
            grid.lines[0]
        ));
    }
    let values = &grid.values[grid.values.len() - rows * grid.width..];
    let mut contents =
        Contents::from_dense([rows, grid.width], Order::Rows, values.iter().copied())?;
    let called = |words: &[&str]| grid.names.iter().position(|name| is_one_of(name, words));
    // In a, b, c the b is just the second letter.
    let is_alphabet = grid.width > 2 && called(&["a"]) == Some(0) && called(&["c"]) == Some(2);
    let plain_b = called(&["b"]).filter(|&at| {
        !is_alphabet && (grid.width != rows || at + 1 == grid.width && called(&["a"]).is_none())
    });
    if let Some(column) = called(&RHS_NAMES[..RHS_NAMES.len() - 1])
        .or(plain_b)
        .filter(|_| grid.width > 1)
    {
        contents.rhs = Some(contents.take_column(column));
        grid.names.remove(column);
    } else if is_alphabet && grid.width == rows + 1 {
        warnings.push(
            "The columns are lettered a, b, c, so the last one, and not b, is taken as the right-hand side.".to_owned(),
        );
    }
    Ok(Contents {
        unknowns: grid.names,
        warnings,
        ..contents
    })
}

fn triplets(grid: &Grid, first: f64) -> Result<Contents> {
    for (row, line) in grid.rows().zip(&grid.lines) {
        match row[..2]
            .iter()
            .find(|&&index| index < first || index.fract() != 0.0)
        {
            Some(0.0) => bail!(
                "line {line}: an index is 0, but triplets count from 1; for a 0-based file give --layout zero-based"
            ),
            Some(index) => bail!("line {line}: {index} is no row or column index"),
            None => {}
        }
    }
    let [down, across] = if has_columns_first(grid) {
        [1, 0]
    } else {
        [0, 1]
    };
    let [rows, columns] = [down, across].map(|column| {
        grid.rows()
            .map(|row| row[column] - first + 1.0)
            .fold(0.0, f64::max)
    });
    let (entries, mut warnings) = (grid.lines.len(), grid.warnings.clone());
    let repeats_corner =
        grid.rows().skip(1).any(|row| row[..2] == grid.values[..2]) || first == 0.0;
    let has_size_line = grid.values[..3]
        == [
            rows + first - 1.0,
            columns + first - 1.0,
            (entries - 1) as f64,
        ]
        && repeats_corner;
    warnings.extend(has_size_line.then(|| {
        format!(
            "Line {} is taken as the size, and not as an entry.",
            grid.lines[0]
        )
    }));
    warnings.extend(
        (columns == rows + 1.0 && grid.names.last().is_none_or(|name| name != TRIPLET_VALUE))
            .then(|| format!("Column {columns} is taken as b.")),
    );
    let shape =
        [rows, columns].map(|size| size as usize - usize::from(has_size_line && first == 0.0));
    let entries = grid
        .rows()
        .skip(has_size_line.into())
        .map(|row| (row[down] - first, row[across] - first, row[2]));
    Ok(Contents {
        may_be_augmented: true,
        warnings,
        ..Contents::from_entries(shape, grid.lines.len(), entries)?
    })
}

const TRIPLET_VALUE: &str = "value of [A b]";

/// [A b] under a header: written out if it is small, and otherwise as triplets.
pub fn write(system: &System, out: &mut dyn Write) -> io::Result<()> {
    let (a, n) = (&system.a, system.n());
    if n > MOST_WRITTEN_OUT {
        writeln!(out, "i,j,{TRIPLET_VALUE}")?;
        let row = |i: usize| {
            a.row(i)
                .chain([(n, system.b[i])])
                .map(move |(j, value)| (i, j, value))
        };
        return (0..n)
            .flat_map(row)
            .try_for_each(|(i, j, value)| writeln!(out, "{},{},{}", i + 1, j + 1, exact(value)));
    }
    // Only plain names are written: a spreadsheet would run one that starts like a formula, and one that reads
    // as a number or as b would change the table.
    let is_plain = |name: &String| {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|c| c.is_alphanumeric() || c == '_')
            && !cells::is_numeric(name)
            && ![
                &RHS_NAMES[..],
                &grid::LABEL_NAMES,
                &["i", "j", "rows", "col", "cols", "column"],
            ]
            .iter()
            .any(|special| is_one_of(name, special))
    };
    let name = |j: usize| {
        if system.unknowns.iter().all(is_plain)
            && (n != 2 || !is_one_of(&system.unknown(0), &["r", "c"]))
        {
            system.unknown(j)
        } else {
            format!("x{}", j + 1)
        }
    };
    writeln!(out, "{},b", (0..n).map(name).collect::<Vec<_>>().join(","))?;
    (0..n).try_for_each(|i| {
        writeln!(
            out,
            "{},{}",
            (0..n)
                .map(|j| exact(a.get(i, j)))
                .collect::<Vec<_>>()
                .join(","),
            exact(system.b[i])
        )
    })
}
