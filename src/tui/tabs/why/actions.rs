//! The why tab's keys, and what they do.

use crossterm::event::KeyCode::{Char, Down, Enter, Up};

use super::findings;
use super::state::State;

use crate::tui::keys::{KeyMap, bind};
use crate::tui::session::Session;
use crate::tui::tabs::tab::Effect;

#[derive(Debug, Clone, Copy)]
pub enum Action {
    Select(isize),
    ApplyRemedy,
    UndoRemedy,
}

#[rustfmt::skip]
pub const FINDINGS_KEYS: KeyMap<Action> = KeyMap {
    heading: "Findings",
    bindings: &[
        bind("↑↓", "choose a finding", &[(Up, Action::Select(-1)), (Down, Action::Select(1))]).hint("finding"),
        bind("a", "apply its remedy and rerun", &[(Char('a'), Action::ApplyRemedy), (Enter, Action::ApplyRemedy)]).hint("apply"),
        bind("u", "undo a change to A", &[(Char('u'), Action::UndoRemedy)]).hint("undo"),
    ],
};

pub fn act(state: &mut State, action: Action, session: &mut Session) -> Option<Effect> {
    let context = session.context()?;
    let findings = findings::so_far(&context);
    let mut request = context.request.clone();
    match action {
        Action::Select(by) => {
            let last = findings.len().saturating_sub(1);
            state.finding = state.finding.saturating_add_signed(by).min(last);
        }
        Action::ApplyRemedy => {
            let chosen = findings.into_iter().nth(state.finding);
            let Some(cure) = chosen.and_then(|finding| finding.cure) else {
                session.notice =
                    Some("This finding has no remedy. Choose one marked →.".to_owned());
                return None;
            };
            session.stopping = cure.remedy.stopping(session.stopping);
            if let Some(spec) = cure.remedy.method {
                session.notice = Some(format!("{spec} is in the race; press 1 to watch."));
                session.select_or_add(spec);
            }
            request.transforms.push(cure.remedy.transform?);
            return Some(Effect::Load(request));
        }
        Action::UndoRemedy => match request.transforms.pop() {
            Some(_) => return Some(Effect::Load(request)),
            None => session.notice = Some("No remedy has changed the system.".to_owned()),
        },
    }
    None
}
