//! The system that a script leaves: the one that it solves, or else the one that its names point to.

use super::syntax::{is_name, names_in};
use super::walk::{Solved, Walk};
use super::workspace::Value;
use crate::error::{Result, bail};
use crate::formats::choices::{Choices, way};
use crate::formats::contents::Contents;
use crate::formats::formula::Names;
use crate::formats::literal::Array;
use crate::formats::variables::{self, Variable, is_named_like_rhs};

impl Walk<'_> {
    pub fn into_contents(self, choices: &mut Choices) -> Result<Contents> {
        match &self.solved[..] {
            [] => self
                .unfollowed
                .clone()
                .map_or_else(|| self.by_names(choices), Err),
            [only] => only.to_contents(choices),
            several => {
                let source = self.workspace.source;
                let way_to = |(number, solved): (usize, &Solved)| {
                    let (quoted, line) = (
                        source.quote(solved.statement),
                        source.line_of(solved.statement),
                    );
                    way(
                        format!("system-{number}"),
                        format!("the system of '{quoted}' on line {line}"),
                    )
                };
                let ways = (1..).zip(several).map(way_to).collect();
                several[choices.fork(ways)].to_contents(choices)
            }
        }
    }

    fn by_names(&self, choices: &mut Choices) -> Result<Contents> {
        let workspace = &self.workspace;
        let source = workspace.source;
        let mut named = Vec::new();
        for name in workspace.names() {
            let has_role = name == "A" || is_named_like_rhs(name);
            let contents = match workspace.get(name) {
                Some(Ok(Value::Array(array, _))) => array.to_contents(choices),
                Some(Ok(Value::Scalar(_)))
                    if matches!(name, "A" | "b") && !self.is_used_as_constant(name) =>
                {
                    let value = workspace
                        .value(name, &[])?
                        .into_iter()
                        .map(Into::into)
                        .collect();
                    Array::of(vec![value]).to_contents(choices)
                }
                Some(Err(unknown))
                    if has_role || unknown.was_vector.is_some() || unknown.error.is_some() =>
                {
                    let mut error = workspace.error_of(name, unknown);
                    if unknown.error.is_none() || unknown.was_vector.is_some() {
                        error = error.with_remark(source.way_out("A", "b"));
                    }
                    // Without an A, any matrix may be the one that is meant.
                    let is_matrix =
                        unknown.was_vector == Some(false) && workspace.get("A").is_none();
                    if name == "A" || name == "b" || is_matrix {
                        return Err(error);
                    }
                    Err(error)
                }
                _ => continue,
            };
            named.push(Variable {
                name: name.to_owned(),
                contents,
            });
            if let Some(statement) = self
                .replaced
                .get(name)
                .filter(|_| variables::may_name_rhs(name))
            {
                let line = source.line_of(statement);
                choices.doubt(
                    way("last", format!("{name} as line {line} leaves it")),
                    format!("line {line}: {name} is given a second time"),
                );
            }
        }
        if let Some(matrix) = self.rows_in_own_brackets(named.len()) {
            return matrix.to_contents(choices);
        }
        if let [(_, matrix)] = &self.unnamed[..]
            && named
                .iter()
                .any(|variable| is_named_like_rhs(&variable.name))
            && named.iter().all(Variable::is_vector)
        {
            return variables::with_vectors(matrix.to_contents(choices)?, None, named, choices);
        }
        match (&self.unnamed[..], named.len()) {
            ([], 0) => {
                bail!("it holds no array of numbers; write them as in A = [4 -1; -1 3]; b = [7; 8]")
            }
            ([], 1) => named.remove(0).contents,
            ([], _) => variables::pick(named, choices),
            ([(_, only)], 0) => only.to_contents(choices),
            ([(_, matrix), (_, rhs)], 0) => matrix
                .to_contents(choices)?
                .with_rhs("the second array", rhs.to_contents(choices)?),
            (unnamed, named) => bail!(
                "there are {} arrays in brackets; give A, or A and then b, or name them all",
                unnamed.len() + named
            ),
        }
    }

    /// Whether a number that is called A or b only serves in the entries, as an area or a width does.
    fn is_used_as_constant(&self, name: &str) -> bool {
        names_in(&self.workspace.source.code)
            .filter(|&other| other == name)
            .count()
            > 1
    }

    /// Returns the matrix whose rows each have brackets, with none round them all. `[2] [6]` is A and b.
    fn rows_in_own_brackets(&self, named: usize) -> Option<Array> {
        let (name, _) = self.unnamed.first()?;
        let first = name.and_then(|name| self.workspace.array(name));
        let rows: Vec<&Array> = first
            .into_iter()
            .chain(self.unnamed.iter().map(|(_, row)| &**row))
            .collect();
        let is_like_row =
            |array: &&Array| array.rows.len() == 1 && array.columns() == rows[0].columns();
        (named == usize::from(first.is_some())
            && rows[0].columns() > 1
            && rows.iter().all(is_like_row))
        .then(|| Array {
            rows: rows.iter().map(|row| row.rows[0].clone()).collect(),
            bars: rows.iter().flat_map(|row| row.bars.clone()).collect(),
            has_loose_imaginary: rows.iter().any(|row| row.has_loose_imaginary),
        })
    }
}

impl Solved<'_> {
    fn to_contents(&self, choices: &mut Choices) -> Result<Contents> {
        let rhs = self.line.rhs;
        let mut contents = self.matrix.to_contents(choices)?;
        if let Some(x0) = self
            .x0
            .as_ref()
            .filter(|x0| x0.is_vector() && x0.length() == contents.rows)
        {
            contents = contents.with_x0(x0.to_contents(choices)?)?;
        }
        let name = if is_name(rhs) { rhs } else { "the solve line" };
        contents.with_rhs(name, self.rhs.to_contents(choices)?)
    }
}
