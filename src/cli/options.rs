//! The options that several commands share.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::error::{Result, bail};
use crate::formats::{Hints, Layout, SYMMETRIC, TRIANGULAR};
use crate::linalg::{Grid, Norm};
use crate::load::{Request, expand_home, is_vector_word, names_example, parse_block};
use crate::methods::MethodSpec;
use crate::run::{Criterion, Stopping, Transform};
use crate::spec::choose;
use crate::tui::{self, DEFAULT_FPS, Display, Glyphs, Pace, Palette};

/// The source that stands for standard input.
pub const STDIN: &str = "-";

pub const SYSTEM_HELP: &str = "A file, - for stdin, an example (poisson2d:m=63), a literal ('[4 -1; -1 3]') or equations ('x+y=3; x-y=1')";

#[derive(Debug, Args)]
#[command(next_help_heading = "System")]
pub struct SystemOptions {
    /// b: a file, a literal, ones, zeros or random [default: the system's own, else A·1]
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    rhs: Option<String>,
    /// The start: as for --rhs, one number for every entry, or x* plus a smooth, rough or mixed error [default: the system's own, else zeros]
    #[arg(long, value_name = "VECTOR", allow_hyphen_values = true)]
    x0: Option<String>,
    /// The grid that the unknowns lie on, x fastest
    #[arg(long, value_name = "NXxNY[xNZ]")]
    grid: Option<Grid>,
    /// The unknowns of each node, such as 3 for elasticity in space [default: detected]
    #[arg(long, value_name = "N", value_parser = parse_block)]
    block: Option<usize>,
    /// The position of each node, a row each, from which precond=aggregation takes the rigid-body modes
    #[arg(long, value_name = "FILE")]
    coordinates: Option<String>,
    /// How to read a table of three columns: dense, triplets or zero-based (triplets) [default: by its content]
    #[arg(long, value_parser = |word: &str| choose(word, &Layout::ALL, Layout::name))]
    layout: Option<Layout>,
    /// The input holds one triangle of a symmetric matrix: mirror it
    #[arg(long)]
    symmetric: bool,
    /// The input holds one triangle, and the other is zero
    #[arg(long, conflicts_with = "symmetric")]
    triangular: bool,
    /// Take this reading of an input that has several; the refusal names them; repeatable
    #[arg(long = "reading", value_name = "WORD")]
    readings: Vec<String>,
    /// A constant for typed equations, literals and scripts, such as k=2; repeatable
    #[arg(long = "let", value_name = "NAME=VALUE")]
    constants: Vec<String>,
    /// Change the system first: equilibrate, reorder, swap-rows or scale-rows; repeatable
    #[arg(long = "remedy", value_name = "REMEDY", value_parser = |word: &str| choose(word, &Transform::ALL, Transform::name))]
    transforms: Vec<Transform>,
}

impl SystemOptions {
    pub fn request(&self, source: &str) -> Result<Request> {
        let vector = |word: &Option<String>| {
            word.as_deref()
                .map(|word| one_meaning(word, is_vector_word))
                .transpose()
        };
        Ok(Request {
            source: one_meaning(source, names_example)?,
            rhs: vector(&self.rhs)?,
            x0: vector(&self.x0)?,
            grid: self.grid,
            block: self.block,
            coordinates: self.coordinates.clone(),
            hints: self.hints(),
            transforms: self.transforms.clone(),
            unknowns: Vec::new(),
        })
    }

    fn hints(&self) -> Hints {
        let by_flags = [
            self.layout.map(Layout::name),
            self.symmetric.then_some(SYMMETRIC),
            self.triangular.then_some(TRIANGULAR),
        ];
        let mut words: Vec<String> = by_flags.into_iter().flatten().map(str::to_owned).collect();
        words.extend_from_slice(&self.readings);
        Hints {
            words,
            constants: self.constants.clone(),
        }
    }
}

/// Fails if a word `is_built_in` and names a file too. A colon after it settles the matter, and is taken off.
pub fn one_meaning(word: &str, is_built_in: fn(&str) -> bool) -> Result<String> {
    if let Some(name) = word.strip_suffix(':').filter(|name| is_built_in(name)) {
        return Ok(name.to_owned());
    }
    if is_built_in(word) && Path::new(word).is_file() {
        bail!(
            "'{word}' is both a built-in name and a file here. Which is meant? Write ./{word} for the file, or {word}: for the built-in one"
        );
    }
    Ok(word.to_owned())
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Stopping rule")]
pub struct StoppingOptions {
    /// relative, scaled, absolute, diagonal, first, change, relative-change or percent-change
    #[arg(long, default_value = "relative", value_parser = |word: &str| choose(word, &Criterion::ALL, Criterion::name))]
    criterion: Criterion,
    /// 1, 2, inf or rms
    #[arg(long, default_value = "2", value_parser = |word: &str| choose(word, &Norm::ALL, Norm::name))]
    norm: Norm,
    /// Stop when the criterion is at most this
    #[arg(long, default_value = "1e-8", allow_hyphen_values = true, value_parser = Stopping::parse_tolerance)]
    tol: f64,
    /// Give up after this many iterations [default: 100000]
    #[arg(long, value_name = "N", allow_hyphen_values = true, value_parser = Stopping::parse_limit)]
    max_iter: Option<u64>,
}

impl StoppingOptions {
    pub fn rule(&self) -> Stopping {
        Stopping {
            criterion: self.criterion,
            norm: self.norm,
            tolerance: self.tol,
            max_iterations: self.max_iter.unwrap_or(Stopping::default().max_iterations),
        }
    }

    /// Whether the user has set the iteration limit, and so may want the iterate at which it is reached.
    pub fn is_limit_given(&self) -> bool {
        self.max_iter.is_some()
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Print one JSON object in place of the table
    #[arg(long)]
    pub json: bool,
    /// Write x of the first method, as .mtx or .csv; after a failure it goes to NAME.partial.csv
    #[arg(long, value_name = "FILE", value_parser = output_path())]
    pub out: Option<PathBuf>,
    /// Write a CSV row for each method and iteration
    #[arg(long, value_name = "FILE", value_parser = output_path())]
    pub history: Option<PathBuf>,
}

impl OutputOptions {
    pub fn asks_for_results(&self) -> bool {
        self.json || self.out.is_some() || self.history.is_some()
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Display")]
pub struct DisplayOptions {
    /// auto, dark, light or mono
    #[arg(long, default_value = "auto", value_parser = |word: &str| choose(word, &Palette::ALL, Palette::name))]
    theme: Palette,
    /// auto, braille, blocks or ascii
    #[arg(long, default_value = "auto", value_parser = |word: &str| choose(word, &Glyphs::ALL, Glyphs::name))]
    glyphs: Glyphs,
    /// The most frames a second [default: 12, and over SSH no more than 8 kB/s]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..=240))]
    fps: Option<u32>,
    /// Iterations a second, max, or auto to start slowly and speed up
    #[arg(long, default_value = "auto", value_parser = Pace::parse)]
    pace: Pace,
}

impl DisplayOptions {
    /// Returns the arguments that give these options again, leaving out the defaults.
    pub fn arguments(&self) -> Vec<String> {
        let mut arguments = Vec::new();
        if self.theme != Palette::Auto {
            arguments.push(format!("--theme {}", self.theme.name()));
        }
        if self.glyphs != Glyphs::Auto {
            arguments.push(format!("--glyphs {}", self.glyphs.name()));
        }
        if let Some(fps) = self.fps {
            arguments.push(format!("--fps {fps}"));
        }
        match self.pace {
            Pace::PerSecond(rate) => arguments.push(format!("--pace {rate}")),
            Pace::Max => arguments.push("--pace max".to_owned()),
            Pace::Auto => {}
        }
        arguments
    }

    /// Fails if there is no screen to draw on.
    pub fn display(&self) -> Result<Display> {
        if !std::io::stdout().is_terminal() {
            bail!(
                "the dashboard needs a terminal; for results in a pipe or a file, use 'residuum solve SYSTEM'"
            );
        }

        Ok(Display {
            palette: self.theme.resolved(),
            glyphs: self.glyphs.resolved(),
            fps: self.fps.unwrap_or(DEFAULT_FPS),
            pace: self.pace,
            byte_rate: tui::byte_rate(self.fps),
        })
    }
}

/// Parses each `--method`. This is not left to clap, so that a mistake is one plain line.
pub fn parse_methods(specs: &[String]) -> Result<Vec<MethodSpec>> {
    specs.iter().map(|spec| MethodSpec::parse(spec)).collect()
}

/// Reads the name of a file to write. A shell leaves the `~` of `--out=~/x.csv` as it is.
pub fn output_path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().map(|path| path.to_str().map_or(path.clone(), expand_home))
}

/// Parses the value of `--budget`.
pub fn seconds(text: &str) -> Result<Duration> {
    match text.parse().map(Duration::try_from_secs_f64) {
        Ok(Ok(budget)) if !budget.is_zero() => Ok(budget),
        _ => bail!("it must be a number of seconds above 0"),
    }
}
