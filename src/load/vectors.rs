//! A b or an x0 that a user names: a keyword, a number, a file or a list.

use super::source::{self, NamedContents, VectorKeyword};
use crate::error::{Result, bail};
use crate::formats;
use crate::linalg::{Cancel, vector};
use crate::run::reference;
use crate::system::System;
use crate::text::clip;

const LONGEST_QUOTED_SOURCE: usize = 40;

/// What a vector is for.
#[derive(Clone, Copy)]
enum Role {
    Rhs,
    Start,
}

impl Role {
    /// The seeds differ so that a random b and a random x0 do.
    fn seed(self) -> u64 {
        match self {
            Self::Rhs => 1,
            Self::Start => 2,
        }
    }
}

pub fn with_named_rhs(system: System, source: &str) -> Result<System> {
    let b = named_vector(source, system.n(), Role::Rhs).map_err(|error| error.at("b"))?;
    system.with_rhs(b)
}

/// Besides a vector, `source` may name a shape for the starting error.
pub fn with_named_x0(system: System, source: &str, cancel: &Cancel) -> Result<System> {
    let shape = source.to_lowercase();
    if reference::ERROR_SHAPES.contains(&shape.as_str()) {
        return reference::with_shaped_error(system, &shape, cancel)
            .map_err(|error| error.at("x0"));
    }
    let x0 = named_vector(source, system.n(), Role::Start).map_err(|error| error.at("x0"))?;
    system.with_x0(x0)
}

fn named_vector(source: &str, n: usize, role: Role) -> Result<Vec<f64>> {
    if let Some(keyword) = VectorKeyword::parse(source.trim()) {
        return Ok(match keyword {
            VectorKeyword::Ones => vec![1.0; n],
            VectorKeyword::Zeros => vec![0.0; n],
            VectorKeyword::Random => vector::random(n, role.seed()),
        });
    }
    if let Ok(value) = formats::parse_number(source.trim()) {
        return Ok(vec![value; n]);
    }
    let Some(NamedContents { name, mut contents }) = source::read(source, None)? else {
        bail!(
            "'{}' is not ones, zeros, random, a number, a file or a list like [1 2 3]",
            clip(source, LONGEST_QUOTED_SOURCE)
        );
    };
    // A file that holds a whole system can still give its b or x0.
    let own_vector = match role {
        Role::Rhs => contents.rhs.take(),
        Role::Start => contents.x0.take(),
    };
    match own_vector {
        Some(vector) if vector.len() == n => Ok(vector),
        _ => contents.into_vector(n).map_err(|error| error.at(name)),
    }
}
