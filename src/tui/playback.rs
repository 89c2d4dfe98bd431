//! A lesson being played.

use super::session::Session;
use crate::lesson::{Lesson, Slide};

/// What the caption says once the screen has left the slide as written.
pub const CHANGED: &str = "[changed: backspace resets]";

pub struct Playback {
    lesson: Lesson,
    /// The index of the slide on show.
    current: usize,
    /// The rows of the slide's text that have scrolled off the top.
    pub scroll: usize,
}

impl Playback {
    /// Starts at the slide with index `first`, which the lesson must have.
    pub fn new(lesson: Lesson, first: usize) -> Self {
        Self {
            lesson,
            current: first,
            scroll: 0,
        }
    }

    pub fn title(&self) -> &str {
        &self.lesson.title
    }

    pub fn slide(&self) -> &Slide {
        &self.lesson.slides[self.current]
    }

    /// Returns the number of the slide on show, from 1.
    pub fn number(&self) -> usize {
        self.current + 1
    }

    /// Moves on by `by` slides and returns the one reached, or `None` if that is past either end.
    pub fn advance(&mut self, by: isize) -> Option<&Slide> {
        let next = self.current.checked_add_signed(by)?;
        let slide = self.lesson.slides.get(next)?;
        self.current = next;
        self.scroll = 0;
        Some(slide)
    }

    /// Returns the slide's number and caption.
    pub fn caption(&self, is_changed: bool) -> String {
        let mark = if is_changed { CHANGED } else { "" };
        let count = self.lesson.slides.len();
        format!("{}/{count} {mark} {}", self.number(), self.slide().caption)
    }

    /// Returns whether the session shows the slide as written. How far and how fast the race runs does not count.
    pub fn is_shown_by(&self, session: &Session) -> bool {
        let slide = self.slide();
        let Some(loaded) = &session.loaded else {
            return true;
        };
        let line_up = if slide.line_up.is_empty() {
            &loaded.line_up
        } else {
            &slide.line_up
        };
        loaded.request == slide.request
            && session.controls.line_up == *line_up
            && session.stopping == slide.stopping
            && session.selected == slide.staging.selected
            && session.view == slide.staging.view
    }
}
