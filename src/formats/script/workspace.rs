//! The variables of a script, as far as they are known.

use std::cell::Cell;
use std::collections::HashMap;
use std::rc::Rc;

use super::source::Source;
use crate::error::{Error, Result, bail};
use crate::formats::formula::{Constants, Exact, Names};
use crate::formats::literal::{Array, Entry};

/// A script may make this many entries beyond one for each of its bytes, so that a short one cannot take long.
const SPARE_ENTRIES: usize = 8_000_000;

#[derive(Clone)]
pub enum Value {
    Scalar(Exact),
    Array(Rc<Array>, Storage),
}

/// What an array's type does to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Storage {
    Numbers,
    /// NumPy cuts off the fraction of what is put into it.
    Integers,
    /// Python repeats a list that is multiplied. It says whether NumPy would make integers of the entries.
    List {
        is_whole: bool,
    },
}

/// Why a variable's value is not known.
#[derive(Clone)]
pub struct Unknown<'a> {
    /// The statement that is to blame.
    pub statement: &'a str,
    /// What went wrong in it, if it was meant to be evaluated.
    pub error: Option<Error>,
    /// Whether it was a vector or a matrix before, if it was an array.
    pub was_vector: Option<bool>,
    pub origin: Origin,
}

/// What an unknown value is made from, which tells what a solve with it means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    /// A factor or a splitting of a matrix, as L and D are.
    Part,
    /// The size of an array.
    Size,
    /// A matrix, in any other way.
    Matrix,
    Other,
}

pub struct Workspace<'a> {
    pub source: &'a Source<'a>,
    pub constants: &'a Constants,
    /// With the number of each in the order of first assignment.
    variables: HashMap<&'a str, (usize, std::result::Result<Value, Unknown<'a>>)>,
    spare_entries: Cell<usize>,
}

impl<'a> Workspace<'a> {
    pub fn new(source: &'a Source, constants: &'a Constants) -> Self {
        Self {
            source,
            constants,
            variables: HashMap::new(),
            spare_entries: Cell::new(SPARE_ENTRIES + 4 * source.code.len()),
        }
    }

    pub fn get(&self, name: &str) -> Option<std::result::Result<&Value, &Unknown<'a>>> {
        Some(self.variables.get(name)?.1.as_ref())
    }

    pub fn array(&self, name: &str) -> Option<&Array> {
        match self.get(name)? {
            Ok(Value::Array(array, _)) => Some(array),
            _ => None,
        }
    }

    /// Returns the names in the order in which the script brought them in.
    pub fn names(&self) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.variables.keys().copied().collect();
        names.sort_by_key(|name| self.variables[name].0);
        names
    }

    pub fn set(&mut self, name: &'a str, value: std::result::Result<Value, Unknown<'a>>) {
        let number = self
            .variables
            .get(name)
            .map_or(self.variables.len(), |(number, _)| *number);
        self.variables.insert(name, (number, value));
    }

    pub fn clear(&mut self) {
        self.variables.clear();
    }

    /// Notes that `statement` could change a variable. The first such statement keeps the blame.
    pub fn forget(&mut self, name: &'a str, statement: &'a str) {
        if !matches!(self.get(name), Some(Err(_))) {
            self.set(name, Err(self.unknown(name, statement)));
        }
    }

    pub fn unknown(&self, name: &str, statement: &'a str) -> Unknown<'a> {
        let earlier = self.get(name).and_then(|value| value.err()?.was_vector);
        Unknown {
            statement,
            error: None,
            was_vector: self.array(name).map(Array::is_vector).or(earlier),
            origin: if self.array(name).is_some_and(|array| !array.is_vector()) {
                Origin::Matrix
            } else {
                Origin::Other
            },
        }
    }

    pub fn error_of(&self, name: &str, unknown: &Unknown) -> Error {
        unknown.error.clone().unwrap_or_else(|| {
            let quoted = self.source.quote(unknown.statement);
            let cause = format!("'{quoted}' is not run, and it could change {name}");
            self.source.locate(unknown.statement, Error::new(cause))
        })
    }

    /// Fails once the script has made too many entries.
    pub fn spend(&self, entries: usize) -> Result<()> {
        let Some(left) = self.spare_entries.get().checked_sub(entries) else {
            bail!(
                TooLarge,
                "the script makes more entries than are worked out here"
            );
        };
        self.spare_entries.set(left);
        Ok(())
    }

    /// Returns an index counted from 0.
    pub fn position(&self, index: &Exact) -> Result<usize> {
        let first = i64::from(!self.source.is_python);
        match index
            .to_whole()
            .and_then(|index| u32::try_from(index.checked_sub(first)?).ok())
        {
            Some(position) => Ok(position as usize),
            None => bail!("an index must be a whole number from {first} on"),
        }
    }

    /// Puts entries into an array, which grows as in MATLAB. It may be new.
    pub fn put(&mut self, name: &'a str, entries: Vec<(usize, usize, Entry)>) -> Result<()> {
        let (mut array, storage) = match self.get(name) {
            Some(Ok(Value::Array(array, storage))) => (array.clone(), *storage),
            None if !self.source.is_python => {
                (Rc::new(Array::of(vec![Vec::new()])), Storage::Numbers)
            }
            _ => bail!("{name} is no array"),
        };
        if storage == Storage::Integers
            && entries
                .iter()
                .any(|(_, _, entry)| entry.value.re.fract() != 0.0 || entry.value.im != 0.0)
        {
            bail!(
                "{name} holds integers, so NumPy would cut this value short; give it dtype=float"
            );
        }
        let old = (array.rows.len(), array.columns());
        let (rows, columns) = entries.iter().fold(old, |(rows, columns), (i, j, _)| {
            (rows.max(i + 1), columns.max(j + 1))
        });
        let grows = (rows, columns) != old;
        if grows && self.source.is_python {
            bail!(Shape, "an index lies outside {name}");
        }
        self.spend(rows.saturating_mul(columns) - array.length() + entries.len())?;
        // The variable lets go of the array, so that it is changed in place unless another holds it too.
        self.set(name, Ok(Value::Scalar(Exact::whole(0))));
        if Rc::strong_count(&array) > 1 {
            self.spend(array.length())?;
        }
        let own = Rc::make_mut(&mut array);
        if grows {
            own.rows.resize(rows, Vec::new());
            own.rows
                .iter_mut()
                .for_each(|row| row.resize(columns, Entry::default()));
        }
        for (i, j, entry) in entries {
            own.rows[i][j] = entry;
        }
        self.set(name, Ok(Value::Array(array, storage)));
        Ok(())
    }
}

impl Names for Workspace<'_> {
    fn value(&self, name: &str, indices: &[Exact]) -> Result<Option<Exact>> {
        if let Some(value) = self.constants.value(name, indices)? {
            return Ok(Some(value));
        }
        let array = match self.get(name) {
            None => return Ok(None),
            Some(Err(unknown)) => bail!(
                "{name} is not known, since '{}' is not run",
                self.source.quote(unknown.statement)
            ),
            Some(Ok(Value::Scalar(value))) if indices.is_empty() => return Ok(Some(value.clone())),
            Some(Ok(Value::Scalar(_))) => bail!("{name} is a number, and has no entries"),
            Some(Ok(Value::Array(array, _))) => array,
        };
        let (i, j) = match indices {
            [i, j] => (self.position(i)?, self.position(j)?),
            [j] if array.rows.len() == 1 => (0, self.position(j)?),
            [i] if array.columns() == 1 => (self.position(i)?, 0),
            _ => bail!("{name} is an array, where a number belongs"),
        };
        match array.rows.get(i).and_then(|row| row.get(j)) {
            Some(entry) => entry.exact().map(Some),
            None => bail!(Shape, "an index lies outside {name}"),
        }
    }
}
