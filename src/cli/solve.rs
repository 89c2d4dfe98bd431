//! `residuum solve`

use std::sync::Arc;
use std::time::Instant;

use clap::Args;

use super::exit::Exit;
use super::options::{OutputOptions, SYSTEM_HELP, StoppingOptions, SystemOptions, parse_methods};
use super::petsc_options::PetscOptions;
use super::progress::TICK;
use super::report::Report;
use super::session::Session;
use crate::dispatch::Run;
use crate::error::{Result, bail};
use crate::run::Detail;
use crate::select::after_failure::Caller;
use crate::system::{MOST_NAMED, Subject};
use crate::text::{count, scientific};

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// A method, such as cg or sor:omega=1.5; repeat to compare several
    #[arg(short, long = "method", value_name = "METHOD", default_value = "auto")]
    methods: Vec<String>,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
    #[command(flatten)]
    output: OutputOptions,
    /// Add a column to the history for each of up to 100 unknowns
    #[arg(long, requires = "history")]
    history_x: bool,
    #[command(flatten)]
    petsc: PetscOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    args.petsc.establish()?;
    let specs = parse_methods(&args.methods)?;
    let stopping = args.stopping.rule();
    let mut session = Session::start()?;
    let request = args.system_options.request(&args.system)?;
    let mut report = Report::open(&args.output, &request)?;
    let mut subject = match request.stored_for(&specs) {
        Some(stored) => Subject::Stored(Arc::new(stored)),
        None => session.load(&request)?.into(),
    };
    let unknowns = if args.history_x {
        history_columns(&subject)?
    } else {
        Vec::new()
    };
    report.begin_history(&unknowns)?;
    report.warnings.extend(args.petsc.unused_by(&specs));
    let recorded_x = |run: &mut Run| {
        let mut x = if args.history_x { run.x() } else { Vec::new() };
        // PETSc's iterates are not known, and their cells stay empty.
        x.resize(unknowns.len(), f64::NAN);
        x
    };
    let detail = if args.output.history.is_some() {
        Detail::Full
    } else {
        Detail::Verdict
    };
    for spec in &specs {
        let name = spec.to_string();
        session.progress.show(&format!("{name}: setting up"));
        let mut run = Run::on(&subject, spec, stopping, detail, &session.cancel);
        if specs.len() == 1 {
            // If the run has made a renumbered copy of A, this frees the original.
            subject = run.subject();
        }
        let mut last_shown = Instant::now();
        let x = recorded_x(&mut run);
        report.record(&name, run.latest(), &x)?;
        while run.step() {
            let x = recorded_x(&mut run);
            let sample = run.latest();
            report.record(&name, sample, &x)?;
            if last_shown.elapsed() > TICK {
                session.progress.show(&format!(
                    "{name}: iteration {}, at {}, until {}",
                    count(sample.iteration),
                    scientific(sample.criterion),
                    stopping.describe()
                ));
                last_shown = Instant::now();
            }
        }
        let mut outcome = run.finish();
        if let Some(system) = subject.loaded()
            && !outcome.status.is_success()
        {
            session.progress.show(&format!("{name}: trying remedies"));
            outcome = outcome.with_remedy(system, spec, stopping, Caller::Person, &session.cancel);
        }
        report.add(name, outcome, &subject, &stopping);
    }
    let exit = if report.all_succeeded() {
        Exit::Done
    } else {
        Exit::Unsolved
    };
    let exit = session.end(exit);
    report.finish(
        &request,
        &subject,
        &stopping,
        args.stopping.is_limit_given(),
    )?;
    Ok(exit)
}

fn history_columns(subject: &Subject) -> Result<Vec<String>> {
    if subject.n() > MOST_NAMED {
        bail!(
            "--history-x takes up to {MOST_NAMED} unknowns, but the system has {}",
            count(subject.n())
        );
    }
    Ok((0..subject.n()).map(|i| subject.unknown(i)).collect())
}
