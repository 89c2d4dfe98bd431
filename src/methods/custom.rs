//! Entries for the methods that a calling program supplies, which are in no catalogue.

use std::sync::{Arc, Mutex, PoisonError};

use super::entry::{Family, MethodEntry, MethodSpec};
use super::method::{Built, Setup};
use crate::spec::{Entry, interned};
use crate::text::{clip, printable};

/// A name is clipped to this many columns.
const LONGEST_NAME: usize = 32;

/// Sets a calling program's method up.
pub type Builder = Box<dyn Fn(&Setup) -> Built + Send + Sync>;

/// Returns `name` fit to show, and marked if it could be taken for an entry of the catalogue.
pub(super) fn distinct_name<Details>(name: &str, catalogue: &[Entry<Details>]) -> String {
    let name = clip(&printable(name.trim()), LONGEST_NAME);
    // These are what follows a built-in name in a label or on the command line.
    let stem = name.split([':', '+', '→']).next().unwrap_or_default();
    let is_taken = catalogue
        .iter()
        .any(|entry| entry.name.eq_ignore_ascii_case(stem));
    if name.is_empty() {
        "yours".to_owned()
    } else if is_taken {
        format!("{name} (yours)")
    } else {
        name
    }
}

pub(super) fn method(name: &str, is_stationary: bool, builder: Builder) -> MethodSpec {
    MethodSpec::of(entry(interned(name), is_stationary)).attaching(Arc::new(builder), None)
}

/// Returns the one entry for this name and claim. It holds no code, so the program's is freed with its spec.
fn entry(name: &'static str, is_stationary: bool) -> &'static MethodEntry {
    static ENTRIES: Mutex<Vec<&MethodEntry>> = Mutex::new(Vec::new());
    let mut entries = ENTRIES.lock().unwrap_or_else(PoisonError::into_inner);
    let is_wanted = |&entry: &&'static MethodEntry| {
        entry.name == name && MethodSpec::of(entry).has_iteration_matrix() == is_stationary
    };
    entries.iter().copied().find(is_wanted).unwrap_or_else(|| {
        // Of the families, this one gets the judge's greatest patience, and assumes nothing once its step varies.
        let mut entry =
            MethodEntry::new(name, Family::Stationary, build, "This program's own method");
        if !is_stationary {
            entry = entry.step_varies_if(|_| true);
        }
        let entry: &MethodEntry = Box::leak(Box::new(entry));
        entries.push(entry);
        entry
    })
}

fn build(setup: &mut Setup) -> Built {
    let builder: &Builder = setup
        .settings
        .attached()
        .expect("a custom method has its builder");
    builder(setup)
}
