//! What bursts of keys are taken for.

use crossterm::event::{self as input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::{interpret, typed_character, without_alt_gr};
use crate::tui::event::Event;

fn burst(text: &str) -> Vec<input::Event> {
    let code = |c: char| match c {
        '\n' => KeyCode::Enter,
        _ => KeyCode::Char(c),
    };
    text.chars()
        .map(|c| input::Event::Key(code(c).into()))
        .collect()
}

#[test]
fn an_unmarked_paste_is_text_and_quick_typing_is_not() {
    assert!(
        matches!(&interpret(burst("4 -1\n-1 3\n"), false)[..], [Event::Paste(text)] if text == "4 -1\n-1 3\n")
    );
    assert!(matches!(
        &interpret(burst("[4 -1; -1 3]\n"), false)[..],
        [Event::Paste(_), Event::Key(_)]
    ));
    assert_eq!(interpret(burst("2 . .+"), false).len(), 6);
}

#[test]
fn a_character_typed_with_alt_gr_is_that_character() {
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    let read =
        |typed, held| without_alt_gr(input::Event::Key(KeyEvent::new(KeyCode::Char(typed), held)));
    for typed in ['[', ']', '{', '\\', '|', '~', '²', 'ą'] {
        assert_eq!(read(typed, alt_gr), read(typed, KeyModifiers::NONE));
        assert_eq!(typed_character(&read(typed, alt_gr)), Some(typed));
    }
    assert_eq!(typed_character(&read('q', alt_gr)), None);
    assert_eq!(typed_character(&read('[', KeyModifiers::CONTROL)), None);
}

#[test]
fn key_releases_are_ignored() {
    let release = KeyEvent::new_with_kind(
        KeyCode::Char('q'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    );
    assert!(interpret(vec![input::Event::Key(release)], false).is_empty());
}
