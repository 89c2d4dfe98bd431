//! The border and title of a panel.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, Borders, Widget};

use crate::text::{capitalised, clip};
use crate::tui::theme::{self, Palette};

/// A detail clipped to fewer columns than this says nothing.
const SHORTEST_DETAIL: usize = 4;

/// On a small screen panels have only a top rule, which leaves more room for what is in them.
fn block(is_compact: bool) -> Block<'static> {
    Block::new().borders(if is_compact {
        Borders::TOP
    } else {
        Borders::ALL
    })
}

pub fn inside(area: Rect, is_compact: bool) -> Rect {
    block(is_compact).inner(area)
}

pub struct Border<'a> {
    pub name: &'a str,
    /// What the title adds to the name.
    pub detail: &'a str,
    pub has_focus: bool,
    pub is_compact: bool,
}

impl Border<'_> {
    pub fn draw(&self, palette: Palette, area: Rect, buffer: &mut Buffer) {
        let mut name_style = theme::bold();
        let mut edge_style = palette.faint();
        let mut gap = "";
        if self.has_focus {
            name_style = palette.accent().patch(theme::selected());
            edge_style = palette.accent().remove_modifier(Modifier::BOLD);
            gap = " ";
        }
        // The title would otherwise inherit the colour of the edge.
        let plain = Style::reset();
        let name = format!(" {} ", capitalised(self.name));
        let mut title = Line::from(Span::styled(name, plain.patch(name_style)));
        let width = usize::from(inside(area, self.is_compact).width);
        let room = width.saturating_sub(title.width() + gap.len() + 1);
        if !self.detail.is_empty() && room >= SHORTEST_DETAIL {
            title.push_span(Span::styled(
                format!("{gap}{} ", clip(self.detail, room)),
                plain,
            ));
        }
        block(self.is_compact)
            .border_style(edge_style)
            .title(title)
            .render(area, buffer);
    }
}
