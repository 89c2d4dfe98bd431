//! The product's own lists, so that a new method is tested without being named.

use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

const DIRECT: [&str; 12] = [
    "gauss",
    "gauss-jordan",
    "doolittle",
    "crout",
    "lu",
    "cholesky",
    "ldl",
    "band-lu",
    "tdma",
    "pdma",
    "cramer",
    "auto",
];

pub static CATALOGUE: LazyLock<Value> = LazyLock::new(|| {
    let listing = Command::new(env!("CARGO_BIN_EXE_residuum"))
        .args(["list", "--json"])
        .output()
        .unwrap();
    serde_json::from_slice(&listing.stdout).unwrap()
});

/// Every method of residuum's own, and every choice of each of its parameters.
pub fn every_method() -> Vec<String> {
    let mut specs = Vec::new();
    for method in CATALOGUE["methods"].as_array().unwrap() {
        let name = method["name"].as_str().unwrap();
        // It runs in another program, and has its own tests.
        if name == "petsc" {
            continue;
        }
        specs.push(name.to_owned());
        for param in method["parameters"].as_array().unwrap() {
            let others = param["words"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|word| **word != param["default"]);
            let owner = if param["key"] == "shift" {
                "precond=ic0,"
            } else {
                ""
            };
            specs.extend(others.map(|word| {
                format!(
                    "{name}:{owner}{}={}",
                    param["key"].as_str().unwrap(),
                    word.as_str().unwrap()
                )
            }));
        }
    }
    specs
}

pub fn is_direct(method: &str) -> bool {
    DIRECT.contains(&method.split(':').next().unwrap())
}
