//! A method on a small system, one operation at a time, as one would write it on a board.

mod elimination;
mod tdma;
mod update;

use crate::methods::MethodSpec;
use crate::methods::direct::gauss::Pivoting;
use crate::system::System;
use crate::text::significant;

/// Why a cell stands out.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Mark {
    #[default]
    Plain,
    /// The value that this step works from.
    Pivot,
    /// A value that this step has just made.
    Changed,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Cell {
    /// Nothing until it has been worked out.
    pub value: Option<f64>,
    pub mark: Mark,
}

/// The board after one step.
#[derive(Debug, Clone, Default)]
pub struct Frame {
    pub rows: Vec<Vec<Cell>>,
    /// The row being worked on.
    pub active: Option<usize>,
    pub text: String,
    pub operations: usize,
    pub is_failure: bool,
}

#[derive(Debug, Clone)]
pub struct Walk {
    pub title: String,
    pub headings: Vec<String>,
    /// The columns that have a rule before them.
    pub rules: Vec<usize>,
    /// Never empty.
    pub frames: Vec<Frame>,
}

/// How elimination is shown, where that differs from the selected method's own way.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Style {
    pub pivoting: Option<Pivoting>,
    /// Round every result to this many significant digits.
    pub digits: Option<usize>,
}

impl Style {
    pub fn pivoting_for(self, spec: &MethodSpec) -> Pivoting {
        let own = if ["tdma", "pdma"].contains(&spec.name()) {
            "none"
        } else {
            spec.word("pivot")
        };
        self.pivoting.unwrap_or(Pivoting::named(own))
    }
}

impl Walk {
    /// The walk that belongs to a method, which is elimination if it has none of its own, or what it needs.
    /// `omega` is the method's, if it has one.
    pub fn of(
        system: &System,
        spec: &MethodSpec,
        omega: Option<f64>,
        style: Style,
    ) -> Result<Self, String> {
        match spec.name() {
            "tdma" if style == Style::default() => tdma::walk(system),
            "jacobi" | "gauss-seidel" | "sor" if style == Style::default() => {
                update::walk(system, spec.name(), omega.unwrap_or(1.0))
            }
            name => elimination::walk(
                system,
                style.pivoting_for(spec),
                name == "gauss-jordan",
                style.digits,
            ),
        }
    }
}

/// Collects frames. The marks of a frame last only until it is shown.
#[derive(Default)]
struct Board {
    now: Frame,
    frames: Vec<Frame>,
}

impl Board {
    fn new(rows: impl Iterator<Item = Vec<Option<f64>>>) -> Self {
        let cells = |row: Vec<Option<f64>>| {
            row.into_iter()
                .map(|value| Cell {
                    value,
                    mark: Mark::Plain,
                })
                .collect()
        };
        Self {
            now: Frame {
                rows: rows.map(cells).collect(),
                ..Frame::default()
            },
            frames: Vec::new(),
        }
    }

    fn get(&self, i: usize, j: usize) -> f64 {
        self.now.rows[i][j].value.unwrap_or(0.0)
    }

    fn set(&mut self, i: usize, j: usize, value: f64) {
        self.now.rows[i][j] = Cell {
            value: Some(value),
            mark: Mark::Changed,
        };
    }

    fn point_at(&mut self, i: usize, j: usize) {
        self.now.rows[i][j].mark = Mark::Pivot;
    }

    fn show(&mut self, active: impl Into<Option<usize>>, operations: usize, text: String) {
        self.now.operations += operations;
        self.frames.push(Frame {
            active: active.into(),
            text,
            ..self.now.clone()
        });
        self.now
            .rows
            .iter_mut()
            .flatten()
            .for_each(|cell| cell.mark = Mark::Plain);
    }

    fn fail(&mut self, active: usize, text: String) {
        self.now.is_failure = true;
        self.show(active, 0, text);
    }
}

fn limit(system: &System, most: usize, what: &str) -> Result<(), String> {
    if system.n() <= most {
        return Ok(());
    }
    let n = crate::text::count(system.n());
    Err(format!(
        "{what} fits up to {most} unknowns, and this system has {n}. Press s and try elimination, tiny-pivot or rod."
    ))
}

fn number(value: f64) -> String {
    significant(value, 6)
}

/// A number as a factor or after a minus sign, where a negative one needs brackets.
fn operand(value: f64) -> String {
    if value < 0.0 {
        format!("({})", number(value))
    } else {
        number(value)
    }
}
