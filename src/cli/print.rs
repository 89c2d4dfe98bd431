//! Results and messages on the standard streams.

use std::io::{self, Write};

use serde_json::{Value, json};

use crate::error::Result;
use crate::formats::io_error;
use crate::system::{Stored, System};
use crate::text::{count, printable};

/// Writes `text`. A reader that has gone away, as `head` does, is no error.
pub fn to_stdout(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(io_error(error).at("cannot write the results"))
        }
        _ => Ok(()),
    }
}

pub fn to_stderr(kind: &str, message: &str) {
    // With stderr gone there is nobody left to tell.
    let lines: Vec<String> = message.split('\n').map(printable).collect();
    let _ = writeln!(io::stderr(), "{kind}: {}", lines.join("\n"));
}

/// What a command has found, in both of the forms that it can be printed in.
pub struct Printout {
    pub text: String,
    /// An object. The keys that every command has, `system` and `warnings`, are added to it.
    pub json: Value,
    pub warnings: Vec<String>,
}

impl Printout {
    /// Prints the result under a description of `system`, whose own warnings come first.
    pub fn print_for(mut self, system: &System, as_json: bool) -> Result<()> {
        self.text = heading(system) + &self.text;
        self.warnings = [system.warnings.clone(), self.warnings].concat();
        let all_are_named = system.unknowns.len() == system.users_n();
        let real_form = json!({"n": system.n(), "nnz": system.a.nnz()});
        let description = json!({
            "name": system.name,
            "n": system.users_n(),
            "nnz": users_nnz(system),
            "complex": system.is_complex(),
            "real_form": system.is_complex().then_some(real_form),
            "rhs_from": system.rhs_origin,
            "read_with": system.read_with,
            "rhs_assumed": system.b_is_assumed,
            "unknowns": all_are_named.then_some(&system.unknowns),
        });
        self.print(description, as_json)
    }

    /// The same for a system that has stayed in its file.
    pub fn print_for_stored(mut self, stored: &Stored, as_json: bool) -> Result<()> {
        let origin = if stored.has_rhs { "" } else { ", b = A·1" };
        let heading = format!(
            "{}: n = {}, nnz = {}{origin}; read by PETSc alone\n",
            stored.name,
            count(stored.n),
            count(stored.nnz)
        );
        self.text = heading + &self.text;
        let description = json!({
            "name": stored.name,
            "n": stored.n,
            "nnz": stored.nnz,
            "complex": false,
            "real_form": null,
            "rhs_from": null,
            "rhs_assumed": !stored.has_rhs,
            "unknowns": null,
        });
        self.print(description, as_json)
    }

    /// Prints the warnings to stderr and the result to stdout. `system` is the value of that JSON key.
    pub fn print(self, system: Value, as_json: bool) -> Result<()> {
        for warning in &self.warnings {
            to_stderr("warning", warning);
        }
        if !as_json {
            return to_stdout(&self.text);
        }
        let mut whole = json!({"system": system, "warnings": self.warnings});
        if let (Value::Object(whole), Value::Object(own_keys)) = (&mut whole, self.json) {
            whole.extend(own_keys);
        }
        to_stdout(&format!("{whole:#}\n"))
    }
}

fn users_nnz(system: &System) -> usize {
    system
        .real_form
        .map_or(system.a.nnz(), |form| form.complex_nnz)
}

/// Returns the line that names the system and says where b came from, and one more if it is complex.
fn heading(system: &System) -> String {
    let origin = match &system.rhs_origin {
        _ if system.b_is_assumed => ", b = A·1 (so x* is all ones)".to_owned(),
        Some(origin) => format!(", b from {origin}"),
        None => String::new(),
    };
    let mut heading = format!(
        "{}: n = {}, nnz = {}{origin}\n",
        system.name,
        count(system.users_n()),
        count(users_nnz(system))
    );
    if let Some(sentence) = system.how_read() {
        heading += &format!("{sentence}\n");
    }
    if system.is_complex() {
        heading += &format!(
            "Complex: counts, rows and spectra belong to its real form of {} unknowns.\n",
            count(system.n())
        );
    }
    heading
}
