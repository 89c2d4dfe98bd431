//! Reading the keyboard.

use std::io;
use std::sync::mpsc::Sender;
use std::time::Duration;

use crossterm::event::{self as input, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};

use super::event::Event;

/// Sends each key, paste and resize until the terminal or the dashboard is gone.
pub fn forward(events: &Sender<Event>) {
    while let Ok(burst) = read_burst() {
        if interpret(burst)
            .into_iter()
            .any(|event| events.send(event).is_err())
        {
            return;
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

fn interpret(burst: Vec<input::Event>) -> Vec<Event> {
    let translate = |event: input::Event| match event {
        input::Event::Key(key) if key.kind != KeyEventKind::Release => Some(Event::Key(key)),
        input::Event::Paste(text) => Some(Event::Paste(text)),
        input::Event::Resize(..) => Some(Event::Resize),
        _ => None,
    };
    let events: Vec<Event> = burst.into_iter().filter_map(translate).collect();
    match events
        .iter()
        .map(as_text)
        .collect::<Option<String>>()
        .filter(|text| looks_pasted(text))
    {
        // A single line with Enter after it is meant to be entered.
        Some(text) if text.find('\n') == Some(text.len() - 1) => {
            vec![
                Event::Paste(text.trim_end().to_owned()),
                Event::Key(KeyCode::Enter.into()),
            ]
        }
        Some(text) => vec![Event::Paste(text)],
        None => events,
    }
}

fn as_text(event: &Event) -> Option<char> {
    let Event::Key(KeyEvent {
        code, modifiers, ..
    }) = event
    else {
        return None;
    };
    match (code, modifiers.contains(KeyModifiers::CONTROL)) {
        (KeyCode::Enter, _) | (KeyCode::Char('j'), true) => Some('\n'),
        (KeyCode::Tab, _) => Some('\t'),
        (KeyCode::Char(letter), false) => Some(*letter),
        _ => None,
    }
}

/// Not every terminal marks a paste. A matrix that arrives all at once was not typed, and must not run as commands.
fn looks_pasted(text: &str) -> bool {
    let opens_like_numbers = text
        .trim_start()
        .starts_with(|c: char| c.is_ascii_digit() || "[%-".contains(c));
    let has_numbers = text
        .split([' ', ',', '\t', ';'])
        .filter(|word| word.contains(|c: char| c.is_ascii_digit()))
        .count()
        >= 3;
    has_numbers && (opens_like_numbers || text.contains(" = "))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn burst(text: &str) -> Vec<input::Event> {
        text.chars()
            .map(|c| {
                input::Event::Key(
                    if c == '\n' {
                        KeyCode::Enter
                    } else {
                        KeyCode::Char(c)
                    }
                    .into(),
                )
            })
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
