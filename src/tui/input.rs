//! Reading the keyboard.

use std::io;
use std::sync::mpsc::Sender;
use std::time::{Duration, Instant};

use crossterm::event::{self as input, KeyCode, KeyEventKind, KeyModifiers};

use super::event::Event;

/// Fewer numbers than this in one burst could be quick typing.
const MIN_PASTED_NUMBERS: usize = 3;

/// Text of several lines that is at least this long is never typed ahead.
const LONGEST_TYPED_BURST: usize = 200;
/// Keys that come closer together than this are one burst.
const BURST_GAP: Duration = Duration::from_millis(2);
/// A paste may pause for this long, as it does between the packets of a remote session.
const PASTE_GAP: Duration = Duration::from_millis(100);
/// A burst of numbers that follows a paste within this time is more of it.
const LONGEST_STALL: Duration = Duration::from_secs(2);

/// Sends each key, paste and resize until the terminal or the dashboard is gone.
pub fn forward(events: &Sender<Event>) {
    let mut last_paste = None;
    loop {
        let burst = match read_events(last_paste) {
            Ok(burst) => burst,
            Err(error) => {
                let _ = events.send(Event::InputFailed(error));
                return;
            }
        };
        last_paste = matches!(burst.last(), Some(Event::Paste(_))).then(Instant::now);
        for event in burst {
            if events.send(event).is_err() {
                return;
            }
        }
    }
}

/// Waits for input, and takes whatever came with it.
fn read_events(last_paste: Option<Instant>) -> io::Result<Vec<Event>> {
    let mut burst = vec![without_alt_gr(input::read()?)];
    let follows_paste = last_paste.is_some_and(|time| time.elapsed() < LONGEST_STALL);
    read_until_quiet(&mut burst, BURST_GAP)?;
    let text = leading_text(&burst);
    let goes_on = follows_paste && count_words_with_digits(&text) >= MIN_PASTED_NUMBERS;
    if goes_on || looks_pasted(&text) {
        read_until_quiet(&mut burst, PASTE_GAP)?;
    }
    Ok(interpret(burst, goes_on))
}

fn read_until_quiet(burst: &mut Vec<input::Event>, gap: Duration) -> io::Result<()> {
    // On a busy machine a wait can run out before it has looked, so it takes two to tell.
    while input::poll(gap / 2)? || input::poll(gap / 2)? {
        burst.push(without_alt_gr(input::read()?));
    }
    Ok(())
}

/// Windows reports a character typed with AltGr, such as `[` on a German keyboard, as Ctrl, Alt and that character.
/// Ctrl-Alt with a plain letter or digit is a real shortcut, and stays one.
pub fn without_alt_gr(mut event: input::Event) -> input::Event {
    let alt_gr = KeyModifiers::CONTROL | KeyModifiers::ALT;
    if let input::Event::Key(key) = &mut event
        && key.modifiers.contains(alt_gr)
        && matches!(key.code, KeyCode::Char(typed) if !typed.is_ascii_alphanumeric() && typed != ' ')
    {
        key.modifiers.remove(alt_gr);
    }
    event
}

/// Returns the events of a burst, with its keys joined into a paste if they look like one or `continues_paste`.
pub fn interpret(burst: Vec<input::Event>, continues_paste: bool) -> Vec<Event> {
    let translate = |event: input::Event| match event {
        input::Event::Key(key) if key.kind != KeyEventKind::Release => Some(Event::Key(key)),
        input::Event::Paste(text) => Some(Event::Paste(text)),
        input::Event::Resize(..) => Some(Event::Resize),
        _ => None,
    };
    if !continues_paste && !looks_pasted(&leading_text(&burst)) {
        return burst.into_iter().filter_map(translate).collect();
    }
    let text: String = burst.iter().filter_map(typed_character).collect();
    // A single line with Enter after it is meant to be entered.
    let is_one_entered_line = !continues_paste && text.find('\n') == Some(text.len() - 1);
    let mut events = if is_one_entered_line {
        vec![
            Event::Paste(text.trim_end().to_owned()),
            Event::Key(KeyCode::Enter.into()),
        ]
    } else {
        vec![Event::Paste(text)]
    };
    let others = burst
        .into_iter()
        .filter(|event| typed_character(event).is_none());
    events.extend(others.filter_map(translate));
    events
}

/// Returns the characters of a burst, up to the first key that is none.
fn leading_text(burst: &[input::Event]) -> String {
    let presses = burst.iter().filter(|event| event.is_key_press());
    presses.map_while(typed_character).collect()
}

pub fn typed_character(event: &input::Event) -> Option<char> {
    let key = event.as_key_press_event()?;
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
    let opens_like_numbers = |text: &str| {
        text.trim_start()
            .starts_with(|c: char| c.is_ascii_digit() || "[{(%#-−\\".contains(c))
    };
    let is_row = |line: &&str| {
        let is_equation = line.contains('=') && !line.contains(':');
        is_equation || (opens_like_numbers(line) && count_words_with_digits(line) > 1)
    };
    let is_long = text.len() >= LONGEST_TYPED_BURST && text.trim_end().contains('\n');
    let has_rows = text.lines().filter(is_row).count() > 1;
    let opens_like_matrix = opens_like_numbers(text) || text.contains(" = ") || text.contains("=[");
    is_long
        || has_rows
        || (opens_like_matrix && count_words_with_digits(text) >= MIN_PASTED_NUMBERS)
}

fn count_words_with_digits(text: &str) -> usize {
    text.split([' ', ',', '\t', ';', '\n', '&', '='])
        .filter(|word| word.contains(|c: char| c.is_ascii_digit()))
        .count()
}

#[cfg(test)]
mod tests;
