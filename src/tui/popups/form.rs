//! A column of labelled fields, each typed in or chosen from a list.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::line::TextLine;
use crate::error::Result;
use crate::spec::{Kind, Spec};
use crate::text::{pad, printable};
use crate::tui::panels::write_lines;
use crate::tui::update::cycled;
use crate::tui::{Palette, theme};

pub struct Field {
    label: &'static str,
    value: TextLine,
    /// Empty for a field that is typed in.
    choices: Vec<&'static str>,
    help: String,
    /// What leaving it empty means.
    fallback: &'static str,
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
            fallback: "",
        }
    }

    pub fn or_else(self, fallback: &'static str) -> Self {
        Self { fallback, ..self }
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

    /// A field for each parameter, if there are any.
    pub fn of_spec<Details>(spec: &Spec<Details>) -> Option<Self> {
        let fields = spec.entry.params.iter().map(|param| {
            let choices = if let Kind::Choice(words) = param.kind {
                words
            } else {
                &[]
            };
            Field::chosen(
                param.key,
                spec.word(param.key),
                choices,
                &format!("{}: {}", param.about, param.allowed()),
            )
        });
        (!spec.entry.params.is_empty()).then(|| Self::new(fields.collect()))
    }

    /// The spec with the values of a form made by `of_spec`.
    pub fn applied_to<Details>(&self, spec: &Spec<Details>) -> Result<Spec<Details>> {
        self.fields.iter().try_fold(spec.clone(), |spec, field| {
            let value = field.value.text().to_lowercase();
            if value == spec.word(field.label) {
                Ok(spec)
            } else {
                spec.with(field.label, &value)
            }
        })
    }

    pub fn value(&self, label: &str) -> String {
        self.fields
            .iter()
            .find(|field| field.label == label)
            .map(|field| field.value.text())
            .unwrap_or_default()
    }

    pub fn size(&self) -> (u16, u16) {
        (62, self.fields.len() as u16 + 1)
    }

    pub fn help(&self) -> String {
        self.fields[self.selected].help.clone()
    }

    pub fn select(&mut self, by: isize) {
        self.selected = super::moved(self.selected, by, self.fields.len());
    }

    pub fn type_key(&mut self, key: KeyEvent) {
        let Field { value, choices, .. } = &mut self.fields[self.selected];
        let by = match key.code {
            _ if choices.is_empty() => return value.type_key(key),
            KeyCode::Left => -1,
            KeyCode::Right | KeyCode::Char(' ') => 1,
            _ => return,
        };
        *value = TextLine::suggesting(cycled(choices, &value.text(), by));
    }

    pub fn paste(&mut self, text: &str) {
        let field = &mut self.fields[self.selected];
        if field.choices.is_empty() {
            field.value.insert(text);
        }
    }

    pub fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let label_width = self
            .fields
            .iter()
            .map(|field| field.label.len() + 2)
            .max()
            .unwrap_or(0);
        let line = |(at, field): (usize, &Field)| {
            let is_selected = at == self.selected;
            let marker = Span::styled(if is_selected { "▸ " } else { "  " }, palette.accent());
            let mut line = Line::from(vec![marker, Span::raw(pad(field.label, label_width))]);
            let text = printable(&field.value.text());
            line.extend(match (is_selected, field.choices.is_empty()) {
                (true, true) => field
                    .value
                    .spans(usize::from(area.width).saturating_sub(label_width + 2)),
                (true, false) => vec![Span::styled(
                    format!("◂ {text} ▸"),
                    theme::bold().patch(theme::selected()),
                )],
                (false, _) if text.is_empty() => {
                    vec![Span::styled(field.fallback, palette.faint())]
                }
                (false, _) => vec![Span::styled(text, theme::bold())],
            });
            line
        };
        write_lines(self.fields.iter().enumerate().map(line), area, buffer);
    }
}
