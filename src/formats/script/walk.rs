//! Going through the statements in order, and following the assignments that can be followed.

use std::collections::HashMap;
use std::rc::Rc;

use super::effects::Effects;
use super::solve_line::{SolveLine, inverse_of, printed_by};
use super::source::Source;
use super::statements::{self, Place, Statement};
use super::syntax::{Assignment, arguments_in, first_name, is_name, names_in, targets_in};
use super::workspace::{Value, Workspace};
use crate::error::{Error, Result};
use crate::formats::formula::Constants;
use crate::formats::literal::Array;

/// Forgetting a variable takes about as long as making this many entries.
const ENTRIES_PER_NAME: usize = 20;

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
    /// Why the first call that seems to solve cannot be followed. It stands if no other solves.
    pub unfollowed: Option<Error>,
    effects: Effects<'a>,
    /// The formula whose inverse each variable holds.
    pub inverses: HashMap<&'a str, &'a str>,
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
            unfollowed: None,
            inverses: HashMap::new(),
            last_assigned: None,
        };
        for statement in &statements {
            if !matches!(statement.place, Place::Function(_)) {
                walk.take(statement)?;
            }
        }
        walk.refuse_changes_in_functions(&statements)?;
        Ok(walk)
    }

    /// Notes any system that a statement solves, carries out its assignment, and forgets what else it could change.
    fn take(&mut self, statement: &Statement<'a>) -> Result<()> {
        let &Statement { text, place } = statement;
        // The body of a loop may stand on the line that binds its variable.
        if text.starts_with("for ") {
            self.effects.follow_bindings(text, &self.workspace);
        }
        let changed = self.effects.changed_by(text, &self.workspace);
        self.workspace.spend(ENTRIES_PER_NAME * changed.len())?;
        let assignment = Assignment::of(text);
        let formula = assignment
            .as_ref()
            .map_or(text, |assignment| assignment.value);
        let mut solves = false;
        for formula in printed_by(formula) {
            solves |= self.note_solve_line(text, formula, place)?;
        }
        self.effects.follow_bindings(text, &self.workspace);
        let mut outcome = Ok(false);
        match &assignment {
            _ if place != Place::Top || solves => {}
            Some(assignment) => outcome = self.assign(text, assignment),
            None if matches!(text, "clear" | "clear all" | "clearvars") => self.workspace.clear(),
            None => self.take_unnamed(text)?,
        }
        let targets = targets_in(text);
        if outcome != Ok(true) {
            self.forget_targets(statement, &targets, formula, outcome.err());
        }
        let assigned: Vec<&str> = targets.iter().map(|target| first_name(target)).collect();
        for &name in &assigned {
            match inverse_of(formula) {
                Some(matrix) => self.inverses.insert(name, matrix),
                None => self.inverses.remove(name),
            };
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

    /// Makes unknown the targets of an assignment that was not carried out. `error` says why, if it was tried.
    fn forget_targets(
        &mut self,
        statement: &Statement<'a>,
        targets: &[&'a str],
        formula: &str,
        error: Option<Error>,
    ) {
        let is_whole = targets.first().is_some_and(|target| is_name(target));
        let origin = self.origin_of(formula, targets.len()).filter(|_| is_whole);
        // An earlier statement keeps the blame, unless this one surely replaces the whole value.
        let takes_blame = is_whole && statement.place == Place::Top;
        for name in targets.iter().map(|target| first_name(target)) {
            if takes_blame || !matches!(self.workspace.get(name), Some(Err(_))) {
                let mut unknown = self.workspace.unknown(name, statement.text);
                unknown.error = error.clone();
                unknown.origin = origin.unwrap_or(unknown.origin);
                self.workspace.set(name, Err(unknown));
            }
        }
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
        let inside = text
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(')'));
        if let Some(&[matrix, rhs]) = inside
            .map(arguments_in)
            .as_deref()
            .filter(|_| text.contains("[[") && !text.starts_with("(("))
        {
            self.take_unnamed(matrix)?;
            return self.take_unnamed(rhs.trim_start_matches('('));
        }
        if let Some((name, literal)) = labelled_array(text) {
            let assignment = Assignment {
                target: name,
                operator: None,
                value: literal,
            };
            return self.assign(text, &assignment).map(drop);
        }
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
}

/// Returns the name and the array of `Vector b: [7 8]`, as a program prints it.
fn labelled_array(text: &str) -> Option<(&str, &str)> {
    let (label, literal) = text.split_at(text.find('[')?);
    let words = label.trim_end().trim_end_matches(':');
    let is_label = label.ends_with([' ', ':'])
        && words.split_whitespace().all(is_name)
        && !["return", "print", "assert", "yield"].contains(&first_name(words));
    Some((
        words.split_whitespace().next_back().filter(|_| is_label)?,
        literal,
    ))
}
