//! Plays every slide of every built-in lesson, and holds each caption to what the screen shows.

use super::Dashboard;
use crate::lesson::{Lesson, SHIPPED, Tab};
use crate::tui::{Opening, Pace};

/// A lesson, a slide, a phrase of its caption, and what the screen must show to bear it out.
#[rustfmt::skip]
const CLAIMS: &[(&str, usize, &str, &str)] = &[
    ("elimination", 2, "6·x3 = 18", "⎣ 0 0 6 │ 18 ⎦"),
    ("elimination", 3, "With 3 digits", "step 4 of 4 · 3 digits, rounded"),
    ("elimination", 3, "comes out as [0 1]", "⎡ 0 ⎤ ⎡ 1.00 ⎤ │ │ x = ⎢ ⎥, exact: ⎢ ⎥ │ │ ⎣ 1.00 ⎦"),
    ("elimination", 3, "very near [1 1]", "│ 1.0001 │ │ 1 1 │ 2 │ 0.9999"),
    ("elimination", 4, "3 digits", "step 5 of 5 · 3 digits, rounded"),
    ("elimination", 4, "give [1 1]", "⎡ 1.00 ⎤ │ │ x = ⎢ ⎥ │ │ ⎣ 1.00 ⎦"),
    ("elimination", 5, "inaccurate", "pivot=none inaccurate"),
    ("elimination", 6, "7 unknowns", "rod n 7 "),
    ("elimination", 6, "one pass down and one up", "i P Q x"),
    ("conditioning", 1, "(4, 3)", "(4, 3)"),
    ("conditioning", 2, "from 1.1 to 1.08, and x jumps to 5 and 2.5", "│ 10 │ 5 │ │ 1.08 2 │ 10.4 │ 2.5"),
    ("conditioning", 3, "κ₁ = 62", "κ∞ 62,"),
    ("conditioning", 4, "κ₂ = 20000: ill-conditioned", "κ₂ = 20000, ill-conditioned"),
    ("conditioning", 5, "wrong by 8.2", "- 8.20e+00"),
    ("conditioning", 5, "only 0.0033", "3.33e-03"),
    ("conditioning", 6, "κ₂ = 2984", "(κ₂ = 2984)"),
    ("conditioning", 7, "order 10 has κ₂ = 1.6e13", "n 10 nnz 100 b = A·1 SPD κ₂ ≈ 1.6e13"),
    ("dominance", 1, "0.2 and 1.2", "x2⁽¹⁾ = (1 + 1·0.2)/1 = 1.2"),
    ("dominance", 2, "(1, 2)", "(1, 2)"),
    ("dominance", 4, "is 2.5", "gauss-seidel 2.5 diverges"),
    ("dominance", 5, "ρ = 1.5", "jacobi 1.5 diverges diverged"),
    ("dominance", 5, "39 iterations", "gauss-seidel 0.6495 43 39"),
    ("dominance", 6, "1,891", "gauss-seidel: 1,891"),
    ("dominance", 6, "3,779", "jacobi: 3,779"),
    ("omega", 1, "749 iterations", "converged in 749 iterations"),
    ("omega", 2, "ω = 1.7 the same rod takes 108", "sor ω=1.7 converged 108"),
    ("omega", 3, "ω = 1.727", "Young 1.727"),
    ("omega", 4, "radius ω − 1", "least = 0.7267 at ω = 1.727"),
    ("omega", 5, "120 iterations", "converged 120"),
    ("omega", 5, "1,891", "gauss-seidel converged 1,891"),
    ("omega", 6, "in step with n", "gauss-seidel n^0.9"),
    ("lines", 2, "from 1,891", "gauss-seidel: 1,891"),
    ("lines", 2, "to 949", "line: 949"),
    ("lines", 2, "to 477", "adi: 477"),
    ("lines", 4, "93 iterations", "ρ=0.196 converged 93"),
    ("lines", 5, "from 3,779", "jacobi: 3,779"),
    ("lines", 5, "to 2,133", "block-jacobi size=8: 2,133"),
    ("lines", 5, "from 1,891", "gauss-seidel: 1,891"),
    ("lines", 5, "to 1,069", "block-gauss-seidel size=8: 1,069"),
    ("multigrid", 1, "lands in 2", "converged 2 "),
    ("multigrid", 2, "58 iterations", "cg converged 58"),
    ("multigrid", 2, "takes 120", "converged 120"),
    ("multigrid", 3, "from 58", "cg: 58"),
    ("multigrid", 3, "down to 33", "cg+ssor: 33"),
    ("multigrid", 3, "to 29", "cg+ic0: 29"),
    ("multigrid", 6, "does not grow", "multigrid n^0.0"),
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
