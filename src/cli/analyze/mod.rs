//! `residuum analyze`

mod json;
mod text;
mod worker;

use std::time::Duration;

use self::worker::{Order, Worker};
use super::exit::Exit;
use super::options::{SYSTEM_HELP, StoppingOptions, SystemOptions, parse_methods, seconds};
use super::print::{Printout, to_stderr, to_stdout};
use super::progress::Progress;
use super::session::Session;
use crate::analysis::Analysis;
use crate::analysis::forecast::Forecast;
use crate::analysis::parts::Part;
use crate::error::Result;
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::select::Budget;
use clap::Args;
use serde_json::Value;

/// A report that is ready this soon is printed in one piece, with each remedy beside its diagnosis.
const AT_ONCE: Duration = Duration::from_secs(1);

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// A method to predict besides jacobi and gauss-seidel, in place of sor, cg and minres; repeatable
    #[arg(short, long = "method", value_name = "METHOD")]
    methods: Vec<String>,
    /// Seconds to spend; what does not fit is left out
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    budget: Duration,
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
    let asked_for = parse_methods(&args.methods)?;
    let mut session = Session::start()?;
    let system = session.load(&args.system_options.request(&args.system)?)?;

    session.progress.show("examining the entries");
    let budget = Budget::starting_now(args.budget, &session.cancel);
    let mut worker = Worker::start(Order {
        system: system.clone(),
        stopping,
        budget: budget.clone(),
        specs: methods_to_predict(&asked_for),
        asked_for,
    })?;

    let mut early = None;
    if !worker.wait(AT_ONCE.min(budget.left()), &session) && !args.json {
        session.progress.clear();
        let opening = Printout {
            text: text::opening(&worker.analysis),
            json: Value::Null,
            warnings: Vec::new(),
        };
        opening.print_for(&system, false)?;
        early = Some(worker.analysis.clone());
        session.progress = Progress::start();
    }
    session
        .progress
        .show("trying remedies, and estimating κ and ρ");
    worker.wait(budget.left(), &session);
    worker.analysis.is_over = true;
    let exit = session.end(Exit::Done);

    let Worker {
        analysis,
        forecasts,
        ..
    } = &worker;
    let left_out = worker.left_out();
    let warnings = unsettled_warnings(analysis, forecasts);
    let mut text = text::to_text(analysis, early.as_ref(), forecasts);
    text += &text::omissions(&left_out, (exit == Exit::Done).then_some(args.budget));
    if early.is_some() {
        for warning in &warnings {
            to_stderr("warning", warning);
        }
        to_stdout(&text)?;
    } else {
        let json = json::to_json(analysis, forecasts, &left_out);
        Printout {
            text,
            json,
            warnings,
        }
        .print_for(&system, args.json)?;
    }
    Ok(exit)
}

/// Returns Jacobi and Gauss-Seidel, in that order, and then the other methods asked for, or else SOR.
fn methods_to_predict(asked_for: &[MethodSpec]) -> Vec<MethodSpec> {
    let always = ["jacobi", "gauss-seidel"].map(MethodSpec::known);
    let mut specs = always.to_vec();
    specs.extend(
        asked_for
            .iter()
            .filter(|spec| !always.contains(spec))
            .cloned(),
    );
    if asked_for.is_empty() {
        specs.push(MethodSpec::known("sor"));
    }
    specs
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
        && !analysis.missing.contains(&Part::Condition)
    {
        warnings.push("The estimate of the condition numbers has not settled.".to_owned());
    }
    warnings
}
