//! Equations in LaTeX, one to a row.

use super::aside::skip;
use super::plain;
use super::tokens::{Kind, Token, first_line};
use crate::error::{Result, bail};
use crate::formats::choices::Choices;
use crate::formats::contents::Contents;
use crate::formats::equations;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

pub fn read(tokens: &[Token], choices: &mut Choices) -> Result<Contents> {
    let is_structure = |token: &Token| !matches!(token.kind, Kind::Character(_) | Kind::Command(_));
    let has_structure = tokens.iter().any(is_structure);
    let ends_row = |token: &Token| {
        is_structure(token) || (!has_structure && token.kind == Kind::Character('\n'))
    };
    let mut text = String::new();
    let mut last_line = 1;
    let mut open_environments: usize = 0;
    for row in tokens.split_inclusive(ends_row) {
        let line = first_line(row);
        let formula = plain::formula(row).map_err(|error| error.at(format!("line {line}")))?;
        if formula.contains('=') {
            // Each equation stays on its line, so that an error names the right one.
            text.push_str(&"\n".repeat(line - last_line));
            text.push_str(formula.trim());
            text.push(';');
            last_line = line;
        } else if open_environments > 0 && formula.contains(char::is_alphanumeric) {
            bail!(
                "line {line}: '{}' has no equals sign; write each equation in one row",
                clip(formula.trim(), LONGEST_QUOTED_LINE)
            );
        } else {
            skip(&formula, line, choices);
        }
        match row[row.len() - 1].kind {
            Kind::Begin { .. } => open_environments += 1,
            Kind::End(_) => open_environments = open_environments.saturating_sub(1),
            _ => {}
        }
    }
    if open_environments > 0 {
        bail!("an environment is never ended, so equations may be missing");
    }
    if text.is_empty() {
        bail!("it holds no matrix and no equation");
    }
    equations::read(&text, choices)
}
