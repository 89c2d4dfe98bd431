//! What every headless command needs around its work: Ctrl-C handling and a progress line.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::SIGINT;
use signal_hook::flag;

use super::exit::Exit;
use super::options::STDIN;
use super::progress::Progress;
use crate::error::Result;
use crate::formats::io_error;
use crate::linalg::Cancel;
use crate::load::Request;
use crate::system::System;

pub struct Session {
    pub cancel: Cancel,
    pub progress: Progress,
    loading: Arc<AtomicBool>,
}

impl Session {
    /// From now on Ctrl-C cancels the work, so that the results so far can be printed. During
    /// loading there are none, so it exits at once.
    pub fn start() -> Result<Self> {
        let cancel = Cancel::default();
        let loading = Arc::new(AtomicBool::new(false));
        flag::register_conditional_shutdown(SIGINT, Exit::Interrupted as i32, loading.clone())
            .map_err(io_error)?;
        flag::register(SIGINT, cancel.flag()).map_err(io_error)?;
        #[cfg(unix)]
        super::termination::watch().map_err(io_error)?;
        Ok(Self {
            cancel,
            progress: Progress::start(),
            loading,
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
        self.loading.store(true, Ordering::SeqCst);
        let loaded = load(request);
        self.loading.store(false, Ordering::SeqCst);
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
