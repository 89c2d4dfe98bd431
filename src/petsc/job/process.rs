//! A job from its launch to its end, followed on a thread of its own.

use std::fs;
use std::io::{BufRead, BufReader, Read};
use std::process::ExitStatus;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use super::order::{self, GO_ON, Order, SOLUTION};
use super::protocol::{Event, Finished, Progress, Ready};
use super::site::Site;
use super::transcript::Transcript;
use super::workspace::{POLL, Workspace};
use super::{command, python};
use crate::error::{Error, Result, bail};
use crate::formats::io_error;
use crate::formats::petsc::stored::read_vector;
use crate::linalg::{Cancel, Cancelled};
use crate::text::{count, counted};

/// How long to wait for more output once the launcher has gone. Something that it started may hold the pipes open.
const LAST_OUTPUT_WAIT: Duration = Duration::from_secs(1);
/// How long the ranks may take to end once they have reported their result.
const SHUTDOWN_WAIT: Duration = Duration::from_secs(20);
/// Longer lines are cut into several.
const LONGEST_LINE: u64 = 1 << 16;

pub enum News {
    Ready(Box<Ready>),
    Iteration(Progress),
    /// This and the next two are the last news. By then the processes and the files are gone.
    Ended(Box<Ending>),
    /// The job could not start, or PETSc raised an error.
    Failed(Box<Error>),
    /// The ranks had started, and went without a result.
    Died(Box<Error>),
}

/// What a job leaves that has run to its end.
pub struct Ending {
    pub finished: Finished,
    /// It may be too large for this machine.
    pub x: Result<Vec<f64>>,
    pub warnings: Vec<String>,
    /// What the user's options made PETSc print.
    pub output: Vec<String>,
}

/// A running job, which is ended when this is dropped.
pub struct Job {
    pub news: Receiver<News>,
    workspace: Arc<Workspace>,
    is_dropped: Cancel,
}

impl Job {
    /// Returns at once. Writing the files and starting MPI happen on the job's thread.
    pub fn start(order: Order) -> Result<Self> {
        let site = Site::current();
        let workspace = Workspace::open(site)?;
        let (post, news) = mpsc::channel();
        let is_dropped = Cancel::default();
        let mut follower = Follower {
            order,
            site,
            workspace: workspace.clone(),
            post,
            cancel: is_dropped.clone(),
            ranks: None,
            finished: None,
            output: Transcript::default(),
            errors: Transcript::default(),
        };
        thread::spawn(move || {
            let last_news = follower
                .run()
                .unwrap_or_else(|error| News::Failed(Box::new(error)));
            follower.workspace.close();
            let _ = follower.post.send(last_news);
        });
        Ok(Self {
            news,
            workspace,
            is_dropped,
        })
    }

    /// Asks the ranks to stop soon and hand over x as it stands.
    pub fn ask_to_stop(&self) {
        let _ = fs::remove_file(self.workspace.path(GO_ON));
    }

    /// Ends the ranks and removes the files before it returns.
    pub fn kill(&self) {
        self.is_dropped.cancel();
        self.workspace.close();
    }
}

impl Drop for Job {
    fn drop(&mut self) {
        self.is_dropped.cancel();
    }
}

enum Line {
    Output(String),
    Error(String),
}

struct Follower {
    order: Order,
    site: &'static Site,
    workspace: Arc<Workspace>,
    post: Sender<News>,
    cancel: Cancel,
    /// How many ranks MPI has started, once it has.
    ranks: Option<usize>,
    finished: Option<Finished>,
    output: Transcript,
    errors: Transcript,
}

impl Follower {
    fn run(&mut self) -> Result<News> {
        let lines = self.launch()?;
        let status = self.follow(&lines)?;
        let Some(finished) = self.finished.take() else {
            let death = self.death(status);
            return match self.ranks {
                Some(_) => Ok(News::Died(Box::new(death))),
                None => Err(death),
            };
        };
        let x = read_vector(&self.workspace.path(SOLUTION), self.order.subject.n());
        Ok(News::Ended(Box::new(Ending {
            finished,
            x,
            warnings: self.warnings(),
            output: self.output.requested_output(),
        })))
    }

    /// Starts the ranks, and returns the lines that they print.
    fn launch(&self) -> Result<Receiver<Line>> {
        let workspace = &self.workspace;
        let unwritten = |error| {
            let folder = workspace.folder().display();
            io_error(error).at(format!("cannot write the job to {folder}"))
        };
        let driver = order::write_driver(workspace).map_err(unwritten)?;
        let python = python::find(&driver, self.site)?;
        let mut command = command::build(self.site, self.order.method.ranks, &python, workspace)?;
        self.order.write(workspace, self.site).map_err(unwritten)?;
        self.cancel.check()?;
        let (output, errors) = workspace.launch(&mut command).map_err(|error| {
            io_error(error).at(format!("cannot start {}", command.get_program().display()))
        })?;
        let (sender, lines) = mpsc::channel();
        forward(output, Line::Output, sender.clone());
        forward(errors, Line::Error, sender);
        Ok(lines)
    }

    /// Reads until the job is over, and returns the launcher's status unless that outstays its ranks.
    fn follow(&mut self, lines: &Receiver<Line>) -> Result<Option<ExitStatus>> {
        let mut last_line = Instant::now();
        loop {
            self.cancel.check()?;
            let are_pipes_closed = match lines.recv_timeout(POLL) {
                Ok(line) => {
                    self.read(line)?;
                    last_line = Instant::now();
                    continue;
                }
                Err(RecvTimeoutError::Timeout) => false,
                Err(RecvTimeoutError::Disconnected) => true,
            };
            let silence = last_line.elapsed();
            let status = self.workspace.exit_status();
            let has_ended = status.is_some() && (are_pipes_closed || silence > LAST_OUTPUT_WAIT);
            if has_ended || (self.finished.is_some() && silence > SHUTDOWN_WAIT) {
                return Ok(status);
            }
            if are_pipes_closed {
                thread::sleep(POLL);
            }
        }
    }

    fn read(&mut self, line: Line) -> Result<()> {
        match line {
            Line::Error(text) => self.errors.push(&text),
            Line::Output(text) => match Event::in_line(&text) {
                Some(event) => self.handle(event)?,
                None => self.output.push(&text),
            },
        }
        Ok(())
    }

    fn handle(&mut self, event: Event) -> Result<()> {
        let news = match event {
            Event::Missing(cause) => bail!(
                "the ranks cannot import petsc4py ({cause}). {}",
                python::HOW_TO_INSTALL
            ),
            Event::Error(message) => bail!("PETSc stopped with an error: {message}"),
            Event::Started(ranks) => return self.note_start(ranks),
            Event::Finished(finished) => {
                self.finished = Some(finished);
                return Ok(());
            }
            Event::Ready(ready) => News::Ready(Box::new(ready)),
            Event::Iteration(progress) => News::Iteration(progress),
        };
        Ok(self.post.send(news).map_err(|_| Cancelled)?)
    }

    fn note_start(&mut self, ranks: usize) -> Result<()> {
        let is_second_start = self.ranks.replace(ranks).is_some();
        let lacks_ranks = self.site.launcher.is_none() && ranks != self.order.method.ranks;
        if is_second_start || lacks_ranks {
            bail!(
                "each rank started as a job of its own, so the launcher belongs to another MPI than \
                 PETSc's. Give the right one with --launcher"
            );
        }
        Ok(())
    }

    /// Explains a job that ended without a result.
    fn death(&self, status: Option<ExitStatus>) -> Error {
        let when = match self.ranks {
            Some(_) => "PETSc died",
            None => "the job ended before PETSc had started",
        };
        let status = status.map_or(String::new(), |status| format!(" ({status})"));
        let error = match self.errors.last_words().or(self.output.last_words()) {
            Some(words) => Error::new(format!("{when}{status}: {}", words.trim_end_matches('.'))),
            None => Error::new(format!("{when}{status}, without a message")),
        };
        if self.ranks.is_some() || self.site.launcher.is_none() {
            return error;
        }
        let folder = self.workspace.folder().parent();
        let folder = folder.unwrap_or(self.workspace.folder()).display();
        error.with_remark(format!(
            "Check too that the launcher waits for the job, and that every rank sees {folder}"
        ))
    }

    fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for option in self.output.unused_options() {
            if self.site.options.contains(&option) {
                warnings.push(format!("PETSc did not use the option {option}."));
            }
        }
        let method = &self.order.method;
        let started = self.ranks.unwrap_or(method.ranks);
        let cores = command::local_cores();
        if self.site.launcher.is_none() && started > cores {
            warnings.push(format!(
                "{} ranks share {}, so the times say little.",
                count(started),
                counted(cores, "core")
            ));
        }
        if method.are_ranks_given && started != method.ranks {
            warnings.push(format!(
                "The launcher started {}, whatever ranks= says.",
                counted(started, "rank")
            ));
        }
        warnings
    }
}

/// Sends each line of a stream, from a thread that ends with it.
fn forward(stream: impl Read + Send + 'static, kind: fn(String) -> Line, sender: Sender<Line>) {
    thread::spawn(move || {
        let mut reader = BufReader::new(stream);
        loop {
            let mut bytes = Vec::new();
            let read = reader
                .by_ref()
                .take(LONGEST_LINE)
                .read_until(b'\n', &mut bytes);
            let text = String::from_utf8_lossy(&bytes).into_owned();
            if !matches!(read, Ok(1..)) || sender.send(kind(text)).is_err() {
                return;
            }
        }
    });
}
