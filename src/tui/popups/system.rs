//! Choosing an example, a file or a typed matrix.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use ratatui::text::{Line, Span};

use super::dialog::{Dialog, Reply, WIDE};
use super::keys::{Action, Scope};
use super::line::TextLine;
use super::list::{ListRow, draw_list, moved};
use crate::error::{Result, bail};
use crate::gallery::heat::HEAT;
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::load::expand_home;
use crate::text::printable;
use crate::tui::theme::Palette;
use crate::tui::widgets::text::{split_bottom, write_lines};

/// Completion stops at this many names, so that a huge folder cannot stall the screen.
const MAX_CANDIDATES: usize = 2000;

pub struct SystemPicker {
    /// The index of the example that the line names, or `None` for a file or a typed matrix.
    example: Option<usize>,
    line: TextLine,
    /// The file names that the last completion could not choose between.
    candidates: Vec<String>,
}

impl SystemPicker {
    pub fn new(current: &str) -> Self {
        let written = |spec: ExampleSpec| match spec.entry.details.showcase {
            // It has too many parameters for one line.
            Some(_) => spec.to_string(),
            None => spec.spelled_out(),
        };
        let text = ExampleSpec::parse(current).map_or(current.to_owned(), written);
        let mut picker = Self {
            example: None,
            line: TextLine::suggesting(&text),
            candidates: Vec::new(),
        };
        picker.select_what_is_typed();
        picker
    }

    fn select_what_is_typed(&mut self) {
        let text = self.line.text().to_lowercase();
        let name = text.split(':').next().unwrap_or_default();
        self.example = EXAMPLES.iter().position(|entry| entry.name == name);
        self.candidates.clear();
    }

    /// The first row of the list is for files and typed matrices, and the examples follow.
    fn selected_row(&self) -> usize {
        self.example.map_or(0, |index| index + 1)
    }

    /// Extends the text as far as the files that begin with it agree.
    fn complete(&mut self) {
        let text = self.line.text();
        let name_start = text.rfind('/').map_or(0, |slash| slash + 1);
        let (folder, prefix) = text.split_at(name_start);
        self.candidates = file_names(folder, prefix);
        // The names are sorted, so what the first and the last share is shared by all.
        if let (Some(first), Some(last)) = (self.candidates.first(), self.candidates.last()) {
            self.line = TextLine::default();
            self.line
                .insert(&format!("{folder}{}", common_prefix(first, last)));
        }
    }

    fn guidance(&self) -> String {
        if self.candidates.len() > 1 {
            return printable(&self.candidates.join(" "));
        }
        let Some(index) = self.example else {
            return "Type a file's path, or a matrix such as [4 -1 3; -1 3 2], whose last column is b.".to_owned();
        };
        let params = EXAMPLES[index].params;
        if params.is_empty() {
            return "Enter loads it. Or just type a file's path, or a matrix.".to_owned();
        }
        if EXAMPLES[index].name == HEAT.name {
            return "Enter loads it, and you can then change its walls, size and material."
                .to_owned();
        }
        let meanings: Vec<String> = params
            .iter()
            .map(|param| format!("{}: {}", param.key, param.about))
            .collect();
        format!(
            "{}. Edit the line with backspace and ←→, or type a file's path or a matrix over it.",
            meanings.join("; ")
        )
    }
}

/// Returns the names in `folder` that begin with `prefix`, sorted, with a slash after each folder.
fn file_names(folder: &str, prefix: &str) -> Vec<String> {
    let folder = if folder.is_empty() { "." } else { folder };
    let Ok(entries) = std::fs::read_dir(expand_home(folder)) else {
        return Vec::new();
    };
    let mut names = Vec::new();
    for entry in entries.flatten() {
        let Ok(mut name) = entry.file_name().into_string() else {
            continue;
        };
        let is_hidden = name.starts_with('.') && prefix.is_empty();
        if is_hidden || !name.starts_with(prefix) {
            continue;
        }
        if entry.path().is_dir() {
            name.push('/');
        }
        names.push(name);
        if names.len() == MAX_CANDIDATES {
            break;
        }
    }
    names.sort();
    names
}

fn common_prefix(a: &str, b: &str) -> String {
    let pairs = a.chars().zip(b.chars());
    pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
}

impl Dialog for SystemPicker {
    fn scope(&self) -> Scope {
        Scope::SystemPicker
    }

    fn title(&self) -> String {
        "System".to_owned()
    }

    fn size(&self) -> Size {
        Size::new(WIDE, EXAMPLES.len() as u16 + 3)
    }

    fn note(&self) -> Option<String> {
        Some(self.guidance())
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let (list, entry) = split_bottom(area, 2);
        let mut rows = vec![ListRow {
            name: "your own…".to_owned(),
            about: "A file, or a matrix that you type",
        }];
        for example in EXAMPLES {
            rows.push(ListRow {
                name: example.name.to_owned(),
                about: example.about,
            });
        }
        draw_list(&rows, self.selected_row(), palette, list, buffer);
        let mut line = Line::from(Span::styled("Load: ", palette.accent()));
        let room = usize::from(entry.width).saturating_sub(line.width());
        line.extend(self.line.spans(room));
        write_lines([Line::default(), line], entry, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        match action {
            Action::Select(by) => {
                let name = match moved(self.selected_row(), by, EXAMPLES.len() + 1) {
                    0 => "",
                    row => EXAMPLES[row - 1].name,
                };
                *self = Self::new(name);
            }
            Action::Complete => self.complete(),
            Action::Confirm if self.line.text() == "-" => {
                bail!("Standard input can be read only at launch.")
            }
            Action::Confirm => return Ok(Some(Reply::System(self.line.text()))),
            _ => return Ok(Some(Reply::Close)),
        }
        Ok(None)
    }

    fn type_key(&mut self, key: KeyEvent) {
        // A digit typed over a suggested example can only be meant for its last value.
        let text = self.line.text();
        if matches!(key.code, KeyCode::Char('0'..='9'))
            && self.line.is_suggestion
            && self.example.is_some()
            && let Some(equals_sign) = text.rfind('=')
        {
            self.line.insert(&text[..=equals_sign]);
        }
        self.line.type_key(key);
        self.select_what_is_typed();
    }

    fn paste(&mut self, text: &str) {
        self.line.insert(text);
        self.select_what_is_typed();
    }
}
