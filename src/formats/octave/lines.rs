//! A position in an Octave text file, and the `# keyword: value` lines that describe a variable.

use crate::error::{Error, Result};
use crate::formats::decode::offset_of;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

const COMMENT_MARKS: [char; 2] = ['#', '%'];

pub fn is_comment(line: &str) -> bool {
    line.trim_start().starts_with(COMMENT_MARKS)
}

/// Returns the value of a line `# keyword: value`, or `None` for any other line.
pub fn keyword_value<'a>(line: &'a str, keyword: &str) -> Option<&'a str> {
    let comment = line.trim_start().strip_prefix(COMMENT_MARKS)?;
    let value = comment.trim_start().strip_prefix(keyword)?;
    Some(value.strip_prefix(':')?.trim())
}

/// The sizes of an array along each of its axes.
pub struct Dimensions(pub Vec<usize>);

impl Dimensions {
    /// Returns the number of elements, or `usize::MAX` on overflow.
    pub fn length(&self) -> usize {
        let Self(sizes) = self;
        sizes.iter().copied().fold(1, usize::saturating_mul)
    }
}

pub struct Lines<'a> {
    unread: &'a str,
    /// The line that `unread` starts on, counted from 1.
    line: usize,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            unread: text,
            line: 1,
        }
    }

    pub fn line(&self) -> usize {
        self.line
    }

    pub fn error(&self, cause: impl AsRef<str>) -> Error {
        Error::new(cause).at(format!("line {}", self.line))
    }

    /// Moves to the next line that is not blank and returns it, or `None` at the end of the file.
    pub fn peek(&mut self) -> Option<&'a str> {
        self.advance(self.unread.len() - self.unread.trim_start().len());
        self.unread.lines().next()
    }

    /// Moves on by `length` bytes, which must end between two characters, and returns them.
    fn advance(&mut self, length: usize) -> &'a str {
        let (passed, unread) = self.unread.split_at(length);
        self.line += passed.matches('\n').count();
        self.unread = unread;
        passed
    }

    fn finish_line(&mut self) {
        let end = self.unread.find('\n');
        self.advance(end.map_or(self.unread.len(), |end| end + 1));
    }

    /// Skips comments up to the name of the next variable.
    pub fn skip_remarks(&mut self) {
        while self.peek().is_some_and(is_comment) && !self.is_at("name") {
            self.finish_line();
        }
    }

    /// Skips the characters of a string, and the line break after them.
    pub fn skip_bytes(&mut self, length: usize) -> Result<()> {
        if length > self.unread.len() {
            return Err(self.error("the file ends in the middle of a string"));
        }
        self.advance(self.unread.ceil_char_boundary(length));
        self.finish_line();
        Ok(())
    }

    pub fn is_at(&mut self, keyword: &str) -> bool {
        self.peek()
            .is_some_and(|line| keyword_value(line, keyword).is_some())
    }

    /// Reads the next line if it has this keyword, and returns its value.
    pub fn optional(&mut self, keyword: &str) -> Option<&'a str> {
        let value = keyword_value(self.peek()?, keyword)?;
        self.finish_line();
        Some(value)
    }

    pub fn expect(&mut self, keyword: &str) -> Result<&'a str> {
        self.optional(keyword)
            .ok_or_else(|| self.unexpected(&format!("'# {keyword}:'")))
    }

    fn unexpected(&mut self, expected: &str) -> Error {
        let found = match self.peek() {
            Some(line) => format!("'{}'", clip(line, LONGEST_QUOTED_LINE)),
            None => "the end of the file".to_owned(),
        };
        self.error(format!("expected {expected}, found {found}"))
    }

    pub fn size(&mut self, keyword: &str) -> Result<usize> {
        let value = self.peek().and_then(|line| keyword_value(line, keyword));
        let Some(size) = value.and_then(|value| value.parse().ok()) else {
            return Err(self.unexpected(&format!("'# {keyword}:' and a whole number")));
        };
        self.finish_line();
        Ok(size)
    }

    /// Reads `rows` and `columns`, or `ndims` and a line of that many sizes.
    pub fn dimensions(&mut self) -> Result<Dimensions> {
        if !self.is_at("ndims") {
            return Ok(Dimensions(vec![self.size("rows")?, self.size("columns")?]));
        }
        let axes = self.size("ndims")?;
        let words = self.peek().unwrap_or_default().split_whitespace();
        let sizes: Option<Vec<usize>> = words.map(|word| word.parse().ok()).collect();
        let Some(sizes) = sizes.filter(|sizes| sizes.len() == axes) else {
            return Err(self.unexpected(&format!("{axes} sizes")));
        };
        self.finish_line();
        Ok(Dimensions(sizes))
    }

    /// Reads all the text up to the next comment or keyword.
    pub fn values(&mut self) -> &'a str {
        self.peek();
        let end = match self.unread.lines().find(|line| is_comment(line)) {
            Some(comment) => offset_of(self.unread, comment),
            None => self.unread.len(),
        };
        self.advance(end)
    }
}
