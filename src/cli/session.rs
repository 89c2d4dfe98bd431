//! What every headless command needs around its work: signal handling and a progress line.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::exit::Exit;
use super::options::STDIN;
use super::progress::Progress;
use super::signals;
use crate::error::Result;
use crate::formats::io_error;
use crate::linalg::Cancel;
use crate::linalg::memory::heap;
use crate::load::Request;
use crate::system::System;

pub struct Session {
    pub cancel: Cancel,
    pub progress: Progress,
    has_results: Arc<AtomicBool>,
}

impl Session {
    /// From now on a signal cancels the work, so that the results so far can be printed and saved.
    pub fn start() -> Result<Self> {
        Self::new(true)
    }

    /// For work that is worth nothing until it is whole. A signal then ends the process at once.
    pub fn all_or_nothing() -> Result<Self> {
        Self::new(false)
    }

    fn new(has_results: bool) -> Result<Self> {
        heap::reuse_large_blocks();
        let cancel = Cancel::default();
        let has_results = Arc::new(AtomicBool::new(has_results));
        signals::watch(&cancel, has_results.clone()).map_err(io_error)?;
        Ok(Self {
            cancel,
            progress: Progress::start(),
            has_results,
        })
    }

    pub fn load(&mut self, request: &Request) -> Result<System> {
        self.load_with(request, Request::load)
    }

    pub fn load_with<T>(
        &mut self,
        request: &Request,
        load: impl FnOnce(&Request) -> Result<T>,
    ) -> Result<T> {
        if request.source == STDIN {
            // The user may be typing the matrix on this very terminal.
            self.progress.clear();
        }
        self.progress.show(&format!("loading {}", request.source));
        let will_have_results = self.has_results.swap(false, Ordering::SeqCst);
        let loaded = load(request);
        self.has_results.store(will_have_results, Ordering::SeqCst);
        if request.source == STDIN {
            self.progress = Progress::start();
        }
        loaded
    }

    /// Clears the progress line, and returns `exit` unless the work was interrupted.
    pub fn end(mut self, exit: Exit) -> Exit {
        self.progress.clear();
        if self.cancel.is_cancelled() {
            Exit::Interrupted
        } else {
            exit
        }
    }
}
