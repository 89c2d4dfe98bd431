//! A column of labelled fields, each typed in or chosen from a list.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Row, Table, Widget};

use super::dialog::NARROW;
use super::line::TextLine;
use super::list::moved;
use crate::error::Result;
use crate::spec::{Kind, Param, Settings, Spec};
use crate::text::printable;
use crate::tui::theme::{self, Palette};

const MARKER_WIDTH: u16 = 2;

pub struct Field {
    label: &'static str,
    value: TextLine,
    /// Empty for a field that is typed in.
    choices: Vec<&'static str>,
    help: String,
    /// Shown while the field is empty, to say what that means.
    placeholder: &'static str,
}

impl Field {
    pub fn typed(label: &'static str, value: &str, help: &str) -> Self {
        Self::chosen(label, value, [], help)
    }

    pub fn chosen(
        label: &'static str,
        value: &str,
        choices: impl Into<Vec<&'static str>>,
        help: &str,
    ) -> Self {
        Self {
            label,
            value: TextLine::suggesting(value),
            choices: choices.into(),
            help: help.to_owned(),
            placeholder: "",
        }
    }

    pub fn of_param(settings: &Settings, param: &Param) -> Self {
        let choices = match param.kind {
            Kind::Choice(words) => words,
            _ => &[],
        };
        let help = format!("{}: {}", param.about, param.allowed());
        Self::chosen(param.key, &settings.text(param), choices, &help)
    }

    pub fn with_placeholder(self, placeholder: &'static str) -> Self {
        Self {
            placeholder,
            ..self
        }
    }

    fn is_typed(&self) -> bool {
        self.choices.is_empty()
    }

    /// Moves to the next or the previous choice.
    fn choose(&mut self, by: isize) {
        let text = self.value.text();
        let current = self.choices.iter().position(|&choice| choice == text);
        let next = moved(current.unwrap_or(0), by, self.choices.len());
        self.value = TextLine::suggesting(self.choices[next]);
    }

    fn value_spans(&self, is_selected: bool, width: usize, palette: Palette) -> Vec<Span<'static>> {
        if is_selected && self.is_typed() {
            return self.value.spans(width);
        }
        let text = printable(&self.value.text());
        let span = if is_selected {
            Span::styled(
                format!("◂ {text} ▸"),
                theme::bold().patch(theme::selected()),
            )
        } else if text.is_empty() {
            Span::styled(self.placeholder, palette.faint())
        } else {
            Span::styled(text, theme::bold())
        };
        vec![span]
    }
}

pub struct Form {
    fields: Vec<Field>,
    selected: usize,
}

impl Form {
    /// There must be at least one field.
    pub fn new(fields: Vec<Field>) -> Self {
        Self {
            fields,
            selected: 0,
        }
    }

    /// Returns a form with a field for each parameter, or `None` if there are no parameters.
    pub fn of_spec<Details>(spec: &Spec<Details>) -> Option<Self> {
        if spec.entry.params.is_empty() {
            return None;
        }
        let fields = spec
            .entry
            .params
            .iter()
            .map(|param| Field::of_param(spec, param));
        Some(Self::new(fields.collect()))
    }

    /// Returns the spec with the values of a form made by `of_spec`.
    pub fn applied_to<Details>(&self, spec: &Spec<Details>) -> Result<Spec<Details>> {
        let mut spec = spec.clone();
        for (field, param) in self.fields.iter().zip(spec.entry.params) {
            let value = field.value.text().to_lowercase();
            // A default that is left alone must not come to count as given.
            if value != spec.text(param).to_lowercase() {
                spec = spec.with(param.key, &value)?;
            }
        }
        Ok(spec)
    }

    pub fn value(&self, label: &str) -> String {
        self.fields
            .iter()
            .find(|field| field.label == label)
            .map(|field| field.value.text())
            .unwrap_or_default()
    }

    pub fn size(&self) -> Size {
        Size::new(NARROW, self.fields.len() as u16 + 1)
    }

    pub fn help(&self) -> String {
        self.fields[self.selected].help.clone()
    }

    pub fn select(&mut self, by: isize) {
        self.selected = moved(self.selected, by, self.fields.len());
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        let field = &mut self.fields[self.selected];
        if field.is_typed() {
            field.value.type_key(key);
            return;
        }
        match key.code {
            KeyCode::Left => field.choose(-1),
            KeyCode::Right | KeyCode::Char(' ') => field.choose(1),
            _ => {}
        }
    }

    pub fn paste(&mut self, text: &str) {
        let field = &mut self.fields[self.selected];
        if field.is_typed() {
            field.value.insert(text);
        }
    }

    pub fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let longest_label = self.fields.iter().map(|field| field.label.len()).max();
        let label_width = longest_label.unwrap_or(0) as u16 + 2;
        let value_width = area.width.saturating_sub(MARKER_WIDTH + label_width);
        let mut rows = Vec::new();
        for (index, field) in self.fields.iter().enumerate() {
            let is_selected = index == self.selected;
            rows.push(Row::new([
                Line::styled(if is_selected { "▸" } else { "" }, palette.accent()),
                Line::raw(field.label),
                Line::from(field.value_spans(is_selected, value_width.into(), palette)),
            ]));
        }
        Table::new(rows, [MARKER_WIDTH, label_width, value_width])
            .column_spacing(0)
            .render(area, buffer);
    }
}
