//! Linear equations as a textbook prints them, such as `2x + y - z = 1` or `x1 = 0.4 x2 + 0.2`.

mod expression;

use std::collections::{HashMap, HashSet};

use expression::Linear;

use super::Contents;
use super::decode::line_of;
use crate::error::{Error, Result, bail};
use crate::linalg::vector::all_finite;
use crate::text::{clip, counted};

struct Equation {
    /// The left side minus the right.
    balance: Linear,
    /// The unknown that stands alone on the left, if one does.
    subject: Option<String>,
}

pub fn read(text: &str) -> Result<Contents> {
    let lines = text.lines().map(without_comment);
    let pieces = lines.flat_map(split_line).map(|piece| {
        piece.trim_matches(|c: char| c.is_whitespace() || "\"“”{}\u{200b}".contains(c))
    });
    // A title has no equals sign, or else is a sentence that ends in a colon.
    let pieces: Vec<&str> = pieces
        .filter(|piece| !piece.is_empty())
        .skip_while(|piece| !piece.contains('=') || piece.ends_with(':'))
        .collect();
    let are_labelled = pieces
        .iter()
        .zip(1..)
        .all(|(piece, number)| without_label(piece, number).is_some());
    let read = |(&piece, number): (&&str, usize)| {
        let place = || {
            if text.trim().contains('\n') {
                line_of(text, piece)
            } else {
                format!("equation {number}")
            }
        };
        equation(
            without_label(piece, number)
                .filter(|_| are_labelled)
                .unwrap_or(piece),
        )
        .map_err(|error| error.at(place()))
    };
    let mut equations: Vec<Equation> = pieces.iter().zip(1..).map(read).collect::<Result<_>>()?;
    for name in unknowns(&equations)
        .iter()
        .filter(|name| {
            name.strip_prefix(['e', 'E'])
                .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
        })
        .take(1)
    {
        let is_exponent = |run: &[u8]| {
            run[0].is_ascii_digit()
                && run[1] == name.as_bytes()[0]
                && (run[2].is_ascii_digit() || name.len() == 1 && b"+-".contains(&run[2]))
        };
        if let Some(piece) = pieces
            .iter()
            .find(|piece| piece.as_bytes().windows(3).any(is_exponent))
        {
            bail!(
                "{}: {name} is an unknown, so a term like 2e1 or 2e+3 can be read two ways; put * after the coefficient",
                line_of(text, piece)
            );
        }
    }
    if unknowns(&equations).len() > equations.len() {
        unify_case(&mut equations);
    }
    let (names, n) = (unknowns(&equations), equations.len());
    if names.len() != n {
        let (listed, unknown_count) =
            (clip(&names.join(", "), 60), counted(names.len(), "unknown"));
        bail!(
            "there must be as many equations as unknowns, but here are {} in {unknown_count} ({listed})",
            counted(n, "equation")
        );
    }

    let columns: HashMap<&str, f64> = names
        .iter()
        .map(String::as_str)
        .zip((0..).map(f64::from))
        .collect();
    let mut entries = Vec::new();
    for (equation, row) in equations.iter().zip((0..).map(f64::from)) {
        let mut terms: Vec<(f64, f64)> = equation
            .balance
            .terms
            .iter()
            .map(|term| (columns[term.0.as_str()], term.1))
            .collect();
        terms.sort_by(|a, b| a.0.total_cmp(&b.0));
        entries.extend(
            terms
                .chunk_by(|a, b| a.0 == b.0)
                .map(|same| (row, same[0].0, same.iter().map(|term| term.1).sum())),
        );
    }
    let rhs = equations
        .iter()
        .map(|equation| 0.0 - equation.balance.constant)
        .collect();
    Ok(Contents {
        rhs: Some(rhs),
        unknowns: names,
        ..Contents::from_entries([n, n], entries.len(), entries.into_iter())?
    })
}

/// A % straight after a number is a percentage, and is left to be refused.
fn without_comment(line: &str) -> &str {
    let starts_one = |&(at, mark): &(usize, &str)| {
        mark == "#" || !line[..at].ends_with(|c: char| c.is_ascii_digit())
    };
    line.match_indices(['#', '%'])
        .find(starts_one)
        .map_or(line, |(at, _)| &line[..at])
}

/// Equations on one line are parted by a semicolon, or by a comma that is no decimal mark.
fn split_line(line: &str) -> Vec<&str> {
    let is_digit = |at: Option<usize>| {
        at.and_then(|at| line.as_bytes().get(at))
            .is_some_and(u8::is_ascii_digit)
    };
    let is_break = |&(at, mark): &(usize, &str)| {
        mark == ";" || !is_digit(at.checked_sub(1)) || !is_digit(Some(at + 1))
    };
    let ends = line
        .match_indices([';', ','])
        .filter(is_break)
        .map(|(at, _)| at)
        .chain([line.len()]);
    ends.scan(0, |start, end| {
        Some(&line[std::mem::replace(start, end + 1)..end])
    })
    .collect()
}

/// The equation without its number, written `(2)`, `2)` or `2.` before it or `(2)` after it.
fn without_label(piece: &str, number: usize) -> Option<&str> {
    let before = [
        format!("({number})"),
        format!("{number})"),
        format!("{number}. "),
    ]
    .into_iter()
    .find_map(|label| piece.strip_prefix(&label));
    before.or_else(|| piece.strip_suffix(&format!(" ({number})")))
}

fn equation(text: &str) -> Result<Equation> {
    let sides: Vec<&str> = if text.contains("==") {
        text.split("==").collect()
    } else {
        text.split('=').collect()
    };
    let [left, right] = sides[..] else {
        bail!("'{}' must have exactly one equals sign", clip(text, 40))
    };
    let (left, right) = (
        Linear::parse(left)?,
        Linear::parse(right.trim_end().strip_suffix('.').unwrap_or(right))?,
    );
    let subject = Some(&left.terms)
        .filter(|terms| terms.len() == 1)
        .map(|terms| terms[0].0.clone());
    let balance = left.plus(-1.0, right);
    if !all_finite(
        &balance
            .terms
            .iter()
            .map(|term| term.1)
            .chain([balance.constant])
            .collect::<Vec<f64>>(),
    ) {
        return Err(Error::new("a coefficient is too large for a 64-bit number"));
    }
    Ok(Equation { balance, subject })
}

/// In the order of the left sides if each has its own unknown, or of the first equation if that names them all.
/// Otherwise by name, with x2 before x10.
fn unknowns(equations: &[Equation]) -> Vec<String> {
    let distinct = |names: &mut dyn Iterator<Item = &String>| {
        let mut seen = HashSet::new();
        names
            .filter(|&name| seen.insert(name))
            .cloned()
            .collect::<Vec<String>>()
    };
    let names_in = |equations: &[Equation]| {
        distinct(
            &mut equations
                .iter()
                .flat_map(|equation| &equation.balance.terms)
                .map(|term| &term.0),
        )
    };
    let (mut all, subjects) = (
        names_in(equations),
        distinct(
            &mut equations
                .iter()
                .filter_map(|equation| equation.subject.as_ref()),
        ),
    );
    if subjects.len() == all.len() {
        return subjects;
    }
    if names_in(&equations[..equations.len().min(1)]).len() < all.len() {
        all.sort_by_cached_key(|name| {
            let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
            (
                letters.to_lowercase(),
                name[letters.len()..].parse::<u64>().ok(),
            )
        });
    }
    all
}

/// With more unknowns than equations, X was probably meant as x. The first spelling wins.
fn unify_case(equations: &mut [Equation]) {
    let mut spellings: HashMap<String, String> = HashMap::new();
    for Equation { balance, subject } in equations {
        for name in balance
            .terms
            .iter_mut()
            .map(|term| &mut term.0)
            .chain(subject)
        {
            *name = spellings
                .entry(name.to_lowercase())
                .or_insert_with(|| name.clone())
                .clone();
        }
    }
}
