//! What can be saved, and under which names.

use std::path::{Path, PathBuf};

use crate::error::{Result, bail};
use crate::formats::export::Export;
use crate::formats::output::extension;
use crate::load::expand_home;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Item {
    Solution,
    History,
    Sweep,
    Chart,
    SweepChart,
    System,
    Working,
    /// The panel that has the focus, as a figure.
    Panel,
    /// Every panel on show, as one figure.
    Screen,
}

impl Item {
    /// What every tab offers.
    pub const GENERAL: [Self; 8] = [
        Self::Solution,
        Self::History,
        Self::Sweep,
        Self::Chart,
        Self::SweepChart,
        Self::Panel,
        Self::Screen,
        Self::System,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Solution => "solution",
            Self::History => "history",
            Self::Sweep => "sweep",
            Self::Chart => "chart",
            Self::SweepChart => "sweep chart",
            Self::System => "system",
            Self::Working => "working",
            Self::Panel => "panel",
            Self::Screen => "screen",
        }
    }

    /// Returns the extensions allowed, the usual one first.
    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Solution => &["csv", "mtx"],
            Self::History | Self::Sweep => &["csv"],
            Self::Chart | Self::SweepChart | Self::Panel | Self::Screen => &["svg"],
            Self::System => &["mtx", "csv", "npz", "petsc"],
            Self::Working => &["txt", "md", "tex", "csv"],
        }
    }

    /// Returns the item that a name as typed asks for. An .svg name for what is no picture asks for the panel.
    pub fn or_panel(self, typed: &str) -> Self {
        let wants_picture = extension(Path::new(typed)) == "svg";
        if wants_picture && !self.extensions().contains(&"svg") {
            Self::Panel
        } else {
            self
        }
    }

    /// Returns the file for a name as typed, which may be empty or lack its extension.
    pub fn path(self, typed: &str) -> Result<PathBuf> {
        let default_name = self.name().replace(' ', "-");
        let path = expand_home(if typed.is_empty() {
            &default_name
        } else {
            typed
        });
        let allowed = self.extensions();
        match extension(&path).as_str() {
            "" => Ok(path.with_extension(allowed[0])),
            given if allowed.contains(&given) => Ok(path),
            _ => bail!(
                "The {} is saved as .{}.",
                self.name(),
                allowed.join(" or .")
            ),
        }
    }

    /// Returns a file that saving would replace. A system may be written as several.
    pub fn in_the_way(self, path: &Path) -> Option<PathBuf> {
        let mut written: Vec<PathBuf> = Vec::new();
        if self == Self::System
            && let Ok(export) = Export::to(path)
        {
            written.extend(export.paths().map(Path::to_owned));
        }
        written.push(path.to_owned());
        written.into_iter().find(|path| path.exists())
    }
}
