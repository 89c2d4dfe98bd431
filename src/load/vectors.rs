//! A b or an x0 that a user names: a keyword, a number, a file or a list.

use super::reference;
use super::source::{self, NamedContents, VectorKeyword, expand_home};
use crate::error::{Result, bail};
use crate::formats::complex::{Complex, join, parse_complex};
use crate::formats::{self, Hints, Wanted};
use crate::linalg::{Cancel, vector};
use crate::system::{Rounding, System};
use crate::text::{clip, printable};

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

pub fn with_named_rhs(mut system: System, source: &str, hints: &Hints) -> Result<System> {
    let (b, rounding) =
        named_vector(source, hints, &mut system, Role::Rhs).map_err(|error| error.at("b"))?;
    system.rhs_origin = Some("--rhs".to_owned());
    Ok(System {
        b_rounding: rounding,
        ..system.with_complex_rhs(&b)?
    })
}

/// Besides a vector, `source` may name a shape for the starting error.
pub fn with_named_x0(
    mut system: System,
    source: &str,
    hints: &Hints,
    cancel: &Cancel,
) -> Result<System> {
    let shape = source.to_lowercase();
    if reference::ERROR_SHAPES.contains(&shape.as_str()) {
        return reference::with_shaped_error(system, &shape, cancel)
            .map_err(|error| error.at("x0"));
    }
    let (x0, _) =
        named_vector(source, hints, &mut system, Role::Start).map_err(|error| error.at("x0"))?;
    system.with_complex_x0(&x0)
}

/// Returns a vector for `system`, and adds to its warnings whatever was odd about the source.
fn named_vector(
    source: &str,
    hints: &Hints,
    system: &mut System,
    role: Role,
) -> Result<(Vec<Complex>, Rounding)> {
    let n = system.users_n();
    if let Some(keyword) = VectorKeyword::parse(source.trim()) {
        let vector = match keyword {
            VectorKeyword::Ones => vec![Complex::ONE; n],
            VectorKeyword::Zeros => vec![Complex::ZERO; n],
            VectorKeyword::Random => join(&vector::random(n, role.seed()), None),
        };
        return Ok((vector, Rounding::default()));
    }
    if let Some(value) = single_number(source) {
        return Ok((vec![value; n], Rounding::default()));
    }
    let Some(NamedContents { name, mut contents }) =
        source::read(source, hints, Wanted::Vector(n))?
    else {
        bail!(
            "'{}' is not ones, zeros, random, a number, a file or a list like [1 2 3]",
            clip(source, LONGEST_QUOTED_SOURCE)
        );
    };
    // A file that holds a whole system can still give its b or x0.
    let (real, imaginary) = match role {
        Role::Rhs => (&contents.rhs, &contents.imaginary.rhs),
        Role::Start => (&contents.x0, &contents.imaginary.x0),
    };
    if let Some(real) = real.as_ref().filter(|real| real.len() == n) {
        return Ok((join(real, imaginary.as_deref()), contents.rhs_rounding));
    }
    for warning in contents.warnings.drain(..) {
        system
            .warnings
            .push(printable(&format!("{name}: {warning}")));
    }
    system.read_with.extend(
        contents
            .read_with
            .iter()
            .map(|phrase| printable(&format!("{phrase} in {name}"))),
    );
    let rounding = contents.rounding;
    let vector = contents
        .into_complex_vector(n)
        .map_err(|error| error.at(name))?;
    Ok((vector, rounding))
}

/// Returns the number that `source` is. `(1,2)` may be a list, and `j2` the name of a file.
fn single_number(source: &str) -> Option<Complex> {
    if let Ok(value) = formats::parse_number(source.trim()) {
        return Some(value.into());
    }
    if source.contains(',') || expand_home(source).exists() {
        return None;
    }
    // `1 -2i` may be a list of two numbers as well.
    let words = source.split_whitespace().count();
    parse_complex(source).ok().filter(|_| words != 2)
}
