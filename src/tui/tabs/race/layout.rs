//! Where the race tab's five panels go.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::iterations;
use crate::lesson::Panel;
use crate::run::SHOWN_UNKNOWNS;
use crate::tui::tabs::placement::Room;

/// The width of the table's panel until a system has loaded.
const EMPTY_TABLE_WIDTH: u16 = 44;
/// The sweep has one curve, so any further width goes to the chart, which has several to name.
const WIDEST_COMPACT_SWEEP: u16 = 31;

struct Areas {
    methods: Rect,
    sparsity: Rect,
    table: Rect,
    sweep: Rect,
    chart: Rect,
}

pub fn panels(room: &Room) -> Vec<(Panel, Rect)> {
    if room.is_stored {
        return without_matrix(room);
    }
    // A tiny system's table has x to show as well, and needs more of the width.
    let shows_x = room.unknowns_up_to(SHOWN_UNKNOWNS).is_some();
    let areas = if room.is_compact {
        compact(room, shows_x)
    } else {
        roomy(room, shows_x)
    };
    vec![
        (Panel::Methods, areas.methods),
        (Panel::Sparsity, areas.sparsity),
        (Panel::Iterations, areas.table),
        (Panel::Sweep, areas.sweep),
        (Panel::Convergence, areas.chart),
    ]
}

/// Gives all the room to the panels that need only residuals. The other two say why they are empty, if they get the focus.
fn without_matrix(room: &Room) -> Vec<(Panel, Rect)> {
    let [top, methods] = Layout::vertical([Fill(3), Fill(2)]).areas(room.body);
    let [left, chart] = Layout::horizontal([Fill(2), Fill(3)])
        .spacing(u16::from(room.is_compact))
        .areas(top);
    let left_panel = match room.view.focused() {
        focused @ (Panel::Sparsity | Panel::Sweep) => focused,
        _ => Panel::Iterations,
    };
    vec![
        (Panel::Methods, methods),
        (left_panel, left),
        (Panel::Convergence, chart),
    ]
}

/// A cell is twice as tall as it is wide.
fn width_of_square(row: Rect) -> u16 {
    2 * row.height
}

/// Puts the pictures above, and the table and the methods below.
fn compact(room: &Room, shows_x: bool) -> Areas {
    let body = room.body;
    // Each method would like two rows, and they may have from 50% to 55% of the height.
    let lower =
        (2 * room.methods + room.border_rows()).clamp(body.height / 2, body.height * 11 / 20);
    let [top, bottom] = Layout::vertical([Fill(1), Length(lower)]).areas(body);
    let side = width_of_square(top).min(body.width / 4);
    let sweep_width = (body.width.saturating_sub(side + 2) / 2).min(WIDEST_COMPACT_SWEEP);
    let [sparsity, sweep, chart] = Layout::horizontal([Length(side), Length(sweep_width), Fill(1)])
        .spacing(1)
        .areas(top);
    let table_share = if shows_x { 13 } else { 10 };
    let [table, methods] = Layout::horizontal([Fill(table_share), Fill(10)])
        .spacing(1)
        .areas(bottom);
    Areas {
        methods,
        sparsity,
        table,
        sweep,
        chart,
    }
}

/// Puts the matrix, the table and the sweep above, and the methods and the chart below.
fn roomy(room: &Room, shows_x: bool) -> Areas {
    let body = room.body;
    let [top, bottom] = Layout::vertical([Fill(1), Fill(1)]).areas(body);
    let matrix_percent = if shows_x { 20 } else { 28 };
    let side = width_of_square(top).min(body.width * matrix_percent / 100);
    let side_borders = 2;
    let wanted = room.context.as_ref().map_or(EMPTY_TABLE_WIDTH, |context| {
        iterations::wanted_width(context)
    }) + side_borders;
    // The sweep keeps at least a quarter of the width.
    let table_width = wanted.min(body.width * 3 / 4 - side);
    let [sparsity, table, sweep] =
        Layout::horizontal([Length(side), Length(table_width), Fill(1)]).areas(top);
    let [methods, chart] = Layout::horizontal([Fill(9), Fill(11)]).areas(bottom);
    Areas {
        methods,
        sparsity,
        table,
        sweep,
        chart,
    }
}
