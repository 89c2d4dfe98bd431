//! `residuum scale`

use std::time::Duration;

use clap::Args;
use serde_json::{Value, json};

use super::exit::Exit;
use super::options::{StoppingOptions, parse_methods, seconds};
use super::petsc_options::PetscOptions;
use super::print::Printout;
use super::session::Session;
use super::table::{Align, Table};
use crate::error::Result;
use crate::gallery::ExampleSpec;
use crate::study::scale::{Cost, Metric, ScalePoint, ScaleStudy, Series};
use crate::text::{count, duration};

/// The number of sizes that the help of `--sizes` promises.
const DEFAULT_SIZE_COUNT: usize = 4;
/// Where the table shows counted operations, if any method has them.
const OPERATIONS_COLUMN: usize = 4;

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
    #[command(flatten)]
    petsc: PetscOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    args.petsc.establish()?;
    let example = ExampleSpec::parse(&args.example)?;
    let methods = parse_methods(&args.methods)?;
    let study = ScaleStudy::new(
        Some(example.clone()),
        methods,
        args.stopping.rule(),
        args.budget,
    )?;
    let sizes = if args.sizes.is_empty() {
        study.ladder(DEFAULT_SIZE_COUNT)
    } else {
        args.sizes.clone()
    };

    let session = Session::start()?;
    let total = sizes.len() * study.methods.len();
    let show_progress = |so_far: &[Series]| {
        let done: usize = so_far.iter().map(|series| series.points.len()).sum();
        session
            .progress
            .show(&format!("{done} of {total} runs done"));
    };
    show_progress(&[]);
    let results = study.run(&sizes, &session.cancel, &show_progress)?;
    let exit = session.end(Exit::Done);

    // After Ctrl-C, it is not the budget that stopped a run.
    let warnings = if exit == Exit::Done {
        budget_warnings(&results, args.budget)
    } else {
        Vec::new()
    };
    let last = results[0].points.last();
    let system = json!({
        "name": example.to_string(),
        "n": last.map(|point| point.n),
        "nnz": last.map(|point| point.nnz),
    });
    let printout = Printout {
        text: format!(
            "{example}, until {}\n\n{}",
            study.stopping.describe(),
            table(&results)
        ),
        json: json!({"series": results.iter().map(series_json).collect::<Value>()}),
        warnings,
    };
    printout.print(system, args.json)?;
    Ok(exit)
}

fn budget_warnings(results: &[Series], budget: Duration) -> Vec<String> {
    let mut warnings = Vec::new();
    for series in results {
        if let Some(point) = series.points.iter().find(|point| point.is_out_of_time()) {
            warnings.push(format!(
                "{} did not finish at size {} within {}; raise --budget to go on.",
                series.spec,
                point.size,
                duration(budget.as_secs_f64())
            ));
        }
    }
    warnings
}

fn series_json(series: &Series) -> Value {
    json!({
        "method": series.spec.to_string(),
        "points": series.points.iter().map(point_json).collect::<Value>(),
        "iteration_exponent": series.fitted_exponent(Metric::Iterations),
        "time_exponent": series.fitted_exponent(Metric::Seconds),
        "operation_exponent": series.fitted_exponent(Metric::Operations),
    })
}

fn point_json(point: &ScalePoint) -> Value {
    json!({
        "size": point.size,
        "n": point.n,
        "iterations": point.cost.map(|cost| cost.iterations),
        "status": point.status.to_string(),
        "seconds": point.cost.map(|cost| cost.seconds),
        "operations": point.cost.and_then(|cost| cost.operations),
    })
}

fn table(results: &[Series]) -> Table {
    let has_counts = results
        .iter()
        .any(|series| !series.against_n(Metric::Operations).is_empty());
    let mut headings = vec![
        ("method", Align::Left),
        ("size", Align::Right),
        ("n", Align::Right),
        ("iterations", Align::Right),
        ("time", Align::Right),
        ("status", Align::Left),
    ];
    if has_counts {
        headings.insert(OPERATIONS_COLUMN, ("operations", Align::Right));
    }
    let mut table = Table::with_headings(&headings);
    for series in results {
        for (index, point) in series.points.iter().enumerate() {
            let name = if index == 0 {
                series.spec.to_string()
            } else {
                String::new()
            };
            let mut row = vec![name, count(point.size), count(point.n)];
            row.extend(match point.cost {
                Some(cost) => [
                    count(cost.iterations),
                    duration(cost.seconds),
                    point.status.to_string(),
                ],
                None => [String::new(), String::new(), "skipped".to_owned()],
            });
            if has_counts {
                row.insert(OPERATIONS_COLUMN, operations_text(point));
            }
            table.push(row);
        }
        let fit = |metric| match series.fitted_exponent(metric) {
            Some(exponent) => format!("n^{exponent:.2}"),
            None => "-".to_owned(),
        };
        let mut fits = vec![
            String::new(),
            String::new(),
            "fit".to_owned(),
            fit(Metric::Iterations),
            fit(Metric::Seconds),
        ];
        if has_counts {
            fits.insert(OPERATIONS_COLUMN, fit(Metric::Operations));
        }
        table.push(fits);
    }
    table
}

fn operations_text(point: &ScalePoint) -> String {
    let Some(Cost {
        operations: Some(operations),
        is_bound,
        ..
    }) = point.cost
    else {
        return String::new();
    };
    let bound = if is_bound { "≤ " } else { "" };
    format!("{bound}{}", count(operations as u64))
}
