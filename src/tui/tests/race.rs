use super::Dashboard;
use crate::gallery::EXAMPLES;
use crate::run::Problem;

#[test]
fn the_finished_model_problem_at_each_size() {
    for (width, height) in [(80, 24), (120, 36)] {
        let mut dashboard = Dashboard::open(
            "poisson2d:m=31",
            &["jacobi", "gauss-seidel", "sor:omega=1.7"],
            width,
            height,
        );
        assert_eq!(
            dashboard.press(" ").settle().iterations(),
            [3779, 1891, 313]
        );
        insta::assert_snapshot!(
            format!("model_problem_{width}x{height}"),
            dashboard.timeless()
        );
    }
}

#[test]
fn single_steps_show_x_and_the_numbers_of_a_tiny_matrix() {
    let mut dashboard = Dashboard::open("gs-diverges", &["gauss-seidel"], 120, 36);
    dashboard
        .press("...")
        .wait(|dashboard| dashboard.iterations() == [3]);
    insta::assert_snapshot!(dashboard.timeless());
}

#[test]
fn every_example_opens_with_a_line_up_that_applies() {
    for example in EXAMPLES {
        let mut dashboard = Dashboard::open("rod", &[], 80, 24);
        dashboard
            .press(&format!("s{}\n", example.name))
            .wait(|dashboard| {
                dashboard.app.session.revision == 2
                    && dashboard
                        .app
                        .session
                        .race
                        .lanes()
                        .iter()
                        .all(|lane| lane.history.last().is_some())
            });
        assert_eq!(
            dashboard.app.session.race.lanes().len(),
            example.details.line_up.len()
        );
        assert!(
            !dashboard.screen().contains("not-applicable"),
            "{}",
            dashboard.screen()
        );
    }
}

#[test]
fn an_arrow_reruns_only_sor_and_catches_up() {
    let mut dashboard = Dashboard::open(
        "poisson2d:m=31",
        &["gauss-seidel", "sor:omega=1.68"],
        120,
        36,
    );
    dashboard
        .press(".....")
        .wait(|dashboard| dashboard.iterations() == [5, 5]);
    dashboard
        .press("→")
        .wait_for("sor ω=1.7 ")
        .wait(|dashboard| dashboard.iterations() == [5, 5]);
    assert_eq!(dashboard.press(" ").settle().iterations(), [1891, 313]);
    assert_eq!(dashboard.press(" r").settle().iterations(), [0, 0]);
}

#[test]
fn the_sweep_is_refined_near_youngs_omega() {
    let dashboard = Dashboard::open("poisson2d:m=31", &[], 120, 36);
    let curve = dashboard.app.tabs.race.sweep.value.as_ref().unwrap();
    let best = curve.best().unwrap();
    assert!(
        (best.omega() - 1.8215).abs() < 0.005 && best.iterations() <= 120 && !best.is_estimate(),
        "{best:?}"
    );
}

#[test]
fn the_table_scrolls_back_and_follows_again() {
    let mut dashboard = Dashboard::open("poisson2d:m=31", &["gauss-seidel"], 120, 36);
    dashboard
        .press(" ")
        .settle()
        .press("\t\t⇱")
        .wait_for(" 0  1.00e+00")
        .wait_for("scrolled");
    assert!(!dashboard.press("⇲").screen().contains("scrolled"));
}

#[test]
fn the_cursor_reads_entries_and_zooming_reveals_numbers() {
    let mut dashboard = Dashboard::open("poisson2d:m=31", &["cg"], 120, 36);
    dashboard
        .press("\t")
        .wait_for("a(1, 1) = 4.")
        .press("nn")
        .wait_for("a(1, 32) = -1.");
    dashboard
        .press("nn++++++++")
        .wait_for("4   -1")
        .press("→")
        .wait_for("a(2, 3) = -1.")
        .press("j")
        .wait_for("rows 3–6");
}

#[test]
fn methods_and_options_change_without_leaving_the_screen() {
    let mut dashboard = Dashboard::open("heat-rod", &["sor"], 120, 36);
    dashboard
        .press("m→1.7\n+1.2\n\n")
        .press("o1e-12↓→→↓←\n")
        .press(" ")
        .settle();
    assert_eq!(dashboard.iterations(), [108, 500]);
    dashboard.press("o↓↓↓↓zeros↓0\n").settle();
    assert_eq!(dashboard.iterations(), [0, 0]);
}

#[test]
fn a_mistake_keeps_the_popup_and_the_old_system() {
    let mut dashboard = Dashboard::open("rod", &[], 80, 24);
    dashboard
        .press("swilsen\n")
        .wait_for("did you mean 'wilson'?")
        .press("⌫⌫on\n")
        .wait_for("residuum  wilson");
    dashboard
        .press("o↓↓↓↓[1 2]\n")
        .wait_for("length 2")
        .press("\x1b")
        .wait_for("residuum  wilson");
}

#[test]
fn results_are_saved_and_a_file_is_replaced_only_on_request() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let read = |name: &str| std::fs::read_to_string(path(name)).unwrap();
    let mut dashboard = Dashboard::open("gs-diverges", &["gauss-seidel"], 120, 36);
    dashboard
        .press(".")
        .wait(|dashboard| dashboard.iterations() == [1]);
    dashboard
        .press(&format!("w↓{}\n", path("x")))
        .wait_for("not a solution");
    dashboard
        .press(".")
        .wait(|dashboard| dashboard.iterations() == [2]);
    dashboard
        .press(&format!("w↓{}\n", path("x")))
        .wait_for("already a file")
        .press("\n");
    assert_eq!(read("x.csv"), "-1\n-3\n");
    dashboard
        .press(&format!("w↓{}\ny", path("x")))
        .wait_for("Saved");
    assert_eq!(read("x.csv"), "-4\n-10.5\n");
    for (keys, name, expected) in [
        ("→", "h.csv", "\ngauss-seidel,2,"),
        ("→→", "s.csv", "\ndiverged,1.5,"),
        ("→→→", "c.svg", ">gauss-seidel</text>"),
        ("", "panel.svg", "<path"),
        ("←←", "screen.svg", "<polyline"),
        ("←", "a.csv", "-2.5,1,-0.5"),
    ] {
        dashboard
            .press(&format!("w{keys}↓{}\n", path(name)))
            .wait_for("Saved");
        assert!(read(name).contains(expected), "{}", read(name));
    }
}

#[test]
fn unticking_a_method_frees_its_factors() {
    let mut dashboard = Dashboard::open("poisson2d:m=9", &["gauss", "lu"], 120, 36);
    let has_factors = |dashboard: &Dashboard, method: &str| {
        let cache = &Problem::new(dashboard.app.session.system().unwrap())
            .a
            .cache;
        let factors = cache.table::<String, std::sync::Arc<crate::factor::factors::Factorised>>();
        factors.try_get_or(method.to_owned(), || Err(())).is_ok()
    };
    assert!(has_factors(&dashboard, "gauss") && has_factors(&dashboard, "lu"));
    dashboard.press("m↓ \n").settle();
    assert!(has_factors(&dashboard, "gauss") && !has_factors(&dashboard, "lu"));
}

#[test]
fn both_charts_are_saved_whole_though_neither_is_on_screen() {
    let folder = tempfile::tempdir().unwrap();
    let mut dashboard = Dashboard::open("poisson2d:m=9", &["sor", "cg"], 120, 36);
    dashboard.press(" ").settle().press("z");
    for (keys, name, label) in [
        ("→→→", "chart.svg", "cg: "),
        ("→→→→", "sweep.svg", "Young 1.528"),
    ] {
        let path = folder.path().join(name);
        dashboard
            .press(&format!("w{keys}↓{}\n", path.display()))
            .wait_for("Saved");
        let svg = std::fs::read_to_string(path).unwrap();
        for part in [">poisson2d:m=9</text>", "<polyline", label] {
            assert!(svg.contains(part), "{part} in: {svg}");
        }
    }
}
