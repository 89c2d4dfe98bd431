//! Mathematica's comments, statements, brackets and numbers.

use crate::error::{Result, bail};
use crate::formats::decode::{line_at, offset_of};
use crate::formats::formula::append_pi;
use crate::formats::lines::split_outside_brackets;
use crate::formats::number::LONGEST_QUOTED_LINE;
use crate::text::clip;

/// What may follow `//` without changing a value.
const FORMS: [&str; 5] = ["MatrixForm", "TableForm", "InputForm", "N", "Normal"];

/// `name = value`, or a value with an empty name.
#[derive(Clone, Copy)]
pub struct Statement<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub line: usize,
}

pub fn is_name(word: &str) -> bool {
    word.starts_with(char::is_alphabetic) && word.chars().all(char::is_alphanumeric)
}

/// Removes each `(* comment *)`, and the backslash that continues a line. The lines stay.
pub fn without_comments(text: &str) -> Result<String> {
    let mut code = String::new();
    let mut rest = text;
    while let Some((before, from_comment)) = rest.split_once("(*") {
        let Some((comment, after)) = from_comment.split_once("*)") else {
            let line = line_at(text, offset_of(text, from_comment));
            bail!("line {line}: a comment is never closed");
        };
        code.push_str(before);
        code.push(' ');
        code.extend(comment.matches('\n'));
        rest = after;
    }
    code.push_str(rest);
    Ok(code.replace("\r\n", "\n").replace("\\\n", "\n"))
}

/// Returns the statements. Beside a notebook's `In[1]:=`, its `Out[1]=` only repeats or answers.
pub fn statements(code: &str) -> Result<Vec<Statement<'_>>> {
    let has_input = code.contains("In[");
    let mut statements = Vec::new();
    let mut line = 1;
    let mut counted_to = 0;
    // A name may stand on the line above its value.
    let mut name = "";
    let mut is_answer = false;
    for piece in split_outside_brackets(code, |c| ";,\n".contains(c)) {
        let start = offset_of(code, piece);
        line += code[counted_to..start].matches('\n').count();
        counted_to = start;
        is_answer |= has_input && piece.starts_with("Out[");
        let mut value = piece;
        if piece.starts_with("In[") || piece.starts_with("Out[") {
            value = piece.split_once('=').map_or(piece, |(_, rest)| rest.trim());
        }
        if let Some((left, right)) = value.split_once('=')
            && !right.starts_with('=')
        {
            name = left.trim_end_matches(':').trim();
            if !is_name(name) {
                let quoted = clip(name, LONGEST_QUOTED_LINE);
                bail!("line {line}: '{quoted}' is not a plain name, and no arithmetic is done");
            }
            value = right.trim();
        }
        if value.is_empty() {
            continue;
        }
        if !is_answer {
            let value = without_form(value);
            statements.push(Statement { name, value, line });
        }
        name = "";
        is_answer = false;
    }
    Ok(statements)
}

fn without_form(mut value: &str) -> &str {
    while let Some((before, form)) = value.rsplit_once("//")
        && FORMS.contains(&form.trim())
    {
        value = before.trim_end();
    }
    value
}

/// Returns the arguments of `function[…]`, or `None` if the text is something else.
pub fn arguments_of<'a>(text: &'a str, function: &str) -> Option<Vec<&'a str>> {
    let inside = text
        .strip_prefix(function)?
        .strip_prefix('[')?
        .strip_suffix(']')?;
    Some(split_outside_brackets(inside, |c| c == ','))
}

/// Rewrites `1.5*^3`, precision marks, `I`, `Pi`, `Sqrt[2]` and `x[1]` as a plain formula has them.
pub fn plain_formula(text: &str) -> Result<String> {
    let mut formula = String::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if first == '`' {
            rest = rest.trim_start_matches(|c: char| c.is_ascii_digit() || "`.".contains(c));
        } else if let Some(exponent) = rest.strip_prefix("*^") {
            formula.push('e');
            rest = exponent;
        } else if first.is_alphabetic() {
            rest = append_symbol(&mut formula, rest)?;
        } else {
            formula.push(if first.is_whitespace() { ' ' } else { first });
            rest = &rest[first.len_utf8()..];
        }
    }
    Ok(formula)
}

/// Appends the symbol that `text` starts with, and returns what follows it.
fn append_symbol<'a>(formula: &mut String, text: &'a str) -> Result<&'a str> {
    let length = text
        .find(|c: char| !c.is_alphanumeric())
        .unwrap_or(text.len());
    let (symbol, rest) = text.split_at(length);
    if let Some(inside) = rest.strip_prefix('[')
        && let Some(end) = inside.find(['[', ']'])
        && let Some(after) = inside[end..].strip_prefix(']')
    {
        let argument = &inside[..end];
        if symbol == "Sqrt" {
            formula.push_str(&format!(" sqrt({})", plain_formula(argument)?));
            return Ok(after);
        }
        // Built-in functions have capitals, so only x[1] and its like are unknowns.
        if symbol.starts_with(char::is_lowercase) && argument.parse::<usize>().is_ok() {
            formula.push_str(&format!("{symbol}{argument} "));
            return Ok(after);
        }
    }
    match symbol {
        "Pi" => append_pi(formula),
        "I" => formula.push('i'),
        _ => formula.push_str(symbol),
    }
    Ok(rest)
}
