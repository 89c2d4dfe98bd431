//! `residuum [SYSTEM]`: starting the dashboard.

use std::io::{BufRead, IsTerminal};

use clap::Args;

use super::exit::Exit;
use super::files::Files;
use super::options::{
    DisplayOptions, OutputOptions, STDIN, SYSTEM_HELP, StoppingOptions, SystemOptions,
    parse_methods,
};
use super::petsc_options::PetscOptions;
use super::report::Report;
use crate::error::{Result, bail};
use crate::formats::io_error;
use crate::lesson::Lesson;
use crate::tui::{self, Opening};

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP, default_value = "poisson2d:m=31")]
    system: String,
    /// A method to race, such as cg or sor:omega=1.5; repeatable [default: the example's own line-up]
    #[arg(short, long = "method", value_name = "METHOD")]
    methods: Vec<String>,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    display: DisplayOptions,
    #[command(flatten)]
    petsc: PetscOptions,
}

pub fn run(args: Arguments) -> Result<Exit> {
    if args.system.ends_with(".toml") && Lesson::open(&args.system).is_ok() {
        bail!(
            "{} is a lesson; open it with 'residuum lesson'",
            args.system
        );
    }
    args.petsc.establish()?;
    let request = args.system_options.request(&args.system)?;
    let line_up = parse_methods(&args.methods)?;
    let display = args.display.display()?;
    let mut report = Report::open(&args.output, &request)?;
    report.begin_history(&[])?;
    if request.files().contains(&STDIN.into()) {
        wait_for_piped_input()?;
    }
    let opening = Opening::System(request, line_up, args.stopping.rule());
    let app = tui::run(opening, display)?;
    if !args.output.asks_for_results() {
        return Ok(Exit::Done);
    }
    let Some(results) = app.into_results() else {
        return Ok(Exit::Done);
    };
    // The user may have loaded another system since.
    let mut files = Files::default().reading_system(&results.request);
    let mut outputs = args.output.out.iter().chain(&args.output.history);
    outputs.try_for_each(|path| files.write(path))?;
    for (spec, run) in results.runs {
        let name = spec.to_string();
        for sample in run.history().rows() {
            report.record(&name, sample, &[])?;
        }
        if args.output.history.is_some() && run.history().is_thinned() {
            report.warnings.push(format!(
                "{name}: the early history is thinned; 'residuum solve' writes every row."
            ));
        }
        report.add(name, run.finish(), &results.subject, &results.stopping);
    }
    let is_limit_given = args.stopping.is_limit_given()
        || results.stopping.max_iterations != args.stopping.rule().max_iterations;
    report.finish(
        &results.request,
        &results.subject,
        &results.stopping,
        is_limit_given,
    )?;
    Ok(Exit::Done)
}

/// Blocks until input arrives. The command that feeds the pipe may need the terminal first, as ssh
/// does for a password.
fn wait_for_piped_input() -> Result<()> {
    if std::io::stdin().is_terminal() {
        bail!(
            "nothing is piped to standard input; to type or paste a matrix, start residuum and press s"
        );
    }
    match std::io::stdin().lock().fill_buf() {
        Ok(_) => Ok(()),
        Err(error) => Err(io_error(error).at("standard input")),
    }
}
