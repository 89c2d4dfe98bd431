//! What a job is to do, and the files that tell its ranks.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;

use serde_json::json;

use super::site::Site;
use super::workspace::Workspace;
use crate::formats::petsc::binary;
use crate::methods::external::PetscMethod;
use crate::system::Subject;

pub const DRIVER: &str = "driver.py";
pub const JOB: &str = "job.json";
pub const SOLUTION: &str = "x.petsc";
/// The ranks stop, and hand over x as it stands, once this file is gone.
pub const GO_ON: &str = "go-on";
const SYSTEM: &str = "system.petsc";
const START: &str = "x0.petsc";

/// A stopping rule, in the words of the command line.
pub struct Goal {
    pub criterion: &'static str,
    pub norm: &'static str,
    pub tolerance: f64,
    pub max_iterations: u64,
}

pub struct Order {
    pub subject: Subject,
    pub method: PetscMethod,
    pub rule: Goal,
}

/// Where the ranks find the system.
struct Input {
    system: PathBuf,
    has_rhs: bool,
    x0: Option<PathBuf>,
    /// The unknowns of a node.
    block: usize,
}

impl Order {
    /// Writes everything that the driver reads.
    pub(super) fn write(&self, workspace: &Workspace, site: &Site) -> io::Result<()> {
        let input = self.write_input(workspace)?;
        let mut options = site.options.clone();
        if !options.is_empty() {
            // PETSc then lists those that nothing has read, which are probably misspelt.
            options.push("-options_left".to_owned());
        }
        let text = |path: PathBuf| path.to_string_lossy().into_owned();
        let job = json!({
            "system": text(input.system),
            "has_rhs": input.has_rhs,
            "block": input.block,
            "x0": input.x0.map(text),
            "x": text(workspace.path(SOLUTION)),
            "go_on": text(workspace.path(GO_ON)),
            "ksp": self.method.ksp,
            "pc": self.method.pc,
            "options": options,
            "criterion": self.rule.criterion,
            "norm": self.rule.norm,
            "tolerance": self.rule.tolerance,
            // PETSc counts iterations in 32 bits.
            "max_iterations": self.rule.max_iterations.min(i32::MAX as u64),
        });
        write_file(workspace, JOB, |out| write!(out, "{job}"))?;
        write_file(workspace, GO_ON, |_| Ok(()))?;
        Ok(())
    }

    fn write_input(&self, workspace: &Workspace) -> io::Result<Input> {
        let system = match &self.subject {
            Subject::Loaded(system) => system,
            Subject::Stored(stored) => {
                return Ok(Input {
                    system: stored.path.clone(),
                    has_rhs: stored.has_rhs,
                    x0: None,
                    block: stored.block,
                });
            }
        };
        let mut x0 = None;
        if system.x0.iter().any(|&start| start != 0.0) {
            let write = |out: &mut dyn Write| binary::write_vector(&system.x0, out);
            x0 = Some(write_file(workspace, START, write)?);
        }
        let block = system.nodes.as_ref().and_then(|nodes| nodes.block_size());
        Ok(Input {
            system: write_file(workspace, SYSTEM, |out| binary::write(system, out))?,
            has_rhs: true,
            x0,
            block: block.unwrap_or(1),
        })
    }
}

pub(super) fn write_driver(workspace: &Workspace) -> io::Result<PathBuf> {
    let script = include_bytes!("driver.py");
    write_file(workspace, DRIVER, |out| out.write_all(script))
}

fn write_file(
    workspace: &Workspace,
    name: &str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> io::Result<PathBuf> {
    let path = workspace.path(name);
    let mut out = BufWriter::new(File::create_new(&path)?);
    write(&mut out)?;
    out.flush()?;
    Ok(path)
}
