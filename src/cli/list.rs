//! `residuum list`

use clap::Args;
use serde_json::{Value, json};

use super::{Exit, lesson, print};
use crate::error::Result;
use crate::gallery::EXAMPLES;
use crate::methods::METHODS;
use crate::methods::precond::PRECONDITIONERS;
use crate::spec::{Entry, Param};

#[derive(Debug, Args)]
pub struct Arguments {
    /// Print one JSON object in place of the tables
    #[arg(long)]
    json: bool,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let lessons = lesson::shipped()?
        .into_iter()
        .map(|(name, title)| (name, title, &[][..]));
    let sections = [
        section("Examples", described(EXAMPLES)),
        section("Methods", described(METHODS)),
        section("Preconditioners", described(&PRECONDITIONERS)),
        section("Lessons", lessons),
    ];
    let tables: String = sections
        .iter()
        .map(|section| format!("{}\n{}\n", section.title, section.table))
        .collect();
    let text = format!(
        "{tables}Set parameters as name:key=value,key=value, for example poisson2d:m=63 or sor:omega=1.5.\n"
    );
    let object = sections
        .into_iter()
        .map(|section| (section.title.to_lowercase(), section.json))
        .collect();
    print::about(Value::Null, &[], args.json, object, &text).map(|()| Exit::Done)
}

struct Section {
    title: &'static str,
    table: String,
    json: Value,
}

/// A name, a line about it, and its parameters.
type Item = (&'static str, String, &'static [Param]);

fn described<Details>(entries: &[Entry<Details>]) -> impl Iterator<Item = Item> {
    entries
        .iter()
        .map(|entry| (entry.name, entry.about.to_owned(), entry.params))
}

fn section(title: &'static str, items: impl Iterator<Item = Item>) -> Section {
    let (mut rows, mut objects) = (Vec::new(), Vec::new());
    for (name, about, params) in items {
        let param = |param: &Param| json!({"key": param.key, "default": param.default, "about": param.about, "allowed": param.allowed(), "words": param.words()});
        objects.push(json!({"name": name, "about": about, "parameters": params.iter().map(param).collect::<Value>()}));
        rows.push(vec![format!("  {name}"), about]);
        rows.extend(params.iter().map(|param| {
            vec![
                format!("    {}={}", param.key, param.default),
                format!("  {} ({})", param.about, param.allowed()),
            ]
        }));
    }
    Section {
        title,
        table: print::table("<<", &rows),
        json: objects.into(),
    }
}
