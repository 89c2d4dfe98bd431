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
