//! Picking A, b and x0 from a file that holds several named arrays.

use super::contents::Contents;
use crate::error::{Result, bail};

/// The names of a right-hand side, in order of preference.
const RHS_NAMES: [&str; 3] = ["b", "rhs", "RHS"];
/// A vector with one of these names is never taken as b: it is a solution, a start, or a fact about
/// A such as its singular values.
const OTHER_NAMES: [&str; 14] = [
    "x",
    "X",
    "u",
    "sol",
    "solution",
    "x0",
    "svals",
    "sigma",
    "eig",
    "eigs",
    "eigenvalues",
    "lambda",
    "perm",
    "coord",
];
const MOST_NAMES_IN_MESSAGE: usize = 12;

pub struct Variable {
    /// A plain name, or `struct.field`.
    pub name: String,
    /// An array that could not be read is an error only if it is picked.
    pub contents: Result<Contents>,
}

impl Variable {
    fn is_called(&self, name: &str) -> bool {
        self.name.rsplit('.').next() == Some(name)
    }

    /// Whether this could be b under another name. The matrix collections' `Problem` calls its
    /// right-hand side `b`, and its other fields describe A.
    fn may_be_rhs(&self) -> bool {
        !self.name.starts_with("Problem.") && !OTHER_NAMES.iter().any(|name| self.is_called(name))
    }

    fn is_vector(&self) -> bool {
        self.contents.as_ref().is_ok_and(Contents::is_vector)
    }

    /// Whether this could be b or x0 for `n` unknowns. A scalar is more likely a parameter.
    fn is_vector_of_length(&self, n: usize) -> bool {
        let Ok(array) = &self.contents else {
            return false;
        };
        n > 1 && array.is_vector() && array.rows * array.columns == n
    }

    fn into_contents(self) -> Result<Contents> {
        self.contents.map_err(|error| error.at(&self.name))
    }
}

/// Returns the matrix, with its b and x0 if they are among the variables.
pub fn pick(mut variables: Vec<Variable>) -> Result<Contents> {
    let mut matrix = variables.remove(find_matrix(&variables)?).into_contents()?;
    let n = matrix.rows;
    if let Some(index) = find_by_name(&variables, &["x0"])
        && variables[index].is_vector_of_length(n)
    {
        matrix.refuse_nearly_empty()?;
        matrix.x0 = Some(variables.remove(index).into_contents()?.into_vector(n)?);
        matrix.warn("The file's x0 is the system's own start.");
    }
    if let Some(index) = find_by_name(&variables, &RHS_NAMES) {
        return with_rhs(matrix, variables.remove(index));
    }
    variables.retain(|variable| variable.is_vector_of_length(n));
    if let [only] = &variables[..]
        && only.may_be_rhs()
    {
        let rhs = variables.remove(0);
        matrix.warn(format!("The only vector, {}, is taken as b.", rhs.name));
        return with_rhs(matrix, rhs);
    }
    if let Some(unused) = variables.first() {
        matrix.warn(format!(
            "The vector {} is not used; call it b if it is the right-hand side.",
            unused.name
        ));
    }
    Ok(matrix)
}

/// Returns the index of the variable `A`, or else of the only one that is not a vector.
fn find_matrix(variables: &[Variable]) -> Result<usize> {
    if let Some(index) = find_by_name(variables, &["A"]) {
        return Ok(index);
    }
    let matrices: Vec<usize> = (0..variables.len())
        .filter(|&index| !variables[index].is_vector())
        .collect();
    if let [only] = matrices[..] {
        return Ok(only);
    }
    match variables.len() {
        0 => bail!("it holds no numeric arrays"),
        1 => Ok(0),
        _ => {
            let listed = variables.iter().take(MOST_NAMES_IN_MESSAGE);
            let names: Vec<&str> = listed.map(|variable| variable.name.as_str()).collect();
            bail!(
                "it is not clear which of {} is the matrix; call it A, and the right-hand side b",
                names.join(", ")
            )
        }
    }
}

/// Returns the index of the variable with the earliest of these names, or `None` if none has one.
fn find_by_name(variables: &[Variable], names: &[&str]) -> Option<usize> {
    names.iter().find_map(|name| {
        variables
            .iter()
            .position(|variable| variable.is_called(name))
    })
}

fn with_rhs(matrix: Contents, rhs: Variable) -> Result<Contents> {
    let name = rhs.name.clone();
    matrix.with_rhs(&name, rhs.into_contents()?)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::contents::{Order, Shape};

    fn ones(name: &str, columns: usize) -> Variable {
        let values = vec![1.0; 2 * columns].into_iter();
        Variable {
            name: name.to_owned(),
            contents: Contents::from_dense(Shape::new(2, columns), Order::Columns, values),
        }
    }

    #[test]
    fn a_fact_about_the_matrix_is_not_taken_for_b() {
        let rhs = |name: &str| pick(vec![ones("Problem.A", 2), ones(name, 1)]).unwrap().rhs;
        for name in ["Problem.svals", "Problem.anything", "eigs"] {
            assert_eq!(rhs(name), None, "{name}");
        }
        for name in ["Problem.b", "load"] {
            assert_eq!(rhs(name), Some(vec![1.0; 2]), "{name}");
        }
    }
}
