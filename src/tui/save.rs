//! Saving what is on screen to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread::{self, JoinHandle};

use super::event::Event;
use super::figure;
use super::job::{AnyJob, Job};
use super::race::Lane;
use super::save_item::Item;
use super::session::{NOT_LOADED, Session};
use super::tabs::race::trial_ending;
use super::tabs::steps::Worked;
use super::tabs::{Placement, Tabs};
use crate::error::{Error, Result, bail};
use crate::formats::export::Export;
use crate::formats::output::{OutputFile, extension};
use crate::formats::results::{VectorFile, write_row};
use crate::lesson::{self, Panel, Slide};
use crate::load::expand_home;
use crate::run::Sample;
use crate::spec::choose;
use crate::study::curve::SweepCurve;
use crate::text::printable;
use crate::working::format::{self, Format};

/// Of working saved as text.
const TEXT_WIDTH: usize = 100;

/// Does the writing, off the screen's thread, and returns any caveat about what it wrote.
type Work = Box<dyn FnOnce(&Path) -> Result<Option<&'static str>> + Send>;

pub struct Saver {
    /// Keyed by `started`, so that every request counts as new. Its result is the sentence to show.
    job: Job<u64, String>,
    started: u64,
    /// The threads that write. Unlike a job, a save is never given up for a newer one.
    writers: Vec<JoinHandle<()>>,
    /// The lesson that the last slide was added to.
    pub lesson_file: String,
}

impl Saver {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            job: Job::new(events),
            started: 0,
            writers: Vec::new(),
            lesson_file: "my-lesson.toml".to_owned(),
        }
    }

    /// Starts writing a file, and returns the sentence to show meanwhile.
    pub fn start(
        &mut self,
        item: Item,
        path: PathBuf,
        session: &mut Session,
        tabs: &Tabs,
        placement: Placement,
    ) -> Result<String> {
        if item == Item::System && session.is_stored() {
            bail!("{NOT_LOADED}");
        }
        let Some(work) = prepare(item, session, tabs, placement) else {
            bail!("There is no {} to save yet.", item.name());
        };
        self.started += 1;
        let (report, reported) = mpsc::channel();
        self.writers.retain(|writer| !writer.is_finished());
        self.writers.push(thread::spawn(move || {
            let _ = report.send(match work(&path) {
                Ok(caveat) => printable(&format!(
                    "Saved {}. {}",
                    path.display(),
                    caveat.unwrap_or_default()
                )),
                Err(error) => format!("Not saved: {error}"),
            });
        }));
        self.job.ensure(self.started, move |_, post| {
            post(
                reported
                    .recv()
                    .unwrap_or_else(|_| "Not saved: the writing failed.".to_owned()),
            );
        });
        Ok("Saving…".to_owned())
    }

    /// Waits for the files that are still being written.
    pub fn finish(&mut self) {
        for writer in self.writers.drain(..) {
            let _ = writer.join();
        }
    }

    /// Returns a sentence on how the last save ended, once, when it has.
    pub fn take_report(&mut self) -> Option<String> {
        self.job.collect();
        let failure = self.job.failure.take();
        self.job.value.take().or(failure)
    }

    /// Adds a slide to a lesson, and returns the sentence to show.
    pub fn keep_slide(&mut self, slide: &Slide, file: String) -> Result<String> {
        let number = lesson::append(&expand_home(&file), slide)?;
        let report = printable(&format!(
            "Kept as slide {number}. To play it: residuum lesson {file}"
        ));
        self.lesson_file = file;
        Ok(report)
    }
}

/// Copies what an item needs out of the state, or returns `None` if it does not exist yet.
fn prepare(
    item: Item,
    session: &mut Session,
    tabs: &Tabs,
    mut placement: Placement,
) -> Option<Work> {
    let sweep = tabs.race.sweep.value.as_ref();
    let context = session.race_context()?;
    match item {
        Item::Solution => solution(session),
        Item::Working => Some(working(tabs.steps.shown()?.clone())),
        Item::History => Some(history(context.lanes.to_vec())),
        Item::Sweep => sweep_table(sweep?),
        Item::Chart => chart(Panel::Convergence, session, tabs),
        Item::SweepChart => sweep.and_then(|_| chart(Panel::Sweep, session, tabs)),
        Item::Panel => {
            placement
                .panels
                .retain(|&(panel, _)| context.has_focus(panel));
            Some(panels(session, tabs, &placement))
        }
        Item::Screen => Some(panels(session, tabs, &placement)),
        Item::System => {
            let system = session.system()?.clone();
            Some(Box::new(move |path| {
                let export = Export::to(path)?;
                export.write(&system)?;
                Ok(export.caveats(&system).first().copied())
            }))
        }
    }
}

fn into_file(
    caveat: Option<&'static str>,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
) -> Work {
    Box::new(move |path| {
        let mut file = OutputFile::create(path)?;
        file.write(write)?;
        file.commit()?;
        Ok(caveat)
    })
}

fn panels(session: &mut Session, tabs: &Tabs, placement: &Placement) -> Work {
    let svg = figure::of_panels(tabs.get(session.view.tab), session, placement);
    text_file(svg)
}

/// Saves a chart of the race tab, whichever tab is open.
fn chart(panel: Panel, session: &mut Session, tabs: &Tabs) -> Option<Work> {
    let system = printable(session.race_context()?.subject.name());
    Some(text_file(figure::as_slide(
        &system, panel, &tabs.race, session,
    )))
}

fn text_file(text: String) -> Work {
    into_file(None, move |out| out.write_all(text.as_bytes()))
}

fn solution(session: &Session) -> Option<Work> {
    let answer = session.race.fetch(session.selected)?;
    let subject = session.race_context()?.subject.clone();
    Some(Box::new(move |path| {
        let iterate = answer
            .recv()
            .map_err(|_| Error::new("the method is still being set up"))?;
        if iterate.x.is_empty() {
            bail!("PETSc hands over x only when its run has finished");
        }
        VectorFile::create(path)?.save(&subject, &iterate.x)?;
        Ok((!iterate.is_solution).then_some("It is the latest iterate, not a solution."))
    }))
}

fn working(worked: Arc<Worked>) -> Work {
    Box::new(move |path| {
        let format = choose(&extension(path), &Format::ALL, Format::extension)?;
        let document = format::write(&worked.working, worked.arithmetic, format, TEXT_WIDTH);
        text_file(document)(path)
    })
}

fn history(lanes: Vec<Lane>) -> Work {
    let is_thinned = lanes.iter().any(|lane| lane.history.is_thinned());
    let caveat =
        is_thinned.then_some("The early iterations are thinned; solve --history writes them all.");
    into_file(caveat, move |out| {
        writeln!(out, "{}", Sample::CSV_HEADER)?;
        for lane in &lanes {
            let method = lane.spec.to_string();
            for sample in lane.history.rows() {
                sample.write_csv(&method, out)?;
            }
        }
        Ok(())
    })
}

fn sweep_table(curve: &SweepCurve) -> Option<Work> {
    let trials = curve.points.clone();
    if trials.is_empty() {
        return None;
    }
    Some(into_file(None, move |out| {
        writeln!(out, "status,omega,iterations,estimated")?;
        for point in &trials {
            let figures = [
                point.omega(),
                point.iterations() as f64,
                point.is_estimate().into(),
            ];
            write_row(&trial_ending(point), &figures, out)?;
        }
        Ok(())
    }))
}
