//! What a reader does where its input could mean more than one thing.
//!
//! It never guesses. It asks [`Choices`] which way to go, and `readings.rs` runs it again for every other way.

use super::formula::Constants;
use crate::error::Result;

/// What the user has said about the meaning of an input.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Hints {
    /// The words of the ways to take, such as `symmetric` or `triplets`.
    pub words: Vec<String>,
    /// Definitions such as `k=2`.
    pub constants: Vec<String>,
}

impl Hints {
    pub fn has(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }
}

/// What an input is read for, which tells the readings that make sense from those that do not.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    /// A square system. `has_rhs` says that b comes from elsewhere.
    System {
        has_rhs: bool,
    },
    /// The same if there is one, and else a system of any shape.
    Exercise {
        has_rhs: bool,
    },
    Vector(usize),
    /// A table of numbers as it stands.
    Array,
}

impl Wanted {
    /// Whether the input is the only place that b could come from.
    pub fn needs_rhs(self) -> bool {
        matches!(
            self,
            Self::System { has_rhs: false } | Self::Exercise { has_rhs: false }
        )
    }

    pub fn is_system(self) -> bool {
        matches!(self, Self::System { .. } | Self::Exercise { .. })
    }
}

/// One thing that a part of the input may mean.
pub struct Way {
    /// What the user says to take it.
    pub word: String,
    /// Such as `line 1 as the size`, to follow "read with".
    pub phrase: String,
}

pub fn way(word: impl Into<String>, phrase: impl Into<String>) -> Way {
    Way {
        word: word.into(),
        phrase: phrase.into(),
    }
}

/// The state of one pass of a reader over its input.
pub struct Choices<'a> {
    pub hints: &'a Hints,
    pub wanted: Wanted,
    pub constants: &'a Constants,
    /// The way to take at each of the first forks. At any later one it is the first.
    route: &'a [usize],
    pub(super) trace: Trace,
}

/// What a pass has met.
#[derive(Default)]
pub(super) struct Trace {
    /// For each fork that the hints left open, the way taken and how many there were.
    pub forks: Vec<(usize, usize)>,
    /// The words that would make this the only reading.
    pub words: Vec<String>,
    /// The user's words that settled something.
    pub heeded: Vec<String>,
    /// How the input was read, where that is not plain to see.
    pub phrases: Vec<String>,
    /// The first reason why this reading may not be what was meant.
    pub doubt: Option<String>,
}

impl<'a> Choices<'a> {
    pub(super) fn new(
        hints: &'a Hints,
        wanted: Wanted,
        constants: &'a Constants,
        route: &'a [usize],
    ) -> Self {
        Self {
            hints,
            wanted,
            constants,
            route,
            trace: Trace::default(),
        }
    }

    /// Returns which of the ways to take. If no reading makes sense, the error is that of the first.
    pub fn fork(&mut self, mut ways: Vec<Way>) -> usize {
        let taken = match ways.iter().position(|way| self.is_chosen(&way.word)) {
            Some(chosen) => chosen,
            None if ways.len() == 1 => 0,
            None => {
                let taken = self.route.get(self.trace.forks.len()).copied().unwrap_or(0);
                self.trace.forks.push((taken, ways.len()));
                self.trace.words.push(ways[taken].word.clone());
                taken
            }
        };
        self.note(ways.swap_remove(taken).phrase);
        taken
    }

    /// Returns whether to take the first of two ways.
    pub fn either(&mut self, first: Way, second: Way) -> bool {
        self.fork(vec![first, second]) == 0
    }

    /// Goes on by one way, where the other cannot be followed. Unless the user has chosen it, `cause` refuses the input.
    pub fn doubt(&mut self, way: Way, cause: impl Into<String>) {
        if !self.is_chosen(&way.word) {
            self.trace.doubt.get_or_insert(cause.into());
            self.trace.words.push(way.word);
        }
        self.note(way.phrase);
    }

    /// Says how a part was read, where that is the only sensible way.
    pub fn note(&mut self, phrase: impl Into<String>) {
        let phrase = phrase.into();
        if self.trace.phrases.last() != Some(&phrase) {
            self.trace.phrases.push(phrase);
        }
    }

    /// Whether the user has said this word.
    pub fn is_chosen(&mut self, word: &str) -> bool {
        let is_chosen = self.hints.has(word);
        if is_chosen {
            self.trace.heeded.push(word.to_owned());
        }
        is_chosen
    }

    /// Whether a matrix may have any shape, so that a spare row belongs to it.
    pub fn takes_any_shape(&self) -> bool {
        matches!(
            self.wanted,
            Wanted::Exercise { has_rhs: true } | Wanted::Array
        )
    }

    /// Reads a part that may turn out not to be used, and hands back what was to be said of it.
    pub(super) fn aside<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> (Result<T>, Said) {
        let before = self.take_said();
        let outcome = read(self);
        let said = self.take_said();
        self.say(before);
        (outcome, said)
    }

    pub(super) fn say(&mut self, said: Said) {
        self.trace.phrases.extend(said.phrases);
        self.trace.doubt = self.trace.doubt.take().or(said.doubt);
    }

    fn take_said(&mut self) -> Said {
        Said {
            phrases: std::mem::take(&mut self.trace.phrases),
            doubt: self.trace.doubt.take(),
        }
    }
}

/// The phrases and the doubt of one part of an input.
pub(super) struct Said {
    pub phrases: Vec<String>,
    pub doubt: Option<String>,
}
