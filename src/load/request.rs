//! A system as a user names it, and the changes to make to it.

use std::path::PathBuf;

use super::nodes::{with_block, with_coordinates};
use super::original;
use super::source::{STANDARD_INPUT, expand_home, names_file};
use super::vectors::{with_named_rhs, with_named_x0};
use crate::error::Result;
use crate::formats::petsc::stored;
use crate::formats::{self, Hints, Wanted};
use crate::gallery::ExampleSpec;
use crate::gallery::heat::HEAT;
use crate::gallery::heat::problem::Conduction;
use crate::linalg::{Cancel, Grid};
use crate::methods::{Family, MethodSpec};
use crate::run::Transform;
use crate::select::line_up;
use crate::system::{Stored, System};

/// A system as named on the command line, and the changes to make to it.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Request {
    pub source: String,
    pub rhs: Option<String>,
    pub x0: Option<String>,
    pub grid: Option<Grid>,
    /// The unknowns of a node.
    pub block: Option<usize>,
    /// The source of the positions of the nodes.
    pub coordinates: Option<String>,
    /// What the source means, where it could mean several things.
    pub hints: Hints,
    pub transforms: Vec<Transform>,
    /// Names for the unknowns of a literal, which cannot hold them itself.
    pub unknowns: Vec<String>,
}

impl Request {
    pub fn of(source: &str) -> Self {
        Self {
            source: source.to_owned(),
            ..Self::default()
        }
    }

    /// Returns the system with the changes made.
    pub fn load(&self) -> Result<System> {
        self.apply(self.original()?, &Cancel::default())
    }

    /// Returns the system as its source gives it.
    pub fn original(&self) -> Result<System> {
        let wanted = Wanted::System {
            has_rhs: self.rhs.is_some(),
        };
        original::load(&self.source, &self.hints, wanted)
    }

    /// Makes the changes to a system already loaded from `source`.
    pub fn apply(&self, mut system: System, cancel: &Cancel) -> Result<System> {
        if self.unknowns.len() == system.users_n() {
            system.unknowns = self.unknowns.clone();
        }
        if let Some(grid) = self.grid {
            system = system.on_grid(grid)?;
        }
        if let Some(block) = self.block {
            system = with_block(system, block)?;
        }
        if let Some(source) = &self.coordinates {
            system = with_coordinates(system, source)?;
        }
        if let Some(rhs) = &self.rhs {
            system = with_named_rhs(system, rhs, &self.hints)?;
        }
        system.check_rhs()?;
        if let Some(x0) = &self.x0 {
            system = with_named_x0(system, x0, &self.hints, cancel)?;
        }
        if system.as_typed.is_some() {
            system.remember_as_typed();
        }
        for transform in &self.transforms {
            system = transform
                .apply(system, cancel)
                .map_err(|error| error.at(transform.name()))?;
        }
        Ok(system)
    }

    /// Returns the file's description if it can stay where it is: PETSc can read it as it stands, and no other
    /// method needs it.
    pub fn stored_for(&self, methods: &[MethodSpec]) -> Option<Stored> {
        let is_petscs = |spec: &MethodSpec| spec.family() == Family::External;
        let is_unchanged = *self
            == Self {
                block: self.block,
                ..Self::of(&self.source)
            };
        let path = expand_home(&self.source);
        let is_file = self.source != STANDARD_INPUT && names_file(&self.source, &path);
        if methods.is_empty() || !methods.iter().all(is_petscs) || !is_unchanged || !is_file {
            return None;
        }
        let mut stored = stored::describe(&path, &self.source)?;
        stored.block = self.block.unwrap_or(stored.block);
        stored.n.is_multiple_of(stored.block).then_some(stored)
    }

    /// Returns every file that loading would read, were it there. `-` stands for standard input.
    pub fn files(&self) -> Vec<PathBuf> {
        let options = [&self.rhs, &self.x0, &self.coordinates];
        let mut files = Vec::new();
        for source in options.into_iter().flatten().chain([&self.source]) {
            let path = expand_home(source);
            if source == STANDARD_INPUT || names_file(source, &path) {
                files.extend(formats::files_behind(&path));
            }
        }
        files.extend(formats::rhs_file_beside(&expand_home(&self.source)));
        files
    }

    /// Returns the example that the source names, or `None` if it is anything else.
    pub fn example(&self) -> Option<ExampleSpec> {
        ExampleSpec::parse(&self.source).ok()
    }

    /// Returns the problem of heat conduction that the system stands for, if it is one and still has its own b.
    pub fn conduction(&self) -> Option<Conduction> {
        let example = self
            .example()
            .filter(|example| example.name() == HEAT.name)?;
        (self.rhs.is_none() && self.grid.is_none()).then(|| Conduction::of(&example).ok())?
    }

    /// Returns the methods that the dashboard starts with: an example's own, or those that suit any other matrix.
    pub fn line_up(&self, system: &System, cancel: &Cancel) -> Vec<MethodSpec> {
        match self.example() {
            Some(example) => {
                let names = example.entry.details.line_up.iter();
                names.map(|name| MethodSpec::known(name)).collect()
            }
            None => line_up::choose(system, cancel),
        }
    }
}
