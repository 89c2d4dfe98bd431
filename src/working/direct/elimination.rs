//! Gaussian elimination, Gauss-Jordan and PA = LU, for a system of any shape and rank.

use super::check::check;
use super::exact::Truth;
use super::factors::Factors;
use super::notation::{augmented, column_of, listed, symbol, unknown_names, words};
use super::notebook::{Notebook, uncounted};
use super::pivot::{Chooser, Rule};
use super::reduction::{Form, Reduction};
use super::solution_set::EchelonSystem;
use super::substitution::Triangle;
use crate::error::Result;
use crate::working::document::{Findings, Rows, Step, Working};
use crate::working::exercise::{Assignment, Exercise};
use crate::working::limits::Limits;
use crate::working::number::Number;

pub fn gauss(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    gauss_by(
        exercise,
        Rule::of(assignment),
        assignment.refinements,
        limits,
    )
}

/// Gaussian elimination for a method that has found A singular, and so cannot describe the solutions.
pub fn eliminate(exercise: &Exercise, limits: &Limits) -> Result<Working> {
    gauss_by(exercise, Rule::Partial, 0, limits)
}

/// Ends a factorisation that has found A singular with what elimination says about the solutions.
pub fn describe_singular(exercise: &Exercise, notebook: &mut Notebook) -> Result<Findings> {
    solution_set_steps(exercise, notebook.limits, &mut notebook.steps)
}

/// The same for a method that keeps its steps in a plain list.
pub fn solution_set_steps(
    exercise: &Exercise,
    limits: &Limits,
    steps: &mut Vec<Step>,
) -> Result<Findings> {
    let mut elimination = eliminate(exercise, limits)?;
    elimination.steps[0].section =
        Some("The solutions of the singular system, by elimination".to_owned());
    steps.extend(uncounted(elimination.steps));
    Ok(Findings {
        lower: None,
        upper: None,
        permutation: None,
        ..elimination.result
    })
}

fn gauss_by(
    exercise: &Exercise,
    rule: Rule,
    refinements: usize,
    limits: &Limits,
) -> Result<Working> {
    let title = format!("Gaussian elimination {}", rule.phrase());
    let mut notebook = Notebook::new(limits);
    let rows = augmented(&exercise.a, &exercise.b);
    let Some(reduction) = reduce(exercise, rows, rule, Form::Echelon, &mut notebook)? else {
        return Ok(notebook.close(title, Findings::default()));
    };
    let y = column_of(&reduction.rows, exercise.unknowns.len());
    let factors = factors_of(reduction, &mut notebook);
    notebook.begin(factors.heading_of_back_substitution());
    let findings = factors.finish(exercise, &y, refinements, &mut notebook)?;
    Ok(notebook.close(title, findings))
}

pub fn lu(exercise: &Exercise, assignment: &Assignment, limits: &Limits) -> Result<Working> {
    let rule = Rule::of(assignment);
    let title = format!("LU factorisation {}", rule.phrase());
    let mut notebook = Notebook::new(limits);
    let rows = exercise.a.clone();
    let findings = match reduce(exercise, rows, rule, Form::Echelon, &mut notebook)? {
        Some(reduction) => {
            let factors = factors_of(reduction, &mut notebook);
            factors.solve(exercise, assignment.refinements, &mut notebook)?
        }
        None => Findings::default(),
    };
    Ok(notebook.close(title, findings))
}

pub fn gauss_jordan(
    exercise: &Exercise,
    assignment: &Assignment,
    limits: &Limits,
) -> Result<Working> {
    let rule = Rule::of(assignment);
    let title = format!("Gauss-Jordan elimination {}", rule.phrase());
    let mut notebook = Notebook::new(limits);
    let mut rows = augmented(&exercise.a, &exercise.b);
    if let Some(second_b) = &exercise.second_b {
        rows = augmented(&rows, second_b);
    }
    let Some(reduction) = reduce(exercise, rows, rule, Form::Reduced, &mut notebook)? else {
        return Ok(notebook.close(title, Findings::default()));
    };

    let typed = exercise.as_typed();
    let n = exercise.unknowns.len();
    let read_off = |column: usize, b: &[Number], notebook: &mut Notebook| -> Result<_> {
        let truth = Truth::of(&typed.a, b, limits)?;
        let system = EchelonSystem {
            upper: Triangle {
                rows: &reduction.upper(),
                pivot_columns: &reduction.pivot_columns,
                names: &unknown_names(exercise),
            },
            rhs: &column_of(&reduction.rows, column),
            form: Form::Reduced,
            truth: &truth,
        };
        Ok((system.solve(notebook)?, truth))
    };
    notebook.begin("Solution");
    let (mut findings, truth) = read_off(n, &typed.b, &mut notebook)?;
    check(exercise, &findings, &truth, &mut notebook)?;
    if let Some(second_b) = &exercise.second_b {
        notebook.begin("A second right-hand side");
        let typed_b = typed.second_b.as_ref().unwrap_or(second_b);
        let (second, _) = read_off(n + 1, typed_b, &mut notebook)?;
        findings.second_x = second.x;
    }
    findings.matrices.push(("rref", reduction.upper()));
    Ok(notebook.close(title, findings))
}

/// Shows `rows`, which begin with A, and reduces them. Returns `None` if the method fails.
fn reduce(
    exercise: &Exercise,
    rows: Rows,
    rule: Rule,
    form: Form,
    notebook: &mut Notebook,
) -> Result<Option<Reduction>> {
    let n = exercise.unknowns.len();
    let is_augmented = rows[0].len() > n;
    let start = if is_augmented {
        "Start from the augmented matrix"
    } else {
        "Start from A"
    };
    let aim = match form {
        Form::Echelon => "clear the entries below each pivot",
        Form::Reduced => "make each pivot 1, with zeros above and below it",
    };
    let mut reduction = Reduction::new(rows, n, form);
    notebook.begin("Elimination");
    let text = words(format!("{start}, and {aim}. The columns belong to "))
        .then(listed(unknown_names(exercise)))
        .words(if is_augmented {
            " and the right-hand side."
        } else {
            "."
        });
    notebook.write(Step::saying(text).showing(reduction.matrix()));
    let chooser = Chooser::new(rule, &exercise.a, &exercise.as_typed().a, notebook.limits)?;
    Ok(reduction.run(chooser, notebook)?.then_some(reduction))
}

/// Collects the factors that elimination leaves, and shows them.
fn factors_of(reduction: Reduction, notebook: &mut Notebook) -> Factors {
    let text = if reduction.swaps > 0 {
        "The multipliers make L, each moving with its row in a later swap. The echelon form is U, and P records the swaps: "
    } else {
        "The multipliers make L, and the echelon form is U: "
    };
    let factors = Factors {
        upper: reduction.upper(),
        upper_name: symbol("U"),
        lower: reduction.lower,
        diagonal: None,
        pivot_columns: reduction.pivot_columns,
        permutation: reduction.permutation,
    };
    factors.show(notebook, text);
    factors
}
