//! The `name:key=value,...` syntax that examples and methods share.

use std::fmt;

use crate::error::{Result, bail};
use crate::text::{clip, count, exact, nearest};

/// The values that a parameter takes.
#[derive(Debug, Clone, Copy)]
pub enum Kind {
    /// A whole number, at least this one.
    Count(usize),
    /// A whole number from 0 to this one.
    UpTo(usize),
    /// Any finite number.
    Real,
    /// A number above zero, or one of these words.
    Positive(&'static [&'static str]),
    Choice(&'static [&'static str]),
}

#[derive(Debug)]
pub struct Param {
    pub key: &'static str,
    pub kind: Kind,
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
            Kind::Count(_) | Kind::UpTo(_) | Kind::Real => &[],
        }
    }

    /// The allowed values, in words.
    pub fn allowed(&self) -> String {
        match self.kind {
            Kind::Count(least) => format!("a whole number from {}", count(least)),
            Kind::UpTo(most) => format!("a whole number from 0 to {}", count(most)),
            Kind::Real => "a number".to_owned(),
            Kind::Positive(words) => [&["a number above 0"], words].concat().join(" or "),
            Kind::Choice(words) => words.join(", "),
        }
    }

    /// The value in its standard spelling.
    fn accept(&self, value: &str) -> Result<String> {
        let number = value
            .replace('−', "-")
            .parse::<f64>()
            .ok()
            .filter(|number| number.is_finite());
        match (self.kind, number) {
            (Kind::Count(least), Some(n)) if n.fract() == 0.0 && n >= least as f64 => {
                Ok((n as u64).to_string())
            }
            (Kind::UpTo(most), Some(n)) if n.fract() == 0.0 && (0.0..=most as f64).contains(&n) => {
                Ok((n as u64).to_string())
            }
            (Kind::Real, Some(number)) => Ok(exact(number)),
            (Kind::Positive(_), Some(number)) if number > 0.0 => Ok(exact(number)),
            (Kind::Positive(words) | Kind::Choice(words), _) if words.contains(&value) => {
                Ok(value.to_owned())
            }
            (Kind::Choice(words), _) => {
                let hint = nearest(value, words.iter().copied()).unwrap_or_default();
                bail!(
                    "{} cannot be '{}'; did you mean '{hint}'? It takes {}",
                    self.key,
                    clip(value, 40),
                    self.allowed()
                )
            }
            _ => bail!(
                "{} must be {}, not '{}'",
                self.key,
                self.allowed(),
                clip(value, 40)
            ),
        }
    }
}

/// A catalogue's description of one example or method. `Details` is what that catalogue adds.
#[derive(Debug)]
pub struct Entry<Details> {
    pub name: &'static str,
    pub about: &'static str,
    pub params: &'static [Param],
    pub details: Details,
}

/// A catalogue entry with checked parameter values.
#[derive(Debug)]
pub struct Spec<Details: 'static> {
    pub entry: &'static Entry<Details>,
    given: Vec<(&'static str, String)>,
}

impl<Details> Spec<Details> {
    /// Reads `text` against a catalogue. `noun` says what the catalogue holds, for messages.
    pub fn read(text: &str, catalogue: &'static [Entry<Details>], noun: &str) -> Result<Self> {
        let text = text.to_lowercase();
        let (name, settings) = text.split_once(':').unwrap_or((&text, ""));
        let name = name.trim();
        let Some(entry) = catalogue.iter().find(|entry| entry.name == name) else {
            let initials = |entry: &&Entry<Details>| {
                entry
                    .name
                    .split('-')
                    .flat_map(|w| w.chars().next())
                    .eq(name.chars())
            };
            let by_initials = catalogue.iter().find(initials).map(|entry| entry.name);
            let hint =
                by_initials.or_else(|| nearest(name, catalogue.iter().map(|entry| entry.name)));
            bail!(
                "no {noun} is called '{}'; did you mean '{}'?",
                clip(name, 60),
                hint.unwrap_or_default()
            );
        };
        let mut spec = Self {
            entry,
            given: Vec::new(),
        };
        for setting in settings
            .split(',')
            .filter(|setting| !setting.trim().is_empty())
        {
            let Some((key, value)) = setting.split_once('=') else {
                bail!(
                    "{name}: '{}' is not key=value; write for example {}",
                    clip(setting, 40),
                    spec.spelled_out()
                );
            };
            let key = if key.trim() == "ω" {
                "omega"
            } else {
                key.trim()
            };
            if spec.is_given(key) {
                bail!("{name}: {key} is given twice");
            }
            spec = spec.with(key, value.trim())?;
        }
        Ok(spec)
    }

    /// A copy with one parameter set.
    pub fn with(&self, key: &str, value: &str) -> Result<Self> {
        let (name, params) = (self.entry.name, self.entry.params);
        let Some(param) = self.param(key) else {
            match nearest(key, params.iter().map(|param| param.key)) {
                Some(hint) => bail!(
                    "{name} has no parameter '{}'; did you mean '{hint}'?",
                    clip(key, 40)
                ),
                None => bail!("{name} takes no parameters"),
            }
        };
        let mut spec = self.clone();
        spec.given.retain(|&(given, _)| given != key);
        spec.given.push((
            param.key,
            param.accept(value).map_err(|error| error.at(name))?,
        ));
        spec.given
            .sort_by_key(|&(given, _)| params.iter().position(|param| param.key == given));
        Ok(spec)
    }

    /// The text form with the defaults written out too.
    pub fn spelled_out(&self) -> String {
        let given = self
            .entry
            .params
            .iter()
            .map(|param| (param.key, self.word(param.key).to_owned()))
            .collect();
        Self {
            entry: self.entry,
            given,
        }
        .to_string()
    }

    pub fn name(&self) -> &'static str {
        self.entry.name
    }

    pub fn param(&self, key: &str) -> Option<&'static Param> {
        self.entry.params.iter().find(|param| param.key == key)
    }

    pub fn is_given(&self, key: &str) -> bool {
        self.given.iter().any(|&(given, _)| given == key)
    }

    /// The value given, else the default; empty if there is no such parameter.
    pub fn word(&self, key: &str) -> &str {
        let given = self
            .given
            .iter()
            .find(|&&(given, _)| given == key)
            .map(|(_, value)| value.as_str());
        given
            .or(self.param(key).map(|param| param.default))
            .unwrap_or_default()
    }

    /// The value, unless it is a word such as `auto`.
    pub fn number(&self, key: &str) -> Option<f64> {
        self.word(key).parse().ok()
    }

    /// The value of a parameter that is always a number.
    pub fn real(&self, key: &str) -> f64 {
        self.number(key)
            .expect("the catalogue declares this parameter as a number")
    }

    pub fn count(&self, key: &str) -> usize {
        self.real(key) as usize
    }
}

impl<Details> Clone for Spec<Details> {
    fn clone(&self) -> Self {
        Self {
            entry: self.entry,
            given: self.given.clone(),
        }
    }
}

impl<Details> PartialEq for Spec<Details> {
    fn eq(&self, other: &Self) -> bool {
        self.name() == other.name() && self.given == other.given
    }
}

impl<Details> fmt::Display for Spec<Details> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", self.name())?;
        for (at, (key, value)) in self.given.iter().enumerate() {
            write!(out, "{}{key}={value}", if at == 0 { ':' } else { ',' })?;
        }
        Ok(())
    }
}

/// Picks the option whose name is `word`, in any letter case.
pub fn choose<T: Copy>(word: &str, options: &[T], name: fn(T) -> &'static str) -> Result<T> {
    let (word, names) = (
        word.trim().to_lowercase(),
        options.iter().map(|&option| name(option)),
    );
    match options.iter().find(|&&option| name(option) == word) {
        Some(&option) => Ok(option),
        None => bail!(
            "'{}' is not one of {}; did you mean '{}'?",
            clip(&word, 40),
            names.clone().collect::<Vec<_>>().join(", "),
            nearest(&word, names).unwrap_or_default()
        ),
    }
}
