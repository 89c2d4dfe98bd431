//! One step, laid out in the middle of a panel. What is too tall scrolls.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::text::{clip, counted};
use crate::tui::theme::{self, Palette};
use crate::tui::widgets::text::{split_bottom, split_top, write_lines};
use crate::working::document::{Block, Step, Working};
use crate::working::format::line::Line as TextLine;
use crate::working::format::text::{math_lines, step_lines, table_lines};
use crate::working::math::{Array, Cell, Mark, Token};

/// A matrix that has room to spread gives each entry this many columns, the others empty.
const SPREAD: usize = 3;

pub struct Page {
    /// The method and the part of it, which stay in the top row.
    heading: Line<'static>,
    lines: Vec<Line<'static>>,
    /// How many of the lines are the sentence, which stays while the rest scrolls.
    pinned: usize,
    /// The first line that holds a value made in this step.
    first_change: Option<usize>,
    palette: Palette,
    area: Rect,
}

impl Page {
    pub fn of(working: &Working, index: usize, palette: Palette, area: Rect) -> Self {
        let step = &working.steps[index];
        let width = usize::from(area.width);
        let height = usize::from(area.height).saturating_sub(1);
        let mut page = Self {
            heading: heading(working, index, palette, width),
            lines: sentence(step, palette, width),
            pinned: 0,
            first_change: None,
            palette,
            area,
        };
        if 2 * page.lines.len() < height {
            page.pinned = page.lines.len();
        }
        let room = height.saturating_sub(page.lines.len());
        for paragraph in paragraphs(step, width, room) {
            page.add_centred(&paragraph);
        }
        page
    }

    /// Centres the lines as a whole, so that their columns stay in line.
    fn add_centred(&mut self, paragraph: &[TextLine]) {
        let margin = usize::from(self.area.width).saturating_sub(width_of(paragraph)) / 2;
        for text in paragraph {
            let mut line = Line::raw(" ".repeat(margin));
            for span in &text.spans {
                line.push_span(Span::styled(
                    span.text.clone(),
                    style(span.mark, self.palette),
                ));
                if span.mark == Mark::Changed {
                    self.first_change.get_or_insert(self.lines.len());
                }
            }
            self.lines.push(line);
        }
    }

    /// Returns how many lines show when they scroll, between the heading and the row that says so.
    fn visible(&self) -> usize {
        usize::from(self.area.height).saturating_sub(2)
    }

    /// Returns the number of lines scrolled away. Until one is chosen, it brings the new values into view.
    pub fn scrolled(&self, chosen: Option<usize>) -> usize {
        let needed = self.first_change.map_or(0, |line| line + 1);
        let wanted = chosen.unwrap_or(needed.saturating_sub(self.visible()));
        wanted.min(self.lines.len().saturating_sub(self.visible()))
    }

    pub fn draw(mut self, scroll: Option<usize>, buffer: &mut Buffer) {
        let (top, body) = split_top(self.area, 1);
        write_lines([self.heading.clone()], top, buffer);
        if let Some(spare) = usize::from(body.height).checked_sub(self.lines.len()) {
            let (_, middle) = split_top(body, spare as u16 / 2);
            return write_lines(self.lines, middle, buffer);
        }
        let above = self.scrolled(scroll);
        let below = self.lines.len() - above - self.visible();
        let (body, foot) = split_bottom(body, 1);
        self.lines.drain(self.pinned..self.pinned + above);
        write_lines(self.lines, body, buffer);
        let note = format!(
            "[ and ] scroll: {} above, {below} below",
            counted(above, "line")
        );
        write_lines(
            [Line::styled(note, self.palette.accent()).centered()],
            foot,
            buffer,
        );
    }
}

/// Leaves out the count of operations, and then the section, where the row is too short.
fn heading(working: &Working, index: usize, palette: Palette, width: usize) -> Line<'static> {
    let so_far = &working.steps[..=index];
    let section = so_far.iter().rev().find_map(|step| step.section.clone());
    let operations = so_far[index]
        .operations
        .map(|done| counted(done, "operation"));
    let mut line = Line::from(Span::styled(clip(&working.title, width), palette.accent()));
    for part in section.into_iter().chain(operations) {
        let part = Span::styled(format!(" · {part}"), palette.faint());
        if line.width() + part.width() <= width {
            line.push_span(part);
        }
    }
    line.centered()
}

fn sentence(step: &Step, palette: Palette, width: usize) -> Vec<Line<'static>> {
    let style = if step.is_failure {
        palette.bad()
    } else {
        theme::bold()
    };
    let lines = step_lines(&Step::saying(step.text.clone()), width.saturating_sub(2));
    let centred = |line: &TextLine| Line::styled(line.to_string(), style).centered();
    lines.iter().map(centred).collect()
}

/// Lays out the formulas and tables, as generously as `height` allows.
fn paragraphs(step: &Step, width: usize, height: usize) -> Vec<Vec<TextLine>> {
    let spread_out: Vec<Block> = step
        .blocks
        .iter()
        .map(|block| spread(block, width))
        .collect();
    for blocks in [&spread_out, &step.blocks] {
        let mut paragraphs = grouped(blocks, width);
        for paragraph in &mut paragraphs {
            paragraph.insert(0, TextLine::default());
        }
        if paragraphs.iter().map(Vec::len).sum::<usize>() <= height {
            return paragraphs;
        }
    }
    grouped(&step.blocks, width)
}

/// Makes a paragraph of each tall block, and of each run of one-line formulas.
fn grouped(blocks: &[Block], width: usize) -> Vec<Vec<TextLine>> {
    let mut paragraphs: Vec<Vec<TextLine>> = Vec::new();
    let mut follows_one_line = false;
    for block in blocks {
        let lines = block_lines(block, width);
        let is_one_line = lines.len() == 1;
        match paragraphs.last_mut() {
            Some(run) if follows_one_line && is_one_line => run.extend(lines),
            _ => paragraphs.push(lines),
        }
        follows_one_line = is_one_line;
    }
    paragraphs
}

fn block_lines(block: &Block, width: usize) -> Vec<TextLine> {
    match block {
        Block::Formula(math) => math_lines(math, width),
        Block::Table(table) => table_lines(table, width),
    }
}

/// Moves the entries of a formula's matrices apart, to be read from afar, unless it would then have to break.
fn spread(block: &Block, width: usize) -> Block {
    let Block::Formula(math) = block else {
        return block.clone();
    };
    let mut math = math.clone();
    for token in &mut math.tokens {
        if let Token::Matrix(array) = token {
            spread_array(array);
        }
    }
    if width_of(&math_lines(&math, u16::MAX.into())) < width {
        Block::Formula(math)
    } else {
        block.clone()
    }
}

fn spread_array(array: &mut Array) {
    for row in std::mem::take(&mut array.rows) {
        let mut cells = vec![Cell::default(); SPREAD * row.len().saturating_sub(1) + 1];
        if !array.rows.is_empty() {
            array.rows.push(cells.clone());
        }
        for (j, cell) in row.into_iter().enumerate() {
            cells[SPREAD * j] = cell;
        }
        array.rows.push(cells);
    }
    for rule in &mut array.rules {
        *rule = (SPREAD * *rule).saturating_sub(1);
    }
}

fn width_of(lines: &[TextLine]) -> usize {
    lines.iter().map(TextLine::width).max().unwrap_or(0)
}

/// A pivot is in reverse video and a new value is underlined, so that neither rests on colour.
fn style(mark: Mark, palette: Palette) -> Style {
    match mark {
        Mark::Pivot => palette.accent().patch(theme::selected()),
        Mark::Changed => palette
            .warning()
            .add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
        Mark::Plain => Style::new(),
    }
}
