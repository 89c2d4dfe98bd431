//! Reading the keyboard.

use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self as input, KeyCode, KeyEventKind, KeyModifiers};

use super::event::Event;

/// Fewer numbers than this in one burst could be quick typing.
const MIN_PASTED_NUMBERS: usize = 3;

/// Sends each key, paste and resize until the terminal or the dashboard is gone.
pub fn forward(events: &Sender<Event>) {
    while let Ok(burst) = read_burst() {
        for event in interpret(burst) {
            if events.send(event).is_err() {
                return;
            }
        }
    }
    let _ = events.send(Event::Quit);
}

/// Waits for input, and takes whatever came with it.
fn read_burst() -> io::Result<Vec<input::Event>> {
    let mut burst = vec![input::read()?];
    while input::poll(Duration::ZERO)? {
        burst.push(input::read()?);
    }
    Ok(burst)
}

/// Returns the events of a burst, with its keys joined into a paste if they look like one.
fn interpret(burst: Vec<input::Event>) -> Vec<Event> {
    let translate = |event: input::Event| match event {
        input::Event::Key(key) if key.kind != KeyEventKind::Release => Some(Event::Key(key)),
        input::Event::Paste(text) => Some(Event::Paste(text)),
        input::Event::Resize(..) => Some(Event::Resize),
        _ => None,
    };
    let events: Vec<Event> = burst.into_iter().filter_map(translate).collect();
    let text: Option<String> = events.iter().map(typed_character).collect();
    let Some(text) = text.filter(|text| looks_pasted(text)) else {
        return events;
    };
    // A single line with Enter after it is meant to be entered.
    let is_one_entered_line = text.find('\n') == Some(text.len() - 1);
    if is_one_entered_line {
        vec![
            Event::Paste(text.trim_end().to_owned()),
            Event::Key(KeyCode::Enter.into()),
        ]
    } else {
        vec![Event::Paste(text)]
    }
}

fn typed_character(event: &Event) -> Option<char> {
    let Event::Key(key) = event else {
        return None;
    };
    let with_control = key.modifiers.contains(KeyModifiers::CONTROL);
    match (key.code, with_control) {
        (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        (KeyCode::Char(letter), false) => Some(letter),
        _ => None,
    }
}

/// Not every terminal marks a paste. A matrix that arrives all at once was not typed, and must not run as commands.
fn looks_pasted(text: &str) -> bool {
    let opens_like_numbers = text
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit() || "[%-".contains(c));
    let numbers = text
        .split([' ', ',', '\t', ';'])
        .filter(|word| word.contains(|c: char| c.is_ascii_digit()))
        .count();
    numbers >= MIN_PASTED_NUMBERS && (opens_like_numbers || text.contains(" = "))
}

#[cfg(test)]
mod tests {
    use crossterm::event::KeyEvent;

    use super::*;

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
            matches!(&interpret(burst("4 -1\n-1 3\n"))[..], [Event::Paste(text)] if text == "4 -1\n-1 3\n")
        );
        assert!(matches!(
            &interpret(burst("[4 -1; -1 3]\n"))[..],
            [Event::Paste(_), Event::Key(_)]
        ));
        assert_eq!(interpret(burst("2 . .+")).len(), 6);
    }

    #[test]
    fn key_releases_are_ignored() {
        let release = KeyEvent::new_with_kind(
            KeyCode::Char('q'),
            KeyModifiers::NONE,
            KeyEventKind::Release,
        );
        assert!(interpret(vec![input::Event::Key(release)]).is_empty());
    }
}
