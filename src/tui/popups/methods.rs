//! Ticking the methods that race, and editing their parameters.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::form::Form;
use super::{Dialog, Reply, draw_list, moved};
use crate::error::{Result, bail};
use crate::methods::{METHODS, MethodSpec};
use crate::tui::Palette;
use crate::tui::keys::{Action, Scope};
use crate::tui::panels::split_bottom;

struct Row {
    spec: MethodSpec,
    ticked: bool,
}

pub struct MethodPicker {
    /// The line-up, then the rest of the catalogue.
    rows: Vec<Row>,
    selected: usize,
    /// The selected row's parameters, while they are being edited.
    form: Option<Form>,
}

impl MethodPicker {
    pub fn new(line_up: &[MethodSpec], selected: usize) -> Self {
        let others = METHODS
            .iter()
            .filter(|entry| line_up.iter().all(|spec| spec.name() != entry.name));
        let racing = line_up.iter().map(|spec| Row {
            spec: spec.clone(),
            ticked: true,
        });
        let rows = racing.chain(others.map(|entry| Row {
            spec: MethodSpec::known(entry.name),
            ticked: false,
        }));
        Self {
            rows: rows.collect(),
            selected,
            form: None,
        }
    }
}

impl Dialog for MethodPicker {
    fn scope(&self) -> Scope {
        if self.form.is_some() {
            Scope::Form
        } else {
            Scope::MethodPicker
        }
    }

    fn title(&self) -> String {
        if self.form.is_some() {
            self.rows[self.selected].spec.name()
        } else {
            "Methods"
        }
        .to_owned()
    }

    fn size(&self) -> (u16, u16) {
        self.form
            .as_ref()
            .map_or((88, self.rows.len() as u16 + 1), Form::size)
    }

    fn note(&self) -> String {
        let entry = self.rows[self.selected].spec.entry;
        let keys: Vec<&str> = entry.params.iter().map(|param| param.key).collect();
        match &self.form {
            Some(form) => form.help(),
            None if keys.is_empty() => format!("{}. It has no parameters.", entry.about),
            None => format!("{}. Press e to edit {}.", entry.about, keys.join(", ")),
        }
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        if let Some(form) = &self.form {
            return form.draw(palette, area, buffer);
        }
        let row = |row: &Row| {
            (
                format!("[{}] {}", if row.ticked { 'x' } else { ' ' }, row.spec),
                row.spec.entry.about,
            )
        };
        draw_list(
            &self.rows.iter().map(row).collect::<Vec<_>>(),
            self.selected,
            palette,
            split_bottom(area, 1).0,
            buffer,
        );
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        let row = &mut self.rows[self.selected];
        match (action, &mut self.form) {
            (Action::Select(by), Some(form)) => form.select(by),
            (Action::Confirm, Some(form)) => {
                (*row, self.form) = (
                    Row {
                        spec: form.applied_to(&row.spec)?,
                        ticked: true,
                    },
                    None,
                )
            }
            (_, Some(_)) => self.form = None,
            (Action::Select(by), None) => self.selected = moved(self.selected, by, self.rows.len()),
            (Action::Tick, None) => row.ticked = !row.ticked,
            (Action::Edit, None) => self.form = Form::of_spec(&row.spec),
            (Action::Duplicate, None) => {
                let copy = Row {
                    spec: row.spec.clone(),
                    ticked: true,
                };
                (self.form, self.selected) = (Form::of_spec(&copy.spec), self.selected + 1);
                self.rows.insert(self.selected, copy);
            }
            (Action::Confirm, None) => {
                let line_up: Vec<MethodSpec> = self
                    .rows
                    .iter()
                    .filter(|row| row.ticked)
                    .map(|row| row.spec.clone())
                    .collect();
                if line_up.is_empty() {
                    bail!("Tick at least one method, with the space bar.");
                }
                return Ok(Some(Reply::Methods(line_up)));
            }
            (_, None) => return Ok(Some(Reply::Close)),
        }
        Ok(None)
    }

    fn type_key(&mut self, key: KeyEvent) {
        self.form.iter_mut().for_each(|form| form.type_key(key));
    }

    fn paste(&mut self, text: &str) {
        self.form.iter_mut().for_each(|form| form.paste(text));
    }
}
