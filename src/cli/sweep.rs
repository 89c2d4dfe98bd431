//! `residuum sweep`

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use clap::Args;
use serde_json::{Value, json};

use super::exit::Exit;
use super::options::{SYSTEM_HELP, StoppingOptions, SystemOptions};
use super::print::Printout;
use super::session::Session;
use super::table::{Align, Table};
use super::wording::wording;
use crate::error::{Result, bail};
use crate::methods::MethodSpec;
use crate::search::Domain;
use crate::status::Status;
use crate::study::estimate::Estimate;
use crate::study::sweep::{Measurement, Sweep, Theory, even_steps, fastest};
use crate::study::tabulate::{self, tabulate};
use crate::text::{count, counted, duration, omega_text, roughly, significant};

/// The longest bar is this many characters longer than the shortest.
const BAR_WIDTH: f64 = 36.0;
const PARAMETER_DIGITS: usize = 6;

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// The method whose relaxation parameter varies
    #[arg(short, long, default_value = "sor")]
    method: String,
    /// The first value [default: 0.5; for jacobi 0.04; for ρ a tenth of the automatic one]
    #[arg(long, allow_hyphen_values = true, value_parser = positive)]
    from: Option<f64>,
    /// The last value [default: 1.95; for jacobi 1.2; for ρ three times the automatic one]
    #[arg(long, allow_hyphen_values = true, value_parser = positive)]
    to: Option<f64>,
    /// How many evenly spaced values, both ends included. Without --from and --to, a search for the best adds more
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    points: u32,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

fn positive(text: &str) -> Result<f64> {
    match text.parse::<f64>() {
        Ok(value) if value > 0.0 && value.is_normal() => Ok(value),
        _ => bail!("it must be a number above 0"),
    }
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let spec = MethodSpec::parse(&args.method)?;
    let mut session = Session::start()?;
    let system = session.load(&args.system_options.request(&args.system)?)?;
    let sweep = Sweep::new(&system, &spec, args.stopping.rule())?;
    let default_range = sweep.default_range(&session.cancel);
    let from = args.from.unwrap_or(*default_range.start());
    let to = args.to.unwrap_or(*default_range.end());
    let omegas = even_steps(from, to, args.points as usize);

    let clock = Instant::now();
    let finished = AtomicUsize::new(0);
    let is_searching = args.from.is_none() && args.to.is_none();
    let show_progress = |done: usize| {
        session.progress.show(&if is_searching {
            format!("{} done", counted(done, "run"))
        } else {
            format!("{done} of {} runs done", omegas.len())
        });
    };
    show_progress(0);
    let count_run = || show_progress(finished.fetch_add(1, Ordering::Relaxed) + 1);
    let tabulate::Table {
        points,
        beyond_limit,
        is_estimate_in_doubt,
    } = if is_searching {
        tabulate(&sweep, &omegas, &session.cancel, &count_run)
    } else {
        tabulate::Table {
            points: sweep.measure(&omegas, &session.cancel, &count_run),
            beyond_limit: None,
            is_estimate_in_doubt: false,
        }
    };
    let seconds = clock.elapsed().as_secs_f64();

    let theory = sweep.theory(&session.cancel).unwrap_or(None);
    let mut warnings = Vec::new();
    if let Some(refusal) = sweep.refusal(&session.cancel) {
        warnings.push(refusal.worded(wording));
    }
    if sweep.kind == Domain::Factor && omegas.iter().any(|&omega| omega >= 2.0) {
        warnings.push("ω of 2 or more cannot converge from a general start.".to_owned());
    }
    if fastest(&points).is_some_and(|best| best.status == Status::Inaccurate) {
        warnings.push("The best run met the stopping rule, but its x is inaccurate. Solve with that value to see why.".to_owned());
    }
    let stopped = points
        .iter()
        .filter(|point| point.status == Status::Cancelled);
    let stopped = stopped.count();
    if stopped > 0 && !session.cancel.is_cancelled() {
        warnings.push(format!(
            "Cancelled {} that fell behind the best. With --from and --to, every run goes to its end.",
            counted(stopped, "long run")
        ));
    }
    if beyond_limit.is_some() && is_estimate_in_doubt {
        warnings.push(
            "The estimate rests on a short look at a slow system. The best ω may be higher."
                .to_owned(),
        );
    }
    let exit = session.end(Exit::Done);

    let json = json!({
        "method": spec.name(),
        "parameter": sweep.key,
        "points": points.iter().map(point_json).collect::<Value>(),
        "best": fastest(&points).map(point_json),
        "estimate": beyond_limit.map(|best| json!({"omega": best.omega, "iterations": best.iterations})),
        "theory": theory.filter(|theory| theory.proved).map(|theory| theory.omega),
        "seconds": seconds,
    });
    let text = format!(
        "{}, until {}; took {}\n\n{}\n{}\n",
        spec.name(),
        sweep.stopping.describe(),
        duration(seconds),
        table(sweep.key, &points),
        conclusion(sweep.key, &points, beyond_limit, theory)
    );
    Printout {
        text,
        json,
        warnings,
    }
    .print_for(&system, args.json)?;
    Ok(exit)
}

fn point_json(point: &Measurement) -> Value {
    json!({
        "omega": point.omega,
        "iterations": point.iterations,
        "status": point.status.to_string(),
    })
}

fn table(parameter: &str, points: &[Measurement]) -> Table {
    let log_iterations = |point: &Measurement| (point.iterations.max(1) as f64).ln();
    let mut lowest = f64::MAX;
    let mut highest: f64 = 0.0;
    for point in points.iter().filter(|point| point.converged()) {
        lowest = lowest.min(log_iterations(point));
        highest = highest.max(log_iterations(point));
    }
    // The scale spans at least a factor of e, so that small differences look small.
    let span = (highest - lowest).max(1.0);

    let mut table = Table::with_headings(&[
        (parameter, Align::Left),
        ("iterations", Align::Right),
        ("status", Align::Left),
        ("log scale", Align::Left),
    ]);
    for point in points {
        let bar_length = if point.converged() {
            (1.0 + BAR_WIDTH * (log_iterations(point) - lowest) / span) as usize
        } else {
            0
        };
        table.push([
            significant(point.omega, PARAMETER_DIGITS),
            count(point.iterations),
            point.status.to_string(),
            "#".repeat(bar_length),
        ]);
    }
    table
}

fn conclusion(
    parameter: &str,
    points: &[Measurement],
    beyond_limit: Option<Estimate>,
    theory: Option<Theory>,
) -> String {
    let mut text = match fastest(points) {
        Some(best) => format!(
            "Best: {parameter} = {} with {}.",
            significant(best.omega, PARAMETER_DIGITS),
            counted(best.iterations, "iteration")
        ),
        None => "No run converged.".to_owned(),
    };
    if let Some(best) = beyond_limit {
        text += &format!(
            " By estimate, {parameter} = {} is best and needs about {} iterations: raise --max-iter.",
            significant(best.omega, PARAMETER_DIGITS),
            roughly(best.iterations as f64)
        );
    }
    if let Some(Theory { omega, proved }) = theory {
        let caveat = if proved {
            ""
        } else {
            ", only a guess for this matrix"
        };
        text += &format!(" Young's formula gives {}{caveat}.", omega_text(omega));
    }
    text
}
