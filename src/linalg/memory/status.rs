//! Reading the tables in which the kernel describes this process.

/// Returns the number that follows `key` at the start of a line, as the kernel's tables have it.
pub fn figure_after(table: &str, key: &str) -> Option<f64> {
    let mut rests = table.lines().filter_map(|line| line.strip_prefix(key));
    let rest = rests.find(|rest| rest.starts_with(char::is_whitespace))?;
    rest.split_whitespace().next()?.parse().ok()
}
