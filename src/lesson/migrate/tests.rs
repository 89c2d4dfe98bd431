use std::path::Path;

use crate::lesson::{Lesson, Slide, append, read};
use crate::methods::MethodSpec;
use crate::run::Transform;

fn slide(keys: &str) -> Slide {
    let text = format!("format = 1\n[[slide]]\n{keys}");
    read::lesson(&text, Path::new("")).unwrap().slides.remove(0)
}

fn on_steps_tab(keys: &str) -> Slide {
    slide(&format!("system = 'rod'\ntab = 'steps'\n{keys}"))
}

#[test]
fn digits_or_a_pivot_rule_without_an_arithmetic_select_elimination() {
    let cases: [(&str, &[&str], usize); 6] = [
        ("methods = ['cg']\ndigits = 3", &["cg", "gauss"], 1),
        (
            "methods = ['tdma']\npivot = 'scaled'",
            &["tdma", "gauss:pivot=none"],
            1,
        ),
        ("methods = ['cg', 'gauss']\ndigits = 3", &["cg", "gauss"], 1),
        (
            "methods = ['gauss-jordan']\ndigits = 3",
            &["gauss-jordan"],
            0,
        ),
        (
            "methods = ['cg']\ndigits = 3\narithmetic = 'rounded'",
            &["cg"],
            0,
        ),
        ("methods = ['cg']", &["cg"], 0),
    ];
    for (keys, methods, selected) in cases {
        let slide = on_steps_tab(keys);
        let methods: Vec<_> = methods.iter().map(|name| MethodSpec::known(name)).collect();
        assert_eq!(
            (slide.line_up, slide.staging.selected),
            (methods, selected),
            "{keys}"
        );
    }
}

#[test]
fn an_example_keeps_its_own_methods_beside_elimination() {
    let slide = slide("system = 'poisson2d:m=2'\ntab = 'steps'\ndigits = 3");
    assert_eq!(slide.line_up[0].name(), "jacobi");
    assert_eq!(slide.line_up[slide.staging.selected].name(), "gauss");
}

#[test]
fn a_slide_on_another_tab_keeps_its_race() {
    let slide = slide("system = 'rod'\nmethods = ['cg']\ndigits = 3");
    assert_eq!(slide.line_up, [MethodSpec::known("cg")]);
    assert_eq!(slide.staging.view.board.digits(), Some(3));
}

#[test]
fn a_migrated_slide_is_written_in_the_present_spelling() {
    let migrated = on_steps_tab("methods = ['cg']\ndigits = 3\nremedies = ['rcm']");
    assert_eq!(migrated.request.transforms, [Transform::Reorder]);

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.toml");
    append(&path, &migrated).unwrap();
    let text = std::fs::read_to_string(&path).unwrap();
    assert!(
        text.contains("arithmetic") && !text.contains("rcm"),
        "{text}"
    );
    assert_eq!(
        Lesson::open(path.to_str().unwrap()).unwrap().slides,
        [migrated]
    );
}
