//! Every key, from the key map, and how to read the panels.

use std::cell::Cell;

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect, Size};
use ratatui::text::{Line, Span};

use super::dialog::{Dialog, Reply};
use super::keys::{Action, Scope};
use crate::error::Result;
use crate::text::pad;
use crate::tui::keys::Section;
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::write_lines;

/// The columns that the two halves need between them.
const WIDTH: u16 = 82;
/// The columns for a key or a term.
const LABEL_WIDTH: usize = 8;
const MORE_BELOW: &str = " ↓ more ";

/// The terms that the panels use, with their meanings.
const TERMS: [(&str, &str); 5] = [
    ("r", "the residual b − Ax"),
    ("Δx", "the change in x in one step"),
    ("error", "largest |x − x*|, if known"),
    ("rate", "‖r‖ over the ‖r‖ before"),
    ("bars", "log ‖r‖, first step to last"),
];

pub struct Help {
    /// The key maps that apply in the open tab.
    key_maps: Vec<Section>,
    scroll: usize,
    /// How far it could scroll when it was last drawn.
    max_scroll: Cell<usize>,
}

impl Help {
    pub fn new(key_maps: Vec<Section>) -> Self {
        Self {
            key_maps,
            scroll: 0,
            max_scroll: Cell::new(0),
        }
    }
}

struct Passage {
    heading: &'static str,
    rows: Vec<Line<'static>>,
}

/// Returns a passage for each key map, and then the terms.
fn passages(key_maps: &[Section], palette: Palette) -> Vec<Passage> {
    let row = |label: &str, text: &'static str| {
        Line::from(vec![
            Span::styled(pad(label, LABEL_WIDTH), palette.accent()),
            Span::raw(text),
        ])
    };
    let mut passages = Vec::new();
    for key_map in key_maps {
        let legends = key_map.bindings.iter().map(|binding| binding.legend);
        passages.push(Passage {
            heading: key_map.heading,
            rows: legends
                .map(|legend| row(legend.label, legend.help))
                .collect(),
        });
    }
    passages.push(Passage {
        heading: "Reading the panels",
        rows: TERMS.map(|(term, meaning)| row(term, meaning)).into(),
    });
    passages
}

/// Returns the passages in two columns of about equal length.
fn columns(key_maps: &[Section], palette: Palette) -> [Vec<Line<'static>>; 2] {
    let mut left = Vec::new();
    let mut right = Vec::new();
    for passage in passages(key_maps, palette) {
        let shorter = if right.len() < left.len() {
            &mut right
        } else {
            &mut left
        };
        if !shorter.is_empty() {
            shorter.push(Line::default());
        }
        shorter.push(Line::styled(passage.heading, theme::bold()));
        shorter.extend(passage.rows);
    }
    [left, right]
}

impl Dialog for Help {
    fn scope(&self) -> Scope {
        Scope::Help
    }

    fn title(&self) -> String {
        "Help".to_owned()
    }

    fn size(&self) -> Size {
        let [left, right] = columns(&self.key_maps, Palette::Mono);
        Size::new(WIDTH, left.len().max(right.len()) as u16)
    }

    fn note(&self) -> Option<String> {
        None
    }

    fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let max_scroll = usize::from(self.size().height.saturating_sub(area.height));
        self.max_scroll.set(max_scroll);
        let scroll = self.scroll.min(max_scroll);
        let halves: [Rect; 2] = Layout::horizontal([Constraint::Fill(1); 2])
            .spacing(1)
            .areas(area);
        for (column, half) in columns(&self.key_maps, palette).into_iter().zip(halves) {
            write_lines(column.into_iter().skip(scroll), half, buffer);
        }
        if scroll < max_scroll {
            let start = area
                .right()
                .saturating_sub(MORE_BELOW.chars().count() as u16);
            buffer.set_string(start, area.bottom(), MORE_BELOW, palette.accent());
        }
    }

    fn act(&mut self, action: Action) -> Result<Option<Reply>> {
        let Action::Select(by) = action else {
            return Ok(Some(Reply::Close));
        };
        self.scroll = self
            .scroll
            .saturating_add_signed(by)
            .min(self.max_scroll.get());
        Ok(None)
    }
}
