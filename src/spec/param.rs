//! What a parameter accepts, as help, forms and the parser see it.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::{Mutex, PoisonError};

use crate::error::{Result, bail};
use crate::text::{clip, count, exact, nearest};

/// The most columns of a mistaken value that a message quotes.
pub(super) const QUOTED_WIDTH: usize = 40;

/// The values that a parameter takes.
#[derive(Debug, Clone, Copy)]
pub enum Kind {
    /// A whole number, at least this one.
    Count(usize),
    /// A whole number from 0 to this one.
    UpTo(usize),
    /// Any finite number.
    Real,
    /// A number from 0 to 1.
    Fraction,
    /// A number above zero, or one of these words.
    Positive(&'static [&'static str]),
    /// One of these words.
    Choice(&'static [&'static str]),
    /// A name that another program knows. It has only letters, digits and underscores, so it cannot pass for an option.
    Name,
    /// Text with a syntax of its own, which `check` knows and `allowed` describes.
    Text {
        check: fn(&str) -> Result<()>,
        allowed: &'static str,
    },
}

/// A value that a parameter has accepted.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value {
    Count(usize),
    Real(f64),
    Word(&'static str),
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Count(number) => write!(out, "{number}"),
            Self::Real(number) => write!(out, "{}", exact(number)),
            Self::Word(word) => write!(out, "{word}"),
        }
    }
}

/// The description of one parameter. Code reads its value through a typed [`Key`](super::Key).
#[derive(Debug, Clone, Copy)]
pub struct Param {
    pub key: &'static str,
    pub kind: Kind,
    /// Written as a user would type it.
    pub default: &'static str,
    pub about: &'static str,
}

impl Param {
    pub const fn new(
        key: &'static str,
        kind: Kind,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        Self {
            key,
            kind,
            default,
            about,
        }
    }

    /// The values it takes that are not numbers.
    pub fn words(&self) -> &'static [&'static str] {
        match self.kind {
            Kind::Positive(words) | Kind::Choice(words) => words,
            Kind::Count(_)
            | Kind::UpTo(_)
            | Kind::Real
            | Kind::Fraction
            | Kind::Name
            | Kind::Text { .. } => &[],
        }
    }

    /// The allowed values, in words.
    pub fn allowed(&self) -> String {
        match self.kind {
            Kind::Count(least) => format!("a whole number from {}", count(least)),
            Kind::UpTo(most) => format!("a whole number from 0 to {}", count(most)),
            Kind::Real => "a number".to_owned(),
            Kind::Fraction => "a number from 0 to 1".to_owned(),
            Kind::Positive(words) => [&["a number above 0"], words].concat().join(" or "),
            Kind::Choice(words) => words.join(", "),
            Kind::Name => "a name of letters and digits".to_owned(),
            Kind::Text { allowed, .. } => allowed.to_owned(),
        }
    }

    pub(super) fn parse(&self, text: &str) -> Result<Value> {
        if let Some(word) = self.words().iter().find(|&&word| word == text) {
            return Ok(Value::Word(word));
        }
        if matches!(self.kind, Kind::Name) && is_name(text) {
            return Ok(Value::Word(interned(text)));
        }
        if let Kind::Text { check, .. } = self.kind {
            check(text).map_err(|error| error.at(self.key))?;
            return Ok(Value::Word(interned(text)));
        }
        if let Some(value) = self.parse_number(text) {
            return Ok(value);
        }
        let key = self.key;
        let quoted = clip(text, QUOTED_WIDTH);
        let allowed = self.allowed();
        if let Kind::Choice(words) = self.kind
            && let Some(hint) = nearest(text, words.iter().copied())
        {
            bail!(
                Parameter,
                "{key} cannot be '{quoted}'; did you mean '{hint}'? It takes {allowed}"
            );
        }
        bail!(Parameter, "{key} must be {allowed}, not '{quoted}'")
    }

    fn parse_number(&self, text: &str) -> Option<Value> {
        let number: f64 = text.replace('−', "-").parse().ok()?;
        let is_whole = number.fract() == 0.0;
        match self.kind {
            _ if !number.is_finite() => None,
            Kind::Count(least) if is_whole && number >= least as f64 => {
                Some(Value::Count(number as usize))
            }
            Kind::UpTo(most) if is_whole && (0.0..=most as f64).contains(&number) => {
                Some(Value::Count(number as usize))
            }
            Kind::Real => Some(Value::Real(number)),
            Kind::Fraction if (0.0..=1.0).contains(&number) => Some(Value::Real(number)),
            Kind::Positive(_) if number > 0.0 => Some(Value::Real(number)),
            _ => None,
        }
    }
}

fn is_name(text: &str) -> bool {
    text.len() <= QUOTED_WIDTH
        && text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

/// Returns a copy that lasts as long as the process, so that a `Value` stays `Copy`. Each name is kept once.
pub fn interned(name: &str) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(&known) = names.get(name) {
        return known;
    }
    let kept: &str = name.to_owned().leak();
    names.insert(kept);
    kept
}

/// Two lists of parameters as one. `first` must not be empty, and `LENGTH` must be their total.
pub const fn joined<const LENGTH: usize>(first: &[Param], second: &[Param]) -> [Param; LENGTH] {
    let mut all = [first[0]; LENGTH];
    let (front, back) = all.split_at_mut(first.len());
    front.copy_from_slice(first);
    back.copy_from_slice(second);
    all
}

/// Picks the option whose name is `word`, in any letter case.
pub fn choose<T: Copy>(word: &str, options: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let word = word.trim().to_lowercase();
    if let Some(&option) = options.iter().find(|&&option| name(option) == word) {
        return Ok(option);
    }
    let names: Vec<&str> = options.iter().map(|&option| name(option)).collect();
    let hint = nearest(&word, names.iter().copied())
        .map_or_else(String::new, |name| format!("; did you mean '{name}'?"));
    bail!(
        "'{}' is not one of {}{hint}",
        clip(&word, QUOTED_WIDTH),
        names.join(", ")
    )
}
