//! The command that starts a job's ranks.

use std::env;
use std::ffi::OsStr;
use std::process::Command;

use super::order::{DRIVER, JOB};
use super::site::Site;
use super::workspace::Workspace;
use crate::error::{Result, bail};
use crate::text::{count, counted};

const MPIEXEC: &str = "mpiexec";
/// A small machine may still try this many ranks. More than its cores only slow it down, and far more can hang it.
const RANKS_ON_ANY_MACHINE: usize = 16;

/// Settings for ranks on this machine, each of which yields to the user's own.
const LOCAL_SETTINGS: [(&str, &str); 8] = [
    // Open MPI 4 and 5 refuse more ranks than cores.
    ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
    ("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"),
    // Two jobs at once would otherwise be bound to the same cores.
    ("OMPI_MCA_hwloc_base_binding_policy", "none"),
    // A rank that spins while it waits would starve the one that it waits for, whenever the cores are shared.
    ("OMPI_MCA_mpi_yield_when_idle", "1"),
    ("OMPI_MCA_odls_base_sigkill_timeout", "0"),
    // In a container everything runs as root, and the ranks get no rights that residuum lacks.
    ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
    ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
    ("OMP_NUM_THREADS", "1"),
];

pub fn build(site: &Site, ranks: usize, python: &OsStr, workspace: &Workspace) -> Result<Command> {
    let mut command = match site.launcher.as_deref() {
        Some([program, arguments @ ..]) => {
            let mut command = Command::new(program);
            command.args(arguments).arg(python);
            command
        }
        _ => local(ranks, python, workspace)?,
    };
    command.arg(workspace.path(DRIVER)).arg(workspace.path(JOB));
    Ok(command)
}

fn local(ranks: usize, python: &OsStr, workspace: &Workspace) -> Result<Command> {
    let cores = local_cores();
    if ranks > cores.max(RANKS_ON_ANY_MACHINE) {
        bail!(
            "{} ranks are too many for {}; --launcher can start them elsewhere",
            count(ranks),
            counted(cores, "core")
        );
    }
    let mut command;
    if is_on_path(MPIEXEC) {
        command = Command::new(MPIEXEC);
        command.args(["-n", &ranks.to_string()]).arg(python);
    } else if ranks == 1 {
        command = Command::new(python);
    } else {
        bail!(
            "{MPIEXEC} is not on the PATH. Install the MPI that PETSc was built with \
             ('apt install openmpi-bin'), or give --launcher"
        );
    }
    for (name, value) in LOCAL_SETTINGS {
        if env::var_os(name).is_none() {
            command.env(name, value);
        }
    }
    // MPI's own temporary files then go with ours, however the job ends.
    command.env("TMPDIR", workspace.folder());
    Ok(command)
}

pub fn local_cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

fn is_on_path(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(program).is_file())
}
