//! The value of each parameter of one method or example, parsed once.

use std::any::Any;
use std::fmt;
use std::sync::Arc;

use super::key::Key;
use super::param::{Param, QUOTED_WIDTH, Value};
use crate::error::{Result, bail};
use crate::text::{clip, suggestion};

#[derive(Debug, Clone, Copy, PartialEq)]
struct Setting {
    value: Value,
    /// Whether the user gave it, so that it is not the default by chance.
    is_given: bool,
}

/// Something of a calling program's that no text can name. It equals only its own clones.
#[derive(Debug, Clone)]
struct Attachment {
    /// The place of the parameter that it is the value of, if it is one.
    place: Option<usize>,
    content: Arc<dyn Any + Send + Sync>,
}

impl PartialEq for Attachment {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.content, &other.content)
    }
}

/// A name with its parameters' values. It displays as `name:key=value`, leaving out what was not given.
#[derive(Debug, Clone)]
pub struct Settings {
    name: &'static str,
    params: &'static [Param],
    /// One for each of `params`.
    settings: Vec<Setting>,
    attachment: Option<Attachment>,
}

impl Settings {
    pub(super) fn defaults(name: &'static str, params: &'static [Param]) -> Self {
        let default = |param: &Param| Setting {
            value: param
                .parse(param.default)
                .expect("a parameter accepts its own default"),
            is_given: false,
        };
        Self {
            name,
            params,
            settings: params.iter().map(default).collect(),
            attachment: None,
        }
    }

    pub(super) fn set(&mut self, key: &str, text: &str) -> Result<()> {
        let name = self.name;
        let Some(place) = self.place(key) else {
            let keys: Vec<&str> = self.params.iter().map(|param| param.key).collect();
            if keys.is_empty() {
                bail!(UnknownName, "{name} takes no parameters");
            }
            bail!(
                UnknownName,
                "{name} has no parameter '{}'; {}",
                clip(key, QUOTED_WIDTH),
                suggestion(key, &keys)
            );
        };
        let value = self.params[place]
            .parse(text)
            .map_err(|error| error.at(name))?;
        self.settings[place] = Setting {
            value,
            is_given: true,
        };
        self.attachment.take_if(|old| old.place == Some(place));
        Ok(())
    }

    /// Attaches `content`. If it stands for a parameter, that shows the word given until it is set again.
    pub(super) fn attach(
        &mut self,
        content: Arc<dyn Any + Send + Sync>,
        shown_as: Option<(&Param, &'static str)>,
    ) {
        let mut place = None;
        if let Some((param, word)) = shown_as
            && let Some(found) = self.place(param.key)
        {
            self.settings[found] = Setting {
                value: Value::Word(word),
                is_given: true,
            };
            place = Some(found);
        }
        self.attachment = Some(Attachment { place, content });
    }

    /// Returns what is attached, if it is a `T`.
    pub fn attached<T: 'static>(&self) -> Option<&T> {
        self.attachment.as_ref()?.content.downcast_ref()
    }

    /// Whether a calling program has supplied a part, so that the text form cannot bring it back.
    pub fn is_custom(&self) -> bool {
        self.attachment.is_some()
    }

    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The value given, else the default.
    ///
    /// # Panics
    /// If the catalogue entry does not list this parameter. The tests build every entry, so they find that.
    pub fn get<T>(&self, key: &Key<T>) -> T {
        let missing = || {
            panic!(
                "the entry of {} does not list the parameter {}",
                self.name, key.param.key
            )
        };
        self.find(key).unwrap_or_else(missing)
    }

    /// Returns the value, or `None` if this method or example has no such parameter.
    pub fn find<T>(&self, key: &Key<T>) -> Option<T> {
        self.value(&key.param).and_then(key.read)
    }

    /// The same without its type, for code that treats all parameters alike.
    pub fn value(&self, param: &Param) -> Option<Value> {
        self.place(param.key)
            .map(|place| self.settings[place].value)
    }

    /// Whether the user gave this parameter.
    pub fn is_set(&self, param: &Param) -> bool {
        self.has_given(param.key)
    }

    /// The value as a user would type it.
    pub fn text(&self, param: &Param) -> String {
        match self.value(param) {
            Some(value) if self.is_set(param) => value.to_string(),
            _ => param.default.to_owned(),
        }
    }

    /// The text form with the defaults written out too.
    pub fn spelled_out(&self) -> String {
        self.written_with(self.params.iter())
    }

    pub(super) fn has_given(&self, key: &str) -> bool {
        self.place(key)
            .is_some_and(|place| self.settings[place].is_given)
    }

    fn place(&self, key: &str) -> Option<usize> {
        self.params.iter().position(|param| param.key == key)
    }

    fn written_with<'a>(&self, params: impl Iterator<Item = &'a Param>) -> String {
        let pairs: Vec<String> = params
            .map(|param| format!("{}={}", param.key, self.text(param)))
            .collect();
        if pairs.is_empty() {
            self.name.to_owned()
        } else {
            format!("{}:{}", self.name, pairs.join(","))
        }
    }
}

impl PartialEq for Settings {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
            && self.settings == other.settings
            && self.attachment == other.attachment
    }
}

impl fmt::Display for Settings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.written_with(self.params.iter().filter(|param| self.is_set(param))))
    }
}
