//! The selected method's working, one step at a time, as on a blackboard.

use std::sync::Arc;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::page::Page;
use super::state::{State, Worked, WorkingKey};
use crate::error::Result;
use crate::lesson::Tab;
use crate::linalg::Cancel;
use crate::system::System;
use crate::text::capitalised;
use crate::tui::context::Context;
use crate::tui::widgets::text::{refuse, working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::MAX_SIZE;
use crate::working::work_out;

/// Works the selected method out, while the tab is open.
pub fn sync(state: &mut State, context: &Context) {
    let board = context.view.board;
    let key = WorkingKey {
        revision: context.revision,
        method: board.method(context.selected_spec()),
        arithmetic: board.arithmetic,
    };
    let wanted = (context.view.tab == Tab::Steps).then(|| key.clone());
    let system = context.system.clone();
    let is_new = state.worked.keep(wanted, move |cancel, post| {
        let worked = answer(&key, &system, cancel).map_err(|error| {
            let cause = error.to_string();
            let way_out = way_out(&key, &system);
            format!("{}. {way_out}", as_sentence(&cause, &key))
        });
        post(worked.map(Arc::new));
    });
    if is_new {
        state.scroll = None;
    }
}

fn answer(key: &WorkingKey, system: &System, cancel: &Cancel) -> Result<Worked> {
    let exercise = Exercise::of(system, key.arithmetic)?;
    let assignment = Assignment::of(&key.method, system, cancel)?;
    Ok(Worked {
        working: work_out(&exercise, &assignment, cancel)?,
        arithmetic: key.arithmetic,
    })
}

/// A method's name keeps its spelling, even at the start.
fn as_sentence(cause: &str, key: &WorkingKey) -> String {
    let cause = cause.trim_end_matches('.');
    if cause.starts_with(key.method.name()) {
        cause.to_owned()
    } else {
        capitalised(cause)
    }
}

fn way_out(key: &WorkingKey, system: &System) -> &'static str {
    if system.n() > MAX_SIZE {
        "Press s and try elimination, tiny-pivot or rod."
    } else if key.method.working().is_none() {
        "Press ↑↓ to select another method, or m to add one."
    } else {
        "Press a for another arithmetic, or ↑↓ for another method."
    }
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let worked = match &state.worked.value {
        None => return working(palette, area, buffer),
        Some(Err(need)) => return refuse(need, palette.warning(), area, buffer),
        Some(Ok(worked)) => worked,
    };
    let last = worked.last_step();
    let step = context.view.step.min(last);
    Page::of(&worked.working, step, palette, area).draw(state.scroll, buffer);
    format!("step {step} of {last} · {}", worked.arithmetic)
}
