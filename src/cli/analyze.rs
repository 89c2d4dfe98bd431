//! `residuum analyze`

use std::cell::RefCell;

use clap::Args;
use serde_json::{Value, json};

use super::args::{self, SYSTEM_HELP, StoppingOptions, SystemOptions};
use super::session::Session;
use super::{Exit, print};
use crate::analysis::Analysis;
use crate::analysis::findings::Finding;
use crate::analysis::forecast::Forecast;
use crate::analysis::spectrum::Splitting;
use crate::error::{Error, Result};
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::text::{significant, wrap};

const LINE_WIDTH: usize = 96;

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
    vectors: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let (mut specs, stopping) = (
        ["jacobi", "gauss-seidel"].map(MethodSpec::known).to_vec(),
        args.stopping.rule(),
    );
    let others: Vec<MethodSpec> = args::methods(&args.methods)?
        .into_iter()
        .filter(|spec| !specs.contains(spec))
        .collect();
    specs.extend(others);
    let mut session = Session::start()?;
    let system = session.load(&args.vectors.request(&args.system))?;
    session
        .progress
        .show("structure, spectrum and conditioning");
    let latest = RefCell::new(None);
    // After Ctrl-C, whatever has been found so far is printed.
    let _ = Analysis::run(&system, &session.cancel, &|so_far| {
        drop(latest.replace(Some(so_far.clone())))
    });
    let analysis = latest.into_inner().ok_or_else(|| Error::new("cancelled"))?;
    let forecast = |spec: &MethodSpec| {
        session.progress.show(&format!("predicting {spec}"));
        Forecast::of(&system, spec, stopping, &session.cancel).ok()
    };
    let forecasts: Vec<Forecast> = specs.iter().map_while(forecast).collect();
    let exit = session.end(Exit::Done);
    let unsettled = forecasts
        .iter()
        .filter(|forecast| matches!(forecast.radius, Ok((_, Certainty::Unsettled))));
    let mut warnings: Vec<String> = unsettled
        .map(|forecast| format!("The estimate of ρ for {} has not settled.", forecast.spec))
        .collect();
    let is_moving = analysis
        .conditioning
        .is_some_and(|known| known.certainty == Certainty::Unsettled);
    warnings.extend(
        is_moving.then(|| "The estimate of the condition numbers has not settled.".to_owned()),
    );
    let (object, text) = (
        to_json(&analysis, &forecasts, &stopping),
        to_text(&analysis, &forecasts, &stopping),
    );
    print::result(&system, &warnings, args.json, object, &text).map(|()| exit)
}

fn sentence(finding: &Finding) -> String {
    let remedy = finding
        .remedy
        .as_ref()
        .map(|remedy| format!(" Remedy: {} ({}).", remedy.describe(), remedy.arguments()));
    format!("{}{}", finding.text, remedy.unwrap_or_default())
}

fn to_json(analysis: &Analysis, forecasts: &[Forecast], stopping: &Stopping) -> Value {
    let Analysis {
        facts,
        conditioning,
        prospects,
        recommended,
    } = analysis;
    let radius = |at: usize| {
        forecasts
            .get(at)
            .and_then(|forecast| forecast.radius.clone().ok())
    };
    let kappa = conditioning.map_or([f64::NAN; 3], |known| known.kappa);
    let young = prospects
        .jacobi
        .and_then(|jacobi| Some((jacobi.young_omega()?, jacobi)));
    let estimated = [
        (
            "definiteness",
            conditioning.is_some_and(|known| known.definiteness_is_estimated),
        ),
        (
            "singular",
            conditioning.is_some_and(|known| known.singular_is_estimated),
        ),
        (
            "condition",
            conditioning.is_some_and(|known| known.certainty != Certainty::Exact),
        ),
        (
            "spectral_radius",
            [0, 1]
                .into_iter()
                .filter_map(radius)
                .any(|found| found.1 != Certainty::Exact),
        ),
        (
            "omega_opt",
            young.is_some_and(|(_, jacobi)| {
                jacobi.certainty != Certainty::Exact || !jacobi.young_applies()
            }),
        ),
    ];
    let forecast = |forecast: &Forecast| {
        let (radius, certainty) = forecast.radius.clone().ok().unzip();
        json!({
            "method": forecast.spec.to_string(),
            "spectral_radius": radius,
            "estimated": certainty.map(|certainty| certainty != Certainty::Exact),
            "settled": certainty.map(|certainty| certainty != Certainty::Unsettled),
            "predicted_iterations": forecast.predicted.map(|steps| steps as u64),
            "measured_iterations": forecast.measured.map(|measured| measured.1),
            "status": forecast.measured.map(|measured| measured.0.to_string()),
        })
    };
    json!({
        "symmetric": facts.structure.symmetric,
        "definiteness": conditioning.and_then(|known| known.definiteness).map(|kind| kind.name()),
        "singular": conditioning.and_then(|known| known.singular),
        "bandwidth": facts.structure.bandwidth,
        "zero_diagonals": facts.structure.zero_diagonals,
        "irreducible": facts.irreducible,
        "scarborough": facts.dominance.passes(),
        "worst_rows": facts.dominance.worst.iter().map(|&(i, ratio)| json!({"row": i + 1, "ratio": ratio})).collect::<Value>(),
        "condition": {"1": kappa[0], "2": kappa[1], "inf": kappa[2]},
        "verdict": conditioning.and_then(|known| known.verdict()),
        "error_bound": kappa[1] * stopping.tolerance,
        "spectral_radius": {"jacobi": radius(0).map(|found| found.0), "gauss_seidel": radius(1).map(|found| found.0)},
        "omega_opt": young.map(|young| young.0),
        "estimated": estimated.iter().filter(|key| key.1).map(|key| key.0).collect::<Value>(),
        "forecasts": forecasts.iter().map(forecast).collect::<Value>(),
        "recommended": recommended.spec.to_string(),
        "findings": analysis.findings(stopping).iter().map(sentence).collect::<Value>(),
    })
}

fn to_text(analysis: &Analysis, forecasts: &[Forecast], stopping: &Stopping) -> String {
    let facts: Vec<Vec<String>> = analysis
        .summary()
        .into_iter()
        .map(|(label, value)| vec![label.to_owned(), value])
        .collect();
    let mut rows = vec![print::headings(
        &[&["method"][..], &Forecast::HEADINGS].concat(),
    )];
    rows.extend(forecasts.iter().map(|forecast| {
        [forecast.spec.to_string()]
            .into_iter()
            .chain(forecast.cells())
            .collect()
    }));
    let splittings = forecasts.iter().filter_map(|forecast| {
        Some(format!(
            "{}\n{}\n",
            forecast.spec,
            side_by_side(forecast.splitting.as_ref()?)
        ))
    });
    let bullet = |finding: &Finding| {
        format!(
            "- {}\n",
            wrap(&sentence(finding), LINE_WIDTH, usize::MAX).join("\n  ")
        )
    };
    format!(
        "\n{}\nIterations until {} (≈ marks an estimate)\n{}\n{}{}",
        print::table("<<", &facts),
        stopping.describe(),
        print::table("<>>>", &rows),
        splittings
            .filter(|_| analysis.facts.n <= 4)
            .collect::<String>(),
        analysis
            .findings(stopping)
            .iter()
            .map(bullet)
            .collect::<String>(),
    )
}

fn side_by_side(splitting: &Splitting) -> String {
    let blocks = splitting.matrices.each_ref().map(|matrix| {
        let rows: Vec<Vec<String>> = matrix
            .row_iter()
            .map(|row| row.iter().map(|&value| significant(value, 4)).collect())
            .collect();
        print::table(&">".repeat(rows.len()), &rows)
    });
    let line = |i: usize| {
        blocks
            .iter()
            .map(|block| format!("  [ {} ]", block.lines().nth(i).unwrap_or_default()))
            .collect()
    };
    let names = Splitting::NAMES.map(|name| format!("  {name}")).to_vec();
    print::table(
        "<<<",
        &[names]
            .into_iter()
            .chain((0..splitting.matrices[0].nrows()).map(line))
            .collect::<Vec<_>>(),
    )
}
