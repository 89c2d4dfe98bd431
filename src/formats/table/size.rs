//! The line with which a course's file gives the size of its system.

use super::headings::is_one_of;

/// What may stand before a size.
const SIZE_WORDS: [&str; 8] = ["n", "n=", "n:", "=", "size", "size:", "order", "dimension"];

/// The first line, if it is `n` or `n m`.
#[derive(Clone, Copy)]
pub struct Size {
    pub line: usize,
    pub n: usize,
    pub second: Option<usize>,
    /// Whether it holds nothing but numbers, and so could be a row.
    pub is_bare: bool,
}

impl Size {
    /// Reads `3`, `3 4`, `n = 3` or `3 ! the order`.
    pub fn of(line: usize, words: &[String]) -> Option<Self> {
        let start = words
            .iter()
            .take_while(|word| is_one_of(word, &SIZE_WORDS))
            .count();
        let sizes: Vec<usize> = words[start..]
            .iter()
            .map_while(|word| word.parse().ok())
            .collect();
        let after = &words[start + sizes.len()..];
        let is_remark = after.first().is_none_or(|word| {
            word.starts_with(['!', '#', '%', '/'])
                || (word.len() > 3 && word.chars().all(char::is_alphabetic))
        });
        let is_size = matches!(sizes[..], [2..=0xffff_ffff] | [2..=0xffff_ffff, _]) && is_remark;
        is_size.then(|| Self {
            line,
            n: sizes[0],
            second: sizes.get(1).copied(),
            is_bare: sizes.len() == words.len(),
        })
    }
}
