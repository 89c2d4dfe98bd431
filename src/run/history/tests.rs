use super::{History, Sample};

#[test]
fn ten_million_iterations_stay_bounded_and_keep_their_spikes() {
    let mut history = History::default();
    for iteration in 0..=10_000_000 {
        let residual = match iteration {
            1_234_567 => 1e6,
            7_654_321 => 1e-9,
            _ => 1.0,
        };
        history.push(Sample {
            iteration,
            residual,
            ..Sample::default()
        });
    }
    let outline: Vec<u64> = history
        .outline()
        .iter()
        .map(|sample| sample.iteration)
        .collect();
    assert!(
        [0, 1_234_567, 7_654_321, 10_000_000]
            .iter()
            .all(|k| outline.contains(k))
    );
    let rows = history.rows();
    assert!(rows.len() < 10_000);
    assert!(rows.is_sorted_by(|a, b| a.iteration < b.iteration));
    assert_eq!(rows[rows.len() - 8000].iteration, 10_000_000 - 7999);
}
