//! `residuum [SYSTEM]`: starting the dashboard.

use std::io::{BufRead, IsTerminal};

use clap::Args;

use super::Exit;
use super::args::{self, OutputOptions, SYSTEM_HELP, StoppingOptions, SystemOptions};
use super::report::Report;
use crate::error::{Result, bail};
use crate::formats::io_error;
use crate::load::Request;
use crate::spec::choose;
use crate::tui::{self, Display, Glyphs, Opening, Pace, Palette};

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP, default_value = "poisson2d:m=31")]
    system: String,
    /// A method to race, such as cg or sor:omega=1.5; repeatable [default: the example's own line-up]
    #[arg(short, long = "method", value_name = "METHOD")]
    methods: Vec<String>,
    #[command(flatten)]
    vectors: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
    #[command(flatten)]
    output: OutputOptions,
    #[command(flatten)]
    display: DisplayOptions,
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
    /// Fails if there is no screen to draw on.
    pub fn display(&self) -> Result<Display> {
        if !std::io::stdout().is_terminal() {
            bail!(
                "the dashboard needs a terminal; for results in a pipe or a file, use 'residuum solve SYSTEM'"
            );
        }

        let (palette, glyphs) = (self.theme.resolved(), self.glyphs.resolved());
        Ok(Display {
            palette,
            glyphs,
            fps: self.fps.unwrap_or(12),
            pace: self.pace,
            byte_rate: tui::byte_rate(self.fps),
        })
    }
}

/// The command that feeds the pipe may need the terminal first, as ssh does for a password.
fn wait_for_piped_input(request: &Request) -> Result<()> {
    if ![
        Some(&request.source),
        request.rhs.as_ref(),
        request.x0.as_ref(),
    ]
    .into_iter()
    .flatten()
    .any(|source| source == "-")
    {
        return Ok(());
    }
    if std::io::stdin().is_terminal() {
        bail!(
            "nothing is piped to standard input; to type or paste a matrix, start residuum and press s"
        );
    }
    std::io::stdin()
        .lock()
        .fill_buf()
        .map(drop)
        .map_err(|error| io_error(error).at("standard input"))
}

pub fn run(args: Arguments) -> Result<Exit> {
    let (request, line_up) = (
        args.vectors.request(&args.system),
        args::methods(&args.methods)?,
    );
    let (display, mut report) = (
        args.display.display()?,
        Report::open(&args.output, &request)?,
    );
    wait_for_piped_input(&request)?;
    let app = tui::run(
        Opening::System(request, line_up, args.stopping.rule()),
        display,
    )?;
    let wants_results =
        args.output.json || args.output.out.is_some() || args.output.history.is_some();
    let Some(results) = wants_results.then(|| app.into_results()).flatten() else {
        return Ok(Exit::Done);
    };
    for (spec, run) in results.runs {
        let (name, rows) = (spec.to_string(), run.history().rows());
        rows.iter()
            .try_for_each(|sample| report.record(&name, sample))?;
        if args.output.history.is_some() && run.history().is_thinned() {
            report.warnings.push(format!(
                "{name}: the early history is thinned; 'residuum solve' writes every row."
            ));
        }
        report.add(name, run.finish());
    }
    report
        .finish(&results.system, &results.stopping)
        .map(|()| Exit::Done)
}
