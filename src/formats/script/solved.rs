//! The systems that a script solves, told from the solves that are only steps of a method.

use std::rc::Rc;

use super::solve_line::{Kind, SolveLine};
use super::statements::{Place, Statement};
use super::syntax::{Assignment, Call, is_name, names_in, targets_in};
use super::walk::{Solved, Walk};
use super::workspace::{Origin, Value};
use crate::error::{Error, Result};
use crate::formats::literal::Array;
use crate::formats::variables::{is_named_like_rhs, may_name_rhs};

/// Functions whose results are factors or pieces of a matrix. Solving with one is a step of a method.
const SPLITTERS: [&str; 12] = [
    "lu",
    "lu_factor",
    "chol",
    "cholesky",
    "cho_factor",
    "qr",
    "ldl",
    "ilu",
    "ichol",
    "diag",
    "tril",
    "triu",
];
/// The usual names of such pieces.
const PARTS: [&str; 6] = ["L", "U", "D", "P", "Q", "R"];
const SIZES: [&str; 5] = ["length", "size", "len", "numel", "shape"];
/// No more different systems than this are kept, since the user must choose among them.
const MOST_SYSTEMS: usize = 8;

impl<'a> Walk<'a> {
    fn is_matrix(&self, name: &str) -> bool {
        self.workspace
            .array(name)
            .is_some_and(|array| !array.is_vector())
    }

    /// Whether a formula has an unknown value of this origin in it.
    fn draws_on(&self, formula: &str, origin: Origin) -> bool {
        let has_origin = |name: &str| {
            self.workspace
                .get(name)
                .and_then(|value| value.err())
                .is_some_and(|unknown| unknown.origin == origin)
        };
        names_in(formula).any(has_origin)
    }

    fn is_part(&self, formula: &str) -> bool {
        let splits = |call: Call| {
            SPLITTERS.contains(&call.function)
                && names_in(call.arguments[0]).any(|name| self.is_matrix(name))
        };
        let is_called_part = |name: &str| {
            PARTS.contains(&name) && self.workspace.array(name).is_none() && self.is_matrix("A")
        };
        Call::all_in(formula).any(splits)
            || self.draws_on(formula, Origin::Part)
            || names_in(formula).any(is_called_part)
    }

    /// Returns the origin of the values of a formula that is not worked out.
    pub fn origin_of(&self, formula: &str, values: usize) -> Option<Origin> {
        let has_matrix = names_in(formula).any(|name| self.is_matrix(name))
            || self.draws_on(formula, Origin::Matrix);
        let has_vector =
            names_in(formula).any(|name| self.workspace.array(name).is_some_and(Array::is_vector));
        let measures = names_in(formula).take(2).any(|name| SIZES.contains(&name));
        if measures
            || (self.draws_on(formula, Origin::Size)
                && !has_matrix
                && !has_vector
                && !formula.contains('('))
        {
            Some(Origin::Size)
        } else if self.is_part(formula) || (has_matrix && !has_vector && values > 1) {
            Some(Origin::Part)
        } else {
            has_matrix.then_some(Origin::Matrix)
        }
    }

    /// Whether a call with operands that are not known looks like a solver's.
    fn seems_to_solve(&self, line: SolveLine) -> bool {
        let has_matrix = names_in(line.matrix).any(|name| self.is_matrix(name))
            || self.draws_on(line.matrix, Origin::Matrix);
        let is_number = matches!(
            self.workspace.evaluate(line.rhs),
            Ok(Some(Value::Scalar(_)))
        ) || self.draws_on(line.rhs, Origin::Size);
        let is_variable = |name: &str| {
            self.workspace.get(name).is_some() && may_name_rhs(name) && !self.is_matrix(name)
        };
        has_matrix
            && !is_number
            && !line.matrix.contains('"')
            && (names_in(line.rhs).any(is_variable) || line.rhs.contains('('))
    }

    /// Keeps the system that a statement solves, and returns whether there is one. Fails if it cannot be known.
    pub fn note_solve_line(
        &mut self,
        text: &'a str,
        formula: &'a str,
        place: Place,
    ) -> Result<bool> {
        let Some(line) = SolveLine::of(formula, &|name| self.inverses.get(name).copied()) else {
            return Ok(false);
        };
        let array = |formula: &str| match self.workspace.evaluate(formula) {
            Ok(Some(Value::Array(array, _))) => Some(array),
            _ => None,
        };
        // A solve with the factors of A still says which vector is b.
        let is_with_factors = place == Place::Top
            && line.kind != Kind::SolvesOtherwise
            && self.is_part(line.matrix)
            && self.is_matrix("A")
            && is_name(line.rhs)
            && array(line.rhs).is_some();
        let line = if is_with_factors {
            SolveLine {
                matrix: "A",
                kind: Kind::Passes,
                ..line
            }
        } else {
            line
        };
        let (matrix, rhs) = (array(line.matrix), array(line.rhs));
        let is_matrix = matrix.as_ref().is_some_and(|matrix| !matrix.is_vector());
        if line.kind == Kind::SolvesOtherwise && !is_matrix && !text.contains("solve") {
            return Ok(false);
        }
        // A function that hands back A or b has changed the system, and not solved it.
        let is_assigned = |target: &&str| [line.matrix, line.rhs].contains(target);
        if line.kind == Kind::Passes && targets_in(text).iter().any(is_assigned) {
            return Ok(false);
        }
        let is_rhs = line.kind == Kind::Solves || !is_name(line.rhs) || may_name_rhs(line.rhs);
        if let (Some(matrix), Some(rhs)) = (matrix, rhs)
            && line.kind != Kind::SolvesOtherwise
        {
            let is_system = is_rhs
                && rhs.is_vector()
                && (line.kind == Kind::Solves || (is_matrix && matrix.rows.len() == rhs.length()));
            if is_system {
                self.keep(Solved {
                    statement: text,
                    line,
                    matrix,
                    rhs,
                    x0: self.workspace.array("x0").cloned(),
                })?;
            }
            return Ok(is_system);
        }
        // Once the system is known, a solve with something else is a step or a check.
        let follows_system = self.solved.iter().any(|earlier| {
            earlier.line.kind == Kind::Solves
                || is_matrix
                || earlier.line.matrix == line.matrix && self.was_changed_by(earlier)
        });
        if place != Place::Top || follows_system || self.is_part(line.matrix) {
            return Ok(false);
        }
        if line.kind != Kind::Passes {
            return Err(self.refusal(text, line));
        }
        if self.unfollowed.is_none() && self.seems_to_solve(line) {
            self.unfollowed = Some(self.refusal(text, line));
        }
        Ok(false)
    }

    /// Fails if the script's only solve is in a function, and is with a matrix that is made from A there.
    pub fn refuse_changes_in_functions(&self, statements: &[Statement<'a>]) -> Result<()> {
        if self
            .solved
            .iter()
            .any(|solved| solved.line.kind == Kind::Solves)
        {
            return Ok(());
        }
        for Statement { text, .. } in statements
            .iter()
            .filter(|statement| matches!(statement.place, Place::Function(_)))
        {
            let formula = Assignment::of(text)
                .map_or(text.trim_start_matches("return "), |assignment| {
                    assignment.value
                });
            let Some(line) =
                SolveLine::of(formula, &|_| None).filter(|line| line.kind == Kind::Solves)
            else {
                continue;
            };
            let is_changed =
                !is_name(line.matrix) && names_in(line.matrix).any(|name| self.is_matrix(name));
            if is_changed && !self.is_part(line.matrix) && is_named_like_rhs(line.rhs) {
                return Err(self.refusal(text, line));
            }
        }
        Ok(())
    }

    /// Whether a solver of the script's own has used up its matrix, so that a later solve with it is only a check.
    fn was_changed_by(&self, earlier: &Solved) -> bool {
        let blamed = self
            .workspace
            .get(earlier.line.matrix)
            .and_then(|value| value.err());
        let targets = targets_in(earlier.statement);
        blamed.is_some_and(|unknown| unknown.statement == earlier.statement)
            && !targets.is_empty()
            && !targets.contains(&earlier.line.matrix)
    }

    fn keep(&mut self, solved: Solved<'a>) -> Result<()> {
        self.workspace.spend(solved.matrix.length())?;
        if solved.line.kind == Kind::Solves {
            self.solved
                .retain(|earlier| earlier.line.kind == Kind::Solves);
        }
        let values =
            |array: &Rc<Array>| array.entries().map(|entry| entry.value).collect::<Vec<_>>();
        let is_same = |earlier: &Solved| {
            values(&earlier.rhs) == values(&solved.rhs)
                && values(&earlier.matrix) == values(&solved.matrix)
        };
        let is_outranked = self
            .solved
            .first()
            .is_some_and(|first| first.line.kind != solved.line.kind);
        if !is_outranked && self.solved.len() < MOST_SYSTEMS && !self.solved.iter().any(is_same) {
            self.solved.push(solved);
        }
        Ok(())
    }

    /// Says why the operands of a solve line are not known.
    fn refusal(&self, text: &str, line: SolveLine) -> Error {
        let source = self.workspace.source;
        let in_operands = || names_in(line.matrix).chain(names_in(line.rhs));
        let of_variable = in_operands().find_map(|name| {
            Some(
                self.workspace
                    .error_of(name, self.workspace.get(name)?.err()?),
            )
        });
        let of_literal = || {
            [line.matrix, line.rhs]
                .iter()
                .find_map(|formula| self.workspace.evaluate(formula).err())
        };
        let error = of_variable.or_else(of_literal).unwrap_or_else(|| {
            let cause = format!(
                "'{}' solves with something that is not written out",
                source.quote(text)
            );
            source.locate(text, Error::new(cause))
        });
        let name_or = |formula, usual| if is_name(formula) { formula } else { usual };
        error.with_remark(source.way_out(name_or(line.matrix, "A"), name_or(line.rhs, "b")))
    }
}
