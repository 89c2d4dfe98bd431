//! Linear equations as a textbook prints them, such as `2x + y - z = 1` or `x1 = 0.4 x2 + 0.2`.

mod assemble;
mod bare_numbers;
mod equation;
mod expression;
mod imaginary;
mod label;
mod linear;
mod numbering;
mod split;
mod unknowns;

use std::collections::HashSet;

use equation::Equation;
use imaginary::Unit;

use super::contents::Contents;
use super::decode::line_of;
use super::number::LONGEST_QUOTED_LINE;
use super::script::code_lines;
use crate::error::{Result, bail};
use crate::text::clip;

/// The equations under one reading of their letters.
struct Reading {
    equations: Vec<Equation>,
    names: Vec<String>,
    warnings: Vec<String>,
}

impl Reading {
    fn has_excess_unknowns(&self) -> bool {
        self.names.len() > self.equations.len()
    }
}

/// Whether the last line, apart from a label, has an equals sign and a letter.
pub fn recognises(text: &str) -> bool {
    code_lines(text)
        .rfind(|line| line.contains(char::is_alphanumeric) && !label::stands_alone(line))
        .is_some_and(|line| line.contains(['=', '＝']) && line.contains(char::is_alphabetic))
}

/// Whether these are equations whose square brackets hold only labels and indices, and no array.
pub fn explains_brackets(text: &str) -> bool {
    let is_explained = |line: &str| {
        line.match_indices('[').all(|(offset, _)| {
            let is_value = line[..offset].trim_end().ends_with(['=', '(', '[']);
            let inside = line[offset + 1..].split_once(']');
            !is_value && inside.is_some_and(|(tag, _)| label::is_tag(tag.trim()))
        })
    };
    recognises(text) && code_lines(text).all(is_explained)
}

/// Reads any number of equations in any number of unknowns.
pub fn read(text: &str) -> Result<Contents> {
    let split::Pieces {
        titles,
        equations: labelled,
        percent_lines,
    } = split::into_pieces(text);
    let mut warnings = Vec::new();
    let sources = numbering::without_labels(&labelled, &mut warnings);
    warnings.extend(bare_numbers::subtracted_label(&sources));
    let mut reading = choose_reading(&sources, text)?;
    refuse_ambiguous_exponent(&reading.names, &sources, text)?;
    warnings.append(&mut reading.warnings);
    let names: HashSet<&String> = reading.names.iter().collect();
    warnings.extend(skipped_terms(&titles, &names));
    warnings.extend(colon_that_may_divide(&labelled, &names));
    warnings.extend(comment_that_may_be_percentage(&percent_lines, &names));
    let mut contents = assemble::assemble(&reading.equations, reading.names)?;
    contents.warnings.append(&mut warnings);
    Ok(contents)
}

/// Takes i and j for unknowns, unless that is not linear or leaves too few equations.
fn choose_reading(sources: &[&str], text: &str) -> Result<Reading> {
    let real = read_with(None, sources, text);
    if real.as_ref().is_ok_and(|real| !real.has_excess_unknowns()) {
        return real;
    }
    let mut not_square = None;
    for unit in Unit::ALL {
        let Ok(mut complex) = read_with(Some(unit), sources, text) else {
            continue;
        };
        if complex.names.len() != sources.len() {
            not_square.get_or_insert(complex);
            continue;
        }
        // Beside an unknown i, a j is more likely a second unknown.
        let has_both = |real: &Reading| {
            ["i", "j"]
                .iter()
                .all(|letter| real.names.iter().any(|name| name == letter))
        };
        if real.as_ref().is_ok_and(has_both) {
            break;
        }
        // If there is no real reading, the letter is imaginary beyond doubt, unless its twin is an unknown.
        let has_twin = complex.names.iter().any(|name| name == "i" || name == "j");
        complex
            .warnings
            .retain(|warning| *warning != unit.warning());
        if real.is_ok() || has_twin {
            complex.warnings.push(unit.warning());
        }
        return Ok(complex);
    }
    real.or_else(|error| not_square.ok_or(error))
}

fn read_with(unit: Option<Unit>, sources: &[&str], text: &str) -> Result<Reading> {
    let mut equations = parse_all(unit, sources, text)?;
    let mut warnings = Vec::new();
    let mut names = unknowns::in_order(&equations);
    if let Some(unit) = unit
        && names.len() > equations.len()
        && unit.part_from_unknowns(&mut equations, &names)
    {
        warnings.push(unit.warning());
        names = unknowns::in_order(&equations);
    }
    if let Some(warning) = unknowns::unify_case(&mut equations, &names) {
        warnings.push(warning);
        names = unknowns::in_order(&equations);
    }
    Ok(Reading {
        equations,
        names,
        warnings,
    })
}

/// Parses each of the `sources`, which are slices of `text`.
fn parse_all(unit: Option<Unit>, sources: &[&str], text: &str) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    for source in sources {
        match Equation::parse(source, unit) {
            Ok(equation) => equations.push(equation),
            Err(error) if text.trim().contains('\n') => return Err(error.at(line_of(text, source))),
            Err(error) => return Err(error.at(format!("equation {}", equations.len() + 1))),
        }
    }
    Ok(equations)
}

/// Warns of a title that may be the start of the first equation, or one that lacks its equals sign.
fn skipped_terms(titles: &[&str], names: &HashSet<&String>) -> Option<String> {
    let title = titles.iter().find(|title| {
        let has_arithmetic = title.contains(|c: char| c.is_ascii_digit() || "-−".contains(c));
        !title.ends_with(':')
            && (title.contains(['+', '<', '>', '≤', '≥'])
                || (has_arithmetic && mentions_unknown(title, names)))
    })?;
    Some(format!(
        "'{}' has no equals sign and is skipped as a title. If it is part of the system, write each equation whole on one line.",
        clip(title, LONGEST_QUOTED_LINE)
    ))
}

/// Warns of `x:2 + y = 3`, in which some schools write a division.
fn colon_that_may_divide(labelled: &[&str], names: &HashSet<&String>) -> Option<String> {
    let label = labelled
        .iter()
        .filter_map(|equation| label::leading(equation))
        .find(|label| {
            label.text.ends_with(':')
                && label.rest.starts_with(|c: char| c.is_ascii_digit())
                && mentions_unknown(label.tag, names)
        })?;
    Some(format!(
        "'{}' is read as a label. To divide, write / for the colon.",
        clip(label.text, LONGEST_QUOTED_LINE)
    ))
}

/// Warns of `x = 20 % y`, in which the comment may be the rest of the equation.
fn comment_that_may_be_percentage(lines: &[&str], names: &HashSet<&String>) -> Option<String> {
    let line = lines.iter().find(|line| {
        let comment = line.split_once('%').map_or("", |(_, after)| after.trim());
        let mut words = comment.split(|c: char| !c.is_alphanumeric());
        comment.is_empty()
            || comment.starts_with(['+', '-', '−', '/', ';', ','])
            || mentions_unknown(comment, names)
            || words.any(|word| names.contains(&word.to_owned()))
    })?;
    Some(format!(
        "In '{}', the % is read as the start of a comment. For a percentage, write 0.2 for 20 %.",
        clip(line.trim(), LONGEST_QUOTED_LINE)
    ))
}

fn mentions_unknown(text: &str, names: &HashSet<&String>) -> bool {
    expression::parse(text, None)
        .is_ok_and(|sum| sum.terms.iter().any(|term| names.contains(&term.unknown)))
}

/// Fails if an unknown is called `e` or like `e1`, and a term such as `2e1` could be either a
/// number or a multiple of it.
fn refuse_ambiguous_exponent(names: &[String], sources: &[&str], text: &str) -> Result<()> {
    let looks_like_exponent = |name: &str| {
        name.starts_with(['e', 'E']) && name[1..].bytes().all(|byte| byte.is_ascii_digit())
    };
    let Some(name) = names.iter().find(|name| looks_like_exponent(name)) else {
        return Ok(());
    };
    let letter = name.as_bytes()[0];
    let is_bare_letter = name.len() == 1;
    let is_ambiguous = |three: &[u8]| match *three {
        [b'0'..=b'9', middle, b'0'..=b'9'] => middle == letter,
        [b'0'..=b'9', middle, b'+' | b'-'] => middle == letter && is_bare_letter,
        _ => false,
    };
    for source in sources {
        if source.as_bytes().windows(3).any(is_ambiguous) {
            bail!(
                "{}: {name} is an unknown, so a term like 2e1 or 2e+3 can be read two ways; put * after the coefficient",
                line_of(text, source)
            );
        }
    }
    Ok(())
}
