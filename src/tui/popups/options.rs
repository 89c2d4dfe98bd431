//! The form for the stopping rule, b and x0.

use super::dialog::Reply;
use super::form::{Field, Form};
use super::prompt::Prompt;
use crate::error::Result;
use crate::linalg::Norm;
use crate::load::Request;
use crate::run::{Criterion, Stopping};
use crate::spec::choose;
use crate::text::exact;

// The labels of the fields, by which their values are read back.
const TOLERANCE: &str = "tolerance";
const CRITERION: &str = "criterion";
const NORM: &str = "norm";
const MAX_ITERATIONS: &str = "max iterations";
const RHS: &str = "b";
const X0: &str = "x0";
const GRID: &str = "grid";

const VECTOR_HELP: &str = "ones, zeros, random, a number, a list like [1 2 3], or a file.";
const WHEN_EMPTY: &str = "the system's own";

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
            TOLERANCE,
            &exact(stopping.tolerance),
            "Stop when the criterion is at most this.",
        ),
        Field::chosen(
            CRITERION,
            stopping.criterion.name(),
            Criterion::ALL.map(Criterion::name),
            &formulas,
        ),
        Field::chosen(
            NORM,
            stopping.norm.name(),
            Norm::ALL.map(Norm::name),
            "1, 2, inf or rms.",
        ),
        Field::typed(
            MAX_ITERATIONS,
            &stopping.max_iterations.to_string(),
            "Give up after this many.",
        ),
        Field::typed(RHS, request.rhs.as_deref().unwrap_or_default(), VECTOR_HELP)
            .with_placeholder(WHEN_EMPTY),
        Field::typed(X0, request.x0.as_deref().unwrap_or_default(), &start_help)
            .with_placeholder(WHEN_EMPTY),
        Field::typed(
            GRID,
            &grid,
            "The grid that the unknowns lie on, x fastest, such as 40x25.",
        )
        .with_placeholder(WHEN_EMPTY),
    ];
    let request = request.clone();
    Prompt::new("Options", fields, move |form| read(form, &request))
}

fn read(form: &Form, request: &Request) -> Result<Reply> {
    let stopping = Stopping {
        tolerance: Stopping::parse_tolerance(&form.value(TOLERANCE))?,
        criterion: choose(&form.value(CRITERION), &Criterion::ALL, Criterion::name)?,
        norm: choose(&form.value(NORM), &Norm::ALL, Norm::name)?,
        max_iterations: Stopping::parse_limit(&form.value(MAX_ITERATIONS))?,
    };
    let given = |label: &str| Some(form.value(label)).filter(|text| !text.is_empty());
    let grid = given(GRID).map(|grid| grid.parse()).transpose()?;
    let request = Request {
        rhs: given(RHS),
        x0: given(X0),
        grid,
        ..request.clone()
    };
    Ok(Reply::Options(stopping, request))
}
