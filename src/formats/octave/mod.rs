//! The text that Octave's `save` writes by default.
//!
//! Each variable has a `# name:` line, a `# type:` line, further such lines that give its size, and
//! then its values. Cells, structs and function handles hold variables of the same form.

mod arrays;
mod lines;

use super::choices::Choices;
use arrays::Arrays;
use lines::{Lines, is_comment, keyword_value};

use super::contents::Contents;
use super::variables::{self, Variable};
use crate::error::{Result, bail};

/// How deeply cells and structs may be nested.
const MOST_DEPTH: usize = 64;

/// Whether the comments at the top give a name, and a type on the next line.
pub fn recognises(text: &str) -> bool {
    let mut comments = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take_while(|line| is_comment(line))
        .skip_while(|line| keyword_value(line, "name").is_none());
    let type_name = comments.nth(1).and_then(|line| keyword_value(line, "type"));
    type_name.is_some()
}

pub fn read(text: &str, choices: &mut Choices) -> Result<Contents> {
    let mut file = File {
        lines: Lines::new(text),
        arrays: Arrays::new(text),
        skipped: Vec::new(),
    };
    let mut variables = file
        .variables()
        .map_err(|error| error.with_remark("It was read as Octave's text format"))?;
    variables.extend(
        file.skipped
            .into_iter()
            .filter_map(Variable::without_numbers),
    );
    variables::pick(variables, choices)
}

struct File<'a> {
    lines: Lines<'a>,
    arrays: Arrays,
    /// The names of the variables and fields that hold no numbers.
    skipped: Vec<String>,
}

impl File<'_> {
    fn variables(&mut self) -> Result<Vec<Variable>> {
        let mut variables = Vec::new();
        loop {
            self.lines.skip_remarks();
            if self.lines.peek().is_none() {
                return Ok(variables);
            }
            variables.extend(self.variable(0)?);
        }
    }

    /// Reads one variable. Returns the array that it is, or the arrays that are its fields.
    fn variable(&mut self, depth: usize) -> Result<Vec<Variable>> {
        if depth > MOST_DEPTH {
            let cause = format!("cells or structs are nested more than {MOST_DEPTH} deep");
            return Err(self.lines.error(cause));
        }
        let name = self.lines.expect("name")?;
        let type_name = self.lines.expect("type")?;
        match type_name.trim_start_matches("global ") {
            "string" | "sq_string" | "null_string" | "null_sq_string" => self.skip_string()?,
            "cell" => {
                let cells = self.lines.dimensions()?.length();
                self.members(cells, depth)?;
            }
            "scalar struct" | "struct" | "class" => return self.fields(name, depth),
            "function handle" => self.skip_function(depth)?,
            // The result of `find` wraps an ordinary matrix.
            "lazy_index" => {
                let mut wrapped = self.members(1, depth)?;
                for variable in &mut wrapped {
                    variable.name = name.to_owned();
                }
                return Ok(wrapped);
            }
            numeric => {
                if let Some(contents) = self.arrays.read(numeric, &mut self.lines)? {
                    let name = name.to_owned();
                    return Ok(vec![Variable { name, contents }]);
                }
            }
        }
        if depth <= 1 {
            self.skipped.push(name.to_owned());
        }
        Ok(Vec::new())
    }

    fn members(&mut self, how_many: usize, depth: usize) -> Result<Vec<Variable>> {
        let mut members = Vec::new();
        for _ in 0..how_many {
            members.extend(self.variable(depth + 1)?);
        }
        Ok(members)
    }

    /// Returns the numeric fields of a struct. As in a MAT-file, structs within structs are skipped.
    fn fields(&mut self, name: &str, depth: usize) -> Result<Vec<Variable>> {
        self.lines.optional("classname");
        if self.lines.is_at("ndims") {
            self.lines.dimensions()?;
        }
        let length = self.lines.size("length")?;
        let mut fields = self.members(length, depth)?;
        if depth > 0 {
            return Ok(Vec::new());
        }
        for field in &mut fields {
            field.name = format!("{}.{}", variables::clipped(name), field.name);
        }
        Ok(fields)
    }

    /// Skips text by its length, since it may hold line breaks and lines that look like keywords.
    fn skip_string(&mut self) -> Result<()> {
        if self.lines.is_at("ndims") {
            let length = self.lines.dimensions()?.length();
            return self.lines.skip_bytes(length);
        }
        let rows = if self.lines.is_at("elements") {
            self.lines.size("elements")?
        } else {
            1
        };
        for _ in 0..rows {
            let length = self.lines.size("length")?;
            self.lines.skip_bytes(length)?;
        }
        Ok(())
    }

    /// Skips a function's name or formula, and the variables that it has captured.
    fn skip_function(&mut self, depth: usize) -> Result<()> {
        for keyword in ["octaveroot", "path", "subtype"] {
            self.lines.optional(keyword);
        }
        if self.lines.values().is_empty() {
            bail!("a function handle has neither a name nor a formula");
        }
        if self.lines.is_at("length") {
            let captured = self.lines.size("length")?;
            self.members(captured, depth)?;
        }
        Ok(())
    }
}
