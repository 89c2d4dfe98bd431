use crate::tui::widgets::large;

#[test]
fn thousands_are_not_parted() {
    assert_eq!(large::pixels("3,779"), large::pixels("3779"));
    // Four digits of three pixels and three gaps of one, all doubled.
    assert_eq!(large::width("3,779", 2), 30);
}
