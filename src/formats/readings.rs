//! The one rule for every input: take the only reading that makes sense, or else take none.

use super::choices::{Choices, Hints, Trace, Wanted};
use super::contents::Contents;
use super::formula::Constants;
use super::preview::preview;
use super::table::Layout;
use super::triangle::{SYMMETRIC, TRIANGULAR};
use crate::advice::{Advice, Alternative};
use crate::error::{Error, Result, bail};
use crate::text::printable;

/// An input is read at most this many times.
const MOST_PASSES: usize = 16;

struct Reading {
    contents: Contents,
    trace: Trace,
}

/// Runs `read` along every route through its forks, and returns the one result that is `wanted`.
///
/// If there is none, the outcome of the first route stands, so that the caller can say what is wrong with it.
pub fn only_reading(
    hints: &Hints,
    wanted: Wanted,
    read: impl Fn(&mut Choices) -> Result<Contents>,
) -> Result<Contents> {
    let constants = Constants::defined_by(&hints.constants)?;
    let mut readings: Vec<Reading> = Vec::new();
    let mut first_error = None;
    let mut route = Some(Vec::new());
    for pass in 0..MOST_PASSES {
        let Some(taken) = route else { break };
        let mut choices = Choices::new(hints, wanted, &constants, &taken);
        let outcome = read(&mut choices);
        let trace = choices.trace;
        route = next_route(&trace.forks);
        match outcome {
            Ok(contents)
                if readings
                    .iter()
                    .any(|other| other.contents.is_same_as(&contents)) => {}
            Ok(contents) => readings.push(Reading { contents, trace }),
            Err(error) if pass == 0 => first_error = Some(error),
            Err(_) => {}
        }
    }
    let fits = |reading: &Reading| reading.contents.fits(wanted);
    if readings.iter().any(fits) {
        readings.retain(fits);
    } else if let Some(error) = first_error {
        return Err(error);
    } else if !matches!(wanted, Wanted::Exercise { .. }) {
        return Ok(readings.swap_remove(0).contents);
    }
    if readings.len() > 1 || route.is_some() {
        return Err(question("it can be read in more than one way", &readings));
    }
    if let Some(cause) = &readings[0].trace.doubt {
        return Err(question(cause, &readings));
    }
    let Reading {
        mut contents,
        trace,
    } = readings.swap_remove(0);
    // With a b from elsewhere, they may be meant for that.
    if wanted.needs_rhs() {
        refuse_idle_hints(hints, &trace, &constants)?;
    }
    contents.read_with = trace.phrases;
    Ok(contents)
}

/// Counts on like an odometer: the last fork that has another way takes it. `None` once all have been taken.
fn next_route(forks: &[(usize, usize)]) -> Option<Vec<usize>> {
    let last_open = forks.iter().rposition(|&(taken, ways)| taken + 1 < ways)?;
    let mut route: Vec<usize> = forks[..=last_open]
        .iter()
        .map(|&(taken, _)| taken)
        .collect();
    route[last_open] += 1;
    Some(route)
}

fn question(cause: &str, readings: &[Reading]) -> Error {
    let alternative = |Reading { contents, trace }: &Reading| {
        let mut words: Vec<String> = trace.words.iter().map(|word| printable(word)).collect();
        words.dedup();
        Alternative {
            words,
            description: printable(&trace.phrases.join(", and ")),
            preview: preview(contents),
        }
    };
    Error::new(cause).with_advice(Advice::Choose(readings.iter().map(alternative).collect()))
}

/// A misspelt hint must not pass for one that was followed.
fn refuse_idle_hints(hints: &Hints, trace: &Trace, constants: &Constants) -> Result<()> {
    let suits_any_input =
        |word: &str| [SYMMETRIC, TRIANGULAR].contains(&word) || Layout::named(word).is_some();
    let is_idle = |word: &&String| !trace.heeded.contains(word) && !suits_any_input(word);
    if let Some(word) = hints.words.iter().find(is_idle) {
        bail!(UnknownName, "it has no reading called '{word}'");
    }
    if let Some(name) = constants.first_unused() {
        bail!(
            UnknownName,
            "{name} is given a value, but no formula here uses it"
        );
    }
    Ok(())
}

impl Contents {
    fn fits(&self, wanted: Wanted) -> bool {
        match wanted {
            Wanted::System { .. } | Wanted::Exercise { .. } => {
                self.rows > 0 && (self.rows == self.columns || self.is_augmented())
            }
            Wanted::Vector(n) => self.rows == n || (self.rows == 1 && self.columns == n),
            Wanted::Array => true,
        }
    }

    fn is_same_as(&self, other: &Self) -> bool {
        (self.rows, self.columns, &self.rhs) == (other.rows, other.columns, &other.rhs)
            && self
                .entries
                .iter()
                .flatten()
                .eq(other.entries.iter().flatten())
            && self.imaginary.entries == other.imaginary.entries
            && self.imaginary.rhs == other.imaginary.rhs
    }
}
