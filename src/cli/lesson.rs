//! `residuum lesson`

use clap::Args;

use super::dashboard::DisplayOptions;
use super::{Exit, print};
use crate::error::Result;
use crate::lesson::{Lesson, SHIPPED};
use crate::tui::{self, Opening};

#[derive(Debug, Args)]
pub struct Arguments {
    /// A built-in lesson or a TOML file; without it, lists the built-in ones
    #[arg(value_name = "NAME or FILE")]
    lesson: Option<String>,
    /// Only look for mistakes in the lesson
    #[arg(long, requires = "lesson")]
    check: bool,
    #[command(flatten)]
    display: DisplayOptions,
}

/// The name and title of each built-in lesson.
pub fn shipped() -> Result<Vec<(&'static str, String)>> {
    SHIPPED
        .iter()
        .map(|&(name, _)| Ok((name, Lesson::open(name)?.title)))
        .collect()
}

pub fn run(args: &Arguments) -> Result<Exit> {
    match args.lesson.as_deref().map(Lesson::open).transpose()? {
        Some(lesson) if args.check => print::to_stdout(&format!(
            "{}, no mistakes\n",
            crate::text::counted(lesson.slides.len(), "slide")
        ))?,
        Some(lesson) => drop(tui::run(Opening::Lesson(lesson), args.display.display()?)?),
        None => {
            let rows: Vec<Vec<String>> = shipped()?
                .into_iter()
                .map(|(name, title)| vec![format!("  {name}"), title])
                .collect();
            print::to_stdout(&format!(
                "Lessons\n{}\nOpen one with: residuum lesson NAME\n",
                print::table("<<", &rows)
            ))?;
        }
    }
    Ok(Exit::Done)
}
