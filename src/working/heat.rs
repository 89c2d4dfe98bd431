//! Where a row of A comes from: the heat balance of its cell, with the numbers filled in.

use super::document::Step;
use super::math::Math;
use crate::gallery::heat::balance::{Balance, Face, Passage};
use crate::gallery::heat::problem::{CONDUCTIVITY, Conduction, LENGTHS, LOSS, SOURCE};
use crate::gallery::heat::wall::Side;
use crate::linalg::Grid;
use crate::text::{counted, significant};

const DIGITS: usize = 6;
const COORDINATES: [&str; 3] = ["x", "y", "z"];

/// Poses the problem in words.
pub fn description(problem: &Conduction) -> String {
    let settings = &problem.settings;
    let axes = problem.axes();
    let body = ["rod", "plate", "block"][axes.len() - 1];
    let joined = |parts: Vec<String>| parts.join(" × ");
    let lengths = joined(
        axes.iter()
            .map(|&axis| settings.text(&LENGTHS[axis].param))
            .collect(),
    );
    let counts = joined(
        axes.iter()
            .map(|&axis| problem.grid.0[axis].to_string())
            .collect(),
    );
    let nodes = if problem.has_nodes_on_walls(axes[0]) {
        "nodes, the outer ones on the walls"
    } else {
        "equal cells, each with a node in its middle"
    };
    let from = |&axis: &usize| format!("from the {}", Side { axis, end: 0 }.name());
    let order: Vec<String> = axes.iter().map(from).collect();
    let mut text = format!(
        "A {body} of size {lengths} has {counts} {nodes}. They are numbered {}.",
        order.join(", then ")
    );
    for axis in (0..3).filter(|axis| !axes.contains(axis) && problem.lengths[*axis] != 1.0) {
        text += &format!(
            " Its {} is {}.",
            LENGTHS[axis].param.key,
            settings.text(&LENGTHS[axis].param)
        );
    }
    text += &format!(
        " Within it, ∇·(k∇T) + source − loss·T = 0, with k = {}, source = {} and loss = {}.",
        settings.get(&CONDUCTIVITY),
        settings.get(&SOURCE),
        settings.get(&LOSS)
    );
    let walls = problem.walls_in_use().into_iter();
    let walls: Vec<String> = walls
        .map(|side| format!("{}: {}", side.name(), problem.describe(side)))
        .collect();
    format!("{text} The walls are {}.", walls.join("; "))
}

/// Returns the problem and then the balance of each cell.
pub fn steps(problem: &Conduction) -> Vec<Step> {
    let rule = format!(
        " Each of the {} gives one equation: the heat that comes in sums to zero. A is the area of a face, V the volume, and δ the distance from the node to the next, or to the wall.",
        counted(problem.grid.points(), "cell")
    );
    let opening = Step::saying(Math::prose(description(problem) + &rule))
        .beginning("The heat balance of each cell");
    let cells = (0..problem.grid.points()).map(|cell| of_cell(problem, cell));
    [opening].into_iter().chain(cells).collect()
}

/// Returns the step for one cell. Its last formula is the row of A.
pub fn of_cell(problem: &Conduction, cell: usize) -> Step {
    let position = problem.grid.position(cell);
    let balance = problem.balance(position);
    let point = problem.point(position);
    let place = |&axis: &usize| format!("{} = {}", COORDINATES[axis], significant(point[axis], 4));
    let place: Vec<String> = problem.axes().iter().map(place).collect();
    let heading = format!("Cell {}, at {}: ", cell + 1, place.join(", "));
    let row = Math::prose(format!("row {}:  ", cell + 1));
    if let Some(held) = balance.held_at() {
        let text = Math::prose(heading + "its node lies on a held wall.");
        return Step::saying(text)
            .showing(row.then(temperature(cell)).sign("=").then(number(held)));
    }
    let law = coefficient("P")
        .sign("·")
        .indexed("T", "P")
        .sign("=")
        .words("Σ ");
    let law = law
        .then(coefficient("nb"))
        .sign("·")
        .indexed("T", "nb")
        .sign("+")
        .symbol("b");
    let mut step = Step::saying(Math::prose(heading).then(law));
    for face in &balance.faces {
        if let Some(formula) = conductance(face, balance.k) {
            step = step.showing(formula);
        }
    }
    step.showing(centre(&balance))
        .showing(known_heat(&balance))
        .showing(row.then(equation(&balance, problem.grid, position)))
}

fn number(value: f64) -> Math {
    let digits = Math::prose(significant(value, DIGITS));
    if value < 0.0 {
        Math::new().parenthesised(digits)
    } else {
        digits
    }
}

fn result(value: f64) -> Math {
    Math::prose(significant(value, DIGITS))
}

fn product(left: f64, right: f64) -> Math {
    number(left).sign("·").then(number(right))
}

fn sum(terms: Vec<Math>) -> Math {
    let sum = terms
        .into_iter()
        .reduce(|sum, term| sum.sign("+").then(term));
    sum.unwrap_or_else(|| number(0.0))
}

fn coefficient(below: &str) -> Math {
    Math::new().indexed("a", below)
}

/// That of a wall is named after the wall, so that it is not taken for a neighbour's.
fn coefficient_of(face: &Face) -> Math {
    match face.passage {
        Passage::Neighbour { .. } => coefficient(face.side.letter()),
        _ => coefficient(face.side.name()),
    }
}

fn temperature(cell: usize) -> Math {
    Math::new().indexed("T", cell + 1)
}

/// Returns `None` for a face through which the heat does not depend on T.
fn conductance(face: &Face, k_of_cell: f64) -> Option<Math> {
    let by_conduction = |k: f64, distance: f64| {
        let law = Math::new().symbol("k").symbol("A").sign("/").symbol("δ");
        law.sign("=")
            .then(product(k, face.area))
            .sign("/")
            .then(number(distance))
    };
    let formula = match face.passage {
        Passage::Insulated | Passage::Flux(_) => return None,
        Passage::Neighbour { k, distance } => by_conduction(k, distance),
        Passage::Held { distance, .. } => by_conduction(k_of_cell, distance),
        Passage::Convection {
            h, distance: 0.0, ..
        }
        | Passage::Convection { h: h @ 0.0, .. } => Math::new()
            .symbol("h")
            .symbol("A")
            .sign("=")
            .then(product(h, face.area)),
        Passage::Convection { h, distance, .. } => {
            let in_series = |area: Math, h: Math, distance: Math, k: Math| {
                let resistance = number(1.0)
                    .sign("/")
                    .then(h)
                    .sign("+")
                    .then(distance)
                    .sign("/")
                    .then(k);
                area.sign("/").parenthesised(resistance)
            };
            let [area, h_symbol, delta, k] =
                ["A", "h", "δ", "k"].map(|letter| Math::new().symbol(letter));
            let filled_in = in_series(
                number(face.area),
                number(h),
                number(distance),
                number(k_of_cell),
            );
            in_series(area, h_symbol, delta, k)
                .sign("=")
                .then(filled_in)
        }
    };
    Some(
        coefficient_of(face)
            .sign("=")
            .then(formula)
            .sign("=")
            .then(result(face.conductance)),
    )
}

/// Writes `name` as a sum in symbols, then in numbers, and then its value.
fn summed(name: Math, terms: Vec<(Math, Math)>, value: f64) -> Math {
    if terms.is_empty() {
        return name.sign("=").then(result(value));
    }
    let (symbols, numbers) = terms.into_iter().unzip();
    name.sign("=")
        .then(sum(symbols))
        .sign("=")
        .then(sum(numbers))
        .sign("=")
        .then(result(value))
}

fn centre(balance: &Balance) -> Math {
    let conducting = balance.faces.iter().filter(|face| face.conductance > 0.0);
    let mut terms: Vec<_> = conducting
        .map(|face| (coefficient_of(face), number(face.conductance)))
        .collect();
    if balance.loss != 0.0 {
        terms.push((
            Math::prose("loss").sign("·").symbol("V"),
            product(balance.loss, balance.volume),
        ));
    }
    summed(coefficient("P"), terms, balance.centre())
}

fn known_heat(balance: &Balance) -> Math {
    let mut terms = Vec::new();
    for face in &balance.faces {
        match face.passage {
            Passage::Insulated | Passage::Neighbour { .. } => {}
            Passage::Held { temperature, .. }
            | Passage::Convection {
                ambient: temperature,
                ..
            } => {
                let source = match face.passage {
                    Passage::Convection { .. } => "fluid",
                    _ => face.side.name(),
                };
                let symbols = coefficient_of(face).sign("·").indexed("T", source);
                terms.push((symbols, product(face.conductance, temperature)));
            }
            Passage::Flux(flux) => {
                let symbols = Math::new()
                    .indexed("q", face.side.name())
                    .sign("·")
                    .symbol("A");
                terms.push((symbols, product(flux, face.area)));
            }
        }
    }
    if balance.source != 0.0 {
        terms.push((
            Math::prose("source").sign("·").symbol("V"),
            product(balance.source, balance.volume),
        ));
    }
    summed(Math::new().symbol("b"), terms, balance.known_heat())
}

/// Writes the row with its unknowns in order, as A has them.
fn equation(balance: &Balance, grid: Grid, position: [usize; 3]) -> Math {
    let mut entries = vec![(grid.index(position), balance.centre())];
    for face in &balance.faces {
        let neighbour = grid.neighbour(position, face.side.axis, face.side.end);
        entries.extend(neighbour.map(|cell| (cell, -face.conductance)));
    }
    entries.sort_by_key(|&(cell, _)| cell);
    let mut row = Math::new();
    for (cell, value) in entries {
        row = match (row.tokens.is_empty(), value < 0.0) {
            (true, _) => result(value),
            (false, true) => row.sign("−").then(result(-value)),
            (false, false) => row.sign("+").then(result(value)),
        };
        row = row.sign("·").then(temperature(cell));
    }
    row.sign("=").then(result(balance.known_heat()))
}
