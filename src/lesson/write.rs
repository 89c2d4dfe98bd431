//! Adding a slide to the end of a lesson file.

use crate::formats::{Layout, SYMMETRIC};
use std::path::{Path, absolute};

use toml::Value;

use super::key::{KEYS, Key};
use super::pace::Pace;
use super::read::{self, folder_of};
use super::slide::{FORMAT, Slide};
use crate::error::{Result, bail};
use crate::formats::output::OutputFile;
use crate::formats::read_as_text;
use crate::load::{expand_home, names_file};
use crate::text::exact;

/// Creates the file if need be, and returns how many slides it now has. What it held stays as it was written.
pub fn append(path: &Path, slide: &Slide) -> Result<usize> {
    if slide.request.source == "-" {
        bail!("a system from standard input cannot be opened again; save it as a file first");
    }
    let earlier = if path.exists() {
        // Only a lesson is added to, so that a slip in the name cannot damage some other file.
        read::file(path)?;
        read_as_text(path)?
    } else {
        let title = path.file_stem().unwrap_or_default().to_string_lossy();
        format!(
            "format = {FORMAT}\ntitle = {}\n",
            Value::from(title.as_ref())
        )
    };
    let mut text = format!("{}\n\n[[slide]]\n", earlier.trim_end());
    let blank = Slide::default();
    for &(key, name) in KEYS {
        let default = value(&blank, key, path);
        if let Some(value) = value(slide, key, path)
            && Some(&value) != default.as_ref()
        {
            text += &format!("{name} = {value}\n");
        }
    }
    // Reading it back proves that the file will still open.
    let lesson = read::lesson(&text, folder_of(path))?;
    let mut file = OutputFile::create(path)?;
    file.write(|out| out.write_all(text.as_bytes()))?;
    file.commit()?;
    Ok(lesson.slides.len())
}

/// Returns what a slide holds under a key, or `None` if it leaves that unset.
fn value(slide: &Slide, key: Key, lesson: &Path) -> Option<Value> {
    let Slide {
        caption,
        text,
        request,
        line_up,
        stopping,
        staging,
        reveal,
    } = slide;
    let view = &staging.view;
    let whole = |number: usize| Value::from(i64::try_from(number).unwrap_or(i64::MAX));
    let words = || request.hints.words.iter();
    let list = |items: Vec<&String>| {
        (!items.is_empty())
            .then(|| Value::Array(items.into_iter().map(|item| item.as_str().into()).collect()))
    };
    Some(match key {
        Key::Caption => caption.as_str().into(),
        Key::Text => text.as_str().into(),
        Key::System => portable(&request.source, lesson).into(),
        Key::Layout => words().find_map(|word| Layout::named(word))?.name().into(),
        Key::Symmetric => request.hints.has(SYMMETRIC).then_some(true)?.into(),
        Key::Reading => list(
            words()
                .filter(|&word| word != SYMMETRIC && Layout::named(word).is_none())
                .collect(),
        )?,
        Key::Let => list(request.hints.constants.iter().collect())?,
        Key::Rhs => portable(request.rhs.as_ref()?, lesson).into(),
        Key::X0 => portable(request.x0.as_ref()?, lesson).into(),
        Key::Grid => request.grid?.to_string().into(),
        Key::Block => whole(request.block?),
        Key::Coordinates => portable(request.coordinates.as_ref()?, lesson).into(),
        Key::Remedies => Value::Array(
            request
                .transforms
                .iter()
                .map(|transform| transform.name().into())
                .collect(),
        ),
        Key::Methods => Value::Array(line_up.iter().map(|spec| spec.to_string().into()).collect()),
        Key::Select => whole(staging.selected + 1),
        Key::Criterion => stopping.criterion.name().into(),
        Key::Norm => stopping.norm.name().into(),
        Key::Tolerance => exact(stopping.tolerance).into(),
        Key::MaxIterations => whole(stopping.max_iterations as usize),
        Key::Pace => match staging.pace? {
            Pace::PerSecond(rate) => rate.into(),
            Pace::Max => "max".into(),
            Pace::Auto => "auto".into(),
        },
        Key::Paused => staging.paused.into(),
        Key::Iteration => whole(staging.iteration as usize),
        Key::Tab => view.tab.name().into(),
        Key::Panel if view.focus == 0 => return None,
        Key::Panel => view.focused().name().into(),
        Key::Zoom => view.zoomed.into(),
        Key::Axis => view.chart_axis.name().into(),
        Key::Predicted => view.predicted.into(),
        Key::Field => view.quantity.name().into(),
        Key::Alone => view.alone.into(),
        Key::Fit => view.fitted.into(),
        Key::Figure => view.figure.name().into(),
        Key::Full => view.full.into(),
        Key::Slice => whole(view.slice? + 1),
        Key::Cell => whole(view.cell + 1),
        Key::Window => view.window?.to_vec().into(),
        Key::Sizes => whole(view.sizes?),
        Key::Step => whole(view.step),
        Key::Pivot => view.board.pivoting?.name().into(),
        Key::Digits => whole(view.board.digits()?),
        Key::Arithmetic => view.board.arithmetic_to_write()?.into(),
        Key::Eigenvalues => view.eigenvalues.name().into(),
        Key::Reveal => Value::Array(reveal.iter().map(|keys| keys.to_string().into()).collect()),
    })
}

/// Returns a file's name as the lesson should hold it: relative if it lies beside the lesson, so that both can move
/// together. Any other source is returned as it is.
fn portable(source: &str, lesson: &Path) -> String {
    let path = expand_home(source);
    if !names_file(source, &path) {
        return source.to_owned();
    }
    let (Ok(file), Ok(lesson)) = (absolute(&path), absolute(lesson)) else {
        return source.to_owned();
    };
    let kept = match file.strip_prefix(folder_of(&lesson)) {
        Ok(inside) => Path::new(".").join(inside),
        Err(_) => file,
    };
    kept.to_string_lossy().into_owned()
}
