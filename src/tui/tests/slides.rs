//! A slide's text and iteration, leaving a slide, and resetting it.

use super::Dashboard;
use crate::lesson::Lesson;
use crate::tui::Opening;
use crate::tui::playback::CHANGED;

const AT_THREE: &str = "[[slide]]
text = '''
Halve it:
  e = e / 2
'''
system = '[2 1 3; 1 2 3]'
methods = ['jacobi', 'sor:omega=1.5']
iteration = 3
";

fn play(slides: &str) -> Dashboard {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.toml");
    std::fs::write(&path, format!("format = 1\n{slides}")).unwrap();
    let lesson = Lesson::open(path.to_str().unwrap()).unwrap();
    Dashboard::start(Opening::Lesson(lesson), 80, 24)
}

fn wait_at(dashboard: &mut Dashboard, iteration: u64) {
    dashboard
        .settle()
        .wait(|dashboard| dashboard.iterations() == [iteration; 2]);
}

#[test]
fn a_change_is_marked_until_the_slide_is_reset() {
    let mut dashboard = play(AT_THREE);
    wait_at(&mut dashboard, 3);
    wait_at(dashboard.press("."), 4);
    assert!(!dashboard.press(" ").settle().screen().contains(CHANGED));
    for key in ["→", "2", "z", "↓"] {
        assert!(dashboard.press(key).screen().contains(CHANGED), "{key}");
        wait_at(dashboard.press("⌫"), 3);
        assert!(!dashboard.screen().contains(CHANGED), "{key}");
    }
    wait_at(dashboard.press("r"), 0);
}

#[test]
fn a_kept_slide_has_the_text_and_the_iteration() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kept.toml").display().to_string();
    let mut dashboard = play(&format!("{AT_THREE}[[slide]]\ntext = 'Alone'"));
    wait_at(&mut dashboard, 3);
    wait_at(dashboard.press("."), 4);
    dashboard.press(&format!("bOne↓{path}\n⇟bTwo\n"));
    let kept = Lesson::open(&path).unwrap().slides;
    assert_eq!(kept[0].text, "Halve it:\n  e = e / 2");
    assert_eq!(kept[0].staging.iteration, 4);
    assert_eq!(kept[1].text, "Alone");
    assert!(!kept[1].has_system());
}

#[test]
fn every_line_of_a_long_text_can_be_reached() {
    let text: String = (1..=30).map(|number| format!("row {number}.\n")).collect();
    let mut dashboard = play(&format!("[[slide]]\ntext = '''\n{text}'''"));
    let top = dashboard.screen();
    assert!(top.contains("row 1.") && top.contains("more lines") && !top.contains("row 30."));
    assert!(
        dashboard
            .press(&"↓".repeat(30))
            .screen()
            .contains("row 30.")
    );
    assert_eq!(dashboard.press("⌫").screen(), top);
}

#[test]
fn a_slide_keeps_the_whole_reason_to_distrust_a_run() {
    let mut dashboard = play(
        "[[slide]]\nsystem = 'hilbert:n=11'\nmethods = ['gauss']\ntab = 'field'
         [[slide]]\nsystem = 'tiny-pivot'\nmethods = ['gauss:pivot=none']\ntab = 'field'",
    );
    let doubted = dashboard.settle().words();
    assert!(
        doubted.contains("needs another formulation. pgup"),
        "{doubted}"
    );
    dashboard.press("⇟").wait_for("pivot=none: inaccurate");
    let failed = dashboard.settle().words();
    assert!(failed.contains("(pivot growth). pgup"), "{failed}");
}

const TWO_STEPS: &str = "[[slide]]
caption = 'Press → to check.'
system = 'elimination'
methods = ['gauss']
tab = 'steps'
[[slide]]
system = 'elimination'
methods = ['gauss']
tab = 'steps'
step = 3
";

#[test]
fn the_keys_that_a_caption_names_stay_within_their_slide() {
    let mut dashboard = play(TWO_STEPS);
    let screen = dashboard.settle().press("→→→→→").screen();
    assert_eq!(dashboard.app.session.view.step, 2);
    assert!(
        !screen.contains(CHANGED) && !screen.contains("nnz") && !screen.contains("3 Steps"),
        "{screen}"
    );
    let screen = dashboard.press("z").screen();
    assert!(
        screen.contains(CHANGED) && screen.contains("3 Steps"),
        "{screen}"
    );
}

#[test]
fn a_presenters_keys_go_on_from_text_and_from_a_question() {
    let text = "[[slide]]\ntext = 'Words'\n".repeat(3);
    let question = "[[slide]]\ncaption = 'Is more better?'\nsystem = 'heat-rod'\nmethods = ['sor:omega=1.5']\n";
    let mut dashboard = play(&format!("{text}{question}[[slide]]\ntext = 'The answer'"));
    assert!(dashboard.press("→ \n").settle().screen().contains("4/5"));
    assert!(dashboard.press("→").screen().contains("The answer"));
}
