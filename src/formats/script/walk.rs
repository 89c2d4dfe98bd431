//! Going through the statements in order, and keeping the systems that the script solves.

use std::collections::HashMap;
use std::rc::Rc;

use super::effects::Effects;
use super::solve_line::{Kind, SolveLine, inverse_of};
use super::source::Source;
use super::statements::{self, Place, Statement};
use super::syntax::{Assignment, Call, arguments_in, first_name, is_name, names_in, targets_in};
use super::workspace::{Unknown, Value, Workspace};
use crate::error::{Error, Result};
use crate::formats::formula::Constants;
use crate::formats::literal::Array;
use crate::formats::variables::may_name_rhs;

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
/// No more different systems than this are kept, since the user must choose among them.
const MOST_SYSTEMS: usize = 8;

/// A and b as they stood where the script solved them.
pub struct Solved<'a> {
    pub statement: &'a str,
    pub line: SolveLine<'a>,
    pub matrix: Rc<Array>,
    pub rhs: Rc<Array>,
    pub x0: Option<Array>,
}

pub struct Walk<'a> {
    pub workspace: Workspace<'a>,
    pub solved: Vec<Solved<'a>>,
    /// The arrays that are assigned to nothing, each with the variable that was assigned just before it.
    pub unnamed: Vec<(Option<&'a str>, Rc<Array>)>,
    /// The statements that give a written-out array other entries, by its name.
    pub replaced: HashMap<&'a str, &'a str>,
    effects: Effects<'a>,
    /// The formula whose inverse each variable holds.
    inverses: HashMap<&'a str, &'a str>,
    last_assigned: Option<&'a str>,
}

impl<'a> Walk<'a> {
    pub fn through(source: &'a Source, constants: &'a Constants) -> Result<Self> {
        let statements = statements::of(source);
        let mut walk = Self {
            workspace: Workspace::new(source, constants),
            solved: Vec::new(),
            unnamed: Vec::new(),
            replaced: HashMap::new(),
            effects: if source.is_python {
                Effects::in_python(&statements)
            } else {
                Effects::default()
            },
            inverses: HashMap::new(),
            last_assigned: None,
        };
        for statement in &statements {
            if !matches!(statement.place, Place::Function(_)) {
                walk.take(statement)?;
            }
        }
        Ok(walk)
    }

    fn take(&mut self, &Statement { text, place }: &Statement<'a>) -> Result<()> {
        let changed = self.effects.changed_by(text, &self.workspace);
        self.workspace.spend(changed.len())?;
        let assignment = Assignment::of(text);
        let formula = assignment
            .as_ref()
            .map_or(text, |assignment| assignment.value);
        let solves = self.note_solve_line(text, formula, place)?;
        self.effects.follow_bindings(text, &self.workspace);
        let targets = targets_in(text);
        let is_part = self.is_part(formula);
        let mut outcome = Ok(false);
        match &assignment {
            _ if place != Place::Top || solves => {}
            Some(assignment) => outcome = self.assign(text, assignment),
            None if matches!(text, "clear" | "clear all" | "clearvars") => self.workspace.clear(),
            None => self.take_unnamed(text)?,
        }
        let assigned: Vec<&str> = targets.iter().map(|target| first_name(target)).collect();
        for &name in &assigned {
            self.inverses.remove(name);
            self.inverses
                .extend(inverse_of(formula).map(|matrix| (name, matrix)));
            let is_unknown = matches!(self.workspace.get(name), Some(Err(_)));
            if outcome != Ok(true) && (!is_unknown || (place == Place::Top && is_name(targets[0])))
            {
                let unknown = Unknown {
                    error: outcome.clone().err(),
                    is_part,
                    ..self.workspace.unknown(name, text)
                };
                self.workspace.set(name, Err(unknown));
            }
        }
        for name in changed.into_iter().filter(|name| !assigned.contains(name)) {
            self.workspace.forget(name, text);
        }
        if let Some((counters, _)) = text
            .strip_prefix("for ")
            .and_then(|head| head.split_once(" in "))
        {
            names_in(counters).for_each(|name| self.workspace.forget(name, text));
        }
        Ok(())
    }

    /// Carries out an assignment, and returns whether it could be.
    fn assign(
        &mut self,
        text: &'a str,
        &Assignment {
            target,
            operator,
            value,
        }: &Assignment<'a>,
    ) -> Result<bool> {
        let (targets, formulas) = (arguments_in(target), arguments_in(value));
        if targets.len() != formulas.len() || Assignment::of(value).is_some() {
            return Ok(false);
        }
        // In `a, b = b, a` both values are found first.
        let mut values = Vec::new();
        for formula in formulas {
            let value = match operator {
                None => self.workspace.evaluate(formula)?,
                Some(operator) => self
                    .workspace
                    .scalar(&format!("{target} {operator} ({formula})"))
                    .ok()
                    .map(Value::Scalar),
            };
            let Some(value) = value else {
                return Ok(false);
            };
            values.push(value);
        }
        for (target, value) in targets.into_iter().zip(values) {
            if is_name(target) {
                self.bind(target, value, text);
            } else if let Some(entries) = self.workspace.entries_set(target, value)? {
                let outcome = self.workspace.put(first_name(target), entries);
                outcome.map_err(|error| self.workspace.source.locate(text, error))?;
            } else {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn bind(&mut self, name: &'a str, value: Value, text: &'a str) {
        let was_filled = self
            .workspace
            .array(name)
            .is_some_and(|old| old.entries().any(|entry| !entry.is_zero()));
        if was_filled && names_in(text).filter(|&other| other == name).count() == 1 {
            self.replaced.insert(name, text);
        }
        self.last_assigned = Some(name);
        self.workspace.set(name, Ok(value));
    }

    /// Keeps an array that is a statement of its own. Other statements with brackets, such as plots, are passed over.
    fn take_unnamed(&mut self, text: &'a str) -> Result<()> {
        let source = self.workspace.source;
        let is_meant_as_array = !text.starts_with(char::is_alphabetic) && !text.starts_with('"');
        let has_array = text.contains('[') && self.workspace.get(first_name(text)).is_none();
        let is_stray_value = is_meant_as_array
            && !text.contains(char::is_alphabetic)
            && text.trim_end_matches(['.', ')']).len() > 1;
        match self.workspace.evaluate(text) {
            Ok(Some(Value::Array(array, _))) if has_array => {
                self.unnamed.push((self.last_assigned, array))
            }
            Err(error) if has_array => return Err(error),
            _ if is_meant_as_array && (has_array || is_stray_value) => {
                let cause = format!(
                    "'{}' is not worked out: an array may have a factor, but takes part in no other arithmetic",
                    source.quote(text)
                );
                return Err(source.locate(text, Error::new(cause)));
            }
            _ => {}
        }
        Ok(())
    }

    fn is_part(&self, formula: &str) -> bool {
        let is_part = |name: &str| {
            self.workspace
                .get(name)
                .is_some_and(|value| value.is_err_and(|unknown| unknown.is_part))
        };
        let is_matrix = |name: &str| {
            self.workspace
                .array(name)
                .is_some_and(|array| !array.is_vector())
        };
        let splits = |call: Call| {
            SPLITTERS.contains(&call.function) && names_in(call.arguments[0]).any(is_matrix)
        };
        Call::all_in(formula).any(splits) || names_in(formula).any(is_part)
    }

    /// Keeps the system that a statement solves, and returns whether there is one. Fails if it cannot be known.
    fn note_solve_line(&mut self, text: &'a str, formula: &'a str, place: Place) -> Result<bool> {
        let Some(line) = SolveLine::of(formula, &|name| self.inverses.get(name).copied()) else {
            return Ok(false);
        };
        let array = |formula: &str| match self.workspace.evaluate(formula) {
            Ok(Some(Value::Array(array, _))) => Some(array),
            _ => None,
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
        let is_rhs = line.kind == Kind::Solves
            || (is_name(line.rhs)
                && may_name_rhs(line.rhs)
                && (line.rhs == "b" || self.workspace.array("b").is_none()));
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
        if line.kind == Kind::Passes
            || place != Place::Top
            || follows_system
            || self.is_part(line.matrix)
        {
            return Ok(false);
        }
        Err(self.refusal(text, line))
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
