//! A catalogue's entries, and reading `name:key=value` against them.

use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use super::param::{Param, QUOTED_WIDTH};
use super::settings::Settings;
use crate::error::{Result, bail};
use crate::text::{clip, nearest};

/// The most columns of a mistaken name that a message quotes.
const QUOTED_NAME_WIDTH: usize = 60;

/// A catalogue's description of one example or method. `Details` is what that catalogue adds.
#[derive(Debug)]
pub struct Entry<Details> {
    pub name: &'static str,
    pub about: &'static str,
    pub params: &'static [Param],
    pub details: Details,
}

/// A catalogue entry with checked parameter values. It dereferences to those [`Settings`].
#[derive(Debug)]
pub struct Spec<Details: 'static> {
    pub entry: &'static Entry<Details>,
    settings: Settings,
}

impl<Details> Spec<Details> {
    /// The entry with every parameter at its default.
    pub fn of(entry: &'static Entry<Details>) -> Self {
        Self {
            entry,
            settings: Settings::defaults(entry.name, entry.params),
        }
    }

    /// Reads `text` against a catalogue. `noun` says what the catalogue holds, for messages.
    pub fn read(text: &str, catalogue: &'static [Entry<Details>], noun: &str) -> Result<Self> {
        let text = text.to_lowercase();
        let (name, pairs) = text.split_once(':').unwrap_or((&text, ""));
        let name = name.trim();
        let Some(entry) = catalogue.iter().find(|entry| entry.name == name) else {
            let hint = match likely_meant(name, catalogue) {
                Some(meant) => format!("did you mean '{meant}'?"),
                None => "'residuum list' shows them all".to_owned(),
            };
            bail!(
                UnknownName,
                "no {noun} is called '{}'; {hint}",
                clip(name, QUOTED_NAME_WIDTH)
            );
        };
        let mut spec = Self::of(entry);
        for pair in pairs.split(',').filter(|pair| !pair.trim().is_empty()) {
            let Some((key, value)) = pair.split_once('=') else {
                let quoted = clip(pair, QUOTED_WIDTH);
                bail!(
                    Parameter,
                    "{name}: '{quoted}' is not key=value; write for example {}",
                    spec.spelled_out()
                );
            };
            let key = match key.trim() {
                "ω" => "omega",
                key => key,
            };
            if spec.has_given(key) {
                bail!(Parameter, "{name}: {key} is given twice");
            }
            spec.settings.set(key, value.trim())?;
        }
        Ok(spec)
    }

    pub fn name(&self) -> &'static str {
        self.entry.name
    }

    /// Attaches something of a calling program's. It may be the value of a parameter, which then shows a word.
    pub fn attaching(
        mut self,
        content: Arc<dyn Any + Send + Sync>,
        shown_as: Option<(&Param, &'static str)>,
    ) -> Self {
        self.settings.attach(content, shown_as);
        self
    }

    /// A copy with one parameter set from its text.
    pub fn with(&self, key: &str, value: &str) -> Result<Self> {
        let mut spec = self.clone();
        spec.settings.set(key, value)?;
        Ok(spec)
    }
}

/// The entry whose initials `name` is, as `gs` is for `gauss-seidel`, or else one that is spelt much like it.
fn likely_meant<Details>(name: &str, catalogue: &[Entry<Details>]) -> Option<&'static str> {
    let names = catalogue.iter().map(|entry| entry.name);
    let initials = |full: &str| {
        full.split('-')
            .filter_map(|word| word.chars().next())
            .collect::<String>()
    };
    let by_initials = names.clone().find(|full| initials(full) == name);
    by_initials.or_else(|| nearest(name, names))
}

impl<Details> Deref for Spec<Details> {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.settings
    }
}

impl<Details> Clone for Spec<Details> {
    fn clone(&self) -> Self {
        Self {
            entry: self.entry,
            settings: self.settings.clone(),
        }
    }
}

impl<Details> PartialEq for Spec<Details> {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

impl<Details> fmt::Display for Spec<Details> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(out)
    }
}
