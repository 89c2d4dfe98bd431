//! Plays every slide of every built-in lesson, and holds each caption to what the screen shows.

use super::Dashboard;
use crate::lesson::{Lesson, SHIPPED, Tab};
use crate::tui::{Opening, Pace};

/// A lesson, a slide, a phrase of its caption, and what the screen must show to bear it out.
#[rustfmt::skip]
const CLAIMS: &[(&str, usize, &str, &str)] = &[
    ("elimination", 2, "6·x3 = 18", "⎣ 0 0 6 │ 18 ⎦"),
    ("elimination", 4, "3 digits", "3 digits, rounded"),
    ("elimination", 5, "[0 1], and the truth is very near [1 1]", "⎡ 0 ⎤ ⎡ 1.00 ⎤ │ │ x = ⎢ ⎥, exact: ⎢ ⎥ │ │ ⎣ 1.00 ⎦ ⎣ 1.00 ⎦"),
    ("elimination", 6, "3 digits", "step 5 of 5 · 3 digits, rounded"),
    ("elimination", 6, "give [1 1]", "⎡ 1.00 ⎤ │ │ x = ⎢ ⎥ │ │ ⎣ 1.00 ⎦"),
    ("elimination", 7, "wipes out", "pivot=none: inaccurate"),
    ("elimination", 9, "P and Q", "i P Q x"),
    ("elimination", 11, "eight times", "n³"),
    ("conditioning", 1, "(4, 3)", "(4, 3)"),
    ("conditioning", 2, "(5, 2.5)", "(5, 2.5)"),
    ("conditioning", 4, "κ₂ = 20000", "κ₂ = 20000, ill-conditioned"),
    ("conditioning", 6, "within 0.1, yet the guess is wrong by 8.2", "-7.2 0.1 -8.2"),
    ("dominance", 3, "(1, 2)", "(1, 2)"),
    ("omega", 3, "ω = 1.7", "sor ω=1.7"),
    ("omega", 7, "ω = 1.82", "sor ω=1.82"),
    ("omega", 8, "in step with n", "n^0.9"),
    ("multigrid", 8, "does not grow", "n^0.0"),
    ("singular", 6, "3 digits", "3 digits, rounded"),
    ("singular", 7, "3 digits", "3 digits, rounded"),
    ("singular", 7, "give [1 1]", "⎡ 1.00 ⎤ │ │ x = ⎢ ⎥ │ │ ⎣ 1.00 ⎦"),
];

#[test]
fn every_figure_in_a_caption_is_on_its_slide() {
    for (name, _) in SHIPPED {
        let lesson = Lesson::open(name).unwrap();
        let mut dashboard = Dashboard::start(Opening::Lesson(lesson.clone()), 200, 60);
        for (slide, number) in lesson.slides.iter().zip(1..) {
            dashboard.wait(|dashboard| dashboard.app.session.revision == number as u64);
            dashboard.app.session.controls.pace = Pace::Max;
            // The scale tab goes on to ever larger sizes, and its fits are there long before it ends.
            if slide.staging.view.tab != Tab::Scale {
                assert!(
                    !dashboard.settle().words().contains("not-applicable"),
                    "{name} {number}"
                );
            }
            let mut unproven = slide.caption.clone();
            for (.., phrase, evidence) in CLAIMS
                .iter()
                .filter(|claim| (claim.0, claim.1) == (name, number))
            {
                assert!(
                    unproven.contains(phrase),
                    "{name} {number} does not say '{phrase}'"
                );
                unproven = unproven.replacen(phrase, "", 1);
                dashboard.wait_to_see(evidence, |dashboard| {
                    dashboard
                        .words()
                        .replace(&slide.caption, "")
                        .contains(evidence)
                });
            }
            assert!(
                !unproven.contains(|c: char| c.is_ascii_digit()),
                "{name} {number} has an unchecked figure: {unproven}"
            );
            assert!(
                crate::text::wrap(&slide.caption, 74, 9).len() <= 3,
                "{name} {number} is too long for a small screen"
            );
            dashboard.press("⇟");
        }
        dashboard.wait_for("last slide");
    }
}
