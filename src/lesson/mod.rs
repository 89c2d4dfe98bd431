//! Lessons: short TOML files of slides, each a live view with a caption.

mod read;
mod write;

use std::path::Path;

pub use write::append;

use crate::error::{Result, bail};
use crate::formats;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::run::Stopping;
use crate::text::nearest;
use crate::tui::Pace;
use crate::tui::tabs::View;

/// The version of the file format. A later one must still read files of this one.
const FORMAT: i64 = 1;

/// The lessons built in, by name.
pub const SHIPPED: [(&str, &str); 6] = [
    ("elimination", include_str!("shipped/elimination.toml")),
    ("conditioning", include_str!("shipped/conditioning.toml")),
    ("dominance", include_str!("shipped/dominance.toml")),
    ("omega", include_str!("shipped/omega.toml")),
    ("lines", include_str!("shipped/lines.toml")),
    ("multigrid", include_str!("shipped/multigrid.toml")),
];

#[derive(Debug, Clone)]
pub struct Lesson {
    pub title: String,
    /// Never empty.
    pub slides: Vec<Slide>,
}

#[derive(Debug, Clone, Default, PartialEq)]
pub struct Slide {
    pub caption: String,
    pub request: Request,
    /// Empty for the system's own line-up.
    pub line_up: Vec<MethodSpec>,
    pub stopping: Stopping,
    pub staging: Staging,
}

/// How a slide's system and methods are put on screen.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Staging {
    pub view: View,
    pub selected: usize,
    /// Nothing for the pace that the dashboard was started with.
    pub pace: Option<Pace>,
    pub paused: bool,
}

impl Lesson {
    /// A built-in lesson by its name, or a file.
    pub fn open(name: &str) -> Result<Self> {
        let path = Path::new(name);
        match SHIPPED
            .iter()
            .find(|shipped| shipped.0.eq_ignore_ascii_case(name))
        {
            Some((_, text)) => read::lesson(text, Path::new("")),
            None if path.exists() || name.contains(['/', '\\', '.']) => Self::from_file(path),
            None => {
                let hint = nearest(name, SHIPPED.map(|shipped| shipped.0)).unwrap_or_default();
                bail!("no lesson is called '{name}'; did you mean '{hint}'?")
            }
        }
    }

    fn from_file(path: &Path) -> Result<Self> {
        let lesson =
            formats::read_as_text(path).and_then(|text| read::lesson(&text, folder_of(path)));
        lesson.map_err(|error| error.at(path.display()))
    }
}

/// Files that a lesson names are looked for beside it.
fn folder_of(lesson: &Path) -> &Path {
    lesson.parent().unwrap_or(Path::new(""))
}
