//! Typed handles on parameters. A parameter is declared once, as a constant, and read through that constant, so a
//! mistyped key does not compile.

use super::param::{Kind, Param, Value};

/// A parameter whose value reads as a `T`.
pub struct Key<T> {
    /// What goes in a catalogue entry's list of parameters.
    pub param: Param,
    pub(super) read: fn(Value) -> Option<T>,
}

/// An enum whose variants a user picks by word. [`choices!`] implements it.
pub trait Choice: Sized {
    const WORDS: &'static [&'static str];

    fn from_word(word: &str) -> Option<Self>;
}

/// Gives each variant of an enum its word: `choices!(Cycle { V => "v", W => "w" });`
macro_rules! choices {
    ($name:ident { $($variant:ident => $word:literal),+ $(,)? }) => {
        impl $crate::spec::Choice for $name {
            const WORDS: &'static [&'static str] = &[$($word),+];

            fn from_word(word: &str) -> Option<Self> {
                match word {
                    $($word => Some(Self::$variant),)+
                    _ => None,
                }
            }
        }
    };
}
pub(crate) use choices;

/// The value of a parameter that takes a number or a word, such as `omega=1.5` or `omega=auto`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NumberOr<Word> {
    Number(f64),
    Word(Word),
}

impl<T> Key<T> {
    /// A parameter with a reading of its own. `read` must accept every value that `param` does.
    pub const fn new(param: Param, read: fn(Value) -> Option<T>) -> Self {
        Self { param, read }
    }
}

impl Key<usize> {
    /// A whole number from `least` up.
    pub const fn count(
        key: &'static str,
        least: usize,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        Self::new(
            Param::new(key, Kind::Count(least), default, about),
            read_count,
        )
    }

    /// A whole number from 0 to `most`.
    pub const fn up_to(
        key: &'static str,
        most: usize,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        Self::new(
            Param::new(key, Kind::UpTo(most), default, about),
            read_count,
        )
    }
}

impl Key<f64> {
    pub const fn real(key: &'static str, default: &'static str, about: &'static str) -> Self {
        Self::new(Param::new(key, Kind::Real, default, about), read_real)
    }

    pub const fn fraction(key: &'static str, default: &'static str, about: &'static str) -> Self {
        Self::new(Param::new(key, Kind::Fraction, default, about), read_real)
    }

    pub const fn positive(key: &'static str, default: &'static str, about: &'static str) -> Self {
        Self::new(
            Param::new(key, Kind::Positive(&[]), default, about),
            read_real,
        )
    }
}

impl Key<&'static str> {
    /// Any name, for another program to check.
    pub const fn name(key: &'static str, default: &'static str, about: &'static str) -> Self {
        Self::new(Param::new(key, Kind::Name, default, about), read_word)
    }

    /// Text of the `kind` [`Kind::Text`].
    pub const fn text(
        key: &'static str,
        kind: Kind,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        Self::new(Param::new(key, kind, default, about), read_word)
    }
}

impl<T: Choice> Key<T> {
    pub const fn choice(key: &'static str, default: &'static str, about: &'static str) -> Self {
        Self::new(
            Param::new(key, Kind::Choice(T::WORDS), default, about),
            read_choice,
        )
    }

    /// The same parameter, limited to some of its words.
    pub const fn among(mut self, words: &'static [&'static str]) -> Self {
        self.param.kind = Kind::Choice(words);
        self
    }
}

impl<Word: Choice> Key<NumberOr<Word>> {
    pub const fn positive_or_word(
        key: &'static str,
        default: &'static str,
        about: &'static str,
    ) -> Self {
        let param = Param::new(key, Kind::Positive(Word::WORDS), default, about);
        Self::new(param, |value| match value {
            Value::Real(number) => Some(NumberOr::Number(number)),
            other => read_choice(other).map(NumberOr::Word),
        })
    }
}

fn read_count(value: Value) -> Option<usize> {
    match value {
        Value::Count(number) => Some(number),
        Value::Real(_) | Value::Word(_) => None,
    }
}

fn read_real(value: Value) -> Option<f64> {
    match value {
        Value::Real(number) => Some(number),
        Value::Count(_) | Value::Word(_) => None,
    }
}

fn read_word(value: Value) -> Option<&'static str> {
    match value {
        Value::Word(word) => Some(word),
        Value::Count(_) | Value::Real(_) => None,
    }
}

fn read_choice<T: Choice>(value: Value) -> Option<T> {
    match value {
        Value::Word(word) => T::from_word(word),
        Value::Count(_) | Value::Real(_) => None,
    }
}
