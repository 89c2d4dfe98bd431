//! Ticking the methods that race, and editing their parameters.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};

use super::dialog::{Dialog, Reply, WIDE};
use super::form::Form;
use super::keys::{Action, Scope};
use super::list::{ListRow, draw_list, moved};
use crate::error::{Result, bail};
use crate::methods::{METHODS, MethodSpec};
use crate::tui::theme::Palette;
use crate::tui::widgets::text::split_bottom;

#[derive(Clone)]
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
        let mut rows = Vec::new();
        for spec in line_up {
            rows.push(Row {
                spec: spec.clone(),
                ticked: true,
            });
        }
        for entry in METHODS {
            if line_up.iter().all(|spec| spec.name() != entry.name) {
                rows.push(Row {
                    spec: MethodSpec::of(entry),
                    ticked: false,
                });
            }
        }
        Self {
            rows,
            selected,
            form: None,
        }
    }

    fn act_on_list(&mut self, action: Action) -> Result<Option<Reply>> {
        let row = &mut self.rows[self.selected];
        match action {
            Action::Select(by) => self.selected = moved(self.selected, by, self.rows.len()),
            Action::Tick => row.ticked = !row.ticked,
            Action::Edit => self.form = Form::of_spec(&row.spec),
            Action::Duplicate => {
                let copy = Row {
                    ticked: true,
                    ..row.clone()
                };
                self.form = Form::of_spec(&copy.spec);
                self.selected += 1;
                self.rows.insert(self.selected, copy);
            }
            Action::Confirm => {
                let ticked = self.rows.iter().filter(|row| row.ticked);
                let line_up: Vec<MethodSpec> = ticked.map(|row| row.spec.clone()).collect();
                if line_up.is_empty() {
                    bail!("Tick at least one method, with the space bar.");
                }
                return Ok(Some(Reply::Methods(line_up)));
            }
            Action::Back | Action::Complete | Action::Quit => return Ok(Some(Reply::Close)),
        }
        Ok(None)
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
        match self.form {
            Some(_) => self.rows[self.selected].spec.name().to_owned(),
            None => "Methods".to_owned(),
        }
    }

    fn size(&self) -> Size {
        match &self.form {
            Some(form) => form.size(),
            None => Size::new(WIDE, self.rows.len() as u16 + 1),
        }
    }

    fn note(&self) -> Option<String> {
        let entry = self.rows[self.selected].spec.entry;
        let keys: Vec<&str> = entry.params.iter().map(|param| param.key).collect();
        Some(match &self.form {
            Some(form) => form.help(),
            None if keys.is_empty() => format!("{}. It has no parameters.", entry.about),
            None => format!("{}. Press e to edit {}.", entry.about, keys.join(", ")),
        })
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        if let Some(form) = &self.form {
            return form.draw(palette, area, buffer);
        }
        let mut rows = Vec::new();
        for row in &self.rows {
            let tick = if row.ticked { 'x' } else { ' ' };
            rows.push(ListRow {
                name: format!("[{tick}] {}", row.spec),
                about: row.spec.entry.about,
            });
        }
        let (list, _gap) = split_bottom(area, 1);
        draw_list(&rows, self.selected, palette, list, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        let Some(form) = &mut self.form else {
            return self.act_on_list(action);
        };
        match action {
            Action::Select(by) => form.select(by),
            Action::Confirm => {
                let row = &mut self.rows[self.selected];
                row.spec = form.applied_to(&row.spec)?;
                row.ticked = true;
                self.form = None;
            }
            _ => self.form = None,
        }
        Ok(None)
    }

    fn type_key(&mut self, key: KeyEvent) {
        if let Some(form) = &mut self.form {
            form.type_key(key);
        }
    }

    fn paste(&mut self, text: &str) {
        if let Some(form) = &mut self.form {
            form.paste(text);
        }
    }
}
