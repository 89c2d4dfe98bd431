//! The working of `line`, `adi` and the block methods, which solve the equations of a group of unknowns together.

use super::convergence::{estimate, iteration_matrix, map_entries};
use super::iterates::{self, Iterates, superscript};
use crate::advice::Advice;
use crate::error::{Error, Result};
use crate::methods::stationary::block::{BLOCK_JACOBI, SIZE};
use crate::methods::stationary::line::{Lines, chosen_axis};
use crate::methods::{MethodSpec, Splitting};
use crate::text::counted;
use crate::working::arithmetic::Arithmetic;
use crate::working::document::{Rows, Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::math::{Array, Math};
use crate::working::number::Number;
use crate::working::products::plus_multiple;

const AXES: [&str; 3] = ["x", "y", "z"];

/// Unknowns that are solved for together.
struct Group {
    name: String,
    members: Vec<usize>,
    /// Whether only the couplings of neighbours within it are solved for, as on a line.
    is_line: bool,
}

impl Group {
    /// Whether the equation of the member at `place` has unknown `column` on its left-hand side.
    fn solves_for(&self, place: usize, column: usize) -> bool {
        let other = self.members.iter().position(|&member| member == column);
        other.is_some_and(|other| !self.is_line || place.abs_diff(other) <= 1)
    }

    /// Returns the entries of that equation which go to the right-hand side, each with its column.
    fn moved<'a>(&'a self, a: &'a Rows, place: usize) -> impl Iterator<Item = (usize, &'a Number)> {
        let entries = a[self.members[place]].iter().enumerate();
        entries.filter(move |&(column, entry)| !entry.is_zero() && !self.solves_for(place, column))
    }

    fn matrix(&self, a: &Rows) -> Rows {
        let zero = Number::given(0.0, a[0][0].arithmetic());
        let row = |(place, &i): (usize, &usize)| {
            let entry = |&j: &usize| {
                if self.solves_for(place, j) {
                    a[i][j].clone()
                } else {
                    zero.clone()
                }
            };
            self.members.iter().map(entry).collect()
        };
        self.members.iter().enumerate().map(row).collect()
    }
}

struct Sweep {
    /// It holds whatever else decides the iterates, since a question gives only this.
    title: String,
    groups: Vec<Group>,
    /// Whether a group sees the new values of those before it.
    uses_new: bool,
    omega: f64,
}

/// What happened in one group.
struct Update<'a> {
    group: &'a Group,
    /// The x that the right-hand side was made from.
    known: Vec<Number>,
    rhs: Vec<Number>,
    solved: Vec<Number>,
    /// The same after ω is applied.
    values: Vec<Number>,
}

pub fn group_sweeps(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    iterates::check_count(assignment.iterations)?;
    let sweep = Sweep::of(exercise, assignment)?;
    let mut working = Working {
        title: sweep.title.clone(),
        ..Working::default()
    };
    let steps = &mut working.steps;
    let Exercise { a, b, .. } = exercise;
    let cannot_be_solved =
        |group: &&Group| eliminate(group.matrix(a), members_of(b, group), group.is_line).is_none();
    if let Some(group) = sweep.groups.iter().find(cannot_be_solved) {
        let text = format!(
            "{}: its equations meet a zero pivot, so they cannot be solved by themselves.",
            group.name
        );
        steps.push(
            Step::saying(Math::prose(text))
                .showing(Math::new().matrix(&group.matrix(a)))
                .failing(),
        );
        return Ok(working);
    }
    steps.push(sweep.opening(exercise));
    let iterates = Iterates::by_sweeps(exercise, assignment, limits, steps, |k, before, steps| {
        let mut x = before.to_vec();
        let updates = sweep
            .apply(a, b, &mut x)
            .filter(|_| !iterates::overflows(&x))?;
        if let Some(steps) = steps {
            let first = steps.len();
            steps.extend(
                updates
                    .iter()
                    .map(|update| sweep.written_out(exercise, update)),
            );
            steps[first].section = Some(format!("Sweep {k}"));
        }
        Some(x)
    })?;
    let in_doubles = map_entries(a, |entry| entry.converted(Arithmetic::Double));
    let zeros = vec![Number::Double(0.0); a.len()];
    let g = iteration_matrix(a.len(), Arithmetic::Double, |x| {
        if sweep.apply(&in_doubles, &zeros, x).is_none() {
            x.fill(Number::Double(f64::NAN));
        }
    });
    steps.extend(estimate(g));
    working.result = iterates.conclude(exercise, steps);
    Ok(working)
}

impl Sweep {
    fn of(exercise: &Exercise, assignment: &Assignment) -> Result<Self> {
        let method = &assignment.method;
        let is_jacobi = method.name() == BLOCK_JACOBI.name;
        let (title, groups) = match method.splitting() {
            Some(splitting) => {
                let (along, groups) = lines(exercise, method)?;
                let name = match splitting {
                    Splitting::Line => "Line-by-line Gauss-Seidel",
                    _ => "Alternating line sweeps (ADI)",
                };
                (format!("{name}, along {along}"), groups)
            }
            None => {
                let name = if is_jacobi { "Jacobi" } else { "Gauss-Seidel" };
                let size = method.get(&SIZE).min(exercise.equations());
                let title = format!("Block {name}, with {} to a block", counted(size, "unknown"));
                (title, blocks(exercise.equations(), size))
            }
        };
        Ok(Self {
            title,
            groups,
            uses_new: !is_jacobi,
            omega: assignment.omega,
        })
    }

    /// Updates every group once. Returns `None` at a zero pivot.
    fn apply(&self, a: &Rows, b: &[Number], x: &mut [Number]) -> Option<Vec<Update<'_>>> {
        let start = x.to_vec();
        let arithmetic = b[0].arithmetic();
        let omega = Number::given(self.omega, arithmetic);
        let kept = &Number::given(1.0, arithmetic) - &omega;
        let mut updates = Vec::new();
        for group in &self.groups {
            let known = if self.uses_new {
                x.to_vec()
            } else {
                start.clone()
            };
            let side = |(place, &i): (usize, &usize)| {
                group
                    .moved(a, place)
                    .fold(b[i].clone(), |side, (j, entry)| {
                        &side - &(entry * &known[j])
                    })
            };
            let rhs: Vec<Number> = group.members.iter().enumerate().map(side).collect();
            let solved = eliminate(group.matrix(a), rhs.clone(), group.is_line)?;
            let old: Vec<Number> = group.members.iter().map(|&i| &kept * &x[i]).collect();
            let values = plus_multiple(&old, &omega, &solved);
            for (&i, value) in group.members.iter().zip(&values) {
                x[i] = value.clone();
            }
            updates.push(Update {
                group,
                known,
                rhs,
                solved,
                values,
            });
        }
        Some(updates)
    }

    fn opening(&self, exercise: &Exercise) -> Step {
        let how = if self.groups[0].is_line {
            "Take one grid line at a time. Its equations are tridiagonal, and TDMA solves them together."
        } else {
            "Take one block of unknowns at a time, and solve its equations together by elimination."
        };
        let values = if self.uses_new {
            "their latest values"
        } else {
            "their values from the sweep before"
        };
        let text = format!(
            "{how} The other unknowns go to the right-hand side, with {values}. The start is"
        );
        let start = Math::new()
            .scripted("x", "", superscript(0))
            .sign("=")
            .column(&exercise.x0);
        Step::saying(Math::prose(text))
            .beginning("The method")
            .showing(start)
    }

    fn written_out(&self, exercise: &Exercise, update: &Update) -> Step {
        let Update { group, known, .. } = update;
        let column = |cells: Vec<Math>| {
            let rows = cells.into_iter().map(|cell| vec![cell.into()]).collect();
            Math::new().array(Array {
                rows,
                ..Array::default()
            })
        };
        let names = || {
            column(
                group
                    .members
                    .iter()
                    .map(|&i| Math::new().unknown(&exercise.unknowns[i], ""))
                    .collect(),
            )
        };
        let side = |(place, &i): (usize, &usize)| {
            group
                .moved(&exercise.a, place)
                .fold(Math::of(&exercise.b[i]), |side, (j, entry)| {
                    side.sign(if entry.is_negative() { "+" } else { "−" })
                        .times(&entry.abs(), &known[j])
                })
        };
        let sides = column(group.members.iter().enumerate().map(side).collect());
        let equations = Math::new()
            .matrix(&group.matrix(&exercise.a))
            .then(names())
            .sign("=")
            .then(sides);
        let mut solution = names().sign("=");
        if self.omega != 1.0 {
            let omega = exercise.number(self.omega);
            solution = solution
                .operand(&(&exercise.number(1.0) - &omega))
                .sign("·")
                .column(&members_of(known, group));
            solution = solution
                .sign("+")
                .number(&omega)
                .sign("·")
                .column(&update.solved)
                .sign("=");
        }
        Step::saying(Math::prose(format!("{}:", group.name)))
            .showing(equations.sign("=").column(&update.rhs))
            .showing(solution.column(&update.values))
    }
}

fn members_of(values: &[Number], group: &Group) -> Vec<Number> {
    group.members.iter().map(|&i| values[i].clone()).collect()
}

fn blocks(n: usize, size: usize) -> Vec<Group> {
    let block = |(number, first): (usize, usize)| Group {
        name: format!("Block {number}"),
        members: (first..n.min(first.saturating_add(size))).collect(),
        is_line: false,
    };
    (1..).zip((0..n).step_by(size)).map(block).collect()
}

/// Returns the names of the axes in the order swept, and the lines.
fn lines(exercise: &Exercise, method: &MethodSpec) -> Result<(String, Vec<Group>)> {
    let grid = exercise.grid.ok_or_else(|| {
        Error::new(format!(
            "{} needs a grid, and A is no plain five- or seven-point operator.",
            method.name()
        ))
        .with_advice(Advice::GiveGrid)
    })?;
    let axes = match method.splitting() {
        Some(Splitting::Line) => {
            vec![chosen_axis(method, grid).map_err(|halt| Error::new(halt.message))?]
        }
        _ if grid.points() == 1 => vec![0],
        _ => grid.axes().collect(),
    };
    let along = |axis: usize| {
        let lines = Lines::along(grid, axis);
        (0..lines.count).map(move |line| Group {
            name: format!("Line {} along {}", line + 1, AXES[axis]),
            members: lines.unknowns(line).collect(),
            is_line: true,
        })
    };
    let names: Vec<&str> = axes.iter().map(|&axis| AXES[axis]).collect();
    Ok((
        names.join(" then "),
        axes.into_iter().flat_map(along).collect(),
    ))
}

/// Solves as by hand, with a row swap only at a zero pivot. On a line there are none, which is TDMA.
fn eliminate(mut a: Rows, mut b: Vec<Number>, is_line: bool) -> Option<Vec<Number>> {
    let n = b.len();
    for k in 0..n {
        let last = if is_line { k + 1 } else { n };
        let pivot_row = (k..last).find(|&i| !a[i][k].is_zero())?;
        a.swap(k, pivot_row);
        b.swap(k, pivot_row);
        for i in k + 1..n {
            if !a[i][k].is_zero() {
                let multiplier = -&(&a[i][k] / &a[k][k]);
                a[i] = plus_multiple(&a[i], &multiplier, &a[k]);
                b[i] = &b[i] + &(&multiplier * &b[k]);
            }
        }
    }
    for k in (0..n).rev() {
        let rest = (k + 1..n).fold(b[k].clone(), |rest, j| &rest - &(&a[k][j] * &b[j]));
        b[k] = &rest / &a[k][k];
    }
    Some(b)
}
