//! Posing a problem of heat conduction on the Field tab.

use super::Dashboard;

const ROD: &str = "heat:nx=4,k=1+9*(x>0.5),left=100,right=convect:5:20";

fn source(dashboard: &Dashboard) -> &str {
    &dashboard.app.session.request().unwrap().source
}

#[test]
fn a_wall_is_changed_in_place_and_the_heat_follows() {
    let mut dashboard = Dashboard::open(ROD, &["tdma"], 80, 24);
    // The resistances in series are 0.5 + 0.05 + 0.2, under 80°.
    dashboard.press("2").wait_for("-106.7");
    assert!(dashboard.screen().contains("held at 100°"));
    dashboard
        .press("\n\n170\n")
        .wait_for("held at 170°")
        .wait_for("-200");
    dashboard
        .press("↓i")
        .wait(|dashboard| source(dashboard).contains("right=insulated"));
    dashboard.press("↑i").wait_for("A is singular");
    dashboard.press("i↓i").wait_for("-200");
}

#[test]
fn refining_a_plate_keeps_its_proportion() {
    let mut dashboard = Dashboard::open("heat:nx=6,ny=4,top=1", &["sor"], 120, 36);
    dashboard
        .press("2\n↓↓↓↓↓↓↓↓↓→→")
        .wait(|dashboard| source(dashboard).contains("nx=24,ny=16"));
}

#[test]
fn a_cell_shows_the_row_that_its_balance_gives() {
    let mut dashboard = Dashboard::open("heat:nx=5,source=500,loss=25,left=100", &["tdma"], 80, 24);
    let first = dashboard.press("2\t\t").settle().words();
    assert!(first.contains("row 1: 20·T₁ - 5·T₂ = 1100"), "{first}");
    let last = dashboard.press("→→→→→→").words();
    assert!(last.contains("row 5: -5·T₄ + 10·T₅ = 100"), "{last}");
}
