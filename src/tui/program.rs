//! A system that a calling program hands to the dashboard, in place of a name to load.

use crate::error::{Result, bail};
use crate::lesson::Slide;
use crate::load::Request;
use crate::system::System;

/// Stands where the name of a file would, and brings the system back if it is typed in the picker.
const SOURCE: &str = "<program>";

#[derive(Debug, Clone)]
pub struct ProgramSystem {
    system: System,
    /// An example keeps its name, so that the scale tab can make it at other sizes.
    source: String,
    /// Whether loading `source` would give this very system.
    can_be_reloaded: bool,
}

impl ProgramSystem {
    pub fn new(system: &System) -> Self {
        let example = Request::of(&system.name).example();
        let rebuilt = example.as_ref().and_then(|example| example.build().ok());
        Self {
            system: system.clone(),
            source: example.map_or(SOURCE.to_owned(), |example| example.to_string()),
            can_be_reloaded: rebuilt.is_some_and(|rebuilt| {
                rebuilt.b == system.b && rebuilt.x0 == system.x0 && rebuilt.grid == system.grid
            }),
        }
    }

    pub fn request(&self) -> Request {
        Request::of(&self.source)
    }

    /// Returns the system if `request` names it.
    pub fn original_for(&self, request: &Request) -> Option<System> {
        (request.source == self.source).then(|| self.system.clone())
    }
}

/// Fails if a slide depends on something that only the calling program has.
pub fn check_slide(slide: &Slide, program_system: Option<&ProgramSystem>) -> Result<()> {
    if let Some(custom) = slide.line_up.iter().find(|spec| spec.is_custom()) {
        bail!("{custom} is this program's own, so a lesson cannot run it; press m and untick it");
    }
    if program_system.is_some_and(|program_system| {
        program_system.source == slide.request.source && !program_system.can_be_reloaded
    }) {
        bail!(
            "a lesson cannot open this program's system; save it with w, then open that file with s"
        );
    }
    Ok(())
}
