//! The problem panel: each wall and number of the `heat` example, to be changed, and the heat that each lets in.

use std::collections::HashMap;
use std::sync::mpsc::Sender;

use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;
use ratatui::widgets::{Row, StatefulWidget, Table, TableState};

use super::cell::NOT_HEAT;
use crate::error::{Result, bail};
use crate::gallery::ExampleSpec;
use crate::gallery::heat::budget::Budget;
use crate::gallery::heat::problem::{
    CELLS, CONDUCTIVITY, Conduction, LENGTHS, LOSS, NODES, PARAMS, SOURCE, WALLS,
};
use crate::gallery::heat::wall::Side;
use crate::lesson::{Panel, Tab};
use crate::load::Request;
use crate::spec::Param;
use crate::text::{clip, fitted, rounded, significant};
use crate::tui::context::Context;
use crate::tui::cycle::wrapped;
use crate::tui::event::Event;
use crate::tui::job::Job;
use crate::tui::popups::Popup;
use crate::tui::session::Session;
use crate::tui::studies::Revision;
use crate::tui::tabs::tab::Effect;
use crate::tui::theme;
use crate::tui::widgets::text::refuse;

const NAME_WIDTH: u16 = 7;
const HEAT_WIDTH: u16 = 7;
pub const WIDTH: u16 = 31;
const INSULATED: &str = "insulated";
/// Beside the heat that flows, this much is what the solver has left over.
const NEGLIGIBLE: f64 = 1e-7;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Select(isize),
    Type,
    Scale(f64),
    Insulate,
}

/// What follows from the solution of Ax = b.
pub struct Solved {
    budget: Budget,
    /// The largest error of that solution, if the exact one is known.
    pub grid_error: Option<f64>,
}

pub struct State {
    pub solved: Job<Revision, Solved>,
    /// The key of the selected parameter, which stays so when others come into use.
    selected: &'static str,
    /// What each wall was before it was insulated here.
    before_insulating: HashMap<&'static str, String>,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            solved: Job::new(events),
            selected: WALLS[0].param.key,
            before_insulating: HashMap::new(),
        }
    }

    pub fn sync(&mut self, context: &Context) {
        if context.view.tab == Tab::Field
            && let Some(conduction) = context.conduction
            && let Some(solution) = context.studies.known_solution()
            && self.solved.key() != Some(&context.revision)
        {
            let (conduction, solution) = (conduction.clone(), solution.clone());
            self.solved.ensure(context.revision, move |_, post| {
                if let Ok(budget) = conduction.budget(&solution) {
                    post(Solved {
                        budget,
                        grid_error: conduction.distance_from_exact(&solution),
                    });
                }
            });
        }
    }

    /// Returns the wall that is selected, while the panel has the focus.
    pub fn selected_wall(&self, context: &Context) -> Option<Side> {
        Side::all().find(|side| context.has_focus(Panel::Problem) && side.name() == self.selected)
    }

    pub fn act(&mut self, action: Action, session: &mut Session) -> Option<Effect> {
        let loaded = session.loaded.as_ref()?;
        let params = in_order(loaded.conduction.as_ref()?);
        // Keys may come faster than systems load, and each must build on the one before.
        let request = session.loading.key().unwrap_or(&loaded.request).clone();
        let example = request
            .example()
            .filter(|_| request.conduction().is_some())?;
        let place = params.iter().position(|param| param.key == self.selected)?;
        let param = params[place];
        let changed = match action {
            Action::Select(by) => {
                self.selected = params[wrapped(place, by, params.len())].key;
                return None;
            }
            Action::Type => return Some(Effect::Open(Popup::parameter(&request, example, param))),
            Action::Scale(factor) => scaled(&example, &param, factor),
            Action::Insulate => self.insulated(&example, &param),
        };
        match changed {
            Ok(example) => Some(Effect::LoadEdit(Request {
                source: example.to_string(),
                ..request
            })),
            Err(error) => {
                session.notice = Some(error.to_string());
                None
            }
        }
    }

    fn insulated(&mut self, example: &ExampleSpec, param: &Param) -> Result<ExampleSpec> {
        let text = example.text(param);
        if Side::all().all(|side| side.name() != param.key) {
            bail!("Select a wall to insulate it.");
        } else if text != INSULATED {
            self.before_insulating.insert(param.key, text);
            return example.with(param.key, INSULATED);
        }
        match self.before_insulating.get(param.key) {
            Some(before) => example.with(param.key, before),
            None => bail!("That wall is insulated already. Press Enter to give it a temperature."),
        }
    }
}

/// Multiplies the first number of a value: a temperature, Q or H. The cells along every axis in use go together.
fn scaled(example: &ExampleSpec, param: &Param, factor: f64) -> Result<ExampleSpec> {
    if CELLS.iter().any(|key| key.param.key == param.key) {
        let mut refined = example.clone();
        for key in CELLS
            .iter()
            .filter(|key| example.get(key) > 1 || key.param.key == param.key)
        {
            let cells = (factor * example.get(key) as f64)
                .ceil()
                .max(example.get(key).min(2) as f64);
            refined = refined.with(key.param.key, &cells.to_string())?;
        }
        return Ok(refined);
    }
    let text = example.text(param);
    let mut parts: Vec<String> = text.split(':').map(str::to_owned).collect();
    let place = usize::from(parts.len() > 1);
    match parts[place].trim().parse::<f64>() {
        Ok(value) if value != 0.0 => parts[place] = significant(factor * value, 12),
        _ => bail!("Only a number other than 0 can be halved or doubled. Press Enter to type one."),
    }
    example.with(param.key, &parts.join(":"))
}

/// Returns the parameters: what lets heat in, then the body, and then whatever belongs to an axis that is not in use.
fn in_order(conduction: &Conduction) -> Vec<Param> {
    let axes = conduction.axes();
    let walls = conduction.walls_in_use().into_iter();
    let mut params: Vec<Param> = walls.map(|side| WALLS[side.index()].param).collect();
    params.extend([SOURCE.param, LOSS.param, CONDUCTIVITY.param]);
    params.extend(axes.iter().map(|&axis| LENGTHS[axis].param));
    params.extend(axes.iter().map(|&axis| CELLS[axis].param));
    params.push(NODES.param);
    for param in PARAMS {
        if params.iter().all(|listed| listed.key != param.key) {
            params.push(param);
        }
    }
    params
}

pub fn draw(state: &State, context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let palette = context.palette;
    let Some(conduction) = context.conduction else {
        return refuse(NOT_HEAT, palette.warning(), area, buffer);
    };
    let budget = state.solved.value.as_ref().map(|solved| &solved.budget);
    let heat_text = |heat: Option<f64>| match heat.zip(budget) {
        Some((heat, budget)) if heat.abs() <= NEGLIGIBLE * budget.turnover() => "0".to_owned(),
        Some((heat, _)) => fitted(rounded(heat, 4), HEAT_WIDTH.into()),
        None => String::new(),
    };
    let value_width = area.width.saturating_sub(NAME_WIDTH + HEAT_WIDTH + 2);
    let row = |name: &str, value: &str, heat: String| {
        let value = Line::raw(clip(value, value_width.into()));
        Row::new([
            Line::raw(name.to_owned()),
            value,
            Line::raw(heat).right_aligned(),
        ])
    };
    let walls = conduction.walls_in_use();
    let mut rows = Vec::new();
    let mut selected = None;
    let mut style = Style::new();
    for param in in_order(conduction) {
        let heat =
            budget.and_then(
                |budget| match walls.iter().find(|side| side.name() == param.key) {
                    Some(side) => Some(budget.walls[side.index()]),
                    None if param.key == SOURCE.param.key => Some(budget.source),
                    None => (param.key == LOSS.param.key).then_some(budget.loss),
                },
            );
        if param.key == state.selected && context.has_focus(Panel::Problem) {
            selected = Some(rows.len());
        }
        rows.push(
            row(
                param.key,
                &conduction.settings.text(&param),
                heat_text(heat),
            )
            .style(style),
        );
        if param.key == LOSS.param.key {
            rows.push(
                row("", "balance", heat_text(budget.map(Budget::net))).style(palette.accent()),
            );
        } else if param.key == NODES.param.key {
            style = palette.faint();
        }
    }
    let table = Table::new(rows, [Length(NAME_WIDTH), Fill(1), Length(HEAT_WIDTH)])
        .header(row("", "", "heat in".to_owned()).style(palette.faint()))
        .row_highlight_style(theme::bold().patch(theme::selected()));
    table.render(area, buffer, &mut TableState::new().with_selected(selected));
    String::new()
}
