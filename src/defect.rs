//! Reporting a panic, on whichever thread, as the bug that it is.

use std::io::{self, IsTerminal, Write};
use std::panic::{self, PanicHookInfo};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::{env, thread};

use color_eyre::config::{HookBuilder, Theme};

use crate::text::printable;

type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;

static HAS_PANICKED: AtomicBool = AtomicBool::new(false);
/// The report of the first panic that happened behind the dashboard.
static DEFERRED: OnceLock<String> = OnceLock::new();
/// The hook that was in place when the dashboard opened: the command's, or that of a calling program.
static OUTER_HOOK: Mutex<Option<Hook>> = Mutex::new(None);

/// Makes every panic print a report. Only the command calls this, since a program has a hook of its own.
pub fn report_panics() {
    panic::set_hook(Box::new(|panic| {
        HAS_PANICKED.store(true, Ordering::SeqCst);
        print(&report(panic));
    }));
}

/// Keeps reports off the dashboard's screen until `restore_hook`.
///
/// A panic on the calling thread ends the dashboard, so the terminal is restored and the outer hook called. The
/// dashboard outlives one on a worker, whose report waits for `print_deferred`.
pub fn guard_screen(restore_terminal: fn()) {
    let current = panic::take_hook();
    outer_hook().get_or_insert(current);
    let screen_thread = thread::current().id();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().id() == screen_thread {
            restore_terminal();
            if let Some(hook) = &*outer_hook() {
                hook(panic);
            }
        } else {
            HAS_PANICKED.store(true, Ordering::SeqCst);
            DEFERRED.get_or_init(|| report(panic));
        }
    }));
}

/// Puts back the hook that `guard_screen` replaced.
pub fn restore_hook() {
    let outer = outer_hook().take();
    if let Some(hook) = outer {
        panic::set_hook(hook);
    }
}

/// Prints the report that had to wait for the terminal, if there is one.
pub fn print_deferred() {
    if let Some(report) = DEFERRED.get() {
        print(report);
    }
}

/// Returns whether any thread has panicked, even if the panic was caught.
pub fn has_panicked() -> bool {
    HAS_PANICKED.load(Ordering::SeqCst)
}

fn outer_hook() -> MutexGuard<'static, Option<Hook>> {
    OUTER_HOOK.lock().unwrap_or_else(PoisonError::into_inner)
}

fn report(panic: &PanicHookInfo) -> String {
    let wants_colour = env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let theme = if wants_colour && io::stderr().is_terminal() {
        Theme::dark()
    } else {
        Theme::new()
    };
    let circumstances = format!(
        "Version:  residuum {} on {} {}\n\
         Command:  {}\n\n\
         This is a bug in residuum, and not in your input. Please report it, with the lines above.",
        env!("CARGO_PKG_VERSION"),
        env::consts::OS,
        env::consts::ARCH,
        command_line()
    );
    let (hook, _) = HookBuilder::new()
        .theme(theme)
        .panic_section(circumstances)
        .into_hooks();
    hook.panic_report(panic).to_string()
}

/// Returns this process's arguments, quoted for a shell.
fn command_line() -> String {
    let words: Vec<String> = env::args_os()
        .map(|word| printable(&word.to_string_lossy()))
        .collect();
    shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default()
}

fn print(report: &str) {
    // `eprintln!` would panic again if stderr were gone.
    let _ = writeln!(io::stderr(), "{report}");
}
