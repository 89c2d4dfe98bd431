//! The source tree keeps to its floors and has no import circles, and the docs keep to the catalogue.

use std::fs;
use std::path::Path;

use crate::imports::Crate;
use crate::support::*;

/// A module imports only from the floors before its own. Those of the first floor may use each other.
const FLOORS: [&[&str]; 16] = [
    &["error", "text", "advice", "defect", "size"],
    &["linalg", "search"],
    &["status"],
    &["factor"],
    &["structure"],
    &["system", "spec"],
    &["methods", "formats"],
    &["gallery"],
    &["run"],
    &["select"],
    &["load", "petsc"],
    &["dispatch"],
    &["analysis", "study", "working"],
    &["lesson"],
    &["tui"],
    &["cli", "library"],
];

/// Returns the name and the text of each file of the library.
fn source_files() -> Vec<(String, String)> {
    let src = in_project("src");
    let mut files = Vec::new();
    let mut folders = vec![src.clone()];
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.strip_prefix(&src).unwrap();
            if path.is_dir() {
                folders.push(path);
            } else if name.extension() == Some("rs".as_ref()) && name != Path::new("main.rs") {
                let name = name.to_str().unwrap().replace('\\', "/");
                files.push((name, fs::read_to_string(&path).unwrap()));
            }
        }
    }
    files
}

fn sources() -> Crate {
    let mut sources = Crate::default();
    for (name, text) in source_files() {
        sources.add(&name, &text);
    }
    sources
}

fn floor_of(module: &str) -> usize {
    let floor = FLOORS.iter().position(|floor| floor.contains(&module));
    floor.unwrap_or_else(|| panic!("{module} is on no floor"))
}

/// Returns a sentence for each import that runs upward or sideways.
fn misplaced_imports(sources: &Crate) -> Vec<String> {
    let mut misplaced = Vec::new();
    for (module, imports) in sources.top_level_imports() {
        // The crate's root stands above every floor.
        let Some(own) = module.first() else { continue };
        // A test may use whatever builds its input.
        if module.iter().any(|name| name == "tests") {
            continue;
        }
        let own_floor = floor_of(own);
        for used in imports {
            if used != *own && floor_of(&used) >= own_floor.max(1) {
                misplaced.push(format!("{} uses {used}", module.join("::")));
            }
        }
    }
    misplaced
}

#[test]
fn no_import_runs_upward_or_sideways() {
    let misplaced = misplaced_imports(&sources());
    assert!(misplaced.is_empty(), "{misplaced:#?}");
}

#[test]
fn the_files_of_a_folder_form_no_import_circle() {
    let sources = sources();
    let mut circles = Vec::new();
    for folder in FLOORS.concat() {
        circles.extend(sources.circle_in(folder));
    }
    assert!(circles.is_empty(), "each imports the next: {circles:#?}");
}

#[test]
fn a_misplaced_import_is_found_however_it_is_written() {
    let mut sources = Crate::default();
    sources.add("text.rs", "use crate::{error::Error, run::Run};");
    sources.add("load/mod.rs", "use super::petsc; // crate::cli\n");
    sources.add(
        "run/plan.rs",
        "fn f() { crate::tui::draw('\"', \"crate::cli\"); }",
    );
    assert_eq!(
        misplaced_imports(&sources),
        ["load uses petsc", "run::plan uses tui", "text uses run"]
    );
}

#[test]
fn a_circle_is_found_through_a_reexport() {
    let circle_with = |keys: &str| {
        let mut sources = Crate::default();
        sources.add("lib.rs", "mod tui;");
        sources.add(
            "tui/mod.rs",
            "mod app; mod keys; pub use app::App; pub struct Theme;",
        );
        sources.add(
            "tui/app.rs",
            "use super::{Theme, keys}; fn f() { keys::read(); }",
        );
        sources.add("tui/keys.rs", keys);
        sources.circle_in("tui")
    };
    assert_eq!(
        circle_with("use super::App;").unwrap(),
        ["tui::app", "tui::keys"]
    );
    assert_eq!(
        circle_with("use super::Theme; mod tests { use crate::tui::App; }"),
        None
    );
}

#[test]
fn the_docs_name_everything_in_the_catalogue() {
    for (section, page) in [
        ("methods", "docs/methods.md"),
        ("preconditioners", "docs/methods.md"),
        ("examples", "docs/examples.md"),
        ("lessons", "docs/lessons.md"),
    ] {
        let text = fs::read_to_string(in_project(page)).unwrap();
        // Only whole words in backticks count, or every page would name the parameter n.
        let code = text.split('`').skip(1).step_by(2);
        let words: Vec<&str> = code.flat_map(|code| code.split([':', '=', ','])).collect();
        for entry in CATALOGUE[section].as_array().unwrap() {
            let mut names = vec![&entry["name"]];
            for parameter in entry["parameters"].as_array().unwrap() {
                names.push(&parameter["key"]);
            }
            for name in names {
                assert!(
                    words.contains(&name.as_str().unwrap()),
                    "{page} lacks {name}"
                );
            }
        }
    }
}

#[test]
fn completions_know_the_catalogue() {
    for shell in ["bash", "zsh", "fish"] {
        assert_mentions(
            &run(&["completions", shell]).stdout,
            &["analyze", "peaceman-rachford", "percent-change"],
        );
    }
}
