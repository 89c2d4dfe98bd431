//! A [`Working`] written out: for the terminal, for pasting, and for scripts.

mod columns;
mod csv;
pub mod json;
mod latex;
pub mod line;
mod linear;
mod markdown;
mod numbers;
mod scripts;
mod tex_math;
mod tex_words;
pub mod text;

use super::arithmetic::Arithmetic;
use super::document::Working;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Text,
    Markdown,
    Latex,
    Csv,
}

impl Format {
    pub const ALL: [Self; 4] = [Self::Text, Self::Markdown, Self::Latex, Self::Csv];

    pub fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Markdown => "markdown",
            Self::Latex => "latex",
            Self::Csv => "csv",
        }
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Text => "txt",
            Self::Markdown => "md",
            Self::Latex => "tex",
            Self::Csv => "csv",
        }
    }
}

/// Returns the whole document. Only text heeds the `width`.
pub fn write(working: &Working, arithmetic: Arithmetic, format: Format, width: usize) -> String {
    let caption = format!("Arithmetic: {arithmetic}.");
    match format {
        Format::Text => text::document(working, &caption, width),
        Format::Markdown => markdown::document(working, &caption),
        Format::Latex => latex::document(working, &caption),
        Format::Csv => csv::document(working),
    }
}
