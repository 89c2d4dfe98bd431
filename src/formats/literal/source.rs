//! The text of a literal without its comments, in which an error can still be given its line.

use crate::error::Error;
use crate::formats::decode::line_of;

pub struct Source {
    code: String,
}

impl Source {
    /// Removes each comment, from `%` or `#` to the end of its line. The lines themselves stay.
    /// A comma between statements becomes a semicolon.
    pub fn without_comments(text: &str) -> Self {
        let mut code = String::with_capacity(text.len());
        for line in text.split_inclusive('\n') {
            match line.find(['%', '#']) {
                Some(comment) => {
                    // Spaces take the comment's place, so that every offset stays as it was.
                    code.push_str(&line[..comment]);
                    code.push_str(&" ".repeat(line.len() - comment - 1));
                    code.push('\n');
                }
                None => code.push_str(line),
            }
        }
        Self {
            code: with_statements_parted(&code),
        }
    }

    pub fn code(&self) -> &str {
        &self.code
    }

    /// Adds the line of `part`, which is a slice of the code, unless there is only one line.
    pub fn locate(&self, part: &str, error: Error) -> Error {
        if self.code.trim().contains('\n') {
            error.at(line_of(&self.code, part))
        } else {
            error
        }
    }
}

fn with_statements_parted(code: &str) -> String {
    let mut depth: usize = 0;
    let part = |c: char| {
        match c {
            '[' | '(' => depth += 1,
            ']' | ')' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => return ';',
            _ => {}
        }
        c
    };
    code.chars().map(part).collect()
}
