//! `residuum list`

use clap::Args;
use serde_json::{Value, json};

use super::exit::Exit;
use super::print::Printout;
use super::table::{Align, Table};
use crate::error::Result;
use crate::gallery::EXAMPLES;
use crate::lesson::{Lesson, SHIPPED};
use crate::methods::METHODS;
use crate::methods::precond::PRECONDITIONERS;
use crate::spec::{Entry, Param};

#[derive(Debug, Args)]
pub struct Arguments {
    /// Print one JSON object in place of the tables
    #[arg(long)]
    json: bool,
}

struct Section {
    title: &'static str,
    json_key: &'static str,
    items: Vec<Item>,
}

struct Item {
    name: &'static str,
    about: String,
    params: &'static [Param],
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let sections = [
        Section {
            title: "Examples",
            json_key: "examples",
            items: items_of(EXAMPLES),
        },
        Section {
            title: "Methods",
            json_key: "methods",
            items: items_of(METHODS),
        },
        Section {
            title: "Preconditioners",
            json_key: "preconditioners",
            items: items_of(PRECONDITIONERS),
        },
        Section {
            title: "Lessons",
            json_key: "lessons",
            items: lessons()?,
        },
    ];
    let printout = Printout {
        text: to_text(&sections),
        json: to_json(&sections),
        warnings: Vec::new(),
    };
    printout.print(Value::Null, args.json)?;
    Ok(Exit::Done)
}

fn items_of<Details>(catalogue: &[Entry<Details>]) -> Vec<Item> {
    let item = |entry: &Entry<Details>| Item {
        name: entry.name,
        about: entry.about.to_owned(),
        params: entry.params,
    };
    catalogue.iter().map(item).collect()
}

fn lessons() -> Result<Vec<Item>> {
    let mut items = Vec::new();
    for (name, _) in SHIPPED {
        items.push(Item {
            name,
            about: Lesson::open(name)?.title,
            params: &[],
        });
    }
    Ok(items)
}

fn to_text(sections: &[Section]) -> String {
    let mut text = String::new();
    for section in sections {
        let mut table = Table::new(&[Align::Left, Align::Left]);
        for item in &section.items {
            table.push([format!("  {}", item.name), item.about.clone()]);
            for param in item.params {
                table.push([
                    format!("    {}={}", param.key, param.default),
                    format!("  {} ({})", param.about, param.allowed()),
                ]);
            }
        }
        text += &format!("{}\n{table}\n", section.title);
    }
    text + "Set parameters as name:key=value,key=value, for example poisson2d:m=63 or sor:omega=1.5.\n"
}

fn to_json(sections: &[Section]) -> Value {
    let mut object = json!({});
    for section in sections {
        object[section.json_key] = section.items.iter().map(item_json).collect();
    }
    object
}

fn item_json(item: &Item) -> Value {
    let parameters: Value = item.params.iter().map(param_json).collect();
    json!({"name": item.name, "about": item.about, "parameters": parameters})
}

fn param_json(param: &Param) -> Value {
    json!({
        "key": param.key,
        "default": param.default,
        "about": param.about,
        "allowed": param.allowed(),
        "words": param.words(),
    })
}
