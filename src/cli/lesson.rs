//! `residuum lesson`

use clap::Args;

use super::exit::Exit;
use super::options::DisplayOptions;
use super::print;
use super::table::{Align, Table};
use crate::error::Result;
use crate::lesson::{Lesson, SHIPPED};
use crate::text::counted;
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

pub fn run(args: &Arguments) -> Result<Exit> {
    let Some(source) = &args.lesson else {
        print::to_stdout(&list_shipped()?)?;
        return Ok(Exit::Done);
    };
    let lesson = Lesson::open(source)?;
    if args.check {
        let slides = counted(lesson.slides.len(), "slide");
        print::to_stdout(&format!("{slides}, no mistakes\n"))?;
    } else {
        tui::run(Opening::Lesson(lesson), args.display.display()?)?;
    }
    Ok(Exit::Done)
}

fn list_shipped() -> Result<String> {
    let mut table = Table::new(&[Align::Left, Align::Left]);
    for (name, _) in SHIPPED {
        table.push([format!("  {name}"), Lesson::open(name)?.title]);
    }
    Ok(format!(
        "Lessons\n{table}\nOpen one with: residuum lesson NAME\n"
    ))
}
