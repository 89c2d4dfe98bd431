//! Saving what is on screen to a file.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::App;
use super::panels::{chart, sweep};
use super::plot::Axis;
use crate::error::{Error, Result, bail};
use crate::formats::export::Export;
use crate::formats::output::{OutputFile, extension};
use crate::formats::results::{VectorFile, write_row};
use crate::formats::svg::{Chart, Curve, Scale};
use crate::methods::Status;
use crate::run::Sample;
use crate::text::{omega_text, printable};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Solution,
    History,
    Sweep,
    Chart,
    SweepChart,
    System,
}

impl Item {
    pub const ALL: [Self; 6] = [
        Self::Solution,
        Self::History,
        Self::Sweep,
        Self::Chart,
        Self::SweepChart,
        Self::System,
    ];

    pub fn name(self) -> &'static str {
        [
            "solution",
            "history",
            "sweep",
            "chart",
            "sweep chart",
            "system",
        ][self as usize]
    }

    /// The usual one first.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Solution => &["csv", "mtx"],
            Self::History | Self::Sweep => &["csv"],
            Self::Chart | Self::SweepChart => &["svg"],
            Self::System => &["mtx", "csv", "npz", "petsc"],
        }
    }

    /// The file for a name as typed, which may be empty or lack its extension.
    pub fn path(self, typed: &str) -> Result<PathBuf> {
        let path = crate::load::expand_home(&if typed.is_empty() {
            self.name().replace(' ', "-")
        } else {
            typed.to_owned()
        });
        match extension(&path).as_str() {
            "" => Ok(path.with_extension(self.extensions()[0])),
            given if self.extensions().contains(&given) => Ok(path),
            _ => bail!(
                "The {} is saved as .{}.",
                self.name(),
                self.extensions().join(" or .")
            ),
        }
    }

    /// A file that saving would replace.
    pub fn in_the_way(self, path: &Path) -> Option<PathBuf> {
        let export = Export::to(path).ok().filter(|_| self == Self::System);
        export
            .iter()
            .flat_map(Export::paths)
            .chain([path])
            .find(|path| path.exists())
            .map(Path::to_owned)
    }
}

/// Does the writing, off the screen's thread, and returns anything that the user should know.
type Work = Box<dyn FnOnce(&Path) -> Result<&'static str> + Send>;

fn into_file(
    note: &'static str,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
) -> Work {
    Box::new(move |path| {
        let mut file = OutputFile::create(path)?;
        file.write(write)
            .and_then(|()| file.commit())
            .map(|()| note)
    })
}

impl App {
    pub(super) fn save(&mut self, item: Item, path: PathBuf) -> Result<()> {
        let work = self
            .prepare(item)
            .ok_or_else(|| Error::new(format!("There is no {} to save yet.", item.name())))?;
        self.saves += 1;
        self.notice = Some("Saving…".to_owned());
        self.saving.ensure(self.saves, move |_, post| {
            post(work(&path).map_or_else(
                |error| format!("Not saved: {error}"),
                |note| printable(&format!("Saved {}. {note}", path.display())),
            ));
        });
        Ok(())
    }

    fn prepare(&self, item: Item) -> Option<Work> {
        let (system, lanes) = (self.system()?.clone(), self.race.lanes().to_vec());
        Some(match item {
            Item::System => Box::new(move |path| Export::to(path)?.write(&system).map(|()| "")),
            Item::Solution => {
                let iterate = self.race.fetch(self.selected)?;
                Box::new(move |path| {
                    let (x, is_solution) = iterate
                        .recv()
                        .map_err(|_| Error::new("the method is still being set up"))?;
                    VectorFile::create(path)?.save(&x).map(|()| {
                        if is_solution {
                            ""
                        } else {
                            "It is the latest iterate, not a solution."
                        }
                    })
                })
            }
            Item::History => {
                let is_thinned = lanes.iter().any(|lane| lane.history.is_thinned());
                into_file(
                    if is_thinned {
                        "The early iterations are thinned; solve --history writes them all."
                    } else {
                        ""
                    },
                    move |out| {
                        writeln!(out, "{}", Sample::CSV_HEADER)?;
                        lanes.iter().try_for_each(|lane| {
                            lane.history.rows().iter().try_for_each(|sample| {
                                sample.write_csv(&lane.spec.to_string(), out)
                            })
                        })
                    },
                )
            }
            Item::Sweep => {
                let points = self
                    .studies
                    .sweep
                    .value
                    .as_ref()
                    .map(|curve| curve.points.clone())
                    .filter(|points| !points.is_empty())?;
                into_file("", move |out| {
                    writeln!(out, "status,omega,iterations,estimated")?;
                    points.iter().try_for_each(|at| {
                        write_row(
                            &at.status.to_string(),
                            &[at.omega, at.iterations as f64, at.estimated.into()],
                            out,
                        )
                    })
                })
            }
            Item::Chart | Item::SweepChart => {
                let chart = if item == Item::Chart {
                    self.convergence_chart(&system.name)
                } else {
                    self.sweep_chart(&system.name)?
                };
                into_file("", move |out| chart.write(out))
            }
        })
    }

    fn convergence_chart(&self, name: &str) -> Chart {
        let chart::Curves { x, y, unit, points } = chart::curves(self);
        let curves = self
            .race
            .lanes()
            .iter()
            .zip(self.series())
            .zip(points)
            .map(|((lane, series), points)| curve(lane.label(), series.slot, [x, y], points));
        let across = if unit == "k" {
            "iteration".to_owned()
        } else {
            format!("solver time in {unit}")
        };
        Chart {
            title: name.to_owned(),
            x: scale(x, across),
            y: scale(y, self.stopping.criterion.formula().to_owned()),
            curves: curves.collect(),
        }
    }

    fn sweep_chart(&self, name: &str) -> Option<Chart> {
        let found = self.studies.sweep.value.as_ref()?;
        let (axes @ [x, y], symbol) = (sweep::axes(self, found), self.relaxation_symbol());
        let converged = |estimated: bool| {
            let points = found.points.iter().filter(move |point| {
                point.status == Status::Converged && (estimated || !point.estimated)
            });
            points
                .map(|point| (point.omega, point.iterations as f64))
                .collect::<Vec<_>>()
        };
        let has_estimates = found.points.iter().any(|point| point.estimated);
        let mut curves = vec![
            curve("measured".to_owned(), 2, axes, converged(false)),
            curve("estimated".to_owned(), 1, axes, converged(true)),
        ];
        curves.truncate(1 + usize::from(has_estimates));
        curves.retain(|curve| !curve.points.is_empty());
        curves.extend(found.theory.map(|theory| {
            let label = format!(
                "Young's {} {}",
                if theory.proved { "ω" } else { "guess" },
                omega_text(theory.omega)
            );
            curve(
                label,
                0,
                axes,
                vec![(theory.omega, y.low), (theory.omega, y.high)],
            )
        }));
        let (title, up) = (
            format!("{} on {name}", self.swept_spec().name()),
            format!("iterations until {}", self.stopping.describe()),
        );
        Some(Chart {
            title,
            x: scale(x, symbol.to_owned()),
            y: scale(y, up),
            curves,
        })
    }
}

fn scale(axis: Axis, name: String) -> Scale {
    Scale {
        name,
        ticks: axis
            .ticks(10)
            .into_iter()
            .map(|(value, label)| (axis.fraction(value), label))
            .collect(),
    }
}

fn curve(label: String, colour: usize, [x, y]: [Axis; 2], points: Vec<(f64, f64)>) -> Curve {
    Curve {
        label,
        colour,
        points: points
            .into_iter()
            .map(|point| (x.fraction(point.0), y.fraction(point.1)))
            .collect(),
    }
}
