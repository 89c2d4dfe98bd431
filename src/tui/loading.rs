//! A system as the dashboard holds it.

use crate::error::Result;
use crate::gallery::heat::problem::Conduction;
use crate::linalg::Cancel;
use crate::load::Request;
use crate::methods::MethodSpec;
use crate::system::System;

#[derive(Debug, Clone)]
pub struct Loaded {
    pub request: Request,
    /// The system as its source gave it, so that a new b or x0 needs no reload and keeps A's factors.
    pub original: System,
    /// Whether the source must be read again even for a request that names it unchanged.
    pub is_stale: bool,
    pub system: System,
    /// The problem behind it, if it is the `heat` example.
    pub conduction: Option<Conduction>,
    /// The methods that race if the user names none.
    pub line_up: Vec<MethodSpec>,
}

impl Loaded {
    /// Loads a system, reading its source only if no `original` is given.
    pub fn new(request: Request, original: Option<System>, cancel: &Cancel) -> Result<Self> {
        let original = match original {
            Some(original) => original,
            None => request.original()?,
        };
        let system = request.apply(original.clone(), cancel)?;
        // These are cached. Working them out here spares the thread that draws.
        system.a.basics();
        system.any_grid();
        Ok(Self {
            line_up: request.line_up(&system, cancel),
            conduction: request.conduction(),
            request,
            original,
            is_stale: false,
            system,
        })
    }

    /// Returns the original system if `request` can start from it.
    pub fn original_for(&self, request: &Request) -> Option<System> {
        let is_same_source =
            self.request.source == request.source && self.request.hints == request.hints;
        (is_same_source && !self.is_stale).then(|| self.original.clone())
    }
}
