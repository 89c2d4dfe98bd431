//! `residuum export`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::args::{SYSTEM_HELP, StoppingOptions, SystemOptions};
use super::session::Session;
use super::{Exit, petsc_options, print};
use crate::error::{Result, bail};
use crate::formats::export::Export;
use crate::formats::output::{extension, refuse_overwriting};
use crate::methods::MethodSpec;

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// Where A and b go: a name that ends in .mtx, .csv, .npz or .petsc
    file: PathBuf,
    /// With a .petsc file, also print the PETSc options for this method
    #[arg(short, long)]
    method: Option<String>,
    /// Print one JSON object in place of the text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    vectors: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let (export, spec) = (
        Export::to(&args.file)?,
        args.method.as_deref().map(MethodSpec::parse).transpose()?,
    );
    if spec.is_some() && extension(&args.file) != "petsc" {
        bail!("--method gives PETSc options, so it goes with a .petsc file");
    }
    export
        .paths()
        .try_for_each(|path| refuse_overwriting(path, &[args.system.as_ref()]))?;
    let mut session = Session::start()?;
    let system = session.load(&args.vectors.request(&args.system))?;
    let translation = spec.map(|spec| {
        petsc_options::translate(&system, &spec, &args.stopping.rule(), &session.cancel)
    });
    let (options, warnings) = translation.unzip();
    let mut warnings = warnings.unwrap_or_default();
    if system.x0.iter().any(|&start| start != 0.0) {
        warnings
            .push("x0 is not written, so a run on the file starts from zeros unless it is given x0 again.".to_owned());
    }
    session
        .progress
        .show(&format!("writing {}", args.file.display()));
    if !session.cancel.is_cancelled() {
        export.write(&system)?;
    } else {
        return Ok(session.end(Exit::Interrupted));
    }
    let exit = session.end(Exit::Done);
    let files: Vec<String> = export
        .paths()
        .map(|path| crate::text::printable(&path.to_string_lossy()))
        .collect();
    let wrote = match &files[..] {
        [a, b] => format!("Wrote A to {a} and b to {b}.\n"),
        _ => format!("Wrote A and b to {}.\n", files.concat()),
    };
    let text = options.iter().fold(wrote, |text, options| {
        format!("{text}PETSc options:\n{options}\n")
    });
    print::result(
        &system,
        &warnings,
        args.json,
        json!({"files": files, "petsc_options": options}),
        &text,
    )
    .map(|()| exit)
}
