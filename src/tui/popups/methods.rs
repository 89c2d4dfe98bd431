//! Finding and ticking the methods that race, and editing their parameters.

use crossterm::event::KeyEvent;
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::text::{Line, Span};

use super::dialog::{Dialog, Reply, WIDE};
use super::form::Form;
use super::keys::{Action, Scope};
use super::line::TextLine;
use super::list::{ListRow, draw_list, moved};
use crate::error::{Result, bail};
use crate::methods::{METHODS, MethodSpec};
use crate::tui::theme::Palette;
use crate::tui::widgets::text::{split_bottom, write_lines};

const NO_MATCH: &str = "No method matches. Backspace takes a letter away.";
/// The filter's line and the gap above it.
const FILTER_ROWS: u16 = 2;

struct Row {
    spec: MethodSpec,
    ticked: bool,
    /// Enter does not bring back a method that has been unticked by hand.
    is_declined: bool,
}

/// How a method answers to what has been typed, the best first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Name,
    StartOfName,
    WithinName,
    Description,
}

impl Row {
    fn new(spec: MethodSpec, ticked: bool) -> Self {
        Self {
            spec,
            ticked,
            is_declined: false,
        }
    }

    fn matching(&self, typed: &str) -> Option<Match> {
        let name = self.spec.name().to_lowercase();
        if name == typed {
            Some(Match::Name)
        } else if name.starts_with(typed) {
            Some(Match::StartOfName)
        } else if self.spec.to_string().to_lowercase().contains(typed) {
            Some(Match::WithinName)
        } else {
            let about = self.spec.entry.about.to_lowercase();
            about.contains(typed).then_some(Match::Description)
        }
    }
}

pub struct MethodPicker {
    /// The line-up, a calling program's other methods, then the rest of the catalogue.
    rows: Vec<Row>,
    /// An index into `rows`.
    selected: usize,
    filter: TextLine,
    /// The selected row's parameters, while they are being edited.
    form: Option<Form>,
}

impl MethodPicker {
    pub fn new(line_up: &[MethodSpec], custom: &[MethodSpec], selected: usize) -> Self {
        let mut rows = Vec::new();
        for spec in line_up {
            rows.push(Row::new(spec.clone(), true));
        }
        for spec in custom.iter().filter(|spec| !line_up.contains(spec)) {
            rows.push(Row::new(spec.clone(), false));
        }
        for entry in METHODS {
            if line_up
                .iter()
                .all(|spec| spec.is_custom() || spec.name() != entry.name)
            {
                rows.push(Row::new(MethodSpec::of(entry), false));
            }
        }
        Self {
            rows,
            selected,
            filter: TextLine::default(),
            form: None,
        }
    }

    /// Returns the indices of the rows that pass the filter, the best match first.
    fn shown(&self) -> Vec<usize> {
        let typed = self.filter.text().to_lowercase();
        let matching = |&index: &usize| self.rows[index].matching(&typed);
        let mut shown: Vec<usize> = (0..self.rows.len()).collect();
        shown.retain(|index| matching(index).is_some());
        shown.sort_by_key(matching);
        shown
    }

    /// Returns the selected row's place among those shown, or `None` if none is shown.
    fn highlighted(&self) -> Option<usize> {
        self.shown().iter().position(|&row| row == self.selected)
    }

    fn edit_filter(&mut self, edit: impl FnOnce(&mut TextLine)) {
        let before = self.filter.text();
        edit(&mut self.filter);
        if self.filter.text() != before {
            self.selected = self.shown().first().copied().unwrap_or(self.selected);
        }
    }

    fn act_on_list(&mut self, action: Action) -> Result<Option<Reply>> {
        if action == Action::Back {
            return Ok(Some(Reply::Close));
        }
        let Some(place) = self.highlighted() else {
            bail!("{NO_MATCH}");
        };
        let shown = self.shown();
        let row = &mut self.rows[self.selected];
        match action {
            Action::Select(by) => self.selected = shown[moved(place, by, shown.len())],
            Action::Tick => {
                row.is_declined = row.ticked;
                row.ticked = !row.ticked;
                // The next letter starts the search for another method.
                self.filter.is_suggestion = true;
            }
            Action::Edit => self.form = Form::of_spec(&row.spec),
            Action::Duplicate => {
                let copy = Row::new(row.spec.clone(), true);
                self.form = Form::of_spec(&copy.spec);
                self.selected += 1;
                self.rows.insert(self.selected, copy);
            }
            Action::Confirm => return self.run().map(Some),
            Action::Back | Action::Complete | Action::Quit => {}
        }
        Ok(None)
    }

    /// Returns the ticked methods and the highlighted one.
    fn run(&mut self) -> Result<Reply> {
        let row = &mut self.rows[self.selected];
        row.ticked |= !row.is_declined;
        let highlighted = row.ticked.then(|| row.spec.clone());
        let ticked = self.rows.iter().filter(|row| row.ticked);
        let line_up: Vec<MethodSpec> = ticked.map(|row| row.spec.clone()).collect();
        if line_up.is_empty() {
            bail!("Tick at least one method, with the space bar.");
        }
        Ok(Reply::Methods {
            line_up,
            highlighted,
        })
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
            None => Size::new(WIDE, self.rows.len() as u16 + FILTER_ROWS),
        }
    }

    fn note(&self) -> Option<String> {
        let entry = self.rows[self.selected].spec.entry;
        let keys: Vec<&str> = entry.params.iter().map(|param| param.key).collect();
        Some(match &self.form {
            Some(form) => form.help(),
            None if self.highlighted().is_none() => NO_MATCH.to_owned(),
            None if keys.is_empty() => format!("{}. It has no parameters.", entry.about),
            None => format!("{}. Press → to edit {}.", entry.about, keys.join(", ")),
        })
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        if let Some(form) = &self.form {
            return form.draw(palette, area, buffer);
        }
        let mut rows = Vec::new();
        for index in self.shown() {
            let row = &self.rows[index];
            let tick = if row.ticked { 'x' } else { ' ' };
            rows.push(ListRow {
                name: format!("[{tick}] {}", row.spec),
                about: row.spec.entry.about,
            });
        }
        let (list, bottom) = split_bottom(area, FILTER_ROWS);
        draw_list(
            &rows,
            self.highlighted().unwrap_or(0),
            palette,
            list,
            buffer,
        );
        let mut line = Line::from(Span::styled("Type to find: ", palette.accent()));
        let room = usize::from(bottom.width).saturating_sub(line.width());
        line.extend(self.filter.spans(room));
        write_lines([Line::default(), line], bottom, buffer);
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
        match &mut self.form {
            Some(form) => form.type_key(key),
            None => self.edit_filter(|filter| filter.type_key(key)),
        }
    }

    fn paste(&mut self, text: &str) {
        match &mut self.form {
            Some(form) => form.paste(text),
            None => self.edit_filter(|filter| filter.insert(text)),
        }
    }
}
