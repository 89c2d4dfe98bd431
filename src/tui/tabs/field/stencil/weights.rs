//! One row of A, with each entry at its neighbour's place on the grid.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::tile::Tiles;
use crate::analysis::sweep::Sweep;
use crate::linalg::Grid;
use crate::methods::stationary::order::{Route, diagonal_shares};
use crate::text::{count, fitted};
use crate::tui::theme;

/// The columns of a weight, without the gap before it.
const WEIGHT_COLUMNS: usize = 7;
/// From the left, and from the top.
const ACROSS: [isize; 3] = [-1, 0, 1];
const DOWN: [isize; 3] = [1, 0, -1];

/// The equation of the unknown `centre`.
struct Row<'a> {
    sweep: &'a Sweep,
    grid: Grid,
    centre: usize,
}

/// Returns the stencil of the equation that the sweep has reached, or nothing once it is done.
pub fn lines(sweep: &Sweep, grid: Grid, tiles: &Tiles) -> Vec<Line<'static>> {
    let Some(centre) = tiles.moment.centre else {
        return Vec::new();
    };
    let row = Row {
        sweep,
        grid,
        centre,
    };
    match sweep.route {
        Route::PeacemanRachford => row.split(tiles),
        Route::Split(_) | Route::Blocks { .. } => row.whole(tiles),
    }
}

impl Row<'_> {
    /// Returns a neighbour in the centre's plane with its weight, unless that is zero.
    fn neighbour(&self, right: isize, up: isize) -> Option<(usize, f64)> {
        let [x, y, z] = self.grid.position(self.centre);
        let [nx, ny, _] = self.grid.0;
        let x = x.checked_add_signed(right).filter(|&x| x < nx)?;
        let y = y.checked_add_signed(up).filter(|&y| y < ny)?;
        let j = self.grid.index([x, y, z]);
        let weight = self.sweep.a.get(self.centre, j);
        (weight != 0.0).then_some((j, weight))
    }

    fn whole(&self, tiles: &Tiles) -> Vec<Line<'static>> {
        let heading = format!("The stencil: row {} of A", count(self.centre + 1));
        let mut lines = vec![Line::from(heading)];
        let entries = self.sweep.a.row(self.centre);
        let mut unseen = entries.filter(|&(_, weight)| weight != 0.0).count();
        for up in DOWN {
            let mut line = Line::default();
            for right in ACROSS {
                let neighbour = self.neighbour(right, up);
                let text = neighbour.map_or(String::new(), |(_, weight)| number(weight));
                line.push_span(Span::styled(
                    format!("{text:>WEIGHT_COLUMNS$} "),
                    theme::bold(),
                ));
                line.push_span(neighbour.map_or(Span::raw("   "), |(j, _)| tiles.read(j)));
                unseen -= usize::from(neighbour.is_some());
            }
            lines.extend([Line::default(), line]);
        }
        if unseen > 0 {
            lines.push(Line::from(format!("and {} more, not drawn", count(unseen))));
        }
        lines
    }

    /// Returns H beside V. The one that the half step solves with stands out.
    fn split(&self, tiles: &Tiles) -> Vec<Line<'static>> {
        let [of_h, of_v] = diagonal_shares(&self.sweep.a, self.grid, self.centre);
        let mut styles = [Style::new(); 2];
        styles[tiles.moment.pass_number] = tiles.solving_style().patch(theme::selected());
        let [h_style, v_style] = styles;
        let cell = |text: String, style| Span::styled(format!("{text:^WEIGHT_COLUMNS$} "), style);
        let blank = || cell(String::new(), Style::new());
        let weight = |right, up, style| match self.neighbour(right, up) {
            Some((_, weight)) => cell(number(weight), style),
            None => blank(),
        };
        let gap = |sign: &'static str| Span::styled(sign, theme::bold());
        let arm_of_v = |up| {
            vec![
                blank(),
                blank(),
                blank(),
                gap("   "),
                weight(0, up, v_style),
            ]
        };
        let name = |letter: &str| cell(letter.to_owned(), theme::bold());
        vec![
            Line::from(format!("A = H + V, in row {}", count(self.centre + 1))),
            Line::default(),
            Line::from(vec![blank(), name("H"), blank(), gap("   "), name("V")]),
            Line::from(arm_of_v(1)),
            Line::from(vec![
                weight(-1, 0, h_style),
                cell(number(of_h), h_style),
                weight(1, 0, h_style),
                gap(" + "),
                cell(number(of_v), v_style),
            ]),
            Line::from(arm_of_v(-1)),
        ]
    }
}

fn number(weight: f64) -> String {
    fitted(weight, WEIGHT_COLUMNS)
}
