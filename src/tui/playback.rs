//! A lesson being played.

use crate::lesson::{Lesson, Slide};

pub struct Playback {
    lesson: Lesson,
    /// The index of the slide on show.
    current: usize,
}

impl Playback {
    pub fn new(lesson: Lesson) -> Self {
        Self { lesson, current: 0 }
    }

    /// Moves on by `by` slides and returns the one reached, or `None` if that is past either end.
    pub fn advance(&mut self, by: isize) -> Option<&Slide> {
        let next = self.current.checked_add_signed(by)?;
        let slide = self.lesson.slides.get(next)?;
        self.current = next;
        Some(slide)
    }

    /// Returns the slide's number and caption.
    pub fn caption(&self) -> String {
        let slides = &self.lesson.slides;
        format!(
            "{}/{}  {}",
            self.current + 1,
            slides.len(),
            slides[self.current].caption
        )
    }
}
