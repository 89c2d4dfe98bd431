//! Freeing the factors that a system keeps between runs.

use super::locality::renumbering_of;
use super::problem::Rescaled;
use crate::linalg::Matrix;
use crate::methods::direct::factorise::keep_only_factors;
use crate::methods::{Family, METHODS, MethodSpec};
use crate::structure::{Known, Profile};
use crate::system::System;

/// Frees the factors of every method but these, also on the copies of A that runs have made.
pub fn keep_only_factors_of(system: &System, methods: &[MethodSpec]) {
    let mut names: Vec<String> = methods.iter().map(MethodSpec::to_string).collect();
    if methods
        .iter()
        .any(|spec| spec.family() == Family::Automatic)
    {
        let profile = Profile::new(&system.a, Known::default());
        let suited = METHODS.iter().filter(|entry| {
            entry.details.family == Family::Direct
                && (entry.details.merits.suits)(&profile).is_some()
        });
        names.extend(suited.map(|entry| entry.name.to_owned()));
    }
    keep_only(&system.a, &names);
}

fn keep_only(a: &Matrix, names: &[String]) {
    keep_only_factors(a, names);
    if let Some(Rescaled(rescaled)) = a.cache.get() {
        keep_only(&rescaled, names);
    }
    if let Some(renumbered) = renumbering_of(a) {
        keep_only(&renumbered.a, names);
    }
}
