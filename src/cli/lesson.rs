//! `residuum lesson`

use clap::Args;

use super::exit::Exit;
use super::options::DisplayOptions;
use super::print;
use super::table::{Align, Table};
use crate::error::{Result, bail};
use crate::lesson::{Lesson, SHIPPED};
use crate::text::{counted, printable};
use crate::tui::{self, Opening};

#[derive(Debug, Args)]
pub struct Arguments {
    /// A built-in lesson or a TOML file; without it, lists the built-in ones
    #[arg(value_name = "NAME or FILE")]
    lesson: Option<String>,
    /// Only look for mistakes in the lesson
    #[arg(long, requires = "lesson")]
    check: bool,
    /// Open at this slide, counting from 1
    #[arg(
        long,
        value_name = "N",
        requires = "lesson",
        allow_negative_numbers = true
    )]
    slide: Option<String>,
    #[command(flatten)]
    display: DisplayOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    let Some(source) = &args.lesson else {
        print::to_stdout(&list_shipped()?)?;
        return Ok(Exit::Done);
    };
    let lesson = Lesson::open(source)?;
    let first = match &args.slide {
        Some(number) => slide_index(number, &lesson)?,
        None => 0,
    };
    if args.check {
        let slides = counted(lesson.slides.len(), "slide");
        print::to_stdout(&format!("{slides}, no mistakes\n"))?;
    } else {
        let opening = match args.slide {
            Some(_) => Opening::Slide(lesson, first),
            None => Opening::Lesson(lesson),
        };
        let app = tui::run(opening, args.display.display()?)?;
        if let Some(playback) = &app.lesson {
            let command = resume_command(source, playback.number(), &args.display);
            // The terminal may have gone, and then there is nobody to tell.
            let _ = print::to_stdout(&format!("To resume: {}\n", printable(&command)));
        }
    }
    Ok(Exit::Done)
}

fn slide_index(number: &str, lesson: &Lesson) -> Result<usize> {
    let count = lesson.slides.len();
    match number.parse::<usize>() {
        Ok(number) if (1..=count).contains(&number) => Ok(number - 1),
        _ => bail!(
            "--slide: there is no slide '{number}'; the lesson has {}, counted from 1",
            counted(count, "slide")
        ),
    }
}

fn resume_command(source: &str, number: usize, display: &DisplayOptions) -> String {
    // A file whose name starts with a dash would be taken for an option.
    let folder = if source.starts_with('-') { "./" } else { "" };
    let source = shell_word(&format!("{folder}{source}"));
    let mut words = vec![format!("residuum lesson {source} --slide {number}")];
    words.extend(display.arguments());
    words.join(" ")
}

/// Quotes a word for a POSIX shell, unless it has only characters that no shell treats specially.
fn shell_word(word: &str) -> String {
    if word
        .chars()
        .all(|c| c.is_alphanumeric() || "_-./".contains(c))
    {
        return word.to_owned();
    }
    format!("'{}'", word.replace('\'', r"'\''"))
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
