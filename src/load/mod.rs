//! From what a user types to a system.

use std::path::{Path, PathBuf};

use crate::error::{Result, bail};
use crate::formats::{self, Contents, Layout};
use crate::gallery::{EXAMPLES, ExampleSpec};
use crate::linalg::{Cancel, Grid, vector};
use crate::methods::MethodSpec;
use crate::run::{Transform, reference};
use crate::system::System;
use crate::text::clip;

/// What a vector is for. The number seeds `random`, so that b and x0 differ.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Rhs = 1,
    Start = 2,
}

/// A system as named on the command line, and the changes to make to it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    pub source: String,
    pub rhs: Option<String>,
    pub x0: Option<String>,
    pub grid: Option<Grid>,
    pub layout: Option<Layout>,
    pub transforms: Vec<Transform>,
}

impl Request {
    pub fn of(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            ..Self::default()
        }
    }

    pub fn load(&self) -> Result<System> {
        self.apply(self.original()?, &Cancel::default())
    }

    /// The system as its source gives it.
    pub fn original(&self) -> Result<System> {
        System::load_as(&self.source, self.layout)
    }

    /// Makes the changes to a system already loaded from `source`.
    pub fn apply(&self, mut system: System, cancel: &Cancel) -> Result<System> {
        if let Some(grid) = self.grid {
            system = system.with_grid(grid)?;
        }
        if let Some(rhs) = &self.rhs {
            let b = named_vector(rhs, system.n(), Role::Rhs).map_err(|error| error.at("b"))?;
            system = system.with_rhs(b)?;
        }
        match self.x0.as_deref().map(|x0| (x0, x0.to_lowercase())) {
            Some((_, shape)) if reference::ERROR_SHAPES.contains(&shape.as_str()) => {
                system = reference::with_shaped_error(system, &shape, cancel)
                    .map_err(|error| error.at("x0"))?;
            }
            Some((x0, _)) => {
                let x0 =
                    named_vector(x0, system.n(), Role::Start).map_err(|error| error.at("x0"))?;
                system = system.with_x0(x0)?;
            }
            None => {}
        }
        self.transforms
            .iter()
            .try_fold(system, |system, transform| {
                transform
                    .apply(system, cancel)
                    .map_err(|error| error.at(transform.name()))
            })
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
        Self::load_as(source, None)
    }

    fn load_as(source: &str, layout: Option<Layout>) -> Result<Self> {
        let name = source.split(':').next().unwrap_or_default().trim();
        if !names_example(source)
            && let Some(found) = read_named(source, layout)
        {
            let (name, contents) = found?;
            return with_rhs_beside(source, contents)
                .and_then(|contents| contents.into_system(&name))
                .map_err(|error| error.at(name));
        }
        if name.is_empty() {
            bail!("name a file, an example such as poisson2d, or a matrix such as [4 -1; -1 3]");
        }
        let mut system = ExampleSpec::parse(source)?.build()?;
        if Path::new(source).is_file() {
            system.warnings.push(format!(
                "This is the example {source}. For the file of that name, write ./{source}."
            ));
        }
        Ok(system)
    }
}

/// `name.mtx` takes its b from `name_b.mtx`, if that is there.
fn with_rhs_beside(source: &str, mut contents: Contents) -> Result<Contents> {
    let Some(path) = formats::rhs_file_beside(&expand_home(source))
        .filter(|path| contents.rhs.is_none() && path.is_file())
    else {
        return Ok(contents);
    };
    let name = path.display().to_string();
    match formats::read_file(&path, None).map_err(|error| error.at(&name))? {
        rhs if rhs.rows != contents.rows => contents
            .warnings
            .push(format!("{name} is not used: its length does not fit.")),
        rhs => {
            contents = contents.with_rhs(&name, rhs)?;
            contents
                .warnings
                .push(format!("The system's own b is read from {name}."));
        }
    }
    Ok(contents)
}

fn names_example(source: &str) -> bool {
    let name = source.split(':').next().unwrap_or_default().trim();
    EXAMPLES
        .iter()
        .any(|entry| entry.name.eq_ignore_ascii_case(name))
}

/// Whether `source`, which as a file would lie at `path`, is meant as one.
pub fn names_file(source: &str, path: &Path) -> bool {
    let is_keyword = ["ones", "zeros", "random"]
        .iter()
        .chain(&reference::ERROR_SHAPES)
        .any(|word| word.eq_ignore_ascii_case(source));
    let looks_like_one = !is_text(source)
        && source
            .split(':')
            .next()
            .is_some_and(|head| head.contains(['/', '\\', '.']));
    !names_example(source)
        && !is_keyword
        && formats::parse_number(source).is_err()
        && (path.exists() || looks_like_one)
}

/// Whether `source` is the matrix itself.
fn is_text(source: &str) -> bool {
    source.contains(['[', '\n'])
        || source.contains('=')
            && !source.contains(':')
            && !source.starts_with(['/', '~'])
            && !source.starts_with("./")
}

/// Finds what can be found wrong with a source without building or reading a large system.
pub fn check_source(source: String) -> Result<String> {
    match expand_home(&source) {
        _ if source == "-" => bail!("standard input cannot be read here"),
        path if names_file(&source, &path) => std::fs::metadata(path)
            .map(drop)
            .map_err(|error| formats::io_error(error).at(&source))?,
        _ if names_example(&source) => drop(ExampleSpec::parse(&source)?),
        _ if is_text(&source) => {}
        _ => drop(System::load(&source)?),
    }
    Ok(source)
}

/// Checks b, x0 and the grid against the system, unless that is a large one.
pub fn check_vectors(request: &Request) -> Result<()> {
    let is_small = match (
        request.example(),
        std::fs::metadata(expand_home(&request.source)),
    ) {
        (Some(example), _) => ["n", "m", "nx", "ny"]
            .into_iter()
            .filter_map(|key| example.number(key))
            .all(|size| size <= 64.0),
        (None, file) => file.map_or(true, |file| file.len() < 1 << 20),
    };
    if is_small {
        request.load().map(drop)
    } else {
        Ok(())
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
fn read_named(source: &str, layout: Option<Layout>) -> Option<Result<(String, Contents)>> {
    let path = expand_home(source);
    let (name, contents) = if source == "-" {
        (
            "standard input".to_owned(),
            formats::read_file(&path, layout),
        )
    } else if names_file(source, &path) {
        (source.to_owned(), formats::read_file(&path, layout))
    } else if is_text(source) {
        (
            clip(&source.split_whitespace().collect::<Vec<_>>().join(" "), 60),
            formats::read_text(source, layout),
        )
    } else {
        return None;
    };
    Some(
        contents
            .map_err(|error| error.at(&name))
            .map(|contents| (name, contents)),
    )
}

fn named_vector(source: &str, n: usize, role: Role) -> Result<Vec<f64>> {
    match (
        source.trim().to_lowercase().as_str(),
        formats::parse_number(source.trim()),
    ) {
        ("ones", _) => Ok(vec![1.0; n]),
        ("zeros", _) => Ok(vec![0.0; n]),
        ("random", _) => Ok(vector::random(n, role as u64)),
        (_, Ok(value)) => Ok(vec![value; n]),
        _ => match read_named(source, None) {
            Some(found) => found.and_then(|(name, mut contents)| {
                // A file that holds a whole system can still give its b or x0.
                let own = if role == Role::Rhs {
                    contents.rhs.take()
                } else {
                    contents.x0.take()
                }
                .filter(|own| own.len() == n);
                own.map_or_else(|| contents.into_vector(n), Ok)
                    .map_err(|error| error.at(name))
            }),
            None => bail!(
                "'{}' is not ones, zeros, random, a number, a file or a list like [1 2 3]",
                clip(source, 40)
            ),
        },
    }
}
