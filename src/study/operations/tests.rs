use super::{growth, on_fullest_matrices};
use crate::linalg::Cancel;
use crate::methods::MethodSpec;
use crate::study::scale::Metric;

#[test]
fn the_counts_follow_the_textbook_laws() {
    let methods = ["tdma", "gauss", "cramer", "cg"].map(|name| MethodSpec::parse(name).unwrap());
    let results = on_fullest_matrices(&methods, &Cancel::default()).unwrap();
    let laws: Vec<_> = results.iter().map(growth).collect();
    let laws: Vec<_> = laws.iter().map(Option::as_deref).collect();
    assert_eq!(laws, [Some("n"), Some("n³"), Some("(n+1)!"), None]);
    let &(n, operations) = results[1].against_n(Metric::Operations).last().unwrap();
    assert!((operations / n.powi(3) - 2.0 / 3.0).abs() < 0.01);
}
