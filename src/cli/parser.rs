//! The commands, and reading them from the process's arguments.

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use super::{analyze, dashboard, export, hints, lesson, list, scale, solve, steps, sweep, tune};
use crate::error::{Result, bail};
use crate::load::is_typed_matrix;

const EXAMPLES: &str = "Examples:
  residuum                                    watch four methods race on the model problem
  residuum poisson2d:m=200 -m sor -m cg       choose the system and the methods
  residuum solve '[4 -1; -1 3]' --rhs '[3 2]' solve without the dashboard
  residuum steps 'x+2y=5; 3x+4y=6'            the working, step by step, in fractions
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
    #[arg(long, global = true, help_heading = None, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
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
    /// Show the working of a textbook exercise, step by step
    #[command(
        after_help = "Example: residuum steps '[2 1; 4 5]' --rhs '[3 9]' -m doolittle --show inverse"
    )]
    Steps(steps::Arguments),
    /// Count iterations over a range of the relaxation factor ω
    #[command(after_help = "Example: residuum sweep heat-rod --from 1.1 --to 1.9 --points 9")]
    Sweep(sweep::Arguments),
    /// Explain a system: structure, conditioning, predicted convergence, advice
    #[command(after_help = "Example: residuum analyze convection -m ssor")]
    Analyze(analyze::Arguments),
    /// Fit iterations and time against the size of an example
    #[command(after_help = "Example: residuum scale poisson2d --sizes 10,20,50 -m sor -m cg")]
    Scale(scale::Arguments),
    /// Try the methods that suit a system, and rank them by time to a right answer
    #[command(after_help = "Example: residuum tune mesh:n=100000 --budget 10")]
    Tune(tune::Arguments),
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
    /// Parses the arguments. For `--help`, `--version` and most mistakes, clap prints and exits.
    pub fn read() -> Result<Self> {
        let words: Vec<String> = std::env::args_os()
            .skip(1)
            .map(|word| word.to_string_lossy().into_owned())
            .collect();
        hints::refuse_exercise_as_command(&words)?;
        let error = match Self::try_parse_from(arguments()) {
            Ok(cli) => return Ok(cli),
            Err(error) => error,
        };
        let is_mistake = error.use_stderr();
        if !is_mistake {
            error.exit();
        }
        // A mistyped or misplaced command is taken for a system's name, so clap's message would mislead.
        if let Some(command) = intended_command(&words)
            && words[0] != command
        {
            bail!(
                "did you mean 'residuum {command} ...'? The command comes first, before any option"
            );
        }
        // clap quotes an argument as it is, whereas our own errors replace control characters.
        if words.iter().any(|word| has_control_character(word)) {
            let message = error.to_string();
            let first_line = message.lines().next().unwrap_or_default();
            bail!("{}", first_line.trim_start_matches("error: "));
        }
        error.exit()
    }
}

/// Returns the process's arguments. A system that starts with a minus sign gets a space before it,
/// so that clap does not take it for a flag.
fn arguments() -> Vec<OsString> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    for index in 1..words.len() {
        if let Some(word) = words[index].to_str()
            && is_system_with_minus(word)
            && !takes_value(&words[index - 1].to_string_lossy())
        {
            words[index] = format!(" {word}").into();
        }
    }
    words
}

fn is_system_with_minus(word: &str) -> bool {
    let is_method = word.strip_prefix("-m").is_some_and(|method| {
        method.starts_with(|c: char| c.is_alphabetic() || c == '=') && !method.contains([' ', ';'])
    });
    word.starts_with('-') && !word.starts_with("--") && !is_method && is_typed_matrix(word)
}

/// Whether `word` is an option whose value is the next argument.
fn takes_value(word: &str) -> bool {
    let definition = Cli::command();
    let commands = definition.get_subcommands().chain([&definition]);
    commands
        .flat_map(clap::Command::get_arguments)
        .any(|option| {
            option
                .get_long()
                .is_some_and(|long| word.strip_prefix("--") == Some(long))
                && option.get_action().takes_values()
        })
}

/// Returns the first command that one of `words` spells with at most one slip.
fn intended_command(words: &[String]) -> Option<String> {
    let definition = Cli::command();
    for word in words {
        for command in definition.get_subcommands() {
            if strsim::damerau_levenshtein(word, command.get_name()) <= 1 {
                return Some(command.get_name().to_owned());
            }
        }
    }
    None
}

fn has_control_character(word: &str) -> bool {
    word.contains(|c: char| c.is_control() && !c.is_whitespace())
}
