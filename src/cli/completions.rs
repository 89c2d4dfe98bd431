//! `residuum completions`

use clap::builder::PossibleValuesParser;
use clap::{Arg, Command, ValueHint};
use clap_complete::Shell;

use super::exit::Exit;
use super::print;
use crate::error::Result;
use crate::formats::Layout;
use crate::gallery::EXAMPLES;
use crate::lesson::SHIPPED;
use crate::linalg::Norm;
use crate::methods::METHODS;
use crate::run::{Criterion, Transform};
use crate::tui::{Glyphs, Palette};

/// Prints the script that completes `definition`, which is the whole command line's.
pub fn run(shell: Shell, definition: Command) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(
        shell,
        &mut with_suggestions(definition),
        "residuum",
        &mut script,
    );
    print::to_stdout(&String::from_utf8_lossy(&script))?;
    Ok(Exit::Done)
}

/// The real parsers take more than these words, so the lists are attached only to this copy of the definition.
fn with_suggestions(command: Command) -> Command {
    let suggest = |arg: Arg| {
        let words: Vec<&'static str> = match arg.get_id().as_str() {
            "method" | "methods" => METHODS.iter().map(|entry| entry.name).collect(),
            "example" => EXAMPLES.iter().map(|entry| entry.name).collect(),
            "lesson" => SHIPPED.map(|(name, _)| name).into(),
            "criterion" => Criterion::ALL.map(Criterion::name).into(),
            "norm" => Norm::ALL.map(Norm::name).into(),
            "theme" => Palette::ALL.map(Palette::name).into(),
            "glyphs" => Glyphs::ALL.map(Glyphs::name).into(),
            "layout" => Layout::ALL.map(Layout::name).into(),
            "transforms" => Transform::ALL.map(Transform::name).into(),
            "system" | "rhs" | "x0" => return arg.value_hint(ValueHint::FilePath),
            _ => return arg,
        };
        arg.value_parser(PossibleValuesParser::new(words))
    };
    command.mut_args(suggest).mut_subcommands(with_suggestions)
}
