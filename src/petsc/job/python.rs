//! Finding a Python that has petsc4py.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::OnceLock;

use super::protocol::Event;
use super::site::Site;
use crate::error::{Result, bail};

const PYTHON_VARIABLE: &str = "RESIDUUM_PYTHON";
/// The user's own comes first, where pip installs. Debian's packages serve only the second.
const USUAL_PYTHONS: [&str; 3] = ["python3", "/usr/bin/python3", "python"];

pub const HOW_TO_INSTALL: &str = "Install it with 'apt install python3-petsc4py-real openmpi-bin' or \
    'pip install petsc petsc4py', or set RESIDUUM_PYTHON to a Python that has it";

/// Each trial takes some tenths of a second, so a success is remembered.
static FOUND: OnceLock<OsString> = OnceLock::new();

/// Returns the interpreter that the ranks are to run.
pub fn find(driver: &Path, site: &Site) -> Result<OsString> {
    if let Some(found) = FOUND.get() {
        return Ok(found.clone());
    }
    // A launcher's ranks may have what this machine lacks, and they report it if they do not.
    let runs_elsewhere = site.launcher.is_some();
    if let Some(named) = env::var_os(PYTHON_VARIABLE).filter(|name| !name.is_empty()) {
        if !runs_elsewhere && let Err(cause) = probe(&named, driver) {
            bail!(
                "{PYTHON_VARIABLE} names {}, which cannot import petsc4py ({cause}). {HOW_TO_INSTALL}",
                named.display()
            );
        }
        return Ok(FOUND.get_or_init(|| named).clone());
    }
    for python in USUAL_PYTHONS {
        if probe(python.as_ref(), driver).is_ok() {
            return Ok(FOUND.get_or_init(|| python.into()).clone());
        }
    }
    if runs_elsewhere {
        return Ok(USUAL_PYTHONS[0].into());
    }
    bail!("no Python here has PETSc's module, petsc4py. {HOW_TO_INSTALL}")
}

/// Has `python` import petsc4py as the driver does.
fn probe(python: &OsStr, driver: &Path) -> Result<()> {
    let output = Command::new(python)
        .arg(driver)
        .arg("--probe")
        .stdin(Stdio::null())
        .output()
        .map_err(crate::formats::io_error)?;
    if output.status.success() {
        return Ok(());
    }
    match Event::in_line(&String::from_utf8_lossy(&output.stdout)) {
        Some(Event::Missing(cause)) => bail!("{cause}"),
        _ => bail!("{}", output.status),
    }
}
