//! The constants that a user defines beside the input, as in `--let k=2`.

use crate::formats::lines::is_plain_name;
use std::cell::Cell;

use super::{Exact, Names, evaluate, with_plain_symbols};
use crate::error::{Result, bail};

#[derive(Default)]
pub struct Constants(Vec<Constant>);

struct Constant {
    name: String,
    value: Exact,
    is_used: Cell<bool>,
}

impl Constants {
    /// Reads definitions such as `k=2`. Each may use those before it.
    pub fn defined_by(definitions: &[String]) -> Result<Self> {
        let mut constants = Self::default();
        for definition in definitions {
            let (name, formula) = definition.split_once('=').unwrap_or_default();
            let name = plain_name(name.trim());
            if !is_plain_name(&name) {
                bail!(
                    Parameter,
                    "'{definition}' defines no constant; write it like k=2"
                );
            }
            if constants.find(&name).is_some() {
                bail!(Parameter, "{name} is given two values");
            }
            let value = evaluate(formula, &constants).map_err(|error| error.at(definition))?;
            constants.0.push(Constant {
                name,
                value,
                is_used: Cell::new(false),
            });
        }
        Ok(constants)
    }

    pub fn has(&self, name: &str) -> bool {
        self.find(name).is_some()
    }

    pub fn first_unused(&self) -> Option<&str> {
        let unused = self.0.iter().find(|constant| !constant.is_used.get())?;
        Some(&unused.name)
    }

    fn find(&self, name: &str) -> Option<&Constant> {
        self.0
            .iter()
            .find(|constant| constant.name == plain_name(name))
    }
}

fn plain_name(name: &str) -> String {
    super::parser::with_plain_subscript(&with_plain_symbols(name))
}

impl Names for Constants {
    fn value(&self, name: &str, indices: &[Exact]) -> Result<Option<Exact>> {
        let constant = self.find(name).filter(|_| indices.is_empty());
        Ok(constant.map(|constant| {
            constant.is_used.set(true);
            constant.value.clone()
        }))
    }
}
