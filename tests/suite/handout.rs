//! `residuum lesson --handout`

use std::fs;

use crate::support::*;

/// Returns the handout of a lesson with these slides.
fn handout(slides: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    let lesson = folder.path().join("lesson.toml");
    let page = folder.path().join("page.html");
    fs::write(&lesson, format!("format = 1\ntitle = 'A & B'\n{slides}")).unwrap();
    let ran = run(&[
        "lesson",
        lesson.to_str().unwrap(),
        "--handout",
        page.to_str().unwrap(),
    ]);
    fs::read_to_string(page).unwrap_or_else(|_| panic!("no page: {}", ran.stderr))
}

/// Returns the points of the line that has the most.
fn longest_line(page: &str) -> Vec<[f64; 2]> {
    let point = |pair: &str| {
        let (x, y) = pair.split_once(',').unwrap();
        [x.parse().unwrap(), y.parse().unwrap()]
    };
    let lists = page.split("points=\"").skip(1);
    let lines = lists.map(|rest| {
        rest.split('"')
            .next()
            .unwrap()
            .split(' ')
            .map(point)
            .collect()
    });
    lines.max_by_key(Vec::len).unwrap()
}

#[test]
fn html_in_a_lesson_stays_text() {
    let page = handout(
        "[[slide]]\ncaption = '<script>alert(1)</script>'\ntext = '''\n# <i>\n<img src=x>\n  a <  b\n'''",
    );
    assert_mentions(
        &page,
        &[
            "<h1>A &amp; B</h1>",
            "&lt;script&gt;alert(1)&lt;/script&gt;",
            "<h2>&lt;i&gt;</h2>",
            "<p>&lt;img src=x&gt;</p>",
            "<pre>  a &lt;  b</pre>",
        ],
    );
    assert!(!page.contains("<script") && !page.contains("<figure"));
}

#[test]
fn every_slide_has_a_figure_of_shapes() {
    let tabs = ["race", "field", "steps", "why", "spectrum"];
    let slides = tabs.map(|tab| format!("[[slide]]\nsystem = 'heat-rod'\ntab = '{tab}'\n"));
    let page = handout(&slides.concat());
    assert_eq!(page.matches("<figure>").count(), tabs.len());
    let is_terminal_art =
        |symbol| matches!(symbol, '\u{2500}'..='\u{259f}' | '\u{2800}'..='\u{28ff}');
    assert_eq!(page.chars().find(|&symbol| is_terminal_art(symbol)), None);
    assert!(!page.contains("before the work had finished"));
}

/// With two unknowns and a symmetric G, Jacobi's residual falls by the same factor in every
/// iteration. On a log axis that is a straight line, which dots on a grid would not give.
#[test]
fn a_curve_is_exact_and_stops_at_the_slides_iteration() {
    let page = handout(
        "[[slide]]\nsystem = 'poisson1d:n=2'\nmethods = ['jacobi']\niteration = 7\n\
         axis = 'iterations'\npanel = 'convergence'\nzoom = true",
    );
    let line = longest_line(&page);
    assert_eq!(line.len(), 8);
    let fall = (line[7][1] - line[0][1]) / 7.0;
    assert!(fall > 1.0);
    for pair in line.windows(2) {
        assert!((pair[1][1] - pair[0][1] - fall).abs() < 0.2, "{line:?}");
    }
}

#[test]
fn a_handout_is_named_as_html() {
    let message = refusal(&["lesson", "omega", "--handout", "omega.pdf"]);
    assert_mentions(&message, &["omega.pdf", ".html"]);
}

#[test]
fn the_page_says_where_its_keys_work() {
    let page = handout("[[slide]]\ncaption = 'Press → to check.'\nsystem = 'rod'");
    assert_mentions(
        &page,
        &[
            "<code>residuum lesson lesson.toml</code>",
            "Press → to check.",
        ],
    );
}

#[test]
fn a_slide_is_drawn_again_after_the_keys_that_reveal_it() {
    let page = handout(
        "[[slide]]\nsystem = '[2 1 3; 8 7 15]'\nmethods = ['gauss:pivot=none']\ntab = 'steps'\nreveal = '→'
         [[slide]]\nsystem = 'rod'\nmethods = ['jacobi']\niteration = 2\nreveal = ['dot 3', '. 2']",
    );
    let figures: Vec<&str> = page.split("<figure>").skip(1).collect();
    assert_eq!(figures.len(), 5);
    assert!(!figures[0].contains("8/2 = 4"));
    assert_mentions(figures[1], &["at iteration 2.", "After the keys"]);
    assert_mentions(figures[2], &["<b>1</b>", "<kbd>→</kbd> once", "8/2 = 4"]);
    assert_mentions(figures[3], &["<kbd>.</kbd> 3 times", "at iteration 5."]);
    assert_mentions(figures[4], &["twice", "at iteration 7."]);
}

#[test]
fn a_mistake_in_reveal_is_named_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let lesson = folder.path().join("lesson.toml");
    for keys in ["q", "right 0", "right two", "dot 1001", ""] {
        let text = format!("format = 1\n[[slide]]\nsystem = 'rod'\nreveal = ['{keys}']");
        fs::write(&lesson, text).unwrap();
        let message = refusal(&["lesson", lesson.to_str().unwrap(), "--check"]);
        assert_mentions(&message, &["line 4", "reveal", "right, left or dot"]);
    }
}

#[test]
fn a_failed_run_is_explained_without_keys() {
    let page = handout("[[slide]]\nsystem = 'tiny-pivot'\nmethods = ['gauss:pivot=none']");
    let (_, note) = page.split_once("<figcaption>").unwrap();
    assert!(
        note.contains("pivot growth") && !note.contains("press"),
        "{note}"
    );
}

/// In the stencil, old and new values differ only in that the old one's mark is hollow.
#[test]
fn a_hollow_mark_on_a_coloured_tile_stays_hollow() {
    let page = handout(
        "[[slide]]\nsystem = 'poisson2d:m=7'\nmethods = ['jacobi']\npaused = true\n\
         tab = 'field'\npanel = 'stencil'\nzoom = true\nstep = 24",
    );
    let is_white_ring =
        |line: &str| line.contains("stroke=\"#ffffff\" d=") && !line.contains("fill=\"#ffffff\"");
    assert!(page.lines().any(is_white_ring));
}
