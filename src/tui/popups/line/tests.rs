use crossterm::event::KeyCode::{Backspace, Char, Left};

use super::TextLine;

#[test]
fn typing_replaces_a_suggestion_and_editing_keeps_it() {
    let mut typed_over = TextLine::suggesting("1.5");
    typed_over.type_key(Char('2').into());
    assert_eq!(typed_over.text(), "2");

    let mut edited = TextLine::suggesting("1.5");
    edited.type_key(Backspace.into());
    edited.type_key(Char('2').into());
    assert_eq!(edited.text(), "1.2");
}

#[test]
fn a_paste_goes_in_at_the_cursor_with_its_line_breaks() {
    let mut line = TextLine::suggesting("ω[]");
    line.type_key(Left.into());
    line.insert("4 −1\r\n−1 ");
    line.type_key(Char('3').into());
    assert_eq!(line.text(), "ω[4 −1\n−1 3]");
}
