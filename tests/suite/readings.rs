//! An input is solved if it has one meaning. Otherwise it is refused, with the ways to choose.

use crate::reading::open;
use residuum::System;

use crate::pty::Terminal;
use crate::support::*;

fn x_of(args: &[&str]) -> Vec<f64> {
    numbers(&json(&[&["solve"], args].concat())["runs"][0]["x"])
}

/// Each row of the index gives a command, and the x that it must find or the way in which it must fail.
#[test]
fn every_sample_gives_what_its_index_says() {
    let folder = in_project("tests/fixtures/inputs");
    let located = |word: &str| match folder.join(word) {
        path if path.is_file() => path.display().to_string(),
        _ => word.to_owned(),
    };
    let index = std::fs::read_to_string(folder.join("index.tsv")).unwrap();
    for row in index.lines().skip(1) {
        let [command, system, flags, right] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let words = [command, system]
            .into_iter()
            .chain(flags.split('|').filter(|flag| !flag.is_empty()));
        let mut args: Vec<String> = words.map(located).collect();
        args.extend((command == "solve").then(|| "--json".to_owned()));
        let ran = run(&args.iter().map(String::as_str).collect::<Vec<_>>());
        if ran.code == 2 || right == "a refusal" {
            assert!(
                ran.code == 2 && right.ends_with("a refusal"),
                "{row}: {}",
                ran.stderr
            );
            continue;
        }
        let x = right
            .strip_prefix("x = ")
            .map(|x| x.split(',').next().unwrap().split(' '));
        if command == "steps" {
            let lines = x.map_or(vec![right.to_owned()], |x| {
                x.map(|value| format!("= {value}\n")).collect()
            });
            assert_mentions(
                &ran.stdout,
                &lines.iter().map(String::as_str).collect::<Vec<_>>(),
            );
            continue;
        }
        let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        match (x, right) {
            (Some(x), _) => assert_close(
                &numbers(&report["runs"][0]["x"]),
                &x.map(|x| x.parse().unwrap()).collect::<Vec<_>>(),
                1e-7,
            ),
            (_, "n = 4") => assert_eq!(report["system"]["n"], 4),
            _ => assert_eq!((ran.code, right), (1, "a failure")),
        }
    }
}

#[test]
fn each_reading_that_a_refusal_names_can_be_chosen() {
    // Each has x = (2, 1) by the first flag.
    for (text, flags) in [
        (
            "(3) x + y = 3; (4) x - y = 1",
            &["--reading labels", "--reading no-labels"][..],
        ),
        (
            "(2) x + y = 5; x - y = 1",
            &["--reading no-labels", "--reading labels"],
        ),
        (
            "1   x + y = 3\n2   x - y = 1",
            &["--reading labels", "--reading no-labels"],
        ),
        (
            "1- 2x+y=5\n2- x-y=1",
            &["--reading labels", "--reading no-labels"],
        ),
        (
            "1 - x = -y\n2 - y = 1",
            &["--reading no-labels", "--reading labels"],
        ),
        (
            r"\begin{array}{cc}1&x+y=3\\2&x-y=1\end{array}",
            &["--reading labels"],
        ),
        ("2x + y = 6 - 1\nx - y = 3 - 2", &["--reading no-labels"]),
        ("3x +\nx + y = 3\nx - y = 1", &["--reading title"]),
        ("x + y = 3\nx = 2 % y", &["--reading comment"]),
        (
            "Storey,u,v\n1,1,3\n2,-1,3",
            &["--reading no-labels", "--reading labels"],
        ),
        (
            "x y\n1 1 3\n2 -1 3",
            &["--reading no-labels", "--reading labels"],
        ),
        (
            "0,1,2\n2,1,5\n1,-1,1",
            &["--reading header", "--reading no-header"],
        ),
        ("Stiffness (x 1000)\n2 1 5\n1 -1 1", &["--reading title"]),
        (
            "2\n2\n1\n5\n1\n-1\n1",
            &["--reading beside", "--reading below"],
        ),
        ("2 2\n1 0\n6 2", &["--reading no-size", "--reading size"]),
        (
            "1 1 4\n1 3 8\n2 2 3\n2 3 3",
            &["--layout triplets", "--layout dense"],
        ),
        (
            "i,j,value\n1,1,2\n2,1,1\n2,2,3\n1,3,5\n2,3,5",
            &["--symmetric", "--triangular"],
        ),
        (
            "K = [2 1; 1 -1]; M = [3 0; 0 3]; F = [5; 1]",
            &["--reading A=K", "--reading A=M"],
        ),
        (
            "K = [2 1; 1 -1]; p = [5; 1]; q = [1; 1]",
            &["--reading b=p", "--reading b=q"],
        ),
        (
            r"A = [2 1; 1 -1]; x = A\[5; 1]; y = A\[1; 1]",
            &["--reading system-1", "--reading system-2"],
        ),
        ("kx + y = 3; kx - y = 1", &["--reading names"]),
    ] {
        assert_mentions(&refusal(&["solve", text]), flags);
        let args: Vec<&str> = [text].into_iter().chain(flags[0].split(' ')).collect();
        assert_close(&x_of(&args), &[2.0, 1.0], 1e-12);
        assert!(System::load(text).is_err(), "{text}");
        let word = flags[0].rsplit(' ').next().unwrap().trim_start_matches('-');
        let system = System::load_as(text, &[word]).unwrap();
        assert_close(&solve(&system, "gauss").x, &[2.0, 1.0], 1e-12);
    }
    assert_mentions(
        &refusal(&["solve", "[2 1; 1 3]", "--reading", "lables"]),
        &["'lables'"],
    );
}

#[test]
fn the_only_sensible_reading_is_taken_and_named() {
    for (text, phrase) in [
        ("2X + y = 5; x - y = 1", "Read with x as X."),
        (
            "Storey,u,v,F\n1,2,1,5\n2,1,-1,1",
            "Read with the first column as row labels.",
        ),
        (
            "u,v,F,remark\n2,1,5,hot\n1,-1,1,cold",
            "Read with the column remark as notes.",
        ),
        (
            "2\n2 1\n1 -1\n2\n5\n1",
            "Read with line 1 as the size, and b below A.",
        ),
        (
            "2 3\n2 1 5\n1 -1 1",
            "Read with line 1 as the size, and b beside A.",
        ),
        ("2 1\n1 -1\n5 1", "b from the last row"),
    ] {
        assert_mentions(&run(&["solve", text]).stdout, &[phrase]);
        assert_close(&x_of(&[text]), &[2.0, 1.0], 1e-12);
    }
}

#[test]
fn labels_and_notes_round_a_table_are_followed() {
    for text in [
        "2 1 5  # first\n1 -1 1  # second",
        "2 1 5\n1 -1 1\nSource: the notes of week 3",
        "2 1 = 5\n1 -1 = 1",
        "2,1\n1,-1\nb,5,1",
        "2 1\n1 -1\nRHS 5, 1",
        "2\n# rhs\n5 1\n# matrix\n2 1\n1 -1",
        "2\n5\n1\n2 1\n1 -1",
        "2\n2 1\n1 -1\n5 1\n# initial guess\n0 0",
        "Constant,x,y\n5,2,1\n1,1,-1",
        "\"\",\"\",\"\",\"b\"\n\"1\",2,1,5\n\"2\",1,-1,1",
        "value,i,j\n2,1,1\n1,1,2\n5,1,3\n1,2,1\n-1,2,2\n1,2,3",
        ",0,1,b\n0,2,1,5\n1,1,-1,1",
    ] {
        assert_close(&x_of(&[text]), &[2.0, 1.0], 1e-12);
    }
    for text in [
        "2 1 5\n1 -1 1\ntol, 0.001",
        "5 1\n\n2 1\n1 -1",
        "5 | 2 1\n1 | 1 -1",
        "u,v,x0\n2,1,5\n1,-1,1",
        "node,u,v\ntop,2,1\nend,1,-1\nTotal,3,0",
        "u,v,F\n2,1,5\n1,-1,1\n1,0,2\n0,1,1",
    ] {
        assert_eq!(run(&["solve", text]).code, 2, "{text}");
    }
}

#[test]
fn ordinary_titles_are_no_factors() {
    for title in [
        "Homework 3, due 2024-05-01",
        "2x2 system",
        "Heated rod with 2 nodes",
        "# tol 1e-8, relaxation factor 1.5",
        "% forces in units of kN",
        "*** Problem 4 ***",
        "# 10 x 10 grid",
        "# at most 1000 iterations",
        "# n = 5",
    ] {
        assert_close(
            &x_of(&[&format!("{title}\n2 1 5\n1 -1 1")]),
            &[2.0, 1.0],
            1e-12,
        );
    }
    for title in [
        "K x1000",
        "# A/1000",
        "EA/L = 1e6",
        "# in thousands",
        "K [10^6 N/m]",
        "% scaled by 0.5",
        "(1/h^2)",
        "3x3 system",
    ] {
        assert_mentions(
            &refusal(&["solve", &format!("{title}\n2 1 5\n1 -1 1")]),
            &["--reading title"],
        );
    }
}

#[test]
fn what_may_be_b_is_never_dropped() {
    for text in [
        "K = [4 -1; -1 3]; p = [7; 8; 9]",
        "K = [4 -1; -1 3]; F = load('f.txt')",
        "A = [4 -1; -1 3]; b = 'loads'",
        "u,v,F\n4,-1,P\n-1,3,2P",
        "u,v,load\n4,-1\n-1,3",
        "u,v,F\n4,-1,?\n-1,3,?",
        "4 -1\n-1 3\n# b = 7 8",
        r"A = \begin{bmatrix} 4 & -1 \\ -1 & 3 \end{bmatrix}, b = (7, 8)^T",
        "# name: A\n# type: scalar\n2\n\n# name: b\n# type: cell\n# rows: 0\n# columns: 0\n",
    ] {
        assert_eq!(run(&["solve", text]).code, 2, "{text}");
    }
    // A solution is no trace of a right-hand side, and one from elsewhere settles the matter.
    assert_close(&x_of(&["A = [4 -1; -1 3]; x = [7; 8]"]), &[1.0, 1.0], 1e-12);
    assert_close(
        &x_of(&["K = [4 -1; -1 3]; p = [7; 8; 9]", "--rhs", "[7 1]"]),
        &[2.0, 1.0],
        1e-12,
    );
}

#[test]
fn a_display_fails_only_if_its_rounding_matters() {
    let shown = |corner: &str| format!("A =\n 1.0000 0.3333\n 3.0000 {corner}\nb =\n 1\n 2\n");
    // The determinant is 0.0004, and rounding can change it by 0.0002.
    let ran = run(&[
        "solve",
        &shown("1.0003"),
        "-m",
        "lu",
        "-m",
        "auto",
        "-m",
        "gmres",
    ]);
    assert_eq!(
        (ran.code, ran.stdout.matches("leaves out").count()),
        (1, 3),
        "{}",
        ran.stdout
    );
    assert_eq!(run(&["solve", &shown("5.0003")]).code, 0);
    // The same digits are exact if they are typed.
    assert_eq!(run(&["solve", "[1 0.3333 1; 3 1.0003 2]"]).code, 0);
}

#[test]
fn a_constant_serves_every_kind_of_typed_text() {
    for text in [
        "kx + y = 5; x - y = k/2",
        "(k - 1)x + y = 3; x - k^2*y = -k",
        "[k 1 2k+1; 1 -1 1]",
        r"\begin{bmatrix} k & 1 & 5 \\ \frac{k}{2} & -1 & 1 \end{bmatrix}",
        "{{k, 1, 5}, {1, -1, k/2}}",
        "k = input('k? '); A = k*[1 0.5; 0.5 -0.5]; b = [5; 1];",
    ] {
        assert_close(&x_of(&[text, "--let", "k=2"]), &[2.0, 1.0], 1e-12);
        assert_eq!(run(&["solve", text]).code, 2, "{text}");
    }
    assert_mentions(
        &refusal(&["solve", "x + y = 3; x - y = 1", "--let", "k=2"]),
        &["no formula"],
    );
}

#[test]
fn typed_arithmetic_is_rounded_once() {
    // In doubles 0.1 + 0.2 and 3·0.1 both miss 0.3.
    for text in [
        "0.1x + 0.2x = 0.3",
        "[0.1+0.2 0.3]",
        "A = 0.1*[3]; b = [0.3]",
        "{{0.1 + 0.2, 0.3}}",
        r"0.1\begin{bmatrix} 3 & 3 \end{bmatrix}",
    ] {
        assert_eq!(
            System::load(text).unwrap().a().to_nalgebra().unwrap()[(0, 0)],
            0.3,
            "{text}"
        );
    }
}

#[test]
fn unknowns_keep_the_order_that_the_equations_agree_on() {
    for (text, order) in [
        ("s + t = 1; t + c = 2; c = 3", "s t c"),
        ("x + w = 1; y + w = 2; z + w = 3; w = 4", "x y z w"),
        ("y + x = 1; x + y + 0*z = 2; z = 3", "x y z"),
        ("x10 + x2 = 3; x2 + x1 = 1; x1 = 0", "x1 x2 x10"),
    ] {
        let ran = run(&["solve", text, "--json"]);
        let report: serde_json::Value = serde_json::from_str(&ran.stdout).unwrap();
        assert_eq!(
            report["system"]["unknowns"],
            serde_json::json!(order.split(' ').collect::<Vec<_>>()),
            "{text}"
        );
    }
}

#[test]
fn the_dashboard_shows_the_readings_side_by_side_and_asks() {
    let text = "(1)x + y = 3; (2)x - y = 3";
    let mut terminal = Terminal::open(&[text, "-m", "gauss"]);
    terminal
        .wait_for("Which system is meant?")
        .wait_for("2  -1 | 3")
        .wait_for("1  -1 | 3");
    terminal
        .press("\x1b[C")
        .wait_for("▶ 2 of 2")
        .press("\r")
        .wait_for("Read with '(1)' as a label");
    assert_eq!(terminal.press("q").exit_code(), 0);

    let mut terminal = Terminal::open(&[text]);
    assert_eq!(
        terminal
            .wait_for("Which system is meant?")
            .press("q")
            .exit_code(),
        2
    );
}

#[test]
fn a_comment_may_give_the_size_of_triplets() {
    for comment in [
        "% Size = 3 3",
        "# n = 3",
        "# rows: 3, cols: 3",
        "# 3x3 matrix",
        "% 3 3",
    ] {
        let system = System::load(&format!("{comment}\n1 1 4\n1 2 1\n2 1 1\n2 2 3")).unwrap();
        assert_eq!(system.n(), 3, "{comment}");
    }
}

#[test]
fn a_table_in_a_legacy_code_page_keeps_its_numbers_or_is_refused() {
    let french = b"\xe9tage;u;v;b\nhaut;2\xa0000,5;1;4\xa0002\nbas;1;-1;1\n";
    assert_close(
        &solve(&open(french).unwrap(), "gauss").x,
        &[2.0, 1.0],
        1e-12,
    );
    let message = open(b"\xbd\t\x961\t7\n4\t-1\t7\n-2\t3\t8\n").unwrap_err();
    assert_mentions(&message, &["line 1", "UTF-8"]);
}

#[test]
fn a_bar_marks_b_whatever_the_shape() {
    for text in [
        "1 2 | 3\n4 5 | 6\n7 8 | 10",
        r"\begin{array}{cc|c}1&2&3\\4&5&6\\7&8&10\end{array}",
    ] {
        assert_mentions(&run(&["steps", text]).stdout, &["no solution"]);
        assert_mentions(&refusal(&["solve", text]), &["3×2"]);
    }
}
