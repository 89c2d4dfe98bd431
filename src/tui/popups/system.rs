//! Choosing an example, a file or a typed matrix.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::line::TextLine;
use super::{Dialog, Reply, draw_list, moved};
use crate::error::{Result, bail};
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::load::expand_home;
use crate::text::printable;
use crate::tui::Palette;
use crate::tui::keys::{Action, Scope};
use crate::tui::panels::{split_bottom, write_lines};

pub struct SystemPicker {
    /// 0 is the row for files and typed matrices; the examples follow.
    selected: usize,
    line: TextLine,
    /// The file names that the last completion could not choose between.
    candidates: Vec<String>,
}

impl SystemPicker {
    pub fn new(current: &str) -> Self {
        let text =
            ExampleSpec::parse(current).map_or(current.to_owned(), |spec| spec.spelled_out());
        let mut picker = Self {
            selected: 0,
            line: TextLine::suggesting(&text),
            candidates: Vec::new(),
        };
        picker.follow_text();
        picker
    }

    fn follow_text(&mut self) {
        let text = self.line.text().to_lowercase();
        let name = text.split(':').next().unwrap_or_default();
        self.selected = EXAMPLES
            .iter()
            .position(|entry| entry.name == name)
            .map_or(0, |at| at + 1);
        self.candidates.clear();
    }

    /// Extends the text as far as the files that begin with it agree.
    fn complete(&mut self) {
        let text = self.line.text();
        let (folder, start) = text.split_at(text.rfind('/').map_or(0, |at| at + 1));
        let entries = std::fs::read_dir(expand_home(if folder.is_empty() { "." } else { folder }))
            .into_iter()
            .flatten();
        let name = |entry: std::fs::DirEntry| {
            let name = entry
                .file_name()
                .into_string()
                .ok()
                .filter(|name| name.starts_with(start))?;
            (!name.starts_with('.') || !start.is_empty())
                .then(|| name + if entry.path().is_dir() { "/" } else { "" })
        };
        self.candidates = entries.flatten().filter_map(name).take(2000).collect();
        self.candidates.sort();
        if let (Some(first), Some(last)) = (self.candidates.first(), self.candidates.last()) {
            let shared: String = first
                .chars()
                .zip(last.chars())
                .take_while(|(a, b)| a == b)
                .map(|pair| pair.0)
                .collect();
            self.line = TextLine::default();
            self.line.insert(&format!("{folder}{shared}"));
        }
    }
}

impl Dialog for SystemPicker {
    fn scope(&self) -> Scope {
        Scope::SystemPicker
    }

    fn title(&self) -> String {
        "System".to_owned()
    }

    fn size(&self) -> (u16, u16) {
        (88, EXAMPLES.len() as u16 + 3)
    }

    fn note(&self) -> String {
        match self.selected.checked_sub(1).map(|at| EXAMPLES[at].params) {
            _ if self.candidates.len() > 1 => printable(&self.candidates.join(" ")),
            None => {
                "Type a file's path, or a matrix such as [4 -1 3; -1 3 2], whose last column is b."
                    .to_owned()
            }
            Some([]) => "Enter loads it. Or just type a file's path, or a matrix.".to_owned(),
            Some(params) => {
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
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let (list, entry) = split_bottom(area, 2);
        let examples = EXAMPLES
            .iter()
            .map(|entry| (entry.name.to_owned(), entry.about));
        let rows: Vec<_> = [("your own…".to_owned(), "A file, or a matrix that you type")]
            .into_iter()
            .chain(examples)
            .collect();
        draw_list(&rows, self.selected, palette, list, buffer);
        let mut line = Line::from(Span::styled("Load: ", palette.accent()));
        line.extend(self.line.spans(usize::from(entry.width).saturating_sub(6)));
        write_lines([Line::default(), line], entry, buffer);
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        match action {
            Action::Select(by) => {
                let example = moved(self.selected, by, EXAMPLES.len() + 1).checked_sub(1);
                *self = Self::new(example.map_or("", |at| EXAMPLES[at].name));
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
        if let (KeyCode::Char('0'..='9'), true, Some(at)) = (
            key.code,
            self.line.is_suggestion,
            self.line.text().rfind('='),
        ) && self.selected > 0
        {
            self.line.insert(&self.line.text()[..=at]);
        }
        self.line.type_key(key);
        self.follow_text();
    }

    fn paste(&mut self, text: &str) {
        self.line.insert(text);
        self.follow_text();
    }
}
