//! What the catalogue says about an example.

use crate::error::Result;
use crate::spec::{Entry, Key, Param, Settings, Spec, Value};
use crate::system::System;

type Builder = fn(&Settings) -> Result<System>;

/// The sizes that a scaling study tries: `first`, and then each `growth` times the one before.
#[derive(Debug, Clone, Copy)]
pub struct Ladder {
    pub first: usize,
    pub growth: f64,
}

impl Ladder {
    /// Doubles the unknowns on a line, and quadruples those on a square.
    pub(super) const DOUBLING: Self = Self {
        first: 10,
        growth: 2.0,
    };

    /// Returns the first `count` sizes.
    pub fn sizes(self, count: usize) -> Vec<usize> {
        let size = |rung: usize| self.first as f64 * self.growth.powi(rung as i32);
        (0..count).map(|rung| size(rung).round() as usize).collect()
    }
}

#[derive(Debug)]
pub struct ExampleDetails {
    build: Builder,
    /// The methods that make the example's point.
    pub line_up: &'static [&'static str],
    /// The whole-number parameters that set its size. There are none if it has only one size.
    size_params: &'static [Param],
    ladder: Option<Ladder>,
    /// Whether the sizes differ, and grow in proportion. One that is 1 then stays so.
    keeps_proportion: bool,
    /// The parameters that the bare name stands for, where the defaults alone would make a dull problem.
    pub showcase: Option<&'static str>,
}

pub type ExampleEntry = Entry<ExampleDetails>;
pub type ExampleSpec = Spec<ExampleDetails>;

impl ExampleEntry {
    /// Returns an entry of one size and no parameters. The methods below add to it.
    pub(super) const fn new(
        name: &'static str,
        build: Builder,
        line_up: &'static [&'static str],
        about: &'static str,
    ) -> Self {
        Self {
            name,
            about,
            params: &[],
            details: ExampleDetails {
                build,
                line_up,
                size_params: &[],
                ladder: None,
                keeps_proportion: false,
                showcase: None,
            },
        }
    }

    pub(super) const fn params(mut self, params: &'static [Param]) -> Self {
        self.params = params;
        self
    }

    /// Lets a scaling study set all of `size_params`, which must be among the entry's parameters,
    /// to each size of the ladder.
    pub(super) const fn sized_by(mut self, size_params: &'static [Param], ladder: Ladder) -> Self {
        self.details.size_params = size_params;
        self.details.ladder = Some(ladder);
        self
    }

    pub(super) const fn in_proportion(mut self) -> Self {
        self.details.keeps_proportion = true;
        self
    }

    pub(super) const fn showcase(mut self, parameters: &'static str) -> Self {
        self.details.showcase = Some(parameters);
        self
    }

    /// Returns the sizes that suit the example, or `None` if it comes in only one size.
    pub fn ladder(&self) -> Option<Ladder> {
        self.details.ladder
    }
}

impl ExampleSpec {
    pub fn build(&self) -> Result<System> {
        let system = (self.entry.details.build)(self)
            .and_then(System::checked)
            .map_err(|error| error.at(self))?;
        Ok(System {
            name: self.to_string(),
            ..system
        })
    }

    /// Returns a copy with every size parameter set to `size`, or the first in use and the others in proportion.
    pub fn with_size(&self, size: usize) -> Result<Self> {
        let ExampleDetails {
            size_params,
            keeps_proportion,
            ..
        } = self.entry.details;
        let in_use: Vec<&Param> = size_params
            .iter()
            .filter(|param| self.size(param) > 1)
            .collect();
        let mut spec = self.clone();
        if !keeps_proportion {
            for param in size_params {
                spec = spec.with(param.key, &size.to_string())?;
            }
            return Ok(spec);
        }
        let first = in_use.first().copied().unwrap_or(&size_params[0]);
        for param in in_use {
            let in_proportion = size as f64 * self.size(param) as f64 / self.size(first) as f64;
            spec = spec.with(param.key, &in_proportion.round().max(2.0).to_string())?;
        }
        spec.with(first.key, &size.to_string())
    }

    fn size(&self, param: &Param) -> usize {
        match self.value(param) {
            Some(Value::Count(size)) => size,
            _ => unreachable!("a size is a whole number"),
        }
    }

    /// Returns a copy in which no size parameter exceeds `size`.
    pub fn no_larger_than(&self, size: usize) -> Result<Self> {
        let mut spec = self.clone();
        for param in self.entry.details.size_params {
            if self.size(param) > size {
                spec = spec.with(param.key, &size.to_string())?;
            }
        }
        Ok(spec)
    }

    /// Returns the largest of its size parameters, or `None` if it comes in only one size.
    pub fn largest_size(&self) -> Option<usize> {
        let sizes = self.entry.details.size_params.iter();
        sizes.map(|param| self.size(param)).max()
    }
}

/// The line-up of the model problems.
pub const CLASSIC_METHODS: &[&str] = &["jacobi", "gauss-seidel", "sor", "cg"];

/// Returns the parameter for the number of unknowns.
pub const fn unknowns(default: &'static str) -> Key<usize> {
    Key::count("n", 1, default, "unknowns")
}

/// Returns the parameter for the side of a square or cubic grid.
pub const fn points_a_side(default: &'static str) -> Key<usize> {
    Key::count("m", 1, default, "interior points a side")
}
