//! What the keys of the tabs beside the race do, and those of a lesson.

use super::App;
use super::app::Pending;
use super::keys::Action;
use super::panels::editor::MAX_UNKNOWNS;
use super::popups::Popup;
use super::update::cycled;
use crate::analysis::field::{self, Quantity};
use crate::analysis::findings::{Finding, Remedy};
use crate::load::Request;
use crate::methods::direct::gauss::Pivoting;
use crate::system::System;
use crate::text::{exact, rounded};

/// The editor's place in a small system, and what it changes by.
#[derive(Debug, Clone, Default)]
pub struct Editor {
    /// Row and column; column n is b.
    pub cursor: [usize; 2],
    /// A nudge is 10 to this power times a hundredth of the entry's order of magnitude.
    pub coarseness: i32,
    /// x and κ₂ before the first edit.
    pub before: Option<(Vec<f64>, f64)>,
}

impl Editor {
    pub fn nudge(&self, value: f64) -> f64 {
        // 0.9999 is a 1 to whoever nudges it, and stepping down from 1 must not change the step.
        let magnitude = if value == 0.0 {
            0
        } else {
            value.abs().log10().round() as i32
        };
        format!("1e{}", (magnitude - 2 + self.coarseness).clamp(-300, 300))
            .parse()
            .unwrap_or(1.0)
    }
}

impl App {
    pub fn findings(&self) -> Vec<Finding> {
        self.studies
            .analysis
            .value
            .as_ref()
            .map_or(Vec::new(), |analysis| analysis.findings(&self.stopping))
    }

    pub(super) fn act_in_tab(&mut self, action: Action, system: &System, request: Request) {
        let view = &mut self.view;
        match action {
            Action::Predict => view.predicted = !view.predicted,
            Action::NextQuantity => view.quantity = cycled(&Quantity::ALL, view.quantity, 1),
            Action::SideBySide => view.alone = !view.alone,
            Action::Fit => view.fitted = !view.fitted,
            Action::Slice(by) => {
                let planes = field::shape(system).0[2];
                view.slice = Some(
                    view.slice
                        .unwrap_or(planes / 2)
                        .saturating_add_signed(by)
                        .min(planes - 1),
                );
            }
            Action::NextStart => {
                let x0 = cycled(
                    &[None, Some("mixed"), Some("smooth"), Some("rough")],
                    request.x0.as_deref(),
                    1,
                )
                .map(str::to_owned);
                view.quantity = Quantity::Error;
                self.reload(Request { x0, ..request }, None);
            }
            Action::Walk(by) => {
                let last = self
                    .studies
                    .walk
                    .value
                    .iter()
                    .flatten()
                    .next()
                    .map_or(0, |walk| walk.frames.len() - 1);
                view.step = view.step.min(last).saturating_add_signed(by).min(last);
            }
            Action::NextPivot => {
                let rules = [
                    None,
                    Some(Pivoting::None),
                    Some(Pivoting::Partial),
                    Some(Pivoting::Scaled),
                ];
                view.walk.pivoting = cycled(&rules, view.walk.pivoting, 1);
            }
            Action::NextDigits => {
                view.walk.digits = cycled(
                    &[None, Some(2), Some(3), Some(4), Some(5), Some(6), Some(8)],
                    view.walk.digits,
                    1,
                )
            }
            Action::OtherMatrix => view.of_matrix = !view.of_matrix,
            Action::Finding(by) => {
                self.finding = self
                    .finding
                    .saturating_add_signed(by)
                    .min(self.findings().len().max(1) - 1)
            }
            Action::ApplyRemedy => self.apply_remedy(request),
            Action::UndoRemedy if request.transforms.is_empty() => {
                self.notice = Some("No remedy has changed the system.".to_owned())
            }
            Action::UndoRemedy => {
                let transforms = request.transforms[..request.transforms.len() - 1].to_vec();
                self.reload(
                    Request {
                        transforms,
                        ..request
                    },
                    None,
                );
            }
            _ if system.n() <= MAX_UNKNOWNS => self.act_in_editor(action, system),
            _ => {}
        }
    }

    fn apply_remedy(&mut self, mut request: Request) {
        match self
            .findings()
            .into_iter()
            .nth(self.finding)
            .and_then(|finding| finding.remedy)
        {
            Some(Remedy::Transform(transform)) => {
                request.transforms.push(transform);
                self.reload(request, None);
            }
            Some(Remedy::Method(spec)) => {
                self.notice = Some(format!("{spec} is in the race; press 1 to watch."));
                let line_up = &mut self.controls.line_up;
                self.selected = line_up
                    .iter()
                    .position(|racing| *racing == spec)
                    .unwrap_or(line_up.len());
                line_up.extend((self.selected == line_up.len()).then_some(spec));
            }
            None => {
                self.notice = Some("This finding needs no remedy. Choose one marked →.".to_owned())
            }
        }
    }

    fn act_in_editor(&mut self, action: Action, system: &System) {
        // A held key outruns the loader, so edits build on the last one asked for.
        let asked = self
            .loading
            .key()
            .filter(|request| request.source.starts_with('['))
            .and_then(|request| System::load(&request.source).ok());
        let system = asked
            .as_ref()
            .filter(|asked| asked.n() == system.n())
            .unwrap_or(system);
        let (n, [i, j]) = (system.n(), self.editor.cursor);
        let value = if j < n {
            system.a.get(i, j)
        } else {
            system.b[i]
        };
        match action {
            Action::Entry(down, right) => {
                self.editor.cursor = [
                    i.saturating_add_signed(down).min(n - 1),
                    j.saturating_add_signed(right).min(n),
                ]
            }
            Action::Coarser(by) => {
                self.editor.coarseness = (self.editor.coarseness + i32::from(by)).clamp(-8, 2)
            }
            Action::Nudge(direction) => self.set_entry(
                system,
                rounded(value + f64::from(direction) * self.editor.nudge(value), 13),
                None,
            ),
            Action::Edit => self.popup = Some(Popup::entry(value)),
            _ => {}
        }
    }

    /// Loads the system again as a literal, with the entry under the editor's cursor changed.
    pub(super) fn set_entry(&mut self, system: &System, value: f64, asked_by: Option<Popup>) {
        let n = system.n();
        let entry = |i: usize, j: usize| match j {
            _ if [i, j] == self.editor.cursor => exact(value),
            j if j < n => exact(system.a.get(i, j)),
            _ => exact(system.b[i]),
        };
        let rows: Vec<String> = (0..n)
            .map(|i| (0..=n).map(|j| entry(i, j)).collect::<Vec<_>>().join(" "))
            .collect();
        let x0 = system
            .x0
            .iter()
            .any(|&start| start != 0.0)
            .then(|| format!("{:?}", system.x0));
        let kappa = self
            .studies
            .analysis
            .value
            .as_ref()
            .and_then(|analysis| analysis.conditioning)
            .map(|known| known.kappa[1]);
        let now = self
            .studies
            .solution
            .value
            .iter()
            .flatten()
            .next()
            .map(|x| (x.to_vec(), kappa.unwrap_or(f64::NAN)));
        let before = self.editor.before.take().or(now);
        self.reload(
            Request {
                x0,
                ..Request::of(&format!("[{}]", rows.join("; ")))
            },
            asked_by,
        );
        self.editor.before = before;
    }

    /// Loads a changed request under the present methods and rule.
    pub(super) fn reload(&mut self, request: Request, asked_by: Option<Popup>) {
        self.load(
            request,
            Pending {
                line_up: self.controls.line_up.clone(),
                stopping: self.stopping,
                staging: None,
                asked_by,
            },
        );
    }

    /// Shows a slide afresh, whatever has been changed since it was last seen.
    pub fn show_slide(&mut self, by: isize) {
        let Some((lesson, at)) = &mut self.lesson else {
            return;
        };
        let Some(slide) = at
            .checked_add_signed(by)
            .and_then(|next| lesson.slides.get(next))
            .cloned()
        else {
            self.notice = Some(format!(
                "This is the {} slide.",
                if by > 0 { "last" } else { "first" }
            ));
            return;
        };
        *at = at.saturating_add_signed(by);
        self.load(
            slide.request,
            Pending {
                line_up: slide.line_up,
                stopping: slide.stopping,
                staging: Some(slide.staging),
                asked_by: None,
            },
        );
    }
}
