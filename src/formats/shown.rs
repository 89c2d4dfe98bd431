//! The arrays on a page or a screen, where a name is optional.

use super::choices::Choices;
use std::collections::HashSet;

use super::contents::Contents;
use super::variables::{self, Variable};
use crate::error::{Result, bail};

#[derive(Default)]
pub struct Shown {
    arrays: Vec<Variable>,
    names: HashSet<String>,
}

impl Shown {
    pub fn is_empty(&self) -> bool {
        self.arrays.is_empty()
    }

    pub fn has(&self, name: &str) -> bool {
        self.names.contains(name)
    }

    /// Adds the array that is on `line`. Its name may be empty.
    pub fn add(&mut self, name: &str, line: usize, contents: Contents) -> Result<()> {
        if !name.is_empty() && !self.names.insert(name.to_owned()) {
            bail!("line {line}: {name} is given a second time; keep only one");
        }
        self.arrays.push(Variable {
            name: name.to_owned(),
            contents: Ok(contents),
        });
        Ok(())
    }

    /// Returns the only array, or else the matrix with its b.
    pub fn into_contents(mut self, choices: &mut Choices) -> Result<Contents> {
        let is_vector = |array: &Variable| array.contents.as_ref().is_ok_and(Contents::is_vector);
        if let [matrix, rhs] = &mut self.arrays[..]
            && is_vector(rhs)
        {
            for (array, name) in [(matrix, "A"), (rhs, "b")] {
                if array.name.is_empty() && !self.names.contains(name) {
                    array.name = name.to_owned();
                }
            }
        }
        match self.arrays.len() {
            1 => self.arrays.remove(0).contents,
            count if self.arrays.iter().any(|array| array.name.is_empty()) => {
                bail!("there are {count} arrays; give A, or A and then b, or name them all")
            }
            _ => variables::pick(self.arrays, choices),
        }
    }
}
