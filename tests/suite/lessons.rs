//! Lesson files as teachers write them.

use std::fs;

use crate::pty::Terminal;
use crate::support::*;

fn check(text: &str) -> Ran {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    fs::write(&path, text).unwrap();
    fs::write(
        folder.path().join("beside.mtx"),
        "%%MatrixMarket matrix array real general\n1 1\n2\n",
    )
    .unwrap();
    run(&["lesson", path.to_str().unwrap(), "--check"])
}

/// Format 1, with every key. It must open in every later release.
#[test]
fn a_lesson_in_the_first_format_opens() {
    let ran = check(include_str!("../fixtures/lesson-format-1.toml"));
    assert_eq!(
        (ran.code, ran.stdout.as_str()),
        (0, "2 slides, no mistakes\n"),
        "{}",
        ran.stderr
    );
}

#[test]
fn a_mistake_gets_its_line_and_cause() {
    let slide = |lines: &str| format!("format = 1\n\n[[slide]]\nsystem = \"rod\"\n{lines}");
    let cases = [
        (
            slide("methods = [\n \"cg\",\n \"sorr\"]"),
            "line 7",
            "'sor'",
        ),
        (slide("captoin = \"x\""), "line 5", "'caption'"),
        (slide("tab = \"feild\""), "line 5", "'field'"),
        (slide("tol = -1"), "line 5", "tolerance"),
        (slide("caption = \"unclosed"), "line 5", "string"),
        (slide("rhs = [1, 2]"), "line 3", "length 2"),
        (
            slide("[[slide]]\nsystem = \"gone.mtx\""),
            "line 6",
            "No such file",
        ),
        (slide("[[slide]]\ncaption = \"x\""), "line 5", "no system"),
        (slide("[[slide]]\ntext = \" \""), "line 5", "no text"),
        (
            slide("[[slide]]\ntext = \"x\"\niteration = 2"),
            "line 5",
            "'iteration' needs",
        ),
        (slide("iteration = -1"), "line 5", "whole number"),
        (
            slide("iteration = 9\nmax-iter = 8"),
            "line 5",
            "raise max-iter",
        ),
        ("format = 2".to_owned(), "line 1", "later release"),
        ("title = \"x\"".to_owned(), "line 1", "format = 1"),
    ];
    for (text, line, cause) in cases {
        let ran = check(&text);
        assert_eq!(ran.code, 2, "{text}");
        assert_mentions(&ran.stderr, &["mine.toml", line, cause]);
    }
    assert_mentions(&refusal(&["lesson", "omgea"]), &["'omega'"]);
}

#[test]
fn a_clicker_moves_through_a_lesson() {
    let mut terminal = Terminal::open(&["lesson", "elimination"]);
    terminal
        .wait_for("1/11")
        .press("\x1b[6~")
        .wait_for("2/11")
        .wait_for("12.5")
        .press("\x1b[5~")
        .wait_for("1/11");
    assert_eq!(terminal.press("q").exit_code(), 0);
}

#[test]
fn a_slide_that_is_not_there_is_refused() {
    for number in ["0", "-1", "999", "two"] {
        let message = refusal(&["lesson", "omega", "--slide", number]);
        assert_mentions(&message, &["no slide", number, "counted from 1"]);
    }
}

#[test]
fn quitting_prints_the_command_that_resumes() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("it's $5.toml");
    let slides = "[[slide]]\ntext = 'words'\n".repeat(3);
    fs::write(&path, format!("format = 1\n{slides}")).unwrap();
    let mut terminal = Terminal::open(&[
        "lesson",
        path.to_str().unwrap(),
        "--slide",
        "2",
        "--theme",
        "light",
    ]);
    terminal
        .resize(250, 24)
        .wait_for("2/3")
        .press("\x1b[6~")
        .wait_for("3/3");
    terminal
        .press("q")
        .wait_for(r"/it'\''s $5.toml' --slide 3 --theme light");
    assert_eq!(terminal.exit_code(), 0);
}

#[test]
fn checking_finds_a_slide_that_can_only_show_an_error() {
    for (slide, cause) in [
        ("system = 'poisson2d'\ntab = 'steps'", "up to 20 equations"),
        (
            "system = 'rod'\ntab = 'field'\npanel = 'cell'",
            "heat example",
        ),
        (
            "system = 'poisson2d'\ntab = 'field'\npanel = 'comparison'",
            "up to 6 unknowns",
        ),
        (
            "system = 'convection'\nmethods = ['cholesky']",
            "none of its methods applies",
        ),
    ] {
        let ran = check(&format!(
            "format = 1\n[[slide]]\ntext = 'Fine'\n[[slide]]\n{slide}"
        ));
        assert_mentions(&ran.stderr, &["slide 2", cause]);
    }
}
