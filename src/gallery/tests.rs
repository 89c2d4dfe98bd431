//! The sizes at which each example can be built.

use super::{EXAMPLES, ExampleSpec};

#[test]
fn every_ladder_leads_to_larger_systems() {
    for entry in EXAMPLES {
        let example = ExampleSpec::of(entry);
        let Some(ladder) = entry.ladder() else {
            assert_eq!(example.largest_size(), None, "{example}");
            continue;
        };
        let mut previous_n = 0;
        for size in ladder.sizes(2) {
            let sized = example.with_size(size).unwrap();
            assert_eq!(sized.largest_size(), Some(size), "{sized}");
            let n = sized.build().unwrap().n();
            assert!(n > previous_n, "{sized}");
            previous_n = n;
        }
    }
}
