//! Rows that end in semicolons, with no brackets round them: `2 1 | 5; 1 -1 | 1`.

use crate::formats::lines::code_lines;

/// Whether the first line holds such rows. In a table, a semicolon parts single cells.
pub fn recognises(text: &str) -> bool {
    let mut lines = code_lines(text).filter(|line| !line.is_empty());
    let Some((first_row, others)) = lines.next().and_then(|line| line.split_once(';')) else {
        return false;
    };
    let is_one_line = lines.next().is_none();
    let has_several_values =
        first_row.trim().contains([' ', '\t', '|']) || first_row.matches(',').count() > 1;
    let starts_with_number = first_row.starts_with(|c: char| c.is_numeric() || "+-−.".contains(c));
    starts_with_number
        && has_several_values
        && !text.contains(['=', '＝', '['])
        && (is_one_line || others.is_empty())
}
