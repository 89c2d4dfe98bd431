//! Linear equations as a textbook prints them, such as `2x + y - z = 1` or `x1 = 0.4 x2 + 0.2`.

mod assemble;
mod bare_numbers;
mod equation;
mod imaginary;
mod label;
mod numbering;
mod split;
mod unknowns;

use super::choices::{Choices, way};
use std::collections::HashSet;

use equation::Equation;

use super::contents::Contents;
use super::decode::{line_at, line_of, offset_of};
use super::formula::{self, Constants, Dialect, Linear, Unit};
use super::lines::code_lines;
use super::number::LONGEST_QUOTED_LINE;
use super::table::titles;
use crate::advice::Advice;
use crate::error::{Error, Result, bail};
use crate::text::clip;

/// The equations under one reading of their letters.
struct Reading {
    equations: Vec<Equation>,
    names: Vec<String>,
    /// What is to be said of the letters.
    phrases: Vec<String>,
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
pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let pieces = split::into_pieces(text);
    let sources = numbering::without_labels(&pieces.equations, choices);
    bare_numbers::doubt_subtracted_label(&sources, choices);
    let Reading {
        equations,
        names,
        phrases,
    } = choose_reading(&sources, text, choices.constants)?;
    refuse_ambiguous_exponent(&names, &sources, text)?;
    if let Some((name, parameter)) = unknowns::name_with_parameter(&names, equations.len())
        && !choices.is_chosen("names")
    {
        if names.iter().any(|unknown| unknown == parameter) {
            bail!("{name} is a product of two unknowns, which is not linear");
        }
        let cause = format!("{name} seems to have a parameter {parameter} in it;");
        let error = Error::new(cause).with_advice(Advice::GiveValue(parameter.to_owned()));
        return Err(error.with_remark(format!("If {name} is one unknown, give --reading names")));
    }
    phrases.into_iter().for_each(|phrase| choices.note(phrase));
    doubt_what_is_skipped(&pieces, text, &names.iter().collect(), choices);
    assemble::assemble(&equations, names)
}

/// Takes i and j for unknowns, unless that is not linear or leaves too few equations.
fn choose_reading(sources: &[&str], text: &str, constants: &Constants) -> Result<Reading> {
    let real = read_with(None, sources, text, constants);
    if real.as_ref().is_ok_and(|real| !real.has_excess_unknowns()) {
        return real;
    }
    let mut not_square = None;
    for unit in imaginary::UNITS {
        let Ok(mut complex) = read_with(Some(unit), sources, text, constants) else {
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
        complex
            .phrases
            .push(format!("{} as the imaginary unit", unit.letter));
        return Ok(complex);
    }
    real.or_else(|error| not_square.ok_or(error))
}

fn read_with(
    unit: Option<Unit>,
    sources: &[&str],
    text: &str,
    constants: &Constants,
) -> Result<Reading> {
    let mut equations = parse_all(unit, sources, text, constants)?;
    let mut phrases = Vec::new();
    let mut names = unknowns::in_order(&equations);
    if let Some(unit) = unit
        && names.len() > equations.len()
        && imaginary::part_from_unknowns(unit, &mut equations, &names)
    {
        names = unknowns::in_order(&equations);
    }
    if let Some(phrase) = unknowns::unify_case(&mut equations, &names) {
        phrases.push(phrase);
        names = unknowns::in_order(&equations);
    }
    Ok(Reading {
        equations,
        names,
        phrases,
    })
}

/// Parses each of the `sources`, which are slices of `text`.
fn parse_all(
    unit: Option<Unit>,
    sources: &[&str],
    text: &str,
    constants: &Constants,
) -> Result<Vec<Equation>> {
    let mut equations = Vec::new();
    for source in sources {
        match Equation::parse(source, unit, constants) {
            Ok(equation) => equations.push(equation),
            Err(error) if text.trim().contains('\n') => return Err(error.at(line_of(text, source))),
            Err(error) => return Err(error.at(format!("equation {}", equations.len() + 1))),
        }
    }
    Ok(equations)
}

/// Casts doubt on a title, a label or a comment that may be part of an equation.
fn doubt_what_is_skipped(
    pieces: &split::Pieces,
    text: &str,
    names: &HashSet<&String>,
    choices: &mut Choices,
) {
    let constants = choices.constants;
    let is_in_unknowns = |formula: &str| {
        let terms = formula::parse::<Linear>(formula, Dialect::Equation(None), constants)
            .map(|sum| sum.terms);
        terms.is_ok_and(|terms| terms.iter().any(|term| names.contains(&term.unknown)))
    };
    let quote = |part: &str| clip(part.trim(), LONGEST_QUOTED_LINE);

    // The first half of a wrapped equation, or one that lacks its equals sign.
    let has_terms = |title: &&&str| {
        let is_sum = title.contains(['+', '<', '>', '≤', '≥'])
            && title
                .split(|c: char| !c.is_alphabetic())
                .any(|word| names.contains(&word.to_owned()));
        !title.ends_with(':')
            && (is_sum || title.ends_with(['+', '-', '−']) || is_in_unknowns(title))
    };
    if let Some(title) = pieces.titles.iter().find(has_terms) {
        let cause = format!(
            "'{}' has no equals sign; write each equation whole on one line",
            quote(title)
        );
        titles::doubt(line_at(text, offset_of(text, title)), &cause, choices);
    }

    // Some schools write a division as `x:2`.
    let mut labels = pieces
        .equations
        .iter()
        .filter_map(|equation| Some((equation, label::leading(equation)?)));
    let divides = |(equation, label): &(&&str, label::Label)| {
        label.text.ends_with(':')
            && equation[label.text.len()..].starts_with(|c: char| c.is_ascii_digit())
            && is_in_unknowns(label.tag)
    };
    if let Some((_, label)) = labels.find(divides) {
        let quoted = quote(label.text);
        choices.doubt(
            way("labels", format!("'{quoted}' as a label")),
            format!("the colon of '{quoted}' may divide; write / for that"),
        );
    }

    // In `x = 20 % y` the comment may be the rest of the equation.
    let is_percentage = |line: &&&str| {
        let comment = line.split_once('%').map_or("", |(_, after)| after.trim());
        let first_part = comment.split([';', ',']).next().unwrap_or_default();
        first_part.is_empty()
            || comment.starts_with(['+', '-', '−', '/'])
            || is_in_unknowns(first_part)
    };
    if let Some(line) = pieces.percent_lines.iter().find(is_percentage) {
        let cause = format!(
            "in '{}' the % may be a percentage; write 0.2*y for 20 % of y",
            quote(line)
        );
        choices.doubt(way("comment", "% as the start of a comment"), cause);
    }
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
