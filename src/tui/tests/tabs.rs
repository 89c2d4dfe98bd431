use super::Dashboard;
use crate::lesson::{Lesson, Panel, Tab};
use crate::tui::Opening;

#[test]
fn elimination_reaches_the_textbook_rows_and_goes_back() {
    let mut dashboard = Dashboard::open("elimination", &[], 80, 24);
    dashboard
        .press("3")
        .settle()
        .press("→→→")
        .wait_for("step 3 of 6")
        .wait_for("19 operations");
    assert!(
        dashboard.words().contains("⎢ 0 2.5 2.5 │ 12.5 ⎥")
            && dashboard.words().contains("⎣ 0 0 6 │ 18 ⎦")
    );
    insta::assert_snapshot!(dashboard.screen());
    dashboard
        .press("⇲←")
        .wait_for("x3 = 18/6 = 3")
        .wait_for("28 operations")
        .press("⇱→")
        .wait_for("m₂₁ = 1/2 = 0.5");
}

#[test]
fn rounding_spoils_a_tiny_pivot_until_rows_are_swapped() {
    let mut dashboard = Dashboard::open("tiny-pivot:eps=0.0001", &[], 120, 36);
    dashboard
        .press("3dd")
        .settle()
        .press("⇲")
        .wait_for("spoilt")
        .press("←")
        .wait_for("0/0.000100 = 0");
    dashboard
        .press("p")
        .settle()
        .press("⇲")
        .wait_for("This is the exact solution");
}

#[test]
fn tdma_and_sor_are_worked_with_their_numbers() {
    // For the rod, Pᵢ = i/(i + 1).
    Dashboard::open("rod", &["tdma"], 120, 36)
        .press("3a")
        .settle()
        .press("→→→→")
        .wait_for("P₃ =")
        .wait_for("= 3/4");
    let mut dashboard = Dashboard::open(
        "[4 -1 0 2; -1 4 -1 4; 0 -1 4 10]",
        &["sor:omega=1.5"],
        120,
        36,
    );
    dashboard
        .press("3")
        .settle()
        .press("→→")
        .wait_for("= 0.75")
        .wait_for("= 1.78125");
}

#[test]
fn a_method_never_shows_the_working_of_another() {
    let mut dashboard = Dashboard::open("wilson", &["gauss", "cholesky", "gmres"], 120, 36);
    dashboard.press("3pd↓").wait_for("Cholesky");
    dashboard.press("↓").wait_for("gmres has no working");
}

#[test]
fn only_a_slide_without_an_arithmetic_turns_its_digits_into_elimination() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    let slide = "format = 1\n[[slide]]\nsystem = 'wilson'\nmethods = ['cholesky']\ntab = 'steps'\ndigits = 4\nstep = 999\n";
    for (more, title, cut) in [
        ("", "Gaussian elimination", "4 digits, rounded"),
        ("arithmetic = 'chopped'", "Cholesky", "4 digits, chopped"),
    ] {
        std::fs::write(&path, format!("{slide}{more}")).unwrap();
        let lesson = Lesson::open(path.to_str().unwrap()).unwrap();
        Dashboard::start(Opening::Lesson(lesson), 120, 36)
            .wait_for(title)
            .wait_for(cut);
    }
}

#[test]
fn the_working_is_saved_in_the_arithmetic_on_show() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("working.txt");
    Dashboard::open("elimination", &[], 80, 24)
        .press("3a")
        .wait_for("exact fractions")
        .press(&format!("w↓{}\n", path.display()))
        .wait_for("Saved");
    let saved = std::fs::read_to_string(path).unwrap();
    assert!(saved.contains("25/2") && saved.contains("x3 = 18/6 = 3"));
}

#[test]
fn a_wide_system_keeps_every_digit_and_scrolls() {
    let row = |i| {
        (0..9)
            .map(|j| if i == j { "12.125 " } else { "-0.75 " })
            .collect::<String>()
    };
    let rows: Vec<String> = (0..8).map(row).collect();
    let mut dashboard = Dashboard::open(&format!("[{}]", rows.join(";")), &["gauss"], 60, 24);
    dashboard
        .press("3")
        .wait_for("0 lines above")
        .press("]")
        .wait_for("3 lines above");
    let words = dashboard.press("\t").settle().words();
    assert!(words.contains("12.125 -0.75") && words.contains("… │"));
    assert!(!words.contains("-0.8"));
}

#[test]
fn a_nudge_moves_x_and_kappa() {
    let mut dashboard = Dashboard::open("near-parallel", &[], 120, 36);
    dashboard
        .press("3\t↓")
        .settle()
        .press("--")
        .wait(|dashboard| dashboard.words().contains("1.08 2 │ 10.4 │ 2.5 3"));
    dashboard
        .wait_for("κ₂ was")
        .press("\n1\n")
        .wait_for("κ₂ = ∞, singular");
}

#[test]
fn one_key_applies_a_remedy_and_another_undoes_it() {
    let mut dashboard = Dashboard::open("gs-diverges", &["gauss-seidel"], 80, 24);
    insta::assert_snapshot!(dashboard.press("4").settle().screen());
    dashboard
        .press("a ")
        .wait_for("Scarborough's test passes")
        .press("1")
        .wait_for("converged")
        .press("4u")
        .wait_for("fails in 1");
}

#[test]
fn the_fill_of_an_arrow_matrix_vanishes_under_rcm() {
    let row = |i: usize| {
        (0..10)
            .map(|j| {
                if i == j {
                    "10"
                } else if i * j == 0 {
                    "1"
                } else {
                    "0"
                }
            })
            .collect::<Vec<_>>()
            .join(" ")
    };
    let mut dashboard = Dashboard::open(
        &format!("[{}]", (0..10).map(row).collect::<Vec<_>>().join(";")),
        &["cg"],
        120,
        36,
    );
    dashboard.press("4").wait_for("L+U 100").wait_for("L+U 28");
}

#[test]
fn the_spectrum_follows_omega() {
    let mut dashboard = Dashboard::open("poisson2d:m=31", &["sor:omega=1.88"], 120, 36);
    dashboard
        .press("5")
        .wait_for("ρ = 0.88 ")
        .press("→")
        .wait_for("ρ = 0.9 ")
        .wait_for("at ω = 1.821");
    // 4 ∓ 4cos(π/32)
    dashboard.press("a").wait_for("λ = 0.01926 to 7.981");
}

#[test]
fn the_spectrum_shows_a_preconditioner_gather_the_eigenvalues() {
    let mut dashboard = Dashboard::open("poisson2d:m=15", &["cg:precond=jacobi"], 80, 24);
    // A has 4 ∓ 4cos(π/16), and M = 4I.
    dashboard
        .press("5")
        .wait_for("A itself")
        .wait_for("λ ≈ 0.0769 to 7.92  κ ≈ 103")
        .wait_for("λ ≈ 0.0192 to 1.98  κ ≈ 103")
        .wait_for("of M⁻¹A for cg");
    dashboard.press("\t").wait_for("against ω");
}

#[test]
fn the_field_takes_every_shape() {
    Dashboard::open("heat-rod", &["tdma"], 120, 36)
        .press("2")
        .wait_for("exact")
        .press(" ")
        .wait_for("max 3.20e+02");
    Dashboard::open("poisson3d:m=5", &[], 120, 36)
        .press("2]")
        .wait_for("plane z = 4 of 5");
    Dashboard::open("singular", &[], 120, 36)
        .press("2")
        .wait_for("equation 1");
    Dashboard::open("plate", &[], 80, 24)
        .press("2e")
        .wait_for("error, from a mixed error")
        .wait_for("▀▀▀");
}

#[test]
fn a_tab_that_does_not_apply_says_what_it_needs() {
    Dashboard::open("wilson", &[], 80, 24)
        .press("6")
        .wait_for("many sizes");
    Dashboard::open("poisson2d", &["gauss"], 80, 24)
        .press("3")
        .wait_for("up to 20 equations");
    Dashboard::open("[0 1; 1 0]", &["sor"], 80, 24)
        .press("5")
        .wait_for("diagonal is zero");
}

#[test]
fn a_kept_view_comes_back_as_a_slide() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml").to_str().unwrap().to_owned();
    let mut dashboard = Dashboard::open("poisson3d:m=5", &["cg", "sor:omega=1.3"], 120, 36);
    dashboard
        .press("tp5a3pd2e")
        .settle()
        .press("af]\tz-o1e-5\n")
        .settle()
        .press(&format!("bA \"quoted\" word↓{path}\n"))
        .wait_for("slide 1");
    dashboard.press("bAgain\n").wait_for("slide 2");
    let lesson = Lesson::open(&path).unwrap();
    assert_eq!(lesson.slides[0].caption, "A \"quoted\" word");
    let mut played = Dashboard::start(Opening::Lesson(lesson), 120, 36);
    let (before, after) = (&dashboard.app.session, &played.settle().app.session);
    assert_eq!(
        (before.view, before.stopping, before.selected),
        (after.view, after.stopping, after.selected)
    );
    assert_eq!(
        (&before.controls.line_up, before.controls.pace, true),
        (
            &after.controls.line_up,
            after.controls.pace,
            after.controls.paused
        )
    );
    assert_eq!(before.system().unwrap().x0(), after.system().unwrap().x0());
}

#[test]
fn every_tab_has_a_key_and_lays_out_the_panels_that_a_lesson_can_name() {
    for (width, height) in [(80, 24), (120, 36)] {
        let mut dashboard = Dashboard::open("wilson", &[], width, height);
        for (number, tab) in (1..).zip(Tab::ALL) {
            let mut placed_after = |keys: &str| -> Vec<_> {
                let placement = dashboard.press(keys).app.placement();
                placement.panels.iter().map(|&(panel, _)| panel).collect()
            };
            let placed = placed_after(&number.to_string());
            if let (Tab::Spectrum, &[plane, radius, ritz]) = (tab, tab.panels()) {
                // The last two share a place, and the focus brings either into view.
                assert_eq!(placed, [plane, radius]);
                assert_eq!(placed_after("\t\t"), [plane, ritz]);
            } else if matches!(tab, Tab::Field | Tab::Scale) {
                // The further pictures come into view with the focus.
                let mut panels = tab.panels().to_vec();
                panels.retain(|panel| !matches!(panel, Panel::Problem | Panel::Cell));
                let (usual, further) = panels.split_at(2);
                assert_eq!(placed, usual);
                placed_after("\t");
                for &panel in further {
                    assert_eq!(placed_after("\t")[0], panel);
                }
            } else {
                assert_eq!(placed, tab.panels());
            }
        }
    }
}

#[test]
fn elimination_on_a_singular_system_ends_with_its_rank() {
    for (last, verdict) in [(24, "general solution"), (25, "no solution")] {
        let system = format!("[1 2 3 6; 4 5 6 15; 7 8 9 {last}]");
        let mut dashboard = Dashboard::open(&system, &["gauss"], 120, 36);
        dashboard.press("3").settle();
        let seen: String = (0..20).map(|_| dashboard.press(" ").words()).collect();
        assert!(seen.contains("rank 2") && seen.contains(verdict), "{seen}");
    }
}

#[test]
fn a_nudge_keeps_the_names_of_the_unknowns() {
    let mut dashboard = Dashboard::open("2p + q = 3; p + 3q = 4", &["gauss"], 120, 36);
    dashboard.press("3").settle().press("\t+").settle();
    let race = dashboard.app.session.race_context().unwrap();
    assert!(race.subject.loaded().unwrap().a().diagonal()[0] > 2.0);
    assert_eq!([0, 1].map(|i| race.subject.unknown(i)), ["p", "q"]);
}

#[test]
fn a_finding_is_shown_whole_or_not_at_all() {
    for source in ["poisson2d:m=7", "wilson", "gs-diverges", "penalty"] {
        let mut dashboard = Dashboard::open(source, &["gauss-seidel"], 80, 24);
        dashboard.press("4").settle();
        let studies = &dashboard.app.session.studies;
        let forecasts = studies.forecasts.value.as_deref().unwrap();
        let findings = studies
            .analysis
            .value
            .as_ref()
            .unwrap()
            .diagnoses(forecasts);
        for selected in &findings {
            let left_half = |row: &str| row.chars().take(40).collect::<String>() + " ";
            let column: String = dashboard.screen().lines().skip(1).map(left_half).collect();
            let column = column.split_whitespace().collect::<Vec<_>>().join(" ");
            let whole = findings.iter().filter(|one| column.contains(&one.text));
            assert_eq!(
                whole.count(),
                column.matches(['▸', '•']).count(),
                "{column}"
            );
            assert!(column.contains(&selected.text), "{column}");
            assert!(!column.contains('…'), "{column}");
            dashboard.press("↓");
        }
    }
}
