//! What the field tab's pictures name, and the keys that they offer.

use super::Dashboard;

#[test]
fn a_staircase_has_a_start_a_direction_and_a_name() {
    let mut dashboard = Dashboard::open("gs-converges", &["gauss-seidel"], 80, 24);
    let screen = dashboard.press("2z ").settle().screen();
    let picture: String = screen.lines().take(20).collect();
    // From the origin to (1, 2), every step goes right or up.
    for text in [
        "○",
        "start",
        "→",
        "↑",
        "gauss-",
        "seidel",
        "equation 1",
        "equation 2",
    ] {
        assert!(picture.contains(text), "{text}:\n{screen}");
    }
    assert!(!picture.contains(['←', '↓']));
}

#[test]
fn the_key_for_the_quantity_is_offered_only_on_the_field() {
    let mut dashboard = Dashboard::open("poisson2d:m=5", &["jacobi"], 120, 36);
    assert!(dashboard.press("2").screen().contains("v x/error/r"));
    dashboard.press("\t");
    for _panel in ["modes", "comparison", "figures", "stencil", "cycle"] {
        assert!(!dashboard.press("\t").screen().contains("v x/error/r"));
    }
}
