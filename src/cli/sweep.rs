//! `residuum sweep`

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use clap::Args;
use serde_json::{Value, json};

use super::args::{SYSTEM_HELP, StoppingOptions, SystemOptions};
use super::session::Session;
use super::{Exit, print};
use crate::error::{Result, bail};
use crate::methods::{MethodSpec, Status};
use crate::study::sweep::{Point, Sweep, Theory, best, even_steps};
use crate::text::{count, counted, duration, omega_text, significant};

const BAR_WIDTH: f64 = 36.0;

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
    /// How many evenly spaced values, both ends included
    #[arg(long, default_value_t = 30, value_parser = clap::value_parser!(u32).range(1..=100_000))]
    points: u32,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    vectors: SystemOptions,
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
    let system = session.load(&args.vectors.request(&args.system))?;
    let sweep = Sweep::new(&system, &spec, args.stopping.rule())?;
    let [from, to] = sweep.default_range(&session.cancel);
    let omegas = even_steps(
        args.from.unwrap_or(from),
        args.to.unwrap_or(to),
        args.points as usize,
    );
    let (clock, done) = (Instant::now(), AtomicUsize::new(0));
    let show = || {
        session.progress.show(&format!(
            "{} of {} runs done",
            done.fetch_add(1, Ordering::Relaxed),
            omegas.len()
        ))
    };
    show();
    let points = sweep.measure(&omegas, &session.cancel, &show);
    let seconds = clock.elapsed().as_secs_f64();
    let theory = sweep.theory(&session.cancel).unwrap_or(None);
    let mut warnings = Vec::from_iter(sweep.obstacle(&session.cancel));
    if sweep.key == "omega" && omegas.iter().any(|&omega| omega >= 2.0) {
        warnings.push("ω of 2 or more cannot converge from a general start.".to_owned());
    }
    let exit = session.end(Exit::Done);
    let point = |point: &Point| json!({"omega": point.omega, "iterations": point.iterations, "status": point.status.to_string()});
    let object = json!({
        "method": spec.name(),
        "parameter": sweep.key,
        "points": points.iter().map(point).collect::<Value>(),
        "best": best(&points).map(point),
        "theory": theory.filter(|theory| theory.proved).map(|theory| theory.omega),
        "seconds": seconds,
    });
    let heading = format!(
        "{}, until {}; took {}",
        spec.name(),
        sweep.stopping.describe(),
        duration(seconds)
    );
    let text = format!("{heading}\n\n{}", describe(sweep.key, &points, theory));
    print::result(&system, &warnings, args.json, object, &text).map(|()| exit)
}

fn describe(key: &str, points: &[Point], theory: Option<Theory>) -> String {
    let converged = || {
        points
            .iter()
            .filter(|point| point.status == Status::Converged)
    };
    let logarithm = |point: &Point| (point.iterations.max(1) as f64).ln();
    let (low, high) = (
        converged().map(logarithm).fold(f64::MAX, f64::min),
        converged().map(logarithm).fold(0.0, f64::max),
    );
    let mut rows = vec![print::headings(&[key, "iterations", "status", "log scale"])];
    rows.extend(points.iter().map(|point| {
        let length = 1.0 + BAR_WIDTH * (logarithm(point) - low) / (high - low).max(1.0);
        let bar = "#".repeat(if point.status == Status::Converged {
            length as usize
        } else {
            0
        });
        vec![
            significant(point.omega, 6),
            count(point.iterations),
            point.status.to_string(),
            bar,
        ]
    }));
    let best = best(points).map_or("No run converged.".to_owned(), |point| {
        format!(
            "Best: {key} = {} with {}.",
            significant(point.omega, 6),
            counted(point.iterations, "iteration")
        )
    });
    let theory = theory.map_or(String::new(), |Theory { omega, proved }| {
        let caveat = if proved {
            ""
        } else {
            ", only a guess for this matrix"
        };
        format!(" Young's formula gives {}{caveat}.", omega_text(omega))
    });
    format!("{}\n{best}{theory}\n", print::table("<><<", &rows))
}
