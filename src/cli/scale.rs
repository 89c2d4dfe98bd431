//! `residuum scale`

use std::time::Duration;

use clap::Args;
use serde_json::{Value, json};

use super::args::{self, StoppingOptions};
use super::session::Session;
use super::{Exit, print};
use crate::error::{Result, bail};
use crate::gallery::ExampleSpec;
use crate::methods::Status;
use crate::study::scale::{Point, Scaling, Series};
use crate::text::{count, duration};

#[derive(Debug, Args)]
pub struct Arguments {
    /// An example that has a size, such as poisson2d
    example: String,
    /// Values of the example's size parameter [default: four that suit it]
    #[arg(long, value_delimiter = ',', value_name = "10,20,50")]
    sizes: Vec<usize>,
    /// A method; repeat to compare several
    #[arg(short, long = "method", value_name = "METHOD", default_values = ["gauss-seidel", "sor", "cg", "multigrid"])]
    methods: Vec<String>,
    /// Seconds that a method may take at one size; after that it skips the larger ones
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    budget: Duration,
    /// Print one JSON object in place of the table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    stopping: StoppingOptions,
}

fn seconds(text: &str) -> Result<Duration> {
    match text
        .parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
    {
        Some(budget) if !budget.is_zero() => Ok(budget),
        _ => bail!("it must be a number of seconds above 0"),
    }
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let example = ExampleSpec::parse(&args.example)?;
    let scaling = Scaling::new(
        Some(example.clone()),
        args::methods(&args.methods)?,
        args.stopping.rule(),
        args.budget,
    )?;
    let sizes = if args.sizes.is_empty() {
        scaling.ladder(4)
    } else {
        args.sizes.clone()
    };
    let session = Session::start()?;
    let show = |all: &[Series]| {
        let done: usize = all.iter().map(|series| series.points.len()).sum();
        session.progress.show(&format!(
            "{done} of {} runs done",
            sizes.len() * scaling.methods.len()
        ));
    };
    show(&[]);
    let all = scaling.run(&sizes, &session.cancel, &show)?;
    let exit = session.end(Exit::Done);
    let late = all.iter().filter_map(|series| {
        Some((
            series,
            series
                .points
                .iter()
                .find(|point| point.status == Status::Cancelled)?,
        ))
    });
    let warning = |(series, point): (&Series, &Point)| {
        format!(
            "{} did not finish at size {} within {}; raise --budget to go on.",
            series.spec,
            point.size,
            duration(args.budget.as_secs_f64())
        )
    };
    let warnings: Vec<String> = late.filter(|_| exit == Exit::Done).map(warning).collect();
    let last = all[0].points.last();
    let about = json!({"name": example.to_string(), "n": last.map(|point| point.n), "nnz": last.map(|point| point.nnz)});
    let text = format!(
        "{example}, until {}\n\n{}",
        scaling.stopping.describe(),
        table(&all)
    );
    print::about(
        about,
        &warnings,
        args.json,
        json!({"series": all.iter().map(series_json).collect::<Value>()}),
        &text,
    )
    .map(|()| exit)
}

fn series_json(series: &Series) -> Value {
    let point = |point: &Point| {
        let (iterations, seconds) = point.cost.unzip();
        json!({"size": point.size, "n": point.n, "iterations": iterations, "status": point.status.to_string(), "seconds": seconds})
    };
    json!({
        "method": series.spec.to_string(),
        "points": series.points.iter().map(point).collect::<Value>(),
        "iteration_exponent": series.exponent(0),
        "time_exponent": series.exponent(1),
    })
}

fn table(all: &[Series]) -> String {
    let mut rows = vec![print::headings(&[
        "method",
        "size",
        "n",
        "iterations",
        "time",
        "status",
    ])];
    for series in all {
        for (at, point) in series.points.iter().enumerate() {
            let (iterations, seconds) = point
                .cost
                .map(|cost| (count(cost.0), duration(cost.1)))
                .unwrap_or_default();
            let name = if at == 0 {
                series.spec.to_string()
            } else {
                String::new()
            };
            let status = if point.cost.is_some() {
                point.status.to_string()
            } else {
                "skipped".to_owned()
            };
            rows.push(vec![
                name,
                count(point.size),
                count(point.n),
                iterations,
                seconds,
                status,
            ]);
        }
        let [iterations, time] = [0, 1].map(|which| {
            series
                .exponent(which)
                .map_or("-".to_owned(), |power| format!("n^{power:.2}"))
        });
        rows.push(vec![
            String::new(),
            String::new(),
            "fit".to_owned(),
            iterations,
            time,
        ]);
    }
    print::table("<>>>><", &rows)
}
