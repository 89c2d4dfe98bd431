//! What `residuum steps` reads and writes, whichever exercise it works.

use std::fs;

use serde_json::{Value, json};

use crate::support::*;

fn steps(args: &[&str]) -> Value {
    json(&[&["steps"], args].concat())
}

fn written(args: &[&str], format: &str) -> String {
    run(&[&["steps"], args, &["--format", format]].concat()).stdout
}

#[test]
fn each_arithmetic_writes_its_own_digits() {
    let x = |options: &[&str]| {
        let system = ["[3 0 0; 0 1 0; 0 0 3]", "--rhs", "[2 -1 1e-7]"];
        steps(&[&system, options].concat())["result"]["x"].clone()
    };
    assert_eq!(x(&[]), json!(["2/3", "-1", "1/30000000"]));
    assert_eq!(x(&["--digits", "3"]), json!(["0.667", "-1.00", "3.33e-8"]));
    assert_eq!(x(&["--digits", "3", "--chop"])[0], "0.666");
    assert_eq!(x(&["--double"])[0], "0.6666666666666666");
}

#[test]
fn an_assumed_b_is_the_exact_sum_of_its_row() {
    for system in ["[0.1 0.2; 0.7 0.1]", "hilbert:n=2"] {
        assert_eq!(steps(&[system])["result"]["x"], json!(["1", "1"]));
    }
}

#[test]
fn a_second_b_comes_in_three_ways() {
    for args in [
        &["[2 0 2 1; 0 4 8 1]"][..],
        &["[2 0; 0 4]", "--rhs", "[2 1; 8 1]"],
        &["[2 0; 0 4]", "--rhs", "[2 8]", "--second-rhs", "ones"],
    ] {
        let result = &steps(args)["result"];
        assert_eq!(result["x"], json!(["1", "2"]), "{args:?}");
        assert_eq!(result["second_x"], json!(["1/2", "1/4"]), "{args:?}");
    }
}

#[test]
fn with_rhs_the_last_column_belongs_to_a() {
    let found = steps(&["[1 2 3; 2 4 6]", "--rhs", "zeros"]);
    assert_eq!(found["result"]["rank"], 1);
    assert_eq!(found["system"]["n"], 3);
    assert_mentions(&refusal(&["steps", "[1 2; 3 4; 5 6]"]), &["3×2", "--rhs"]);
    assert_mentions(
        &refusal(&["steps", "[1 2; 3 4]", "--rhs", "[1 2 3]"]),
        &["2 equations"],
    );
    assert_mentions(&refusal(&["steps", "[1 2i; 3 4]"]), &["real"]);
}

#[test]
fn long_fractions_give_way_to_doubles_unless_asked_for() {
    let system = "[1 1e-60; 1e-60 1]";
    let found = steps(&[system, "--rhs", "[1 2]"]);
    assert_eq!(found["arithmetic"], "double");
    assert_mentions(&found["warnings"].to_string(), &["double precision"]);
    assert_mentions(
        &refusal(&["steps", system, "--rhs", "[1 2]", "--exact"]),
        &["fractions"],
    );
}

#[test]
fn names_stay_text_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("named.csv");
    fs::write(
        &path,
        "a_b,α,$x,<b>,\"=y+1\",b\n4,1,0,0,0,1\n1,4,1,0,0,2\n0,1,4,1,0,3\n0,0,1,4,1,4\n0,0,0,1,4,5\n",
    )
    .unwrap();
    let args = [path.to_str().unwrap(), "-m", "jacobi"];
    assert_mentions(&written(&args, "text"), &["a_b", "α", "$x", "<b>", "=y+1"]);
    assert_mentions(&written(&args, "csv"), &[",'=y+1"]);
    let markdown = written(&args, "markdown");
    assert_mentions(&markdown, &[r"a\_b", r"\$x", "&lt;b&gt;"]);
    assert!(!markdown.contains("<b>"));
    let latex = written(&args, "latex");
    assert_mentions(
        &latex,
        &[r"\text{a}{\_}\text{b}", r"\alpha", r"{\$}\text{x}"],
    );
    assert!(latex.is_ascii());
}

#[test]
fn a_wide_matrix_is_cut_and_keeps_its_entries() {
    let text = written(&["hilbert:n=20", "--digits", "12"], "text");
    assert!(text.lines().all(|line| line.chars().count() <= 160));
    // The last entry is 1/39.
    assert_mentions(&text, &["columns 1 to", "0.0256410256410"]);
}

#[test]
fn other_commands_point_to_steps() {
    assert_mentions(
        &refusal(&["det", "[1 2; 3 4]"]),
        &["steps SYSTEM --show determinant"],
    );
    assert_mentions(&refusal(&["Inv"]), &["--show inverse"]);
    assert_mentions(&refusal(&["lu", "[1 2; 3 4]"]), &["steps SYSTEM -m lu"]);
    assert_mentions(
        &refusal(&["solve", "x + y + z = 1; x - y = 2"]),
        &["residuum steps"],
    );
    assert_mentions(
        &run(&["solve", "x + y = 1; 2x + 2y = 2"]).stdout,
        &["residuum steps"],
    );
}

#[test]
fn the_history_holds_x_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("history.csv");
    let system = "4u + v = 2; u + 2v = 6";
    run(&[
        "solve",
        system,
        "-m",
        "jacobi",
        "--history",
        path.to_str().unwrap(),
        "--history-x",
    ]);
    let history = fs::read_to_string(&path).unwrap();
    let endings = ["seconds,u,v", ",0,0", ",0.5,3", ",-0.25,2.75"];
    assert!(history.lines().count() > endings.len());
    for (line, ending) in history.lines().zip(endings) {
        assert!(line.ends_with(ending), "{line}");
    }
}
