//! Any size, any font, any keys.

use ratatui::layout::Size;
use ratatui::style::{Color, Modifier};

use super::Dashboard;
use crate::lesson::Lesson;
use crate::tui::event::Event;
use crate::tui::{Glyphs, Opening, Palette};

/// Every tab, some with a panel zoomed, and every popup.
const VIEWS: [&str; 18] = [
    "1", "1\tz", "1\t\tz", "2", "2v", "3", "3\t\n", "4", "4\t\t\tz", "5", "6", "1s", "1m", "1me",
    "1o", "1w", "1b", "1?",
];
const SYSTEMS: [&str; 5] = [
    "poisson2d:m=9",
    "gs-converges",
    "rod",
    "[1e300 0; 1 1e-300]",
    "[5]",
];

fn in_every_view(mut check: impl FnMut(&mut Dashboard)) {
    for system in SYSTEMS {
        let mut dashboard = Dashboard::open(system, &["sor", "cg", "tdma"], 120, 36);
        dashboard.press("...");
        for keys in VIEWS {
            dashboard.press(keys);
            if keys == "6" {
                dashboard.wait(|dashboard| dashboard.app.tabs.scale.scaling.value.is_some());
            } else {
                dashboard.settle();
            }
            check(&mut dashboard);
            dashboard.press("\x1b\x1b");
        }
    }
}

#[test]
fn every_view_draws_at_every_size() {
    let edges = |low: u16, high: u16| {
        [
            0,
            1,
            2,
            low - 1,
            low,
            low + 1,
            low + 6,
            high - 1,
            high,
            2 * high,
        ]
    };
    in_every_view(|dashboard| {
        for size in edges(60, 110)
            .into_iter()
            .flat_map(|width| edges(18, 30).map(|height| Size::new(width, height)))
        {
            dashboard.app.size = size;
            let (words, fits) = (dashboard.words(), size.width >= 60 && size.height >= 18);
            assert_eq!(words.starts_with("residuum"), fits, "{size}");
            assert!(
                fits || size.width < 20 || size.height < 1 || words.contains("too small"),
                "{size}"
            );
        }
        dashboard.app.size = Size::new(120, 36);
    });
}

#[test]
fn ascii_means_every_cell_and_mono_means_no_colour() {
    in_every_view(|dashboard| {
        let marks = |screen: String| screen.matches('?').count();
        (
            dashboard.app.session.display.glyphs,
            dashboard.app.session.display.palette,
        ) = (Glyphs::Blocks, Palette::Mono);
        let (blocks, buffer) = (dashboard.screen(), dashboard.buffer());
        assert!(
            !blocks.contains(|c| ('\u{2800}'..='\u{28ff}').contains(&c)),
            "{blocks}"
        );
        assert!(
            buffer
                .content
                .iter()
                .all(|cell| cell.fg == Color::Reset && cell.bg == Color::Reset)
        );
        assert!(
            buffer
                .content
                .iter()
                .any(|cell| cell.modifier.contains(Modifier::REVERSED))
        );
        dashboard.app.session.display.glyphs = Glyphs::Ascii;
        assert!(dashboard.screen().is_ascii());
        assert_eq!(
            marks(dashboard.screen()),
            marks(blocks.clone()),
            "a character has no stand-in:\n{blocks}"
        );
    });
}

#[test]
fn a_paste_is_text() {
    let mut dashboard = Dashboard::open("rod", &[], 80, 24);
    dashboard
        .app
        .handle(Event::Paste("q + r = 3\rq - r = 1".to_owned()));
    assert!(
        dashboard
            .press("\n")
            .wait_for("q + r = 3 q - r = 1  n 2")
            .app
            .ending
            .is_none()
    );
}

#[test]
fn random_keys_and_sizes_break_nothing() {
    // Without the keys that quit or write files.
    let keys: Vec<char> = "←→↑↓←→↑↓⇞⇟⇱⇲⌫\n\n\t\t\x1b\x1b\x1b  ..+-[]123456acdefghjklmnoprstuvz?0é"
        .chars()
        .collect();
    for (seed, name) in (1..).zip(["elimination", "dominance", "omega"]) {
        let (mut random, mut dashboard) = (
            fastrand::Rng::with_seed(seed),
            Dashboard::start(Opening::Lesson(Lesson::open(name).unwrap()), 80, 24),
        );
        for _ in 0..1200 {
            if random.u8(..40) == 0 {
                dashboard.app.size = Size::new(random.u16(50..210), random.u16(12..64));
            }
            let screen = dashboard
                .press(&keys[random.usize(..keys.len())].to_string())
                .screen();
            assert!(
                !screen.contains("defect") && dashboard.app.ending.is_none(),
                "{screen}"
            );
        }
    }
}
