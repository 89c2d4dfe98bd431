//! `residuum lesson`

use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::Exit;
use super::files::Files;
use super::options::{DisplayOptions, one_meaning, output_path};
use super::petsc_options::PetscOptions;
use super::print;
use super::session::Session;
use super::table::{Align, Table};
use crate::error::{Result, bail};
use crate::formats::output::{OutputFile, extension};
use crate::lesson::{Lesson, SHIPPED};
use crate::text::{counted, printable};
use crate::tui::{self, Handout, Opening};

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
    /// Write the whole lesson as one HTML page, with a figure for each slide
    #[arg(
        long,
        value_name = "FILE.html",
        value_parser = output_path(),
        requires = "lesson",
        conflicts_with_all = ["check", "slide"]
    )]
    handout: Option<PathBuf>,
    #[command(flatten)]
    display: DisplayOptions,
    #[command(flatten)]
    petsc: PetscOptions,
}

pub fn run(args: &Arguments) -> Result<Exit> {
    args.petsc.establish()?;
    let Some(source) = &args.lesson else {
        print::to_stdout(&list_shipped()?)?;
        return Ok(Exit::Done);
    };
    let is_shipped = |word: &str| {
        SHIPPED
            .iter()
            .any(|(name, _)| name.eq_ignore_ascii_case(word))
    };
    let lesson = Lesson::open(&one_meaning(source, is_shipped)?)?;
    let first = match &args.slide {
        Some(number) => slide_index(number, &lesson)?,
        None => 0,
    };
    if let Some(path) = &args.handout {
        write_handout(&lesson, source, path)?;
    } else if args.check {
        tui::check_slides(&lesson)?;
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

fn open_command(source: &str) -> String {
    // A file whose name starts with a dash would be taken for an option.
    let folder = if source.starts_with('-') { "./" } else { "" };
    format!(
        "residuum lesson {}",
        shell_word(&format!("{folder}{source}"))
    )
}

fn resume_command(source: &str, number: usize, display: &DisplayOptions) -> String {
    let mut words = vec![format!("{} --slide {number}", open_command(source))];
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

fn write_handout(lesson: &Lesson, source: &str, path: &Path) -> Result<()> {
    let name = printable(&path.display().to_string());
    if !["html", "htm"].contains(&extension(path).as_str()) {
        bail!("{name}: a handout is a web page, so its name must end in .html");
    }
    let slides = lesson.slides.iter().filter(|slide| slide.has_system());
    let lesson_file = Files::default().reading(Path::new(source));
    slides
        .fold(lesson_file, |files, slide| {
            files.reading_system(&slide.request)
        })
        .write(path)?;
    let session = Session::all_or_nothing()?;
    session.progress.show("playing the slides");
    // The file comes first, so that a bad name is reported before the slides are played.
    let mut file = OutputFile::create(path)?;
    // Those who get the handout do not have the author's folders.
    let lesson_name = Path::new(source).file_name().unwrap_or_default();
    let handout = Handout::of(lesson, &open_command(&lesson_name.to_string_lossy()))?;
    file.write(|out| out.write_all(handout.html.as_bytes()))?;
    file.commit()?;
    session.end(Exit::Done);
    for warning in &handout.warnings {
        print::to_stderr("warning", warning);
    }
    let slides = counted(lesson.slides.len(), "slide");
    print::to_stdout(&format!("Wrote {slides} to {name}\n"))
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
