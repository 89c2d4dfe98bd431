//! The kinds of line in a slide's text.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TextLine<'a> {
    /// A line that starts with `# `, without that mark.
    Heading(&'a str),
    /// An indented line, with its indentation.
    Formula(&'a str),
    Prose(&'a str),
}

impl<'a> TextLine<'a> {
    pub fn of(line: &'a str) -> Self {
        match line.strip_prefix("# ") {
            Some(heading) => Self::Heading(heading),
            None if line.starts_with("  ") => Self::Formula(line),
            None => Self::Prose(line),
        }
    }
}
