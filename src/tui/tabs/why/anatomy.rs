//! For a small system, the selected method's splitting; for a larger one, its pattern and fill before and after RCM.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::{Line, Span};

use super::splitting;
use super::state::{Orderings, State};
use crate::analysis::splitting::SplittingMatrices;
use crate::lesson::Panel;
use crate::run::Transform;
use crate::text::{count, significant};
use crate::tui::context::Context;
use crate::tui::pattern::OrderedPicture;
use crate::tui::tabs::placement::Placement;
use crate::tui::theme;
use crate::tui::widgets::picture;
use crate::tui::widgets::text::{split_bottom, working, write_lines};

const CAPTION_ROWS: u16 = 2;
/// A count from here up is too long for its caption, and is rounded.
const LONG_COUNT: usize = 10_000_000;

fn halves(area: Rect) -> [Rect; 2] {
    Layout::horizontal([Constraint::Fill(1); 2])
        .spacing(1)
        .areas(area)
}

fn shows_splitting(context: &Context) -> bool {
    context.system.n() <= SplittingMatrices::MAX_UNKNOWNS
}

/// Works out the two pictures, while the panel is on screen and shows them.
pub fn sync(state: &mut State, context: &Context, placement: &Placement) {
    let area = placement
        .inside(Panel::Anatomy)
        .filter(|_| !shows_splitting(context));
    let side = area.map(|area| {
        let [_, right] = halves(area);
        let (canvas, _) = split_bottom(right, CAPTION_ROWS);
        picture::side(context.display, context.system.n(), canvas)
    });
    let is_reordered = context
        .request
        .transforms
        .iter()
        .copied()
        .any(|transform| transform == Transform::Reorder);
    let original = context.original.a.clone();
    let a = context.system.a.clone();
    state.orderings.keep(
        side.map(|side| (context.revision, side)),
        move |cancel, post| {
            let (given, after_rcm) = if is_reordered {
                (original, a)
            } else {
                let Ok(order) = a.cancellable_rcm_order(cancel) else {
                    return;
                };
                let reordered = Arc::new(a.reordered(&order));
                (a, reordered)
            };
            if let Some(side) = side
                && let Ok(given) = OrderedPicture::of(&given, side, cancel)
                && let Ok(after_rcm) = OrderedPicture::of(&after_rcm, side, cancel)
            {
                post(Orderings { given, after_rcm });
            }
        },
    );
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    if shows_splitting(context) {
        return splitting::draw(context, area, buffer);
    }
    let Some(orderings) = &state.orderings.value else {
        return working(context.palette, area, buffer);
    };
    let [left, right] = halves(area);
    draw_ordering(context, "as given", &orderings.given, left, buffer);
    draw_ordering(context, "after RCM", &orderings.after_rcm, right, buffer);
    "grey: the fill of L".to_owned()
}

fn draw_ordering(
    context: &Context,
    name: &str,
    ordering: &OrderedPicture,
    area: Rect,
    buffer: &mut Buffer,
) {
    let (canvas, caption) = split_bottom(area, CAPTION_ROWS);
    picture::draw(context.display, &ordering.picture, None, canvas, buffer);

    let mut heading = Line::from(vec![
        Span::styled(name, theme::bold()),
        Span::raw(format!(", band {}", count(ordering.bandwidth))),
    ]);
    if heading.width() > area.width.into() {
        heading = Line::styled(name, theme::bold());
    }
    let fill = &ordering.fill;
    let entries = if fill.entries < LONG_COUNT {
        count(fill.entries)
    } else {
        significant(fill.entries as f64, 3)
    };
    let bound = if fill.is_bound { "≤ " } else { "" };
    let size = Line::raw(format!("L+U {bound}{entries}"));
    write_lines([heading.centered(), size.centered()], caption, buffer);
}
