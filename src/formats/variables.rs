//! Picking A, b and x0 from a file that holds several named arrays.

use super::Contents;
use crate::error::{Result, bail};

/// An array that could not be read matters only if it is picked.
pub type Variable = (String, Result<Contents>);

/// The first variable with one of these names, also as the field of a struct.
fn called(variables: &[Variable], names: &[&str]) -> Option<usize> {
    names.iter().find_map(|&name| {
        variables
            .iter()
            .position(|variable| variable.0.rsplit('.').next() == Some(name))
    })
}

fn take(variables: &mut Vec<Variable>, at: usize) -> Result<(String, Contents)> {
    let (name, contents) = variables.remove(at);
    contents
        .map_err(|error| error.at(&name))
        .map(|contents| (name, contents))
}

pub fn pick(mut variables: Vec<Variable>) -> Result<Contents> {
    let is_vector = |variable: &Variable| variable.1.as_ref().is_ok_and(Contents::is_vector);
    let matrices: Vec<usize> = (0..variables.len())
        .filter(|&at| !is_vector(&variables[at]))
        .collect();
    let at = match (called(&variables, &["A"]), &matrices[..]) {
        (Some(at), _) | (None, &[at]) => at,
        _ if variables.len() == 1 => 0,
        _ if variables.is_empty() => bail!("it holds no numeric arrays"),
        _ => {
            let names: Vec<&str> = variables
                .iter()
                .map(|variable| variable.0.as_str())
                .take(12)
                .collect();
            bail!(
                "it is not clear which of {} is the matrix; call it A, and the right-hand side b",
                names.join(", ")
            )
        }
    };
    let (_, mut matrix) = take(&mut variables, at)?;
    let n = matrix.rows;
    let fits = |variable: &Variable| {
        n > 1
            && variable
                .1
                .as_ref()
                .is_ok_and(|other| other.is_vector() && other.rows * other.columns == n)
    };
    if let Some(at) = called(&variables, &["x0"]).filter(|&at| fits(&variables[at])) {
        matrix.refuse_hollow()?;
        matrix.x0 = Some(take(&mut variables, at)?.1.into_vector(n)?);
        matrix
            .warnings
            .push("The file's x0 is the system's own start.".to_owned());
    }
    if let Some(at) = called(&variables, &["b", "rhs", "RHS"]) {
        let (name, rhs) = take(&mut variables, at)?;
        return matrix.with_rhs(&name, rhs);
    }
    variables.retain(fits);
    match &variables[..] {
        [] => Ok(matrix),
        // x and u are what a solution is called.
        [_] if called(&variables, &["x", "X", "u", "sol", "solution"]).is_none() => {
            let (name, rhs) = take(&mut variables, 0)?;
            matrix
                .warnings
                .push(format!("The only vector, {name}, is taken as b."));
            matrix.with_rhs(&name, rhs)
        }
        [(unused, _), ..] => {
            matrix.warnings.push(format!(
                "The vector {unused} is not used; call it b if it is the right-hand side."
            ));
            Ok(matrix)
        }
    }
}
