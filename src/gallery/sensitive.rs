//! Two equations whose solution is sensitive to a change in b.

use super::dense;
use super::entry::ExampleEntry;
use crate::error::Result;
use crate::spec::{Key, Settings};
use crate::system::System;

pub const SENSITIVE: ExampleEntry = ExampleEntry::new(
    "sensitive",
    build,
    &["gauss", "gauss-seidel"],
    "A change in b comes out 5,000 times larger in x",
)
.params(&[BETA.param]);

const BETA: Key<f64> = Key::real("beta", "0", "added to the second entry of b");

fn build(settings: &Settings) -> Result<System> {
    let beta = settings.get(&BETA);
    let system = dense::from_rows([[0.9999, -1.0001], [1.0, -1.0]], [1.0, 1.0 + beta])?;
    Ok(system.with_exact(vec![0.5 + 5000.5 * beta, -0.5 + 4999.5 * beta]))
}
