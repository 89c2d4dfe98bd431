//! What a curve is to be called.

use ratatui::layout::Position;
use ratatui::style::Style;

use super::weave::Track;

pub struct Name<'a> {
    /// Ways to write it, from the fullest to the shortest. A curve with none is only kept clear of.
    pub spellings: Vec<String>,
    pub mark: &'a str,
    pub style: Style,
    pub track: &'a Track,
    /// Where on its curve it would like to be.
    pub home: Position,
}

impl Name<'_> {
    pub(super) fn with_mark(&self, spelling: &str) -> String {
        format!("{} {spelling}", self.mark)
    }

    /// Returns `GS` for `gauss-seidel`, and `None` for a name that is not words joined by hyphens.
    pub(super) fn initials(&self) -> Option<String> {
        let words: Vec<&str> = self.spellings.last()?.split('-').collect();
        let is_word = |word: &&str| word.chars().all(|letter| letter.is_ascii_lowercase());
        let letters = words.iter().filter_map(|word| word.chars().next());
        (words.len() > 1 && words.iter().all(is_word))
            .then(|| letters.collect::<String>().to_uppercase())
    }
}
