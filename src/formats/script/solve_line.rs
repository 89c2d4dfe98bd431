//! The statement in which a script solves its system, such as `x = A\b`. It says which array is which.

use super::syntax::{Assignment, Call, first_name, is_name};
use crate::formats::lines::split_outside_brackets;
use crate::formats::variables::is_named_like_rhs;

/// Functions that take A and then b, besides those whose names end in `solve`.
const SOLVERS: [&str; 11] = [
    "mldivide", "lstsq", "lsqr", "pcg", "cg", "cgs", "bicg", "bicgstab", "gmres", "minres", "qmr",
];
/// Functions of a matrix and something more that solve nothing.
const OTHER_FUNCTIONS: [&str; 22] = [
    "dot", "matmul", "mtimes", "print", "disp", "plot", "horzcat", "vertcat", "append", "zip",
    "eig", "eigs", "kron", "isequal", "max", "min", "size", "norm", "cond", "bsxfun", "reshape",
    "repmat",
];
/// The functions of these modules solve only if their names say so.
const LIBRARIES: [&str; 9] = [
    "np", "numpy", "sp", "scipy", "la", "linalg", "plt", "pd", "math",
];
const INVERSES: [&str; 3] = ["inv", "pinv", "inverse"];
const INVERSE_MARKS: [&str; 5] = ["^-1", "^(-1)", "**-1", ".inv()", ".I"];
const PRINTERS: [&str; 4] = ["print", "println", "disp", "display"];

/// The formulas that stand for A and for b.
#[derive(Clone, Copy)]
pub struct SolveLine<'a> {
    pub matrix: &'a str,
    pub rhs: &'a str,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// It solves Ax = b with these two.
    Solves,
    /// It solves with them, but perhaps transposed or times a factor.
    SolvesOtherwise,
    /// It hands them to a function that is not known, which is likely to be the script's own solver.
    Passes,
}

impl<'a> SolveLine<'a> {
    /// `inverted` gives the formula whose inverse a variable holds.
    pub fn of(formula: &'a str, inverted: &dyn Fn(&str) -> Option<&'a str>) -> Option<Self> {
        // An argument may be passed by its name.
        let value = |argument| Assignment::of(argument).map_or(argument, |named| named.value);
        let line = |matrix, rhs, kind| {
            Some(Self {
                matrix: value(matrix),
                rhs: value(rhs),
                kind,
            })
        };
        if let [matrix, rhs] = split_outside_brackets(formula, |c| c == '\\')[..] {
            return line(matrix, rhs, Kind::Solves);
        }
        if let Some((inverse, rhs)) = product(formula)
            && let Some(matrix) = inverse_of(inverse).or_else(|| inverted(inverse))
        {
            return line(matrix, rhs, Kind::Solves);
        }
        if let Some((inverse, rhs)) = product(formula)
            && let Some(matrix) =
                inverse_of(inverse.trim_start_matches(|c: char| !c.is_alphabetic()))
        {
            return line(matrix, rhs, Kind::SolvesOtherwise);
        }
        if let Some((rhs, inverse)) =
            product(formula).filter(|(left, _)| is_name(left) && is_named_like_rhs(left))
            && let Some(matrix) = inverse_of(inverse)
        {
            return line(matrix, rhs, Kind::SolvesOtherwise);
        }
        let Some(call) = Call::starting(formula) else {
            // MATLAB's b/A solves with the transpose.
            let [rhs, matrix] = split_outside_brackets(formula, |c| c == '/')[..] else {
                return None;
            };
            return line(matrix, rhs, Kind::SolvesOtherwise).filter(|_| !rhs.ends_with('.'));
        };
        let is_iteration = SOLVERS.contains(&call.function);
        let is_solver = is_iteration || call.function.ends_with("solve");
        match call.arguments[..] {
            [rhs] if is_solver && !call.owner.is_empty() => line(call.owner, rhs, Kind::Solves),
            [matrix, rhs] if is_solver => line(matrix, rhs, Kind::Solves),
            // An iteration's further arguments are its limits. Those of a direct solver may transpose A.
            [matrix, rhs, ..] if is_iteration => line(matrix, rhs, Kind::Solves),
            [matrix, rhs, ..] if is_solver => line(matrix, rhs, Kind::SolvesOtherwise),
            [matrix, rhs, ..]
                if !OTHER_FUNCTIONS.contains(&call.function)
                    && !LIBRARIES.contains(&first_name(call.owner)) =>
            {
                line(matrix, rhs, Kind::Passes)
            }
            _ => None,
        }
    }
}

/// Returns the two factors of `M*v`, `M@v`, `M.dot(v)` or `np.dot(M, v)`.
fn product(formula: &str) -> Option<(&str, &str)> {
    if let Some(call) =
        Call::whole(formula).filter(|call| matches!(call.function, "dot" | "matmul"))
    {
        return match call.arguments[..] {
            [left, right] => Some((left, right)),
            [right] => Some((call.owner, right)),
            _ => None,
        };
    }
    if let Some((left, right)) = formula.rsplit_once(".dot(") {
        return Some((left, right.strip_suffix(')')?));
    }
    let right = *split_outside_brackets(formula, |c| c == '*' || c == '@').last()?;
    let left = formula
        .strip_suffix(right)?
        .trim_end()
        .strip_suffix(['*', '@'])?;
    Some((left.trim_end(), right))
}

/// Returns the `A` of `inv(A)` or `A^-1`.
pub fn inverse_of(formula: &str) -> Option<&str> {
    match Call::whole(formula) {
        Some(call) if INVERSES.contains(&call.function) && !call.arguments[0].is_empty() => {
            Some(call.arguments[0])
        }
        _ => INVERSE_MARKS
            .iter()
            .find_map(|mark| formula.strip_suffix(mark)),
    }
}

/// Returns what stands in the braces of an f-string, or else the argument itself.
fn formulas_in(argument: &str) -> Vec<&str> {
    match argument.strip_prefix("f\"") {
        Some(string) => string
            .split('{')
            .skip(1)
            .filter_map(|rest| Some(rest.split_once('}')?.0.trim()))
            .collect(),
        None => vec![argument],
    }
}

/// Returns the arguments of a statement that prints them, or else the formula itself.
pub fn printed_by(formula: &str) -> Vec<&str> {
    match Call::whole(formula) {
        Some(call) if PRINTERS.contains(&call.function) => {
            call.arguments.into_iter().flat_map(formulas_in).collect()
        }
        _ => vec![formula],
    }
}
