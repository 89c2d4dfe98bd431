//! The cell panel: the heat balance of one cell, which is one row of A.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use crate::gallery::heat::problem::Conduction;
use crate::lesson::View;
use crate::text::count;
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::text::{refuse, write_lines};
use crate::working::document::Block;
use crate::working::format::text::{math_lines, plain};
use crate::working::heat;

pub const NOT_HEAT: &str = "This panel is for the heat example. Press s and choose heat.";

/// Returns the rows that a balance takes: the law, a line for each face, a_P, b and the row.
pub fn rows(conduction: &Conduction) -> u16 {
    4 + conduction.walls_in_use().len() as u16
}

/// Returns the position of the cell on show. In a block it lies in the plane on show.
pub fn picked(conduction: &Conduction, view: &View) -> [usize; 3] {
    let grid = conduction.grid;
    let mut position = grid.position(view.cell.min(grid.points() - 1));
    if conduction.axes().len() == 3 {
        position[2] = view.plane(grid.0[2]).min(grid.0[2] - 1);
    }
    position
}

/// Moves to the next cell across the picture (`direction` 0) or up it.
pub fn step(conduction: &Conduction, view: &mut View, direction: usize, by: isize) {
    let mut position = picked(conduction, view);
    if let Some(&axis) = conduction.axes().get(direction) {
        position[axis] = position[axis]
            .saturating_add_signed(by)
            .min(conduction.grid.0[axis] - 1);
    }
    view.cell = conduction.grid.index(position);
}

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let Some(conduction) = context.conduction else {
        return refuse(NOT_HEAT, context.palette.warning(), area, buffer);
    };
    let cell = conduction.grid.index(picked(conduction, &context.view));
    let step = heat::of_cell(conduction, cell);
    let mut lines = vec![Line::styled(plain(&step.text), theme::bold())];
    for (index, block) in step.blocks.iter().enumerate() {
        let is_row = index + 1 == step.blocks.len();
        let style = if is_row {
            context.palette.accent().patch(theme::bold())
        } else {
            Style::new()
        };
        if let Block::Formula(formula) = block {
            let set = math_lines(formula, area.width.into()).into_iter();
            lines.extend(set.map(|line| Line::styled(line.to_string(), style)));
        }
    }
    // On a low screen the conductances give way, since a_P lists them again.
    let excess = lines.len().saturating_sub(area.height.into());
    if excess > 0 {
        let note = Line::styled("… press z for every face", context.palette.faint());
        lines.splice(1..(2 + excess).min(lines.len()), [note]);
    }
    write_lines(lines, area, buffer);
    format!("where row {} of A comes from", count(cell + 1))
}
