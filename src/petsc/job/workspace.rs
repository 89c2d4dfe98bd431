//! A job's folder and processes, and making sure that neither outlives residuum.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStderr, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use super::site::Site;
use crate::error::Result;
use crate::formats::io_error;
use crate::linalg::Cancelled;

const SHARED_FOLDER_VARIABLE: &str = "RESIDUUM_SHARED_DIR";
/// How long a launcher has to end its ranks before it is killed.
const GRACE: Duration = Duration::from_secs(3);
pub const POLL: Duration = Duration::from_millis(10);

/// Cleans up if residuum is killed outright, which closes its input. It is told the job's process group there, and
/// its argument is the folder. It runs nothing that the user wrote.
const JANITOR_SCRIPT: &str = r#"
read -r group; read -r _
if [ -n "$group" ]; then kill -TERM "-$group"; sleep 3; kill -KILL "-$group"; fi
rm -rf -- "$1"
"#;

/// The workspaces that exist, or `None` once the process is ending and no more may be made.
static OPEN: Mutex<Option<Vec<Arc<Workspace>>>> = Mutex::new(Some(Vec::new()));

/// Ends every job and removes its files. No destructor can be relied on for that, since jobs have their own threads.
pub fn end_all_jobs() {
    let mut open = locked(&OPEN);
    thread::scope(|scope| {
        for workspace in open.take().unwrap_or_default() {
            scope.spawn(move || workspace.clear());
        }
    });
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub struct Workspace {
    folder: PathBuf,
    processes: Mutex<Processes>,
}

struct Processes {
    /// The leader of the job's process group.
    launcher: Option<Child>,
    janitor: Option<Child>,
    is_cleared: bool,
}

impl Workspace {
    /// Makes a private folder. It lasts until `close`.
    pub fn open(site: &Site) -> Result<Arc<Self>> {
        let mut open = locked(&OPEN);
        let open = open.as_mut().ok_or(Cancelled)?;
        let parent = parent_folder(site);
        let folder = create_folder_in(&parent).map_err(|error| {
            let place = format!("cannot make the job's folder in {}", parent.display());
            io_error(error)
                .at(place)
                .with_remark(format!("{SHARED_FOLDER_VARIABLE} names another place"))
        })?;
        let processes = Processes {
            launcher: None,
            // Without a shell there is no janitor, and only a kill goes uncleaned.
            janitor: start_janitor(&folder).ok(),
            is_cleared: false,
        };
        let workspace = Arc::new(Self {
            folder,
            processes: Mutex::new(processes),
        });
        open.push(workspace.clone());
        Ok(workspace)
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// Starts the job, and returns its output.
    pub fn launch(&self, command: &mut Command) -> io::Result<(ChildStdout, ChildStderr)> {
        let mut processes = locked(&self.processes);
        if processes.is_cleared {
            return Err(io::ErrorKind::Interrupted.into());
        }
        command.stdin(Stdio::null());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        let launcher = processes.launcher.insert(group::spawn(command)?);
        let id = launcher.id();
        let output = launcher.stdout.take().zip(launcher.stderr.take());
        if let Some(janitor) = &mut processes.janitor
            && let Some(input) = &mut janitor.stdin
        {
            let _ = writeln!(input, "{id}");
        }
        Ok(output.expect("both streams were piped"))
    }

    /// Returns how the launcher ended, or `None` while it runs.
    pub fn exit_status(&self) -> Option<ExitStatus> {
        let mut processes = locked(&self.processes);
        processes.launcher.as_mut()?.try_wait().ok()?
    }

    /// Ends whatever still runs, and removes the folder.
    pub fn close(&self) {
        self.clear();
        if let Some(open) = locked(&OPEN).as_mut() {
            open.retain(|other| other.folder != self.folder);
        }
    }

    fn clear(&self) {
        let mut processes = locked(&self.processes);
        if processes.is_cleared {
            return;
        }
        processes.is_cleared = true;
        if let Some(launcher) = &mut processes.launcher {
            end_group(launcher);
        }
        let _ = fs::remove_dir_all(&self.folder);
        if let Some(mut janitor) = processes.janitor.take() {
            let _ = janitor.kill();
            let _ = janitor.wait();
        }
    }
}

/// Other hosts seldom see this one's temporary folder, but they usually see the one that the user works in.
fn parent_folder(site: &Site) -> PathBuf {
    match env::var_os(SHARED_FOLDER_VARIABLE).filter(|name| !name.is_empty()) {
        Some(named) => named.into(),
        None if site.launcher.is_some() => ".".into(),
        None => env::temp_dir(),
    }
}

fn create_folder_in(parent: &Path) -> io::Result<PathBuf> {
    let mut builder = tempfile::Builder::new();
    builder.prefix("residuum-job-");
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));
    Ok(builder.tempdir_in(fs::canonicalize(parent)?)?.keep())
}

fn start_janitor(folder: &Path) -> io::Result<Child> {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", JANITOR_SCRIPT, "residuum-janitor"]);
    command.arg(folder).stdin(Stdio::piped());
    group::spawn(command.stdout(Stdio::null()).stderr(Stdio::null()))
}

/// Asks first, because only the launcher can reach ranks on other hosts.
fn end_group(leader: &mut Child) {
    group::terminate(leader);
    let asked = Instant::now();
    while group::is_alive(leader) {
        if asked.elapsed() > GRACE {
            group::kill(leader);
            break;
        }
        thread::sleep(POLL);
    }
    let _ = leader.wait();
}

/// A process and those that it starts. In a group of their own, they do not get the terminal's signals.
#[cfg(unix)]
mod group {
    use std::io;
    use std::os::unix::process::CommandExt;
    use std::process::{Child, Command};

    use rustix::process::{Pid, Signal, kill_process_group, test_kill_process_group};

    pub fn spawn(command: &mut Command) -> io::Result<Child> {
        command.process_group(0).spawn()
    }

    pub fn terminate(leader: &mut Child) {
        let _ = kill_process_group(Pid::from_child(leader), Signal::TERM);
    }

    pub fn kill(leader: &mut Child) {
        let _ = kill_process_group(Pid::from_child(leader), Signal::KILL);
    }

    pub fn is_alive(leader: &mut Child) -> bool {
        // A leader that has ended counts as a member until it is waited for.
        let _ = leader.try_wait();
        test_kill_process_group(Pid::from_child(leader)).is_ok()
    }
}

/// Without process groups, only the launcher itself can be reached.
#[cfg(not(unix))]
mod group {
    use std::io;
    use std::process::{Child, Command};

    pub use self::kill as terminate;

    pub fn spawn(command: &mut Command) -> io::Result<Child> {
        command.spawn()
    }

    pub fn kill(leader: &mut Child) {
        let _ = leader.kill();
    }

    pub fn is_alive(leader: &mut Child) -> bool {
        matches!(leader.try_wait(), Ok(None))
    }
}
