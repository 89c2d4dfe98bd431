//! `residuum tune`

use std::time::Duration;

use clap::Args;
use serde_json::{Value, json};

use super::exit::Exit;
use super::options::{SYSTEM_HELP, StoppingOptions, SystemOptions, seconds};
use super::print::Printout;
use super::report::run_json;
use super::session::Session;
use super::table::{Align, Table};
use super::wording;
use crate::error::Result;
use crate::methods::MethodSpec;
use crate::petsc;
use crate::run::{Criterion, Stopping};
use crate::select::tune::{DEFAULT_BUDGET_SECONDS, SkipReason, Standings, Timing, tune};
use crate::status::Status;
use crate::structure::row_sizes::has_uneven_rows;
use crate::system::System;
use crate::text::{count, duration, exact};

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// The time for all the trials together [default: 30]
    #[arg(long, value_name = "SECONDS", allow_hyphen_values = true, value_parser = seconds)]
    budget: Option<Duration>,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let stopping = args.stopping.rule();
    let budget = args
        .budget
        .unwrap_or(Duration::from_secs(DEFAULT_BUDGET_SECONDS));
    let mut session = Session::start()?;
    let system = session.load(&args.system_options.request(&args.system)?)?;
    let standings = tune(&system, stopping, budget, &session.cancel, &|standings| {
        session.progress.show(&progress(standings));
    });
    let winner = standings.winner();
    let exit = session.end(winner.map_or(Exit::Unsolved, |_| Exit::Done));

    let mut warnings = Vec::new();
    if winner.is_some_and(|winner| winner.stopping.tolerance > stopping.tolerance) {
        warnings.push("A is singular and b is slightly out of balance, so the trials use a tolerance that can be met.".to_owned());
    }
    let petsc_options = winner.map(|winner| petsc_options(&system, winner, &mut warnings));
    let text = [
        format!("Stop at {}\n", stopping.describe()),
        ranking(&standings, stopping),
        remarks(&standings, budget, exit),
        conclusion(winner, petsc_options.as_deref()),
    ];
    let parts: Vec<String> = text.into_iter().filter(|part| !part.is_empty()).collect();
    let printout = Printout {
        text: parts.join("\n"),
        json: to_json(&standings, petsc_options, &system),
        warnings,
    };
    printout.print_for(&system, args.json)?;
    Ok(exit)
}

fn progress(standings: &Standings) -> String {
    let leader = standings.winner().map_or(String::new(), |winner| {
        format!("; {} leads with {}", winner.spec, winner.time_text())
    });
    standings.progress() + &leader
}

fn petsc_options(system: &System, winner: &Timing, warnings: &mut Vec<String>) -> String {
    let mut spec = winner.spec.clone();
    let mut stopping = winner.stopping;
    if let Some(chosen) = &winner.outcome.notes.chosen {
        spec = MethodSpec::parse(chosen).unwrap_or(spec);
        if has_uneven_rows(&system.a) {
            stopping.criterion = Criterion::Scaled;
        }
        warnings.push(format!(
            "The PETSc options are those of {spec} alone, without any change that auto made to the system."
        ));
    }
    let options =
        petsc::translate::options::translate_run(system, &spec, &stopping, &winner.outcome);
    warnings.extend(options.caveats);
    options.text
}

/// Returns the flags that turn the rule `from` into `rule`.
fn rule_flags(rule: Stopping, from: Stopping) -> Vec<String> {
    let mut flags = Vec::new();
    if rule.criterion != from.criterion {
        flags.push(format!("--criterion {}", rule.criterion.name()));
    }
    if rule.norm != from.norm {
        flags.push(format!("--norm {}", rule.norm.name()));
    }
    if rule.tolerance != from.tolerance {
        flags.push(format!("--tol {}", exact(rule.tolerance)));
    }
    if rule.max_iterations != from.max_iterations {
        flags.push(format!("--max-iter {}", rule.max_iterations));
    }
    flags
}

/// Returns the arguments with which `solve` repeats a trial.
fn arguments(trial: &Timing) -> String {
    let mut words = vec![format!("-m {}", trial.spec)];
    words.extend(rule_flags(trial.stopping, Stopping::default()));
    words.join(" ")
}

fn ranking(standings: &Standings, asked: Stopping) -> String {
    if standings.trials.is_empty() {
        return String::new();
    }
    let mut table = Table::with_headings(&[
        ("", Align::Right),
        ("method", Align::Left),
        ("status", Align::Left),
        ("iterations", Align::Right),
        ("time", Align::Right),
        ("memory", Align::Right),
        ("≈ rel. error", Align::Right),
    ]);
    for (place, trial) in standings.trials.iter().enumerate() {
        let rank = trial.is_right().then(|| count(place + 1));
        let mut method = vec![trial.spec.to_string()];
        method.extend(rule_flags(trial.stopping, asked));
        let error = trial.outcome.error_estimate;
        table.push([
            rank.unwrap_or_default(),
            method.join(" "),
            trial.verdict(),
            count(trial.outcome.iterations),
            trial.time_text(),
            trial.memory_text(),
            error.map_or("-".to_owned(), |error| format!("{error:.0e}")),
        ]);
    }
    table.to_string()
}

/// Says what was dropped or left out, and why.
fn remarks(standings: &Standings, budget: Duration, exit: Exit) -> String {
    let skipped_for = |reason: SkipReason| {
        let skipped = standings.skipped.iter().filter(|one| one.reason == reason);
        let names: Vec<String> = skipped.map(|one| one.spec.to_string()).collect();
        (!names.is_empty()).then(|| names.join("; "))
    };
    let is_dropped = |trial: &Timing| trial.outcome.status == Status::Cancelled;
    let has_dropped = standings.trials.iter().any(is_dropped);
    let out_of_time = skipped_for(SkipReason::OutOfTime);
    let too_much_fill = skipped_for(SkipReason::TooMuchFill);
    let mut text = String::new();
    if has_dropped {
        text += "A dropped method was too slow for a place, or for its share of the budget.\n";
    }
    if let Some(names) = &too_much_fill {
        text += &format!("Not tried, as the factors are predicted to take too long: {names}.\n");
    }
    if let Some(names) = &out_of_time {
        let cause = match exit {
            Exit::Interrupted => "as the command was interrupted",
            _ => "for lack of time",
        };
        text += &format!("Not finished, {cause}: {names}.\n");
    }
    let was_cut_short = has_dropped || too_much_fill.is_some() || standings.trials.is_empty();
    let lacked_time = out_of_time.is_some() || (exit == Exit::Unsolved && was_cut_short);
    if lacked_time && exit != Exit::Interrupted {
        let budget = duration(budget.as_secs_f64());
        text += &format!("The budget was {budget}; --budget raises it.\n");
    }
    if standings.winner().is_none() {
        // `auto` looks hardest for the cause of a failure.
        let mut trials = standings.trials.iter();
        let telling = trials.find(|trial| trial.outcome.notes.chosen.is_some());
        if let Some(trial) = telling.or(standings.trials.first()) {
            text += &format!("{}: {}\n", trial.spec, wording::message(&trial.outcome));
        }
    }
    text
}

fn conclusion(winner: Option<&Timing>, petsc_options: Option<&str>) -> String {
    match winner.zip(petsc_options) {
        Some((winner, petsc_options)) => format!(
            "Fastest to a right answer:\n  residuum  {}\n  PETSc     {petsc_options}\n",
            arguments(winner)
        ),
        None => {
            "No method reached a right answer. 'residuum analyze' looks for the cause.\n".to_owned()
        }
    }
}

fn to_json(standings: &Standings, petsc_options: Option<String>, system: &System) -> Value {
    let subject = system.clone().into();
    let mut trials = Vec::new();
    for trial in &standings.trials {
        let mut object = run_json(&trial.spec.to_string(), &trial.outcome, &subject);
        object["arguments"] = json!(arguments(trial));
        object["seconds"] = json!(trial.seconds());
        object["memory_bytes"] = json!(trial.memory_bytes.map(|bytes| bytes as u64));
        trials.push(object);
    }
    let mut skipped = Vec::new();
    for one in &standings.skipped {
        let reason = match one.reason {
            SkipReason::TooMuchFill => "fill",
            SkipReason::OutOfTime => "budget",
        };
        skipped.push(json!({"method": one.spec.to_string(), "reason": reason}));
    }
    let winner = standings.winner();
    json!({
        "trials": trials,
        "skipped": skipped,
        "best": winner.map(|winner| winner.spec.to_string()),
        "arguments": winner.map(arguments),
        "petsc_options": petsc_options,
    })
}
