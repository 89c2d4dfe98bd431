//! Cutting a matrix or a table that is too wide into groups of columns.

use std::borrow::Cow;
use std::ops::Range;

use crate::working::document::Table;
use crate::working::math::{Cell, Math};

/// Returns the width of the widest cell in each column.
pub fn widths(rows: &[impl AsRef<[Cell]>], width_of: impl Fn(&Math) -> usize) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(|row| row.as_ref().len()).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row.as_ref()) {
            *width = width_of(&cell.content).max(*width);
        }
    }
    widths
}

/// Returns runs of columns that each fit in `room`, or hold a single column.
pub fn groups(widths: &[usize], gap: usize, room: usize) -> Vec<Range<usize>> {
    let mut groups: Vec<Range<usize>> = Vec::new();
    let mut used = 0;
    for (column, width) in widths.iter().enumerate() {
        match groups.last_mut() {
            Some(group) if used + gap + width <= room => {
                group.end += 1;
                used += gap + width;
            }
            _ => {
                groups.push(column..column + 1);
                used = *width;
            }
        }
    }
    groups
}

/// Returns the columns of each part of a table. Every part repeats the first, which names the rows.
pub fn table_parts(widths: &[usize], gap: usize, room: usize) -> Vec<Vec<usize>> {
    let [first, rest @ ..] = widths else {
        return Vec::new();
    };
    if rest.is_empty() {
        return vec![vec![0]];
    }
    let with_first = |group: Range<usize>| (0..1).chain(group.start + 1..=group.end).collect();
    let groups = groups(rest, gap, room.saturating_sub(first + gap));
    groups.into_iter().map(with_first).collect()
}

/// Returns the headings and then the rows, all of one length.
pub fn with_headings(table: &Table) -> Vec<Cow<'_, [Cell]>> {
    let heading = |content: &Math| Cell {
        content: content.clone(),
        ..Cell::default()
    };
    let mut rows: Vec<Cow<[Cell]>> = vec![table.headings.iter().map(heading).collect()];
    rows.extend(table.rows.iter().map(Cow::from));
    let length = rows.iter().map(|row| row.len()).max().unwrap_or(0);
    for row in rows.iter_mut().filter(|row| row.len() < length) {
        row.to_mut().resize(length, Cell::default());
    }
    rows
}

pub fn label(group: &Range<usize>) -> String {
    if group.len() == 1 {
        format!("column {}:", group.end)
    } else {
        format!("columns {} to {}:", group.start + 1, group.end)
    }
}
