//! Stepping through a list whose ends join.

/// Returns `index` moved by `by` in a list of `length` items.
pub fn wrapped(index: usize, by: isize, length: usize) -> usize {
    (index as isize + by).rem_euclid(length as isize) as usize
}

/// Returns the option `by` places after `current`, counting from the first if `current` is not among them.
pub fn cycled<T: Copy + PartialEq>(options: &[T], current: T, by: isize) -> T {
    let index = options.iter().position(|&option| option == current);
    options[wrapped(index.unwrap_or(0), by, options.len())]
}
