//! Finding a lesson by name, among those built in or on disk.

use std::path::Path;

use super::read;
use super::slide::Lesson;
use crate::error::{Result, bail};
use crate::text::suggestion;

/// The name and text of each lesson that is built in.
pub const SHIPPED: [(&str, &str); 10] = [
    ("fin", include_str!("shipped/fin.toml")),
    ("elimination", include_str!("shipped/elimination.toml")),
    ("conditioning", include_str!("shipped/conditioning.toml")),
    ("dominance", include_str!("shipped/dominance.toml")),
    ("omega", include_str!("shipped/omega.toml")),
    ("lines", include_str!("shipped/lines.toml")),
    ("multigrid", include_str!("shipped/multigrid.toml")),
    ("stopping", include_str!("shipped/stopping.toml")),
    ("singular", include_str!("shipped/singular.toml")),
    (
        "preconditioning",
        include_str!("shipped/preconditioning.toml"),
    ),
];

impl Lesson {
    /// Opens a built-in lesson by its name, or else a file.
    pub fn open(name: &str) -> Result<Self> {
        for (shipped, text) in SHIPPED {
            if shipped.eq_ignore_ascii_case(name) {
                return read::lesson(text, Path::new(""));
            }
        }
        let path = Path::new(name);
        let looks_like_path = name.contains(['/', '\\', '.']);
        if path.exists() || looks_like_path {
            return read::file(path);
        }
        let saved = path.with_extension("toml");
        if saved.is_file() {
            return read::file(&saved);
        }
        let hint = suggestion(name, &SHIPPED.map(|(shipped, _)| shipped));
        bail!("no lesson is called '{name}'; {hint}")
    }
}
