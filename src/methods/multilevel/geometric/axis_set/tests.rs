use super::AxisSet;

#[test]
fn subsets_are_complete_and_in_rising_order() {
    let every_set = || (0..AxisSet::COUNT).map(AxisSet);
    for set in every_set() {
        let expected = every_set().filter(|other| other.axes().all(|axis| set.contains(axis)));
        assert!(set.subsets().eq(expected), "{set:?}");
    }
}
