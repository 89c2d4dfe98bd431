//! A lesson being played.

use crossterm::event::KeyCode;

use super::session::Session;
use crate::lesson::{Lesson, Slide, StepKey};

/// What the caption says once the screen has left the slide as written.
pub const CHANGED: &str = "[changed: backspace resets]";

pub struct Playback {
    lesson: Lesson,
    /// The index of the slide on show.
    current: usize,
    /// The rows of the slide's text that have scrolled off the top.
    pub scroll: usize,
    /// Whether a key that the slide does not ask for has changed what it shows.
    pub has_strayed: bool,
    /// Whether the latest key outside a popup was asked for, and so is all that is typed in a popup that it opened.
    pub is_following: bool,
}

impl Playback {
    /// Starts at the slide with index `first`, which the lesson must have.
    pub fn new(lesson: Lesson, first: usize) -> Self {
        Self {
            lesson,
            current: first,
            scroll: 0,
            has_strayed: false,
            is_following: false,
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
        self.has_strayed = false;
        Some(slide)
    }

    /// Whether the slide asks for this key, in its words or under `reveal`.
    pub fn invites(&self, code: KeyCode) -> bool {
        let slide = self.slide();
        let words = format!("{} {}", slide.caption, slide.text).to_lowercase();
        let words: Vec<&str> = words
            .split_whitespace()
            .map(|word| word.trim_end_matches([',', ';', ':', '?']))
            .collect();
        let is_word = |word: &str, name: &str| word == name || word.strip_suffix('.') == Some(name);
        let names = |name: &str| words.iter().any(|word| is_word(word, name));
        let shows =
            |arrows: [char; 2]| slide.caption.contains(arrows) || slide.text.contains(arrows);
        let reveals = |keys: &[StepKey]| {
            slide
                .reveal
                .iter()
                .any(|presses| keys.contains(&presses.key))
        };
        match code {
            KeyCode::Left | KeyCode::Right => {
                shows(['←', '→']) || reveals(&[StepKey::Left, StepKey::Right])
            }
            KeyCode::Up | KeyCode::Down => shows(['↑', '↓']),
            KeyCode::Tab | KeyCode::BackTab => names("tab"),
            KeyCode::Enter => names("enter"),
            KeyCode::Char(' ') => names("space"),
            KeyCode::Char('.') if reveals(&[StepKey::Dot]) => true,
            // A single letter is as likely to be an unknown.
            KeyCode::Char(letter) => words.windows(2).any(|pair| {
                ["press", "pressing", "then"].contains(&pair[0])
                    && is_word(pair[1], &letter.to_string())
            }),
            _ => false,
        }
    }

    /// Whether an arrow turns the slide and leaves ω alone, which could give away the answer on the next.
    pub fn is_paged_by(&self, code: KeyCode) -> bool {
        let is_last = self.number() == self.lesson.slides.len();
        let asks = self.slide().caption.contains('?') && !is_last;
        matches!(code, KeyCode::Left | KeyCode::Right)
            && asks
            && !self.has_strayed
            && !self.invites(code)
    }

    /// Returns the last step that may be shown, if the next slide goes on with the same working and has its own point.
    pub fn last_step(&self) -> Option<usize> {
        let (slide, next) = (self.slide(), self.lesson.slides.get(self.current + 1)?);
        let step = next.staging.view.step;
        let mut at_that_step = slide.staging;
        at_that_step.view.step = step;
        let is_same_working = next.request == slide.request
            && next.line_up == slide.line_up
            && next.staging == at_that_step;
        (is_same_working && step > slide.staging.view.step).then(|| step - 1)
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
