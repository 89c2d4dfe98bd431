//! `residuum analyze`

mod json;
mod text;

use std::cell::RefCell;

use clap::Args;

use super::exit::Exit;
use super::options::{SYSTEM_HELP, StoppingOptions, SystemOptions, parse_methods};
use super::print::Printout;
use super::session::Session;
use crate::analysis::Analysis;
use crate::analysis::forecast::Forecast;
use crate::error::{Error, Result};
use crate::linalg::Cancel;
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::system::System;

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// A method to predict besides jacobi and gauss-seidel; repeatable
    #[arg(short, long = "method", value_name = "METHOD", default_value = "sor")]
    methods: Vec<String>,
    /// Print one JSON object in place of the report
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let stopping = args.stopping.rule();
    let specs = methods_to_predict(&args.methods)?;
    let mut session = Session::start()?;
    let system = session.load(&args.system_options.request(&args.system))?;

    session
        .progress
        .show("structure, spectrum and conditioning");
    let analysis = analyse_until_cancelled(&system, stopping, &session.cancel)?;
    let mut forecasts = Vec::new();
    for spec in &specs {
        session.progress.show(&format!("predicting {spec}"));
        let Ok(forecast) = Forecast::of(&system, spec, stopping, &session.cancel) else {
            break;
        };
        forecasts.push(forecast);
    }
    let exit = session.end(Exit::Done);

    let findings: Vec<String> = analysis
        .findings(&forecasts)
        .iter()
        .map(text::with_remedy)
        .collect();
    let printout = Printout {
        text: text::to_text(&analysis, &forecasts, &findings, &stopping),
        json: json::to_json(&analysis, &forecasts, &findings, &stopping),
        warnings: unsettled_warnings(&analysis, &forecasts),
    };
    printout.print_for(&system, args.json)?;
    Ok(exit)
}

/// Returns Jacobi and Gauss-Seidel, in that order, and then the other methods asked for.
fn methods_to_predict(asked_for: &[String]) -> Result<Vec<MethodSpec>> {
    let always = ["jacobi", "gauss-seidel"].map(MethodSpec::known);
    let mut specs = always.to_vec();
    for spec in parse_methods(asked_for)? {
        if !always.contains(&spec) {
            specs.push(spec);
        }
    }
    Ok(specs)
}

/// Returns the whole analysis or, after Ctrl-C, the stages that were finished.
fn analyse_until_cancelled(
    system: &System,
    stopping: Stopping,
    cancel: &Cancel,
) -> Result<Analysis> {
    let latest = RefCell::new(None);
    let _ = Analysis::run(system, stopping, cancel, &|so_far| {
        *latest.borrow_mut() = Some(so_far.clone());
    });
    latest.into_inner().ok_or_else(|| Error::new("cancelled"))
}

fn unsettled_warnings(analysis: &Analysis, forecasts: &[Forecast]) -> Vec<String> {
    let mut warnings = Vec::new();
    for forecast in forecasts {
        if let Ok(radius) = &forecast.spectral_radius
            && radius.certainty == Certainty::Unsettled
        {
            warnings.push(format!(
                "The estimate of ρ for {} has not settled.",
                forecast.spec
            ));
        }
    }
    if let Some(conditioning) = &analysis.conditioning
        && conditioning.certainty == Certainty::Unsettled
    {
        warnings.push("The estimate of the condition numbers has not settled.".to_owned());
    }
    warnings
}
