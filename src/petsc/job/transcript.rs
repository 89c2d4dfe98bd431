//! What a job printed besides its reports, in bounded memory.

use std::collections::VecDeque;

use crate::text::{clip, printable};

/// Enough for `-ksp_view` and `-log_view` of a deep hierarchy.
const MOST_LINES: usize = 5000;
const WIDEST_LINE: usize = 1000;
/// The most columns of the job's last words that a message quotes.
const QUOTED_WIDTH: usize = 400;

const PETSC_ERROR: &str = "PETSC ERROR:";
const UNUSED_OPTION: &str = "Option left: name:";

/// The latest lines of one stream.
#[derive(Default, Clone)]
pub struct Transcript {
    lines: VecDeque<String>,
    dropped: usize,
}

impl Transcript {
    pub fn push(&mut self, line: &str) {
        if self.lines.len() == MOST_LINES {
            self.lines.pop_front();
            self.dropped += 1;
        }
        self.lines
            .push_back(clip(&printable(line.trim_end()), WIDEST_LINE));
    }

    /// Returns the options that PETSc was given and never read.
    pub fn unused_options(&self) -> Vec<String> {
        let names = self.lines.iter().filter_map(|line| {
            let (_, rest) = line.split_once(UNUSED_OPTION)?;
            rest.split_whitespace().next().map(str::to_owned)
        });
        names.collect()
    }

    /// Returns what PETSc printed on request, without the list of options that it ends with.
    pub fn requested_output(&self) -> Vec<String> {
        let mut lines = Vec::new();
        if self.dropped > 0 {
            lines.push(format!("({} earlier lines are left out)", self.dropped));
        }
        let end = self
            .lines
            .iter()
            .rposition(|line| line.contains("#PETSc Option Table entries"));
        let requested = self.lines.iter().take(end.unwrap_or(usize::MAX));
        lines.extend(requested.cloned());
        lines
    }

    /// Returns the likeliest account of a failure: PETSc's own lines if there are any, or else the last ones.
    pub fn last_words(&self) -> Option<String> {
        let has_words = |line: &&str| line.contains(char::is_alphabetic) && !line.contains("-----");
        let from_petsc: Vec<&str> = self
            .lines
            .iter()
            .filter_map(|line| Some(line.split_once(PETSC_ERROR)?.1.trim()))
            .filter(has_words)
            .take(2)
            .collect();
        if !from_petsc.is_empty() {
            return Some(clip(&from_petsc.join(" "), QUOTED_WIDTH));
        }
        // Open MPI frames each of its messages in lines of dashes, and the last says the most.
        let lines: Vec<&str> = self.lines.iter().map(|line| line.trim()).collect();
        let mut messages = lines.rsplit(|line| line.starts_with("-----"));
        let message = messages.find(|message| message.iter().any(has_words))?;
        let mut words: Vec<&str> = message.iter().copied().filter(has_words).collect();
        // A framed message leads with its cause, whereas a program's own output ends with it.
        let is_framed = message.len() < lines.len();
        while !is_framed && words.len() > 1 && words.concat().len() > QUOTED_WIDTH {
            words.remove(0);
        }
        Some(clip(&words.join(" "), QUOTED_WIDTH))
    }
}
