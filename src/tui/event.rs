//! Everything that can wake the dashboard. Input, signals and workers share one channel.

use crossterm::event::KeyEvent;

#[derive(Debug)]
pub enum Event {
    Key(KeyEvent),
    Paste(String),
    Resize,
    /// A job has posted a result that can wait for the next frame.
    Progress,
    /// A job has posted its first result, which the user may be waiting for.
    Answer,
    Suspend,
    /// The process was continued, and the screen may hold anything.
    Resume,
    Quit,
    /// The keyboard cannot be read.
    InputFailed(std::io::Error),
}
