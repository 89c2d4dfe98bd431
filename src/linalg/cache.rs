//! What is costly to find out about a matrix, kept with it. A matrix never changes, so nothing here goes stale.

#[derive(Debug, Default)]
pub struct Cache {}
