//! `residuum export`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::exit::Exit;
use super::files::Files;
use super::options::{SYSTEM_HELP, StoppingOptions, SystemOptions, output_path};
use super::print::Printout;
use super::session::Session;
use crate::error::{Result, bail};
use crate::formats::export::Export;
use crate::formats::output::extension;
use crate::methods::MethodSpec;
use crate::petsc;
use crate::text::printable;

#[derive(Debug, Args)]
pub struct Arguments {
    #[arg(help = SYSTEM_HELP)]
    system: String,
    /// Where A and b go: a name that ends in .mtx, .csv, .npz or .petsc
    #[arg(value_parser = output_path())]
    file: PathBuf,
    /// With a .petsc file, also print the PETSc options for this method
    #[arg(short, long)]
    method: Option<String>,
    /// Print one JSON object in place of the text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    system_options: SystemOptions,
    #[command(flatten)]
    stopping: StoppingOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let export = Export::to(&args.file)?;
    let request = args.system_options.request(&args.system)?;
    let spec = args.method.as_deref().map(MethodSpec::parse).transpose()?;
    if spec.is_some() && extension(&args.file) != "petsc" {
        bail!("--method gives PETSc options, so it goes with a .petsc file");
    }
    let mut files = Files::default().reading_system(&request);
    export.paths().try_for_each(|path| files.write(path))?;
    export.refuse_stray_rhs()?;
    let mut session = Session::all_or_nothing()?;
    let system = session.load(&request)?;

    let mut options = None;
    let mut warnings = Vec::new();
    if let Some(spec) = &spec {
        let translated = petsc::translate::options::translate(
            &system,
            spec,
            &args.stopping.rule(),
            &session.cancel,
        );
        options = Some(translated.text);
        warnings = translated.caveats;
    }
    warnings.extend(export.caveats(&system).into_iter().map(str::to_owned));
    if system.x0.iter().any(|&start| start != 0.0) {
        let warning = "x0 is not written, so a run on the file starts from zeros unless it is given x0 again.";
        warnings.push(warning.to_owned());
    }

    session
        .progress
        .show(&format!("writing {}", args.file.display()));
    export.write(&system)?;
    let exit = session.end(Exit::Done);

    let files: Vec<String> = export
        .paths()
        .map(|path| printable(&path.to_string_lossy()))
        .collect();
    let printout = Printout {
        text: to_text(&files, system.b_is_assumed, options.as_deref()),
        json: json!({"files": files, "petsc_options": options}),
        warnings,
    };
    printout.print_for(&system, args.json)?;
    Ok(exit)
}

fn to_text(files: &[String], is_b_assumed: bool, petsc_options: Option<&str>) -> String {
    let mut text = match files {
        [a, b] => format!("Wrote A to {a} and b to {b}.\n"),
        _ => format!("Wrote A and b to {}.\n", files.concat()),
    };
    if is_b_assumed {
        text += "No b was given, so the one that is written is A·1.\n";
    }
    if let Some(options) = petsc_options {
        text += &format!("PETSc options:\n{options}\n");
    }
    text
}
