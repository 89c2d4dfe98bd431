//! From what a user types to a system.

use std::path::{Path, PathBuf};

use crate::error::{Result, bail};
use crate::formats::{self, Contents};
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::linalg::{Grid, vector};
use crate::methods::MethodSpec;
use crate::system::System;
use crate::text::clip;

const RHS_SEED: u64 = 1;
const X0_SEED: u64 = 2;

/// A system as named on the command line, and the changes to make to it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    pub source: String,
    pub rhs: Option<String>,
    pub x0: Option<String>,
    pub grid: Option<Grid>,
}

impl Request {
    pub fn of(source: &str) -> Self {
        Self { source: source.to_owned(), ..Self::default() }
    }

    pub fn load(&self) -> Result<System> {
        self.apply(System::load(&self.source)?)
    }

    /// Makes the changes to a system already loaded from `source`.
    pub fn apply(&self, mut system: System) -> Result<System> {
        if let Some(grid) = self.grid {
            system = system.with_grid(grid)?;
        }
        if let Some(rhs) = &self.rhs {
            let b = named_vector(rhs, system.n(), RHS_SEED).map_err(|error| error.at("b"))?;
            system = system.with_rhs(b)?;
        }
        if let Some(x0) = &self.x0 {
            let x0 = named_vector(x0, system.n(), X0_SEED).map_err(|error| error.at("x0"))?;
            system = system.with_x0(x0)?;
        }
        Ok(system)
    }

    pub fn example(&self) -> Option<ExampleSpec> {
        ExampleSpec::parse(&self.source).ok()
    }

    /// The methods that the dashboard starts with.
    pub fn line_up(&self, system: &System) -> Vec<MethodSpec> {
        let structure = system.a.structure();
        let names: &[&str] = match self.example() {
            Some(example) => example.entry.details.line_up,
            None if structure.zero_diagonals > 0 => &["lu", "gmres", "bicgstab"],
            None if structure.symmetric && structure.diagonal_sign.is_some() => {
                &["jacobi", "gauss-seidel", "sor", "cg"]
            }
            None => &["jacobi", "sor", "gmres", "bicgstab:precond=ilu0"],
        };
        names.iter().map(|name| MethodSpec::known(name)).collect()
    }
}

impl System {
    /// Loads a system named as on the command line: an example (`"poisson2d:m=63"`), a literal
    /// (`"[4 -1; -1 3]"`), a file, or `"-"` for standard input. Without a b of its own it gets b = A·1.
    ///
    /// # Errors
    /// If the name is unknown, or the file cannot be read, is damaged or is too large.
    pub fn load(source: &str) -> Result<Self> {
        let name = source.split(':').next().unwrap_or_default().trim();
        let is_example = EXAMPLES.iter().any(|entry| entry.name.eq_ignore_ascii_case(name));
        if !is_example && let Some(found) = read_named(source) {
            let (name, contents) = found?;
            return contents.into_system(&name).map_err(|error| error.at(name));
        }
        if name.is_empty() {
            bail!("name a file, an example such as poisson2d, or a matrix such as [4 -1; -1 3]");
        }
        let mut system = ExampleSpec::parse(source)?.build()?;
        if Path::new(source).is_file() {
            system.warnings.push(format!("This is the example {source}. For the file of that name, write ./{source}."));
        }
        Ok(system)
    }
}

/// A leading `~`, which no shell has expanded when the path is typed in the dashboard, means the home folder.
pub fn expand_home(path: &str) -> PathBuf {
    match (path.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(path),
    }
}

/// The name and contents of a file or literal; nothing if `source` looks like neither.
fn read_named(source: &str) -> Option<Result<(String, Contents)>> {
    let (path, head) = (expand_home(source), source.split(':').next().unwrap_or_default());
    let (name, contents) = if source == "-" {
        ("standard input".to_owned(), formats::read_file(&path))
    } else if !path.exists() && source.contains('[') {
        (clip(&source.split_whitespace().collect::<Vec<_>>().join(" "), 60), formats::read_text(source))
    } else if path.exists() || head.contains(['/', '\\', '.']) {
        (source.to_owned(), formats::read_file(&path))
    } else {
        return None;
    };
    Some(contents.map_err(|error| error.at(&name)).map(|contents| (name, contents)))
}

fn named_vector(source: &str, n: usize, seed: u64) -> Result<Vec<f64>> {
    match (source.trim().to_lowercase().as_str(), formats::parse_number(source.trim())) {
        ("ones", _) => Ok(vec![1.0; n]),
        ("zeros", _) => Ok(vec![0.0; n]),
        ("random", _) => Ok(vector::random(n, seed)),
        (_, Ok(value)) => Ok(vec![value; n]),
        _ => match read_named(source) {
            Some(found) => found.and_then(|(name, contents)| contents.into_vector(n).map_err(|error| error.at(name))),
            None => bail!("'{}' is not ones, zeros, random, a number, a file or a list like [1 2 3]", clip(source, 40)),
        },
    }
}
