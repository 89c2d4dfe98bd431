//! Where each panel goes.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};
use ratatui::widgets::{Block, Borders};

use super::App;
use super::panels::{Panel, editor, header, table};
use super::tabs::Tab;
use crate::run::SHOWN_UNKNOWNS;
use crate::text::wrap;

pub const SMALLEST: Size = Size::new(60, 18);

pub struct Areas {
    pub header: Rect,
    /// A slide's caption, or on a tall screen a line on what the example shows.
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
    Block::new().borders(if is_compact(size) {
        Borders::TOP
    } else {
        Borders::ALL
    })
}

pub fn areas(app: &App) -> Areas {
    let caption = header::caption(app).map(|caption| {
        wrap(&caption, usize::from(app.size.width.saturating_sub(2)), 5).len() as u16
    });
    let about = caption.unwrap_or(u16::from(app.size.height >= 30));
    // On a low screen a caption takes the place of half the message.
    let message = if caption.is_some() && app.size.height < 30 {
        1
    } else {
        2
    };
    let rows = Layout::vertical([
        Length(1),
        Length(about),
        Fill(1),
        Length(message),
        Length(1),
    ]);
    let [header, about, body, message, hints] =
        rows.areas(Rect::new(0, 0, app.size.width, app.size.height));
    Areas {
        header,
        about,
        body,
        message,
        hints,
    }
}

/// The panels on screen, each with its frame's area.
pub fn panels(app: &App) -> Vec<(Panel, Rect)> {
    let (body, tab) = (areas(app).body, app.view.tab);
    if app.view.zoomed {
        return vec![(app.view.focused(), body)];
    }
    let (compact, n) = (
        is_compact(app.size),
        app.system().map_or(usize::MAX, |system| system.n()),
    );
    let (lanes, edges) = (
        app.controls.line_up.len().min(100) as u16,
        if compact { 1 } else { 2 },
    );
    let across = |area: Rect, left: u16, right: u16| {
        Layout::horizontal([Fill(left), Fill(right)])
            .spacing(u16::from(compact))
            .areas::<2>(area)
    };
    let with_foot = |area: Rect, rows: u16| {
        Layout::vertical([Fill(1), Length(rows.min(area.height / 2))]).areas::<2>(area)
    };
    let areas = match tab {
        Tab::Race => race(app, body, n, lanes).to_vec(),
        Tab::Field => with_foot(body, lanes.min(6) + edges).to_vec(),
        Tab::Steps => {
            // On a low screen the editor gives way to the steps until it has the focus.
            let fits = n <= editor::MAX_UNKNOWNS
                && (app.view.focus == 1 || 2 * (n as u16 + edges) + 8 <= body.height);
            with_foot(
                body,
                if fits {
                    n as u16 + 2 + edges
                } else {
                    edges + u16::from(n > editor::MAX_UNKNOWNS) * 2
                },
            )
            .to_vec()
        }
        Tab::Why => {
            let with_head = |area: Rect, rows: u16| {
                Layout::vertical([Length(rows.min(area.height / 2)), Fill(1)]).areas::<2>(area)
            };
            let [left, right] = across(body, 1, 1);
            let ([facts, findings], [forecast, anatomy]) = (
                with_head(left, 9 + edges),
                with_head(right, lanes + 2 + edges),
            );
            vec![findings, facts, forecast, anatomy]
        }
        Tab::Spectrum | Tab::Scale => across(body, 1, 1).to_vec(),
    };
    tab.panels().iter().copied().zip(areas).collect()
}

fn race(app: &App, body: Rect, n: usize, lanes: u16) -> [Rect; 5] {
    if is_compact(app.size) {
        let lower = (2 * lanes + 1).clamp(body.height / 2, body.height * 11 / 20);
        let [top, bottom] = Layout::vertical([Fill(1), Length(lower)]).areas(body);
        let side = (2 * top.height).min(body.width / 4);
        let [pattern, sweep, chart] = Layout::horizontal([Length(side), Fill(1), Fill(1)])
            .spacing(1)
            .areas(top);
        // A tiny system's table has x to show as well.
        let share = if n <= SHOWN_UNKNOWNS { 13 } else { 10 };
        let [table, methods] = Layout::horizontal([Fill(share), Fill(10)])
            .spacing(1)
            .areas(bottom);
        return [methods, pattern, table, sweep, chart];
    }
    let [top, bottom] = Layout::vertical([Fill(1), Fill(1)]).areas(body);
    let side = (2 * top.height).min(body.width * if n <= SHOWN_UNKNOWNS { 20 } else { 28 } / 100);
    let wanted = (table::wanted_width(app) + 2).min(body.width * 3 / 4 - side);
    let [pattern, table, sweep] =
        Layout::horizontal([Length(side), Length(wanted), Fill(1)]).areas(top);
    let [methods, chart] = Layout::horizontal([Fill(9), Fill(11)]).areas(bottom);
    [methods, pattern, table, sweep, chart]
}

/// The inside of a panel, if it is on screen.
pub fn inside(app: &App, wanted: Panel) -> Option<Rect> {
    panels(app)
        .into_iter()
        .find(|&(panel, _)| panel == wanted)
        .map(|(_, area)| frame(app.size).inner(area))
}
