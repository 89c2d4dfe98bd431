//! The arguments that several commands share.

use std::path::PathBuf;

use clap::{Args, CommandFactory, Parser, Subcommand};

use super::{analyze, dashboard, export, lesson, list, scale, solve, sweep};
use crate::error::{Result, bail};
use crate::formats::Layout;
use crate::linalg::{Grid, Norm};
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::{Criterion, Stopping, Transform};
use crate::spec::choose;

const EXAMPLES: &str = "Examples:
  residuum                                    watch four methods race on the model problem
  residuum poisson2d:m=200 -m sor -m cg       choose the system and the methods
  residuum solve '[4 -1; -1 3]' --rhs '[3 2]' solve without the dashboard
  residuum sweep heat-rod                     iterations against ω
  residuum analyze convection                 why a method is slow, and what to do
  residuum lesson omega                       a lecture in live slides
  residuum list                               every example and method";

/// See how linear solvers behave on Ax = b. Without a command, opens the dashboard.
#[derive(Debug, Parser)]
#[command(name = "residuum", version, args_conflicts_with_subcommands = true, after_help = EXAMPLES)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    #[command(flatten)]
    pub dashboard: dashboard::Arguments,
    /// Threads for numerical work [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

#[derive(Debug, Subcommand)]
pub enum Command {
    /// List the examples, methods, preconditioners and lessons, with their parameters
    #[command(after_help = "Example: residuum list --json")]
    List(list::Arguments),
    /// Run methods on a system and compare them
    #[command(after_help = "Example: residuum solve poisson2d:m=63 -m sor -m cg:precond=ic0")]
    Solve(solve::Arguments),
    /// Count iterations over a range of the relaxation factor ω
    #[command(after_help = "Example: residuum sweep heat-rod --from 1.1 --to 1.9 --points 9")]
    Sweep(sweep::Arguments),
    /// Explain a system: structure, conditioning, predicted convergence, advice
    #[command(after_help = "Example: residuum analyze convection -m ssor")]
    Analyze(analyze::Arguments),
    /// Fit iterations and time against the size of an example
    #[command(after_help = "Example: residuum scale poisson2d --sizes 10,20,50 -m sor -m cg")]
    Scale(scale::Arguments),
    /// Write A and b as .mtx, .csv, .npz or .petsc
    #[command(after_help = "Example: residuum export poisson2d:m=63 A.petsc -m cg")]
    Export(export::Arguments),
    /// Open a lesson in the dashboard
    #[command(after_help = "Example: residuum lesson omega")]
    Lesson(lesson::Arguments),
    /// Print shell completions
    #[command(after_help = "Example: source <(residuum completions bash)")]
    Completions {
        /// The shell to complete for
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

impl Cli {
    /// Parses the arguments. A mistyped or misplaced command would otherwise be taken for a system's name.
    pub fn read() -> Result<Self> {
        Self::try_parse().or_else(|error| {
            let words: Vec<String> =
                std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect();
            let definition = Self::command();
            let commands = || definition.get_subcommands().map(clap::Command::get_name);
            let meant = |word: &String| commands().find(|command| strsim::damerau_levenshtein(word, command) <= 1);
            match words.iter().find_map(meant).filter(|command| error.use_stderr() && words[0] != *command) {
                Some(command) => {
                    bail!("did you mean 'residuum {command} ...'? The command comes first, before any option")
                }
                // clap would quote the argument as it is.
                None if error.use_stderr()
                    && words.iter().any(|word| word.contains(|c: char| c.is_control() && !c.is_whitespace())) =>
                {
                    bail!("{}", error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
                }
                None => error.exit(),
            }
        })
    }
}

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
    /// How to read a table of three columns: dense, triplets or zero-based (triplets) [default: by its content]
    #[arg(long, value_parser = |word: &str| choose(word, &Layout::ALL, Layout::name))]
    layout: Option<Layout>,
    /// Change the system first: swap-rows, scale-rows or rcm; repeatable
    #[arg(long = "remedy", value_name = "REMEDY", value_parser = |word: &str| choose(word, &Transform::ALL, Transform::name))]
    transforms: Vec<Transform>,
}

impl SystemOptions {
    pub fn request(&self, source: &str) -> Request {
        let Self {
            rhs,
            x0,
            grid,
            layout,
            transforms,
        } = self;
        Request {
            source: source.to_owned(),
            rhs: rhs.clone(),
            x0: x0.clone(),
            grid: *grid,
            layout: *layout,
            transforms: transforms.clone(),
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Stopping rule")]
pub struct StoppingOptions {
    /// relative, absolute, diagonal, first, change, relative-change or percent-change
    #[arg(long, default_value = "relative", value_parser = |word: &str| choose(word, &Criterion::ALL, Criterion::name))]
    criterion: Criterion,
    /// 1, 2, inf or rms
    #[arg(long, default_value = "2", value_parser = |word: &str| choose(word, &Norm::ALL, Norm::name))]
    norm: Norm,
    /// Stop when the criterion is at most this
    #[arg(long, default_value = "1e-8", allow_hyphen_values = true, value_parser = Stopping::parse_tolerance)]
    tol: f64,
    /// Give up after this many iterations
    #[arg(long, value_name = "N", default_value = "100000", allow_hyphen_values = true, value_parser = Stopping::parse_limit)]
    max_iter: u64,
}

impl StoppingOptions {
    pub fn rule(&self) -> Stopping {
        Stopping {
            criterion: self.criterion,
            norm: self.norm,
            tolerance: self.tol,
            max_iterations: self.max_iter,
        }
    }
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Output")]
pub struct OutputOptions {
    /// Print one JSON object in place of the table
    #[arg(long)]
    pub json: bool,
    /// Write x of the first method, as .mtx or .csv
    #[arg(long, value_name = "FILE")]
    pub out: Option<PathBuf>,
    /// Write a CSV row for each method and iteration
    #[arg(long, value_name = "FILE")]
    pub history: Option<PathBuf>,
}

/// Parsed here and not by clap, so that a mistake is one plain line.
pub fn methods(specs: &[String]) -> Result<Vec<MethodSpec>> {
    specs.iter().map(|spec| MethodSpec::parse(spec)).collect()
}
