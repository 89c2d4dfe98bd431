//! `residuum list`

use clap::Args;
use serde_json::{Value, json};

use super::{Exit, print};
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
    let sections =
        [section("Examples", EXAMPLES), section("Methods", METHODS), section("Preconditioners", &PRECONDITIONERS)];
    let text = if args.json {
        let mut object = json!({"system": null, "warnings": []});
        sections.into_iter().for_each(|section| object[section.title.to_lowercase()] = section.json);
        format!("{object:#}\n")
    } else {
        let text: String = sections.iter().map(|section| format!("{}\n{}\n", section.title, section.table)).collect();
        format!("{text}Set parameters as name:key=value,key=value, for example poisson2d:m=63 or sor:omega=1.5.\n")
    };
    print::to_stdout(&text).map(|()| Exit::Done)
}

struct Section {
    title: &'static str,
    table: String,
    json: Value,
}

fn section<Details>(title: &'static str, entries: &[Entry<Details>]) -> Section {
    let mut rows = Vec::new();
    for entry in entries {
        rows.push(vec![format!("  {}", entry.name), entry.about.to_owned()]);
        rows.extend(entry.params.iter().map(|param| {
            vec![format!("    {}={}", param.key, param.default), format!("  {} ({})", param.about, param.allowed())]
        }));
    }
    let param = |param: &Param| json!({"key": param.key, "default": param.default, "about": param.about, "allowed": param.allowed(), "words": param.words()});
    let entry = |entry: &Entry<Details>| json!({"name": entry.name, "about": entry.about, "parameters": entry.params.iter().map(param).collect::<Value>()});
    Section { title, table: print::table("<<", &rows), json: entries.iter().map(entry).collect() }
}
