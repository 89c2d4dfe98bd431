//! Scrolling a list that is longer than its area.

/// Returns the first item to show so that `selected` is near the middle of the `visible` ones.
pub fn first_visible(selected: usize, visible: usize, total: usize) -> usize {
    selected
        .saturating_sub(visible / 2)
        .min(total.saturating_sub(visible))
}

/// Returns an arrow for the first or last visible item if there are more beyond it, and otherwise a space.
pub fn more_mark(index: usize, first: usize, visible: usize, total: usize) -> &'static str {
    if index == first && first > 0 {
        "↑"
    } else if index + 1 == first + visible && index + 1 < total {
        "↓"
    } else {
        " "
    }
}
