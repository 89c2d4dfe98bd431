//! The source tree keeps to its floors, and the docs to the catalogue.

use std::fs;
use std::path::{Path, PathBuf};

use crate::support::*;

const FLOORS: [&[&str]; 8] = [
    &["error", "text"],
    &["linalg"],
    &["system", "spec"],
    &["methods", "gallery", "formats"],
    &["run"],
    &["analysis", "study"],
    &["tui"],
    &["cli"],
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn sources(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(&path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(Some(path.with_extension("rs")).filter(|file| file.is_file())),
    }
}

#[test]
fn no_import_runs_upward_or_sideways() {
    for (floor, module) in FLOORS
        .iter()
        .enumerate()
        .skip(1)
        .flat_map(|(floor, modules)| modules.iter().map(move |module| (floor, module)))
    {
        let files = sources(root().join("src").join(module));
        assert!(!files.is_empty(), "{module}");
        for file in files {
            for path in fs::read_to_string(&file).unwrap().split("crate::").skip(1) {
                let used = path.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(
                    used == *module || FLOORS[..floor].concat().contains(&used),
                    "{} uses {used}",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn the_docs_name_everything_in_the_catalogue() {
    for (section, page) in [
        ("methods", "methods"),
        ("preconditioners", "methods"),
        ("examples", "examples"),
        ("lessons", "lessons"),
    ] {
        let text = fs::read_to_string(root().join(format!("docs/{page}.md"))).unwrap();
        for entry in CATALOGUE[section].as_array().unwrap() {
            let keys = entry["parameters"]
                .as_array()
                .unwrap()
                .iter()
                .map(|param| param["key"].as_str().unwrap());
            assert_mentions(
                &text,
                &keys
                    .chain([format!("`{}", entry["name"].as_str().unwrap()).as_str()])
                    .collect::<Vec<_>>(),
            );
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
