//! Picking A, b and x0 from a file that holds several named arrays.

use super::contents::Contents;
use crate::error::{Result, bail};
use crate::text::clip;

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
/// MATLAB allows no longer name.
const LONGEST_NAME: usize = 63;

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

    /// Returns the name of the struct that this is a field of, or `None` for a plain variable.
    fn parent(&self) -> Option<&str> {
        Some(self.name.rsplit_once('.')?.0)
    }

    /// Whether this could be b under another name. The matrix collections' `Problem` calls its
    /// right-hand side `b`, and its other fields describe A.
    pub fn may_be_rhs(&self) -> bool {
        let describes_matrix = self.parent() == Some("Problem") && !self.is_called("b");
        !describes_matrix && !OTHER_NAMES.iter().any(|name| self.is_called(name))
    }

    pub fn is_vector(&self) -> bool {
        self.contents.as_ref().is_ok_and(Contents::is_vector)
    }

    /// Whether this is shaped like A or [A b], and is no vector.
    pub fn has_shape_of_system(&self) -> bool {
        self.contents.as_ref().is_ok_and(|array| {
            let is_augmented = array.may_be_augmented && array.columns == array.rows + 1;
            array.rows > 1 && (array.rows == array.columns || is_augmented)
        })
    }

    /// Whether this could be b or x0 for `n` unknowns. A scalar is more likely a parameter.
    pub fn is_vector_of_length(&self, n: usize) -> bool {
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
    let chosen = variables.remove(find_matrix(&variables)?);
    let warning = other_matrices_warning(&chosen, &variables);
    let parent = chosen.parent().map(str::to_owned);
    let mut matrix = chosen.into_contents()?;
    matrix.warnings.extend(warning);
    with_vectors(matrix, parent.as_deref(), variables)
}

/// As `pick`, with a warning if no b is found and one of the `skipped` variables is named like it.
pub fn pick_beside_skipped(variables: Vec<Variable>, skipped: &[String]) -> Result<Contents> {
    let mut contents = pick(variables)?;
    if contents.rhs.is_none() {
        contents.warnings.extend(skipped_rhs_warning(skipped));
    }
    Ok(contents)
}

/// Gives a matrix its b and x0 from the other variables. `parent` is the struct that it came from.
pub fn with_vectors(
    mut matrix: Contents,
    parent: Option<&str>,
    mut variables: Vec<Variable>,
) -> Result<Contents> {
    if let Some(index) = find_beside(&variables, parent, &["x0"]) {
        let x0 = variables.remove(index);
        if x0.is_vector_of_length(matrix.rows) {
            matrix = matrix.with_x0(x0.into_contents()?)?;
        }
    }
    let Some(index) = find_beside(&variables, parent, &RHS_NAMES) else {
        return with_unnamed_rhs(matrix, variables);
    };
    let rhs = variables.remove(index);
    variables.retain(|other| RHS_NAMES.iter().any(|name| other.is_called(name)));
    if !variables.is_empty() {
        matrix.warn(format!(
            "The right-hand side is {}, and not {}; to use another, save only that one with the matrix.",
            rhs.name,
            listed(&variables)
        ));
    }
    with_rhs(matrix, rhs)
}

/// Returns a warning if one of the `skipped` variables, which are no arrays of numbers, is named like b.
pub fn skipped_rhs_warning(skipped: &[String]) -> Option<String> {
    let name = skipped.iter().find(|name| {
        let field = name.rsplit('.').next().unwrap_or_default();
        RHS_NAMES.contains(&field)
    })?;
    Some(format!(
        "The variable {} is skipped, as it lists no numbers; if it is the right-hand side, give it as a vector.",
        clipped(name)
    ))
}

/// Takes the only vector that fits as b, or else says what was passed over.
fn with_unnamed_rhs(mut matrix: Contents, variables: Vec<Variable>) -> Result<Contents> {
    let n = matrix.rows;
    let (mut vectors, mut others): (Vec<_>, Vec<_>) = variables
        .into_iter()
        .partition(|variable| variable.is_vector_of_length(n));
    others.retain(|other| other.contents.is_err() && other.may_be_rhs());
    if !others.is_empty() {
        matrix.warn(format!(
            "No numbers could be read from {}; call an array b if it is the right-hand side.",
            listed(&others)
        ));
    }
    match &vectors[..] {
        [] => {}
        [only] if only.may_be_rhs() => {
            matrix.warn(format!("The only vector, {}, is taken as b.", only.name));
            return with_rhs(matrix, vectors.remove(0));
        }
        [only] => matrix.warn(format!(
            "The vector {} is not used; call it b if it is the right-hand side.",
            only.name
        )),
        several => matrix.warn(format!(
            "The vectors {} are not used; call one b if it is the right-hand side.",
            listed(several)
        )),
    }
    Ok(matrix)
}

/// Returns the index of the variable `A`, or else of the only one that could be the matrix.
fn find_matrix(variables: &[Variable]) -> Result<usize> {
    let matching = |test: &dyn Fn(&Variable) -> bool| -> Vec<usize> {
        (0..variables.len())
            .filter(|&index| test(&variables[index]))
            .collect()
    };
    let plain = matching(&|variable| variable.name == "A");
    let fields = matching(&|variable| variable.is_called("A") && !variable.is_vector());
    if let Some(&index) = plain.first().or(fields.first()) {
        return Ok(index);
    }
    let not_vectors = matching(&|variable| !variable.is_vector());
    let systems = matching(&Variable::has_shape_of_system);
    let scalar_fields = matching(&|variable| variable.is_called("A"));
    for candidates in [not_vectors, systems, scalar_fields] {
        if let [only] = candidates[..] {
            return Ok(only);
        }
    }
    match variables.len() {
        0 => bail!("it holds no numeric arrays"),
        1 => Ok(0),
        _ => bail!(
            "it is not clear which of {} is the matrix; call it A, and the right-hand side b",
            listed(variables)
        ),
    }
}

/// Returns a warning if another variable had a claim to be the matrix.
fn other_matrices_warning(chosen: &Variable, others: &[Variable]) -> Option<String> {
    let is_rival = |other: &&Variable| {
        if !chosen.is_called("A") {
            return !other.is_vector();
        }
        let is_plain_beside_field = chosen.parent().is_some() && other.parent().is_none();
        (other.is_called("A") || is_plain_beside_field) && other.has_shape_of_system()
    };
    let rivals = listed(others.iter().filter(is_rival));
    (!rivals.is_empty()).then(|| {
        format!(
            "The matrix is {}, and not {rivals}; to use another, save it as A.",
            chosen.name
        )
    })
}

/// Returns the index of the variable with the earliest of these names: a field of `parent` if there
/// is one, and otherwise a plain variable. The fields of other structs do not count.
fn find_beside(variables: &[Variable], parent: Option<&str>, names: &[&str]) -> Option<usize> {
    [parent, None].into_iter().find_map(|parent| {
        names.iter().find_map(|name| {
            variables
                .iter()
                .position(|variable| variable.parent() == parent && variable.is_called(name))
        })
    })
}

/// Returns the first few names, for a message.
pub fn listed<'a>(variables: impl IntoIterator<Item = &'a Variable>) -> String {
    let mut names = variables
        .into_iter()
        .map(|variable| clipped(&variable.name));
    let mut shown: Vec<String> = names.by_ref().take(MOST_NAMES_IN_MESSAGE).collect();
    if names.next().is_some() {
        shown.push("…".to_owned());
    }
    shown.join(", ")
}

/// Shortens a name that is to be quoted, or copied into the names of many fields.
pub fn clipped(name: &str) -> String {
    clip(
        &name[..name.floor_char_boundary(4 * LONGEST_NAME)],
        LONGEST_NAME,
    )
}

fn with_rhs(matrix: Contents, rhs: Variable) -> Result<Contents> {
    let name = rhs.name.clone();
    matrix.with_rhs(&name, rhs.into_contents()?)
}
