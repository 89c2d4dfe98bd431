//! Work on a thread of its own, where the newest request wins.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::event::Event;
use crate::error::cause_of_panic;
use crate::linalg::Cancel;
use crate::linalg::memory::heap;

/// Holds only the latest result, so a slow screen drops frames and never queues them.
struct Mailbox<Value> {
    latest: Option<Value>,
    posted_before: bool,
    /// Set when the work ends, with a message if it panicked.
    finished: Option<Result<(), String>>,
}

type Work<Value> = Box<dyn FnOnce(&Cancel, &(dyn Fn(Value) + Sync)) + Send>;

type SharedMailbox<Value> = Arc<Mutex<Mailbox<Value>>>;

fn lock<Value>(mailbox: &SharedMailbox<Value>) -> MutexGuard<'_, Mailbox<Value>> {
    mailbox.lock().unwrap_or_else(PoisonError::into_inner)
}

struct Request<Key, Value> {
    key: Key,
    cancel: Cancel,
    /// Each request has its own, so a stale worker's results go nowhere.
    mailbox: SharedMailbox<Value>,
}

impl<Key, Value> Drop for Request<Key, Value> {
    fn drop(&mut self) {
        self.cancel.cancel();
    }
}

/// One kind of background work. `Key` is everything that its result depends on.
pub struct Job<Key, Value> {
    request: Option<Request<Key, Value>>,
    events: Sender<Event>,
    /// The latest result, which may answer an earlier request until the new one posts.
    pub value: Option<Value>,
    pub running: bool,
    pub failure: Option<String>,
}

impl<Key: PartialEq, Value: Send + 'static> Job<Key, Value> {
    pub fn new(events: &Sender<Event>) -> Self {
        Self {
            request: None,
            events: events.clone(),
            value: None,
            running: false,
            failure: None,
        }
    }

    pub fn key(&self) -> Option<&Key> {
        self.request.as_ref().map(|request| &request.key)
    }

    /// Like `ensure`, where no key means that the result is not wanted now. Unfinished work is
    /// then cancelled, but a finished result is kept for later.
    pub fn keep(
        &mut self,
        key: Option<Key>,
        work: impl FnOnce(&Cancel, &(dyn Fn(Value) + Sync)) + Send + 'static,
    ) -> bool {
        if let Some(key) = key {
            return self.ensure(key, work);
        }
        if self.running {
            self.clear();
        }
        false
    }

    /// Starts `work` and cancels what ran before, unless `key` is already the current request.
    /// Returns whether it was a new request. The work may post any number of results.
    pub fn ensure(
        &mut self,
        key: Key,
        work: impl FnOnce(&Cancel, &(dyn Fn(Value) + Sync)) + Send + 'static,
    ) -> bool {
        if self.key() == Some(&key) {
            return false;
        }
        self.start(key, Box::new(work));
        true
    }

    /// The work is boxed so that the code of a thread is compiled once, which shortens the build.
    fn start(&mut self, key: Key, work: Work<Value>) {
        let mailbox = Arc::new(Mutex::new(Mailbox {
            latest: None,
            posted_before: false,
            finished: None,
        }));
        let cancel = Cancel::default();
        let events = self.events.clone();
        self.request = Some(Request {
            key,
            cancel: cancel.clone(),
            mailbox: mailbox.clone(),
        });
        let started = spawn(Box::new(move || {
            let wake = |event: Event| {
                if !cancel.is_cancelled() {
                    let _ = events.send(event);
                }
            };
            let post = |value: Value| {
                let mut mail = lock(&mailbox);
                // An uncollected result means that the screen has been woken already.
                let needs_waking = mail.latest.is_none();
                mail.latest = Some(value);
                if needs_waking {
                    wake(if mail.posted_before {
                        Event::Progress
                    } else {
                        Event::Answer
                    });
                    mail.posted_before = true;
                }
            };
            let ending = catch_panic(|| work(&cancel, &post));
            lock(&mailbox).finished = Some(ending);
            wake(Event::Progress);
            heap::release_free_pages();
        }));
        self.running = started.is_ok();
        self.failure = started.err().map(|error| error.to_string());
    }
}

fn spawn(body: Box<dyn FnOnce() + Send>) -> std::io::Result<()> {
    std::thread::Builder::new().spawn(body).map(drop)
}

/// What can be done with a job whatever it computes.
pub trait AnyJob {
    /// Takes in whatever the worker has posted.
    fn collect(&mut self);
    /// Cancels the work and forgets its result.
    fn clear(&mut self);
    fn is_running(&self) -> bool;
    fn failure(&self) -> Option<&String>;
}

impl<Key, Value> AnyJob for Job<Key, Value> {
    fn clear(&mut self) {
        self.request = None;
        self.value = None;
        self.running = false;
        self.failure = None;
    }

    fn is_running(&self) -> bool {
        self.running
    }

    fn failure(&self) -> Option<&String> {
        self.failure.as_ref()
    }

    fn collect(&mut self) {
        let Some(request) = &self.request else { return };
        let mut mail = lock(&request.mailbox);
        if let Some(value) = mail.latest.take() {
            self.value = Some(value);
        }
        if let Some(ending) = mail.finished.take() {
            self.running = false;
            self.failure = ending.err();
        }
    }
}

/// Runs `work` and returns its result, or a message for the user if it panics.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let cause = cause_of_panic(panic.as_ref());
        format!(
            "This job failed through a defect in residuum ({cause}). Change a setting to try again."
        )
    })
}

#[cfg(test)]
mod tests;
