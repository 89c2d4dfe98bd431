//! Where each panel goes.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::widgets::{Block, Borders};

use super::App;
use super::panels::{Panel, table};

pub const SMALLEST: Size = Size::new(60, 18);

pub struct Areas {
    pub header: Rect,
    /// A line on what the example shows; empty on a low screen.
    pub about: Rect,
    pub body: Rect,
    pub message: Rect,
    pub hints: Rect,
}

/// On a small screen panels have only a top rule, which leaves more room for what is in them.
fn is_compact(size: Size) -> bool {
    size.width < 110 || size.height < 30
}

pub fn frame(size: Size) -> Block<'static> {
    Block::new().borders(if is_compact(size) { Borders::TOP } else { Borders::ALL })
}

pub fn areas(app: &App) -> Areas {
    let about = u16::from(app.size.height >= 30);
    let rows = Layout::vertical([Length(1), Length(about), Fill(1), Length(2), Length(1)]);
    let [header, about, body, message, hints] = rows.areas(Rect::new(0, 0, app.size.width, app.size.height));
    Areas { header, about, body, message, hints }
}

/// The panels on screen, each with its frame's area.
pub fn panels(app: &App) -> Vec<(Panel, Rect)> {
    let body = areas(app).body;
    if app.zoomed {
        return vec![(app.focus, body)];
    }
    let lanes = app.controls.line_up.len().min(100) as u16;
    if is_compact(app.size) {
        let lower = (2 * lanes + 1).clamp(body.height / 2, body.height * 11 / 20);
        let [top, bottom] = Layout::vertical([Fill(1), Length(lower)]).areas(body);
        let side = (2 * top.height).min(body.width / 4);
        let [pattern, sweep, chart] = Layout::horizontal([Length(side), Fill(1), Fill(1)]).spacing(1).areas(top);
        let [table, methods] = Layout::horizontal([Fill(1), Fill(1)]).spacing(1).areas(bottom);
        return Panel::RACE.into_iter().zip([methods, pattern, table, sweep, chart]).collect();
    }
    let [top, bottom] = Layout::vertical([Fill(1), Fill(1)]).areas(body);
    let side = (2 * top.height).min(body.width * 28 / 100);
    let wanted = (table::wanted_width(app) + 2).min(body.width * 45 / 100);
    let [pattern, table, sweep] = Layout::horizontal([Length(side), Length(wanted), Fill(1)]).areas(top);
    let [methods, chart] = Layout::horizontal([Fill(9), Fill(11)]).areas(bottom);
    Panel::RACE.into_iter().zip([methods, pattern, table, sweep, chart]).collect()
}

/// The inside of a panel, if it is on screen.
pub fn inside(app: &App, wanted: Panel) -> Option<Rect> {
    panels(app).into_iter().find(|&(panel, _)| panel == wanted).map(|(_, area)| frame(app.size).inner(area))
}
