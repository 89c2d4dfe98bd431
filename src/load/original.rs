//! Building or reading a system as its source gives it.

use super::source::{self, NamedContents, before_parameters, expand_home, names_example};
use crate::error::{Result, bail};
use crate::formats::{self, Contents, Hints, SYMMETRIC, Wanted};
use crate::gallery::ExampleSpec;
use crate::system::System;

impl System {
    /// Loads a system named as on the command line: an example (`"poisson2d:m=63"`), a literal
    /// (`"[4 -1; -1 3]"`), a file, or `"-"` for standard input. Without a b of its own it gets b = A·1.
    ///
    /// # Errors
    /// If the name is unknown, or the file cannot be read, is damaged, is too large or could mean several systems.
    pub fn load(source: &str) -> Result<Self> {
        Self::load_as(source, &[])
    }

    /// Loads an input that could mean several systems. `readings` are the words that the error of [`System::load`]
    /// gives, such as `"triangular"` or `"symmetric"`.
    ///
    /// # Errors
    /// As [`System::load`], or if the input has no such reading.
    pub fn load_as(source: &str, readings: &[&str]) -> Result<Self> {
        let hints = Hints {
            words: readings.iter().map(|&word| word.to_owned()).collect(),
            ..Hints::default()
        };
        load(source, &hints, Wanted::System { has_rhs: false })
    }
}

pub fn load(source: &str, hints: &Hints, wanted: Wanted) -> Result<System> {
    if let Some(NamedContents { name, contents }) = read(source, hints, wanted)? {
        let mut system = contents
            .into_system(&name)
            .map_err(|error| error.at(&name))?;
        if source == source::STANDARD_INPUT || !expand_home(source).exists() {
            system.remember_as_typed();
        }
        return Ok(system);
    }
    if before_parameters(source).is_empty() {
        bail!("name a file, an example such as poisson2d, or a matrix such as [4 -1; -1 3]");
    }
    // Any other word is taken for an example, so that a misspelt one gets the gallery's message.
    let system = ExampleSpec::parse(source)?.build()?;
    if let Some(definition) = hints.constants.first() {
        bail!("{definition}: an example takes its parameters after its name, as in poisson2d:m=31");
    }
    if hints.has(SYMMETRIC) && !system.a.basics().symmetric {
        bail!(
            "--symmetric mirrors one triangle, but the example {source} has both, and they differ"
        );
    }
    Ok(system)
}

/// Returns a matrix of any shape, or `None` if `source` is not one to be read, such as an example.
pub fn read(source: &str, hints: &Hints, wanted: Wanted) -> Result<Option<NamedContents>> {
    if names_example(source) {
        return Ok(None);
    }
    let Some(NamedContents { name, contents }) = source::read(source, hints, wanted)? else {
        return Ok(None);
    };
    let contents = with_rhs_beside(source, contents, wanted).map_err(|error| error.at(&name))?;
    Ok(Some(NamedContents { name, contents }))
}

/// Takes b for `name.mtx` from `name_b.mtx`, if that is there.
fn with_rhs_beside(source: &str, mut contents: Contents, wanted: Wanted) -> Result<Contents> {
    let Some(path) = formats::rhs_file_beside(&expand_home(source)) else {
        return Ok(contents);
    };
    if contents.rhs.is_some() || !path.is_file() {
        return Ok(contents);
    }
    let name = path.display().to_string();
    let rhs = formats::read_file(&path, &Hints::default(), Wanted::Array)
        .map_err(|error| error.at(&name))?;
    if rhs.rows == contents.rows || wanted.needs_rhs() {
        contents = contents.with_rhs(&name, rhs)?;
        if !contents.is_rhs_assumed {
            contents.warn(format!("The system's own b is read from {name}."));
        }
    }
    Ok(contents)
}
