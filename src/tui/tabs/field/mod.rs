//! The field tab: the current x, error or residual, drawn over the system's grid.

mod actions;
mod body;
pub mod bowl;
mod cell;
mod comparison;
mod cycle;
mod figures;
mod heat_map;
mod modes;
mod panel;
mod plane;
mod problem;
mod profile;
mod scene;
mod stencil;
mod stepped;

use std::sync::mpsc::Sender;

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::placement::{Placement, Room};
use super::tab::{Effect, PanelEntry, TabState};
use crate::analysis::field::{FieldRequest, Quantity};
use crate::lesson::Panel;
use crate::tui::context::Context;
use crate::tui::event::Event;
use crate::tui::job::{AnyJob, Job};
use crate::tui::keys::KeyMap;
use crate::tui::race_keys::RaceHints;
use crate::tui::session::Session;
use crate::tui::studies::{CHEAP_TO_ANALYSE, Needs};

/// Further methods scroll, so that the field keeps most of the screen.
const MOST_METHOD_ROWS: u16 = 6;

/// The tab's settings are in the `View`, and the race sends the fields.
pub struct State {
    modes: modes::ModesJob,
    stepped: stepped::Stepped,
    problem: problem::State,
}

impl State {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            modes: Job::new(events),
            stepped: stepped::Stepped::new(events),
            problem: problem::State::new(events),
        }
    }
}

impl TabState for State {
    type Action = actions::Action;

    const PANELS: &'static [PanelEntry<Self>] = &[
        PanelEntry {
            panel: Panel::Field,
            draw: |state, context, area, buffer| match context.conduction {
                Some(conduction) => body::draw(conduction, &state.problem, context, area, buffer),
                None => panel::draw(context, area, buffer),
            },
            job: |_, session| &session.race.job,
            keys: Some(actions::BODY_KEYS),
        },
        PanelEntry {
            panel: Panel::Problem,
            draw: |state, context, area, buffer| {
                problem::draw(&state.problem, context, area, buffer)
            },
            job: |state, _| &state.problem.solved,
            keys: Some(actions::PROBLEM_KEYS),
        },
        PanelEntry {
            panel: Panel::Cell,
            draw: |_, context, area, buffer| cell::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: Some(actions::CELL_KEYS),
        },
        PanelEntry::METHODS,
        PanelEntry {
            panel: Panel::Modes,
            draw: |state, context, area, buffer| modes::draw(&state.modes, context, area, buffer),
            job: |state, _| &state.modes,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Comparison,
            draw: |_, context, area, buffer| comparison::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: None,
        },
        PanelEntry {
            panel: Panel::Figures,
            draw: |_, context, area, buffer| figures::draw(context, area, buffer),
            job: |_, session| &session.race.job,
            keys: Some(actions::FIGURE_KEYS),
        },
        PanelEntry {
            panel: Panel::Stencil,
            draw: |state, context, area, buffer| {
                stencil::draw(&state.stepped, context, area, buffer)
            },
            job: |state, _| &state.stepped.sweep,
            keys: Some(actions::STEP_KEYS),
        },
        PanelEntry {
            panel: Panel::Cycle,
            draw: |state, context, area, buffer| cycle::draw(&state.stepped, context, area, buffer),
            job: |state, _| &state.stepped.ladder,
            keys: Some(actions::STEP_KEYS),
        },
    ];
    const KEYS: Option<&'static KeyMap<Self::Action>> = Some(&actions::KEYS);
    const RACE_HINTS: RaceHints = RaceHints::All;

    fn layout(room: &Room) -> Vec<(Panel, Rect)> {
        let [field, methods] = room.with_foot(room.body, room.methods.min(MOST_METHOD_ROWS));
        // The pictures share a place, and the focus brings each into view.
        let picture = match room.view.focused() {
            Panel::Methods => Panel::Field,
            focused => focused,
        };
        let conduction = room.context.as_ref().and_then(|context| context.conduction);
        match (conduction, picture) {
            (Some(conduction), Panel::Cell) => {
                let [field, cell] = room.with_foot(room.body, cell::rows(conduction));
                vec![(Panel::Field, field), (Panel::Cell, cell)]
            }
            (Some(_), Panel::Field | Panel::Problem) => {
                let [field, problem] =
                    Layout::horizontal([Fill(1), Length(problem::WIDTH + room.border_rows())])
                        .spacing(u16::from(room.is_compact))
                        .areas(field);
                vec![
                    (Panel::Field, field),
                    (Panel::Problem, problem),
                    (Panel::Methods, methods),
                ]
            }
            _ => vec![(picture, field), (Panel::Methods, methods)],
        }
    }

    fn act(
        &mut self,
        action: Self::Action,
        session: &mut Session,
        _: &Placement,
    ) -> Option<Effect> {
        actions::act(&self.stepped, &mut self.problem, action, session)
    }

    fn is_offered(action: Self::Action, session: &Session) -> bool {
        actions::has_effect(action, session)
    }

    fn has_use_for(panel: Panel, session: &Session) -> bool {
        !matches!(panel, Panel::Problem | Panel::Cell) || actions::is_conduction(session)
    }

    fn message(&self, context: &Context) -> Option<String> {
        // The example's only warning is why A is singular.
        context
            .conduction
            .and(context.system.warnings.first().cloned())
    }

    fn sync(&mut self, context: &Context, _: &Placement) {
        modes::sync(&mut self.modes, context);
        self.stepped.sync(context);
        self.problem.sync(context);
    }

    fn jobs(&mut self) -> Vec<&mut dyn AnyJob> {
        vec![
            &mut self.modes,
            &mut self.problem.solved,
            &mut self.stepped.sweep,
            &mut self.stepped.ladder,
        ]
    }

    fn needs(&self, context: &Context) -> Needs {
        let (system, view) = (context.system, context.view);
        let request = FieldRequest {
            quantity: if context.has_focus(Panel::Modes) {
                Quantity::Error
            } else {
                view.quantity
            },
            slice: view.plane(panel::planes(system)),
            solution: context
                .studies
                .known_solution()
                .or(system
                    .exact
                    .as_ref()
                    .filter(|_| system.substitution.is_none()))
                .cloned(),
        };
        Needs {
            solution: view.quantity == Quantity::Error
                || context.conduction.is_some()
                || system.n() <= CHEAP_TO_ANALYSE,
            field: Some((request, panel::shown(context))),
            ..Needs::default()
        }
    }
}
