//! Picking A, b and x0 from a file that holds several named arrays.

use super::choices::{Choices, Way, way};
use super::contents::Contents;
use crate::error::{Error, Result, bail};
use crate::text::{clip, count};

/// The names that always mean the right-hand side.
const RHS_NAMES: [&str; 3] = ["b", "rhs", "RHS"];
/// The names that do if none of those is there.
const LOAD_NAMES: [&str; 3] = ["B", "f", "F"];
/// A vector with one of these names is never taken as b, since it is a fact about A such as its singular values.
const OTHER_NAMES: [&str; 8] = [
    "svals",
    "sigma",
    "eig",
    "eigs",
    "eigenvalues",
    "lambda",
    "perm",
    "coord",
];
/// Nor is one with one of these in its name, since it is a solution or a start.
const SOLUTION_WORDS: [&str; 7] = ["sol", "guess", "exact", "init", "start", "old", "new"];
const MOST_NAMES_IN_MESSAGE: usize = 12;
/// MATLAB allows no longer name.
const LONGEST_NAME: usize = 63;

pub struct Variable {
    /// A plain name, or `struct.field`.
    pub name: String,
    /// An array that could not be read is an error only if it may be needed.
    pub contents: Result<Contents>,
}

/// Whether a vector of this name could be b.
pub fn may_name_rhs(name: &str) -> bool {
    let name = name.to_lowercase();
    let is_like_u = name
        .strip_prefix('u')
        .is_some_and(|rest| !rest.starts_with(char::is_alphabetic));
    let is_like_b = name.starts_with(['b', 'f']) || name.contains("rhs");
    let is_solution = name.starts_with('x')
        || is_like_u
        || (!is_like_b && SOLUTION_WORDS.iter().any(|word| name.contains(word)));
    !is_solution && !OTHER_NAMES.contains(&name.as_str())
}

pub fn is_named_like_rhs(name: &str) -> bool {
    RHS_NAMES.contains(&name) || LOAD_NAMES.contains(&name)
}

impl Variable {
    /// Stands for a cell, a text or an empty array, which matters only if its name makes it b.
    pub fn without_numbers(name: String) -> Option<Self> {
        let variable = Self {
            name,
            contents: Err(Error::new(
                "it lists no numbers, but its name makes it the right-hand side",
            )),
        };
        RHS_NAMES.contains(&variable.own_name()).then_some(variable)
    }

    /// Returns the name without that of its struct.
    fn own_name(&self) -> &str {
        self.name.rsplit('.').next().unwrap_or_default()
    }

    /// Returns the name of the struct that this is a field of, or `None` for a plain variable.
    fn parent(&self) -> Option<&str> {
        Some(self.name.rsplit_once('.')?.0)
    }

    /// Whether this could be b under another name. The matrix collections' `Problem` calls its
    /// right-hand side `b`, and its other fields describe A.
    fn may_be_rhs(&self) -> bool {
        self.parent() != Some("Problem") && may_name_rhs(self.own_name())
    }

    pub fn is_vector(&self) -> bool {
        self.contents.as_ref().is_ok_and(Contents::is_vector)
    }

    /// Whether this is shaped like A or [A b], and is no vector.
    fn has_shape_of_system(&self) -> bool {
        let is_system = |array: &Contents| {
            array.rows > 1 && (array.rows == array.columns || array.is_augmented())
        };
        self.contents.as_ref().is_ok_and(is_system)
    }

    /// Whether this could be b or x0 for `n` unknowns. A scalar is more likely a parameter.
    fn is_vector_of_length(&self, n: usize) -> bool {
        n > 1 && self.length() == Some(n)
    }

    /// Returns the length of a vector.
    fn length(&self) -> Option<usize> {
        let vector = self
            .contents
            .as_ref()
            .ok()
            .filter(|array| array.is_vector())?;
        Some(vector.rows * vector.columns)
    }

    fn into_contents(self) -> Result<Contents> {
        self.contents.map_err(|error| error.at(&self.name))
    }
}

/// Returns the matrix, with its b and x0 if they are among the variables.
pub fn pick(mut variables: Vec<Variable>, choices: &mut Choices) -> Result<Contents> {
    let chosen = variables.remove(find_matrix(&variables, choices)?);
    let parent = chosen.parent().map(str::to_owned);
    with_vectors(
        chosen.into_contents()?,
        parent.as_deref(),
        variables,
        choices,
    )
}

/// Gives a matrix its b and x0 from the other variables. `parent` is the struct that it came from.
pub fn with_vectors(
    mut matrix: Contents,
    parent: Option<&str>,
    mut variables: Vec<Variable>,
    choices: &mut Choices,
) -> Result<Contents> {
    if let Some(&index) = find_beside(&variables, parent, &["x0"]).first() {
        let x0 = variables.remove(index);
        if x0.is_vector_of_length(matrix.rows) {
            matrix = matrix.with_x0(x0.into_contents()?)?;
        }
    }
    let Some(index) = find_rhs(&matrix, parent, &variables, choices)? else {
        return Ok(matrix);
    };
    let rhs = variables.remove(index);
    let name = rhs.name.clone();
    matrix.with_rhs(&name, rhs.into_contents()?)
}

/// Returns the index of the matrix: the variable `A`, or else one that has the shape for it.
pub fn find_matrix(variables: &[Variable], choices: &mut Choices) -> Result<usize> {
    let tests: [&dyn Fn(&Variable) -> bool; 5] = [
        &|variable| variable.name == "A",
        &|variable| variable.own_name() == "A" && !variable.is_vector(),
        &Variable::has_shape_of_system,
        &|variable| !variable.is_vector(),
        &|variable| variable.own_name() == "A" || variables.len() == 1,
    ];
    let candidates = tests
        .iter()
        .map(|test| matching(variables, test))
        .find(|found| !found.is_empty());
    match candidates.as_deref() {
        Some(&[only]) => {
            let chosen = &variables[only];
            if variables
                .iter()
                .filter(|variable| !variable.is_vector())
                .count()
                > 1
                && chosen.name != "A"
            {
                choices.note(format!("{} as the matrix", clipped(&chosen.name)));
            }
            Ok(only)
        }
        Some(several) => Ok(several[choices.fork(ways(variables, several, "A", "the matrix"))]),
        None if variables.is_empty() => bail!("it holds no numeric arrays"),
        None => bail!(
            "it is not clear which of {} is the matrix; call it A, and the right-hand side b",
            listed(variables)
        ),
    }
}

/// Returns the index of b, or `None` if the variables have no trace of one.
pub fn find_rhs(
    matrix: &Contents,
    parent: Option<&str>,
    variables: &[Variable],
    choices: &mut Choices,
) -> Result<Option<usize>> {
    let n = matrix.rows;
    let mut candidates = find_beside(variables, parent, &RHS_NAMES);
    if candidates.is_empty() {
        if matrix.rhs.is_some() || matrix.is_augmented() {
            return Ok(None);
        }
        let could_be = |variable: &Variable| {
            variable.may_be_rhs() && (variable.is_vector_of_length(n) || variable.contents.is_err())
        };
        candidates = matching(variables, &|variable| {
            could_be(variable) && is_named_like_rhs(variable.own_name())
        });
        if candidates.is_empty() {
            candidates = matching(variables, &|variable| {
                variable.may_be_rhs() && variable.is_vector_of_length(n)
            });
        }
    }
    // With a b from elsewhere, one that cannot be read or chosen does no harm.
    let is_sure = |&index: &usize| variables[index].contents.is_ok() && candidates.len() == 1;
    match candidates[..] {
        [] if choices.wanted.needs_rhs() => refuse_trace_of_rhs(n, variables).map(|()| None),
        _ if !choices.wanted.needs_rhs() => Ok(candidates.first().copied().filter(is_sure)),
        [only] => Ok(Some(only)),
        _ => Ok(Some(
            candidates[choices.fork(ways(variables, &candidates, "b", "b"))],
        )),
    }
}

/// Fails if an array that does not fit may have been meant as b, so that A·1 must not take its place.
fn refuse_trace_of_rhs(n: usize, variables: &[Variable]) -> Result<()> {
    for variable in variables.iter().filter(|variable| variable.may_be_rhs()) {
        let name = clipped(&variable.name);
        match &variable.contents {
            Err(error) => return Err(error.clone().at(format!("{name}, which may be b"))),
            Ok(array) if variable.length() > Some(1) || (array.rows == n && array.columns != n) => {
                bail!(
                    Shape,
                    "{name} may be b, but it is {}×{}, and the matrix has {} rows",
                    count(array.rows),
                    count(array.columns),
                    count(n)
                )
            }
            Ok(_) => {}
        }
    }
    Ok(())
}

fn matching(variables: &[Variable], test: &dyn Fn(&Variable) -> bool) -> Vec<usize> {
    (0..variables.len())
        .filter(|&index| test(&variables[index]))
        .collect()
}

fn ways(variables: &[Variable], candidates: &[usize], letter: &str, role: &str) -> Vec<Way> {
    let way_to = |&index: &usize| {
        let name = clipped(&variables[index].name);
        way(format!("{letter}={name}"), format!("{name} as {role}"))
    };
    candidates.iter().map(way_to).collect()
}

/// Returns the variables with these names: the fields of `parent` if there are any, and otherwise the plain ones.
fn find_beside(variables: &[Variable], parent: Option<&str>, names: &[&str]) -> Vec<usize> {
    let within = |parent| {
        matching(variables, &|variable| {
            variable.parent() == parent && names.contains(&variable.own_name())
        })
    };
    let fields = within(parent);
    if fields.is_empty() {
        within(None)
    } else {
        fields
    }
}

/// Returns the first few names, for a message.
fn listed(variables: &[Variable]) -> String {
    let mut names = variables.iter().map(|variable| clipped(&variable.name));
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
