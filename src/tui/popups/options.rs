//! The form for the stopping rule, b and x0.

use super::Reply;
use super::form::{Field, Form};
use super::prompt::Prompt;
use crate::error::Result;
use crate::linalg::Norm;
use crate::load::Request;
use crate::run::{Criterion, Stopping};
use crate::spec::choose;
use crate::text::exact;

const VECTOR_HELP: &str = "ones, zeros, random, a number, a list like [1 2 3], or a file.";
const OWN: &str = "the system's own";

pub fn prompt(stopping: Stopping, request: &Request) -> Prompt {
    let formulas = Criterion::ALL
        .map(|criterion| format!("{}: {}", criterion.name(), criterion.formula()))
        .join(", ");
    let grid = request
        .grid
        .map(|grid| grid.to_string())
        .unwrap_or_default();
    let start_help =
        format!("{VECTOR_HELP} Or the solution plus an error that is smooth, rough or mixed.");
    let fields = vec![
        Field::typed(
            "tolerance",
            &exact(stopping.tolerance),
            "Stop when the criterion is at most this.",
        ),
        Field::chosen(
            "criterion",
            stopping.criterion.name(),
            Criterion::ALL.map(Criterion::name),
            &formulas,
        ),
        Field::chosen(
            "norm",
            stopping.norm.name(),
            Norm::ALL.map(Norm::name),
            "1, 2, inf or rms.",
        ),
        Field::typed(
            "max iterations",
            &stopping.max_iterations.to_string(),
            "Give up after this many.",
        ),
        Field::typed("b", request.rhs.as_deref().unwrap_or_default(), VECTOR_HELP).or_else(OWN),
        Field::typed("x0", request.x0.as_deref().unwrap_or_default(), &start_help).or_else(OWN),
        Field::typed(
            "grid",
            &grid,
            "The grid that the unknowns lie on, x fastest, such as 40x25.",
        )
        .or_else(OWN),
    ];
    let request = request.clone();
    Prompt::new("Options", fields, move |form| read(form, &request))
}

fn read(form: &Form, request: &Request) -> Result<Reply> {
    let stopping = Stopping {
        tolerance: Stopping::parse_tolerance(&form.value("tolerance"))?,
        criterion: choose(&form.value("criterion"), &Criterion::ALL, Criterion::name)?,
        norm: choose(&form.value("norm"), &Norm::ALL, Norm::name)?,
        max_iterations: Stopping::parse_limit(&form.value("max iterations"))?,
    };
    let given = |label: &str| Some(form.value(label)).filter(|text| !text.is_empty());
    let grid = given("grid").map(|grid| grid.parse()).transpose()?;
    Ok(Reply::Options(
        stopping,
        Request {
            rhs: given("b"),
            x0: given("x0"),
            grid,
            ..request.clone()
        },
    ))
}
