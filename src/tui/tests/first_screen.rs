//! What the race tab shows at a glance, and choosing its methods.

use ratatui::layout::{Margin, Rect};

use super::Dashboard;
use crate::lesson::Panel;

fn finished(source: &str, methods: &[&str]) -> Dashboard {
    let mut dashboard = Dashboard::open(source, methods, 80, 24);
    dashboard.press(" ").settle();
    dashboard
}

fn area(dashboard: &Dashboard, panel: Panel) -> Rect {
    dashboard.app.placement().inside(panel).unwrap()
}

fn rows(dashboard: &Dashboard, panel: Panel) -> Vec<String> {
    let buffer = dashboard.buffer();
    let text = |row: Rect| row.positions().map(|cell| buffer[cell].symbol()).collect();
    area(dashboard, panel).rows().map(text).collect()
}

fn line_up(dashboard: &Dashboard) -> Vec<&str> {
    let specs = &dashboard.app.session.controls.line_up;
    specs.iter().map(|spec| spec.name()).collect()
}

#[test]
fn half_the_iterations_make_half_the_sparkline() {
    // On this matrix, Gauss-Seidel's spectral radius is the square of Jacobi's.
    let methods = ["jacobi", "gauss-seidel", "cg", "lu"];
    let dashboard = finished("poisson2d:m=9", &methods);
    let rows = rows(&dashboard, Panel::Methods);
    let bars = |row: &str| row.chars().filter(|bar| ('▁'..='█').contains(bar)).count();
    assert!(bars(&rows[1]) > 20);
    assert!((bars(&rows[1]) / 2).abs_diff(bars(&rows[3])) <= 1);
    assert!(rows[7].contains("residual") && bars(&rows[7]) == 0);
}

#[test]
fn curves_that_coincide_both_show_and_are_named() {
    // SOR with ω = 1 is Gauss-Seidel.
    let dashboard = finished("poisson2d:m=9", &["gauss-seidel", "sor:omega=1"]);
    let buffer = dashboard.buffer();
    let chart = rows(&dashboard, Panel::Convergence).concat();
    assert!(chart.contains("gauss-seidel") && chart.contains("sor"));
    for series in dashboard.app.session.context().unwrap().series() {
        let dots = area(&dashboard, Panel::Convergence)
            .positions()
            .map(|cell| &buffer[cell])
            .filter(|cell| Some(cell.fg) == series.style.fg)
            .filter(|cell| {
                cell.symbol()
                    .chars()
                    .all(|dots| ('⠁'..='⣿').contains(&dots))
            });
        assert!(dots.count() >= 6 && chart.contains(series.mark));
    }
}

#[test]
fn each_name_stands_at_its_own_curve() {
    let dashboard = finished("poisson2d:m=15", &["jacobi", "gauss-seidel", "sor", "cg"]);
    let buffer = dashboard.buffer();
    let chart = area(&dashboard, Panel::Convergence);
    let names = ["jacobi", "GS", "sor", "cg"];
    let all_series = dashboard.app.session.context().unwrap().series();
    assert!(
        rows(&dashboard, Panel::Convergence)
            .concat()
            .contains("GS = gauss-seidel")
    );
    for (name, series) in names.into_iter().zip(all_series) {
        let spells_name = |cells: &Rect| {
            let inside = cells.intersection(chart).positions();
            inside.map(|cell| buffer[cell].symbol()).collect::<String>() == name
        };
        let is_own_ink = |cell| {
            let cell: &ratatui::buffer::Cell = &buffer[cell];
            Some(cell.fg) == series.style.fg && !cell.symbol().is_ascii()
        };
        let mut around = chart
            .positions()
            .map(|start| Rect::new(start.x, start.y, name.len() as u16, 1))
            .filter(spells_name)
            .flat_map(|cells| {
                cells
                    .outer(Margin::new(2, 1))
                    .intersection(chart)
                    .positions()
            });
        assert!(around.any(is_own_ink), "{name}:\n{}", dashboard.screen());
    }
}

#[test]
fn an_inset_says_whether_it_is_a_sketch_or_a_true_corner() {
    Dashboard::open("poisson2d:m=25", &["cg"], 80, 24).wait_for("sketch");
    Dashboard::open("poisson2d:m=9", &["cg"], 120, 36).wait_for("top left");
}

#[test]
fn the_pattern_of_a_grid_names_its_diagonals() {
    let mut dashboard = Dashboard::open("poisson2d:m=25", &["cg"], 120, 36);
    dashboard.wait_for("5 diagonals").wait_for("at 0 ±1 ±25");
}

#[test]
fn enter_runs_the_method_that_typing_found() {
    let mut dashboard = Dashboard::open("poisson2d:m=7", &["jacobi"], 80, 24);
    dashboard.press("mMultig\n").settle();
    assert_eq!(line_up(&dashboard), ["jacobi", "multigrid"]);
    dashboard.press("mjacobi\n").settle();
    assert_eq!(dashboard.app.session.selected, 0);
    dashboard.press("mcg jacobi \n").settle();
    assert_eq!(line_up(&dashboard), ["multigrid", "cg"]);
    dashboard.press("mzzz↓ →\n").wait_for("No method matches");
}

#[test]
fn a_paused_race_says_so_without_the_methods_panel() {
    let mut dashboard = Dashboard::open("poisson2d:m=7", &["jacobi"], 80, 24);
    dashboard.press("\tz").wait_for("PAUSED");
    assert!(!dashboard.press(" ").settle().screen().contains("PAUSED"));
}
