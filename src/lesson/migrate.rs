//! Older spellings of a slide, turned into the present ones as it is read. Nothing else knows of them.

use super::board::Board;
use super::slide::Slide;
use super::view::Tab;
use crate::methods::{MethodSpec, Working};

/// Returns the present name of a remedy.
pub fn remedy_name(name: &str) -> &str {
    if name.eq_ignore_ascii_case("rcm") {
        "reorder"
    } else {
        name
    }
}

/// Without `arithmetic`, a slide's `pivot` or `digits` asks for Gaussian elimination whatever its methods are.
/// Elimination therefore joins them, and is selected.
pub fn select_elimination(slide: &mut Slide) {
    let view = slide.staging.view;
    if view.tab != Tab::Steps || view.board == Board::default() {
        return;
    }
    let mut line_up = written_line_up(slide);
    let selected = line_up.get(slide.staging.selected);
    let elimination = MethodSpec::known(match selected.and_then(MethodSpec::working) {
        Some(Working::Gauss | Working::GaussJordan) => return,
        // These are elimination without row swaps.
        Some(Working::Tdma | Working::Pdma) => "gauss:pivot=none",
        _ => "gauss",
    });
    let place = line_up.iter().position(|spec| *spec == elimination);
    slide.staging.selected = place.unwrap_or(line_up.len());
    if place.is_none() {
        line_up.push(elimination);
    }
    slide.line_up = line_up;
}

/// Returns the slide's methods, or else its example's. Those that suit a file are not known until it is loaded.
fn written_line_up(slide: &Slide) -> Vec<MethodSpec> {
    match slide.request.example() {
        Some(example) if slide.line_up.is_empty() => {
            let names = example.entry.details.line_up.iter();
            names.map(|name| MethodSpec::known(name)).collect()
        }
        _ => slide.line_up.clone(),
    }
}

#[cfg(test)]
mod tests;
