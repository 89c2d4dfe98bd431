//! The stencil panel: a sweep on its way over the grid, beside the weights of the equation that it has reached.

mod lattice;
mod pattern;
mod tile;
mod weights;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::stepped::Stepped;
use crate::analysis::sweep::{Moment, Sweep};
use crate::methods::Splitting;
use crate::methods::stationary::order::{Group, Reads, Route};
use crate::text::count;
use crate::tui::context::Context;
use crate::tui::theme;
use crate::tui::widgets::text::{refuse, say, split_bottom, working, write_lines};
use tile::Tiles;

/// The room for the weights and the legend.
const SIDE_COLUMNS: u16 = 36;
const LEGEND_COLUMNS: u16 = 22;
const SENTENCE_ROWS: u16 = 2;

pub fn draw(state: &Stepped, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let sweep = match &state.sweep.value {
        None => return working(palette, area, buffer),
        Some(Err(reason)) => return refuse(reason, palette.warning(), area, buffer),
        Some(Ok(sweep)) => sweep,
    };
    let moment = sweep.at(context.view.step);
    let tiles = Tiles {
        moment: &moment,
        palette,
    };
    let grid = sweep.grid.filter(|_| moment.pass.group != Group::Block);
    let (pictures, words) = split_bottom(area, SENTENCE_ROWS);
    let side_columns = grid.map_or(LEGEND_COLUMNS, |_| SIDE_COLUMNS);
    let [picture, side] = Layout::horizontal([Fill(1), Length(side_columns)])
        .spacing(2)
        .areas(pictures);
    let mut lines = Vec::new();
    let part = match grid {
        Some(grid) => {
            lines = weights::lines(sweep, grid, &tiles);
            lines.push(Line::default());
            lattice::draw(&sweep.a, grid, &tiles, picture, buffer)
        }
        None => pattern::draw(&sweep.a, &tiles, picture, buffer),
    };
    lines.extend(tiles.legend());
    let side = side.centered_vertically(Length(lines.len() as u16));
    write_lines(lines, side, buffer);
    say(&sentence(sweep, &moment), theme::bold(), words, buffer);
    format!("{}, {}{part}", sweep.spec, progress(&moment))
}

fn progress(moment: &Moment) -> String {
    if moment.centre.is_none() {
        return "done".to_owned();
    }
    let (turn, turns) = (count(moment.turn + 1), count(moment.pass.turns));
    format!("{} {turn} of {turns}", moment.noun())
}

fn sentence(sweep: &Sweep, moment: &Moment) -> String {
    if moment.centre.is_none() {
        return "Every value is new. That was one iteration.".to_owned();
    }
    let reading = match moment.pass.reads {
        Reads::Old => "from old values only",
        Reads::Newest => "from the newest values",
    };
    let is_first_pass = moment.pass_number == 0;
    match (sweep.route, moment.pass.group) {
        (Route::PeacemanRachford, _) if is_first_pass => {
            "First half step, implicit in H:  (H + ρI)·new = (ρI − V)·old + b".to_owned()
        }
        (Route::PeacemanRachford, _) => {
            "Second half step, implicit in V:  (V + ρI)·new = (ρI − H)·old + b".to_owned()
        }
        (Route::Split(Splitting::RedBlack), _) => {
            "One colour at a time. No point reads another of its own colour.".to_owned()
        }
        (_, Group::Point) if is_first_pass => format!("Each point is computed {reading}."),
        (_, Group::Point) => format!("On the way back, each point is computed {reading}."),
        (_, Group::Line { axis }) => {
            let axis = ["x", "y", "z"][axis];
            format!("A whole line along {axis} is solved at once, {reading}.")
        }
        (_, Group::Block) => format!("Each outlined block is solved at once, {reading}."),
    }
}
