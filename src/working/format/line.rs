//! A line of laid-out text that remembers which parts stand out.

use std::fmt;

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::working::math::Mark;

#[derive(Debug, Clone, Default)]
pub struct Line {
    pub spans: Vec<Span>,
}

#[derive(Debug, Clone)]
pub struct Span {
    pub text: String,
    pub mark: Mark,
}

impl Line {
    pub fn of(text: &str) -> Self {
        let mut line = Self::default();
        line.push(text, Mark::Plain);
        line
    }

    pub fn width(&self) -> usize {
        self.spans.iter().map(|span| span.text.width()).sum()
    }

    pub fn push(&mut self, text: &str, mark: Mark) {
        match self.spans.last_mut() {
            Some(last) if last.mark == mark => last.text.push_str(text),
            _ => self.spans.push(Span {
                text: text.to_owned(),
                mark,
            }),
        }
    }

    pub fn append(&mut self, other: &Self) {
        for span in &other.spans {
            self.push(&span.text, span.mark);
        }
    }

    pub fn pad_to(&mut self, width: usize) {
        self.push(&" ".repeat(width.saturating_sub(self.width())), Mark::Plain);
    }

    /// Continues the line below wherever it reaches `width`, so that no digit is lost.
    pub fn folded(self, width: usize) -> Vec<Self> {
        if self.width() <= width {
            return vec![self];
        }
        let mut lines = Vec::new();
        let mut line = Self::default();
        let mut used = 0;
        for span in &self.spans {
            for c in span.text.chars() {
                let needed = c.width().unwrap_or(0);
                if used > 0 && used + needed > width {
                    lines.push(std::mem::take(&mut line));
                    used = 0;
                }
                line.push(c.encode_utf8(&mut [0; 4]), span.mark);
                used += needed;
            }
        }
        lines.push(line);
        lines
    }
}

impl fmt::Display for Line {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = self.spans.iter().map(|span| span.text.as_str()).collect();
        out.write_str(text.trim_end())
    }
}
