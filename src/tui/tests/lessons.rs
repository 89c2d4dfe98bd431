//! Plays every slide of every built-in lesson, and holds each caption to what the screen shows.

use ratatui::layout::Size;

use super::Dashboard;
use crate::lesson::{Lesson, Pace, SHIPPED, Slide, Tab};
use crate::text::wrap;
use crate::tui::Opening;

/// A lesson, a slide, a phrase of its caption, and what the screen must show to bear it out.
#[rustfmt::skip]
const CLAIMS: &[(&str, usize, &str, &str)] = &[
    ("elimination", 2, "6·x3 = 18", "⎣ 0 0 6 │ 18 ⎦"),
    ("elimination", 5, "3 digits", "step 1 of 4 · 3 digits, rounded"),
    ("elimination", 6, "3 digits", "step 1 of 5 · 3 digits, rounded"),
    ("elimination", 7, "wipes out", "pivot=none: inaccurate"),
    ("elimination", 9, "P and Q", "i P Q x"),
    ("elimination", 11, "TDMA twice", "tdma ~ n"),
    ("elimination", 11, "eight times", "gauss ~ n³"),
    ("conditioning", 1, "(4, 3)", "(4, 3)"),
    ("conditioning", 2, "(8, 1)", "(8, 1)"),
    ("conditioning", 6, "within 0.1, yet the guess is wrong by 8.2", "-7.2 0.1 -8.2"),
    ("dominance", 3, "(1, 2)", "(1, 2)"),
    ("omega", 3, "ω = 1.7", "sor ω=1.7"),
    ("omega", 7, "ω = 1.821", "sor ω=1.821"),
    ("omega", 8, "in step with n", "gauss-seidel n^0.9"),
    ("multigrid", 8, "hardly grows", "multigrid n^0.0"),
    ("singular", 6, "3 digits", "3 digits, rounded"),
    ("singular", 7, "3 digits", "3 digits, rounded"),
];

/// Whether the iteration counts of a slide's methods, in their order, bear out a phrase.
type Relation = fn(&[f64]) -> bool;

/// Claims about counts, which a slide shows as a picture, and so not as words.
#[rustfmt::skip]
const COUNTS: &[(&str, usize, &str, Relation)] = &[
    ("dominance", 7, "Gauss-Seidel converges", |k| k[1] < k[0]),
    ("dominance", 10, "half the sweeps", |k| halves(k[0], k[1])),
    ("omega", 3, "about a seventh", |k| (k[0] / k[1]).round() == 7.0),
    ("omega", 7, "more than fifteenfold", |k| k[0] > 15.0 * k[1]),
    ("lines", 3, "halves it again", |k| halves(k[0], k[1]) && halves(k[1], k[2])),
    ("lines", 5, "hardly better than points", |k| 20.0 * k[1] < k[0] && k[2] > 0.95 * k[0]),
    ("lines", 7, "a cycle of shifts", |k| 2.0 * k[1] < k[0]),
    ("lines", 9, "the very same count", |k| k[1] < k[0] && k[2] == k[1]),
    ("multigrid", 2, "two steps", |k| k[0] == 2.0),
    ("multigrid", 3, "about half", |k| halves(k[0], k[1])),
    ("singular", 8, "the run stops", |k| k[0] < 3.0),
    ("singular", 9, "goes on", |k| k[0] == 20.0),
    ("preconditioning", 3, "the fewer the iterations", |k| k[1] < k[0] && k[2] < k[1]),
    ("preconditioning", 6, "wins by far", |k| 5.0 * k[2] < k[1] && k[1] < k[0]),
    ("preconditioning", 7, "plain AMG misses", |k| 3.0 * k[1] < k[0]),
    ("preconditioning", 8, "incomplete LU", |k| 10.0 * k[1] < k[0]),
    ("preconditioning", 10, "respects the blocks", |k| 4.0 * k[1] < k[0]),
];

fn halves(before: f64, after: f64) -> bool {
    (after / before - 0.5).abs() < 0.03
}

fn check_counts(dashboard: &Dashboard, name: &str, number: usize, caption: &str) {
    let counts: Vec<f64> = dashboard.iterations().iter().map(|&k| k as f64).collect();
    for &(lesson, slide, phrase, holds) in COUNTS {
        if (lesson, slide) == (name, number) {
            assert!(
                caption.contains(phrase) && holds(&counts),
                "{name} {number}: '{phrase}' against {counts:?}"
            );
        }
    }
}

/// Draws the slide on two small screens, and looks for text that is cut short or must be scrolled.
fn check_nothing_is_cut(dashboard: &mut Dashboard, slide: &Slide) {
    let roomy = dashboard.app.size;
    for size in [Size::new(80, 24), Size::new(100, 30)] {
        dashboard.app.size = size;
        let screen = dashboard.screen();
        let ellipses = |text: &str| text.replace("working…", "").matches('…').count();
        assert_eq!(ellipses(&screen), ellipses(&slide.text), "\n{screen}");
        assert!(!screen.contains("more line"), "\n{screen}");
    }
    dashboard.app.size = roomy;
}

#[test]
fn every_figure_in_a_caption_is_on_its_slide() {
    for (name, _) in SHIPPED {
        let lesson = Lesson::open(name).unwrap();
        let mut dashboard = Dashboard::start(Opening::Lesson(lesson.clone()), 200, 60);
        for (slide, number) in lesson.slides.iter().zip(1..) {
            dashboard.wait(|dashboard| dashboard.app.session.revision == number as u64);
            dashboard.app.session.controls.pace = Pace::Max;
            // The scale tab goes on to ever larger sizes, and its fits are there long before it ends.
            if slide.has_system() && slide.staging.view.tab != Tab::Scale {
                assert!(
                    !dashboard.settle().words().contains("not-applicable"),
                    "{name} {number}"
                );
                check_counts(&dashboard, name, number, &slide.caption);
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
                wrap(&slide.caption, 74, 9).len() <= 3,
                "{name} {number} is too long for a small screen"
            );
            check_nothing_is_cut(&mut dashboard, slide);
            dashboard.press("⇟");
        }
        dashboard.wait_for("last slide");
    }
}
