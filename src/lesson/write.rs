//! Adding a slide to the end of a lesson file.

use std::path::Path;

use toml::Value;

use super::{FORMAT, Lesson, Slide, folder_of};
use crate::error::{Result, bail};
use crate::formats::output::OutputFile;
use crate::formats::read_as_text;
use crate::load::{expand_home, names_file};
use crate::tui::Pace;

/// Creates the file if need be, and returns how many slides it now has. What it held stays as it was written.
pub fn append(path: &Path, slide: &Slide) -> Result<usize> {
    if slide.request.source == "-" {
        bail!("a system from standard input cannot be opened again; save it as a file first");
    }
    let start = if path.exists() {
        // Only a lesson is added to, so that a slip in the name cannot damage some other file.
        Lesson::from_file(path).and_then(|_| read_as_text(path))?
    } else {
        format!(
            "format = {FORMAT}\ntitle = {}\n",
            Value::from(
                path.file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .as_ref()
            )
        )
    };
    let default = keys(&Slide::default(), path);
    let lines = keys(slide, path)
        .into_iter()
        .filter(|entry| !default.contains(entry))
        .filter_map(|(key, value)| Some(format!("{key} = {}\n", value?)));
    let text = format!(
        "{}\n\n[[slide]]\n{}",
        start.trim_end(),
        lines.collect::<String>()
    );
    let slides = super::read::lesson(&text, folder_of(path))?.slides.len();
    let mut file = OutputFile::create(path)?;
    file.write(|out| out.write_all(text.as_bytes()))?;
    file.commit().map(|()| slides)
}

fn keys(slide: &Slide, lesson: &Path) -> Vec<(&'static str, Option<Value>)> {
    let Slide {
        caption,
        request,
        line_up,
        stopping,
        staging,
    } = slide;
    let view = &staging.view;
    let text = |text: &str| Some(Value::from(text));
    let whole = |number: usize| Some(Value::from(i64::try_from(number).unwrap_or(i64::MAX)));
    let flag = |flag: bool| Some(Value::from(flag));
    let source = |source: &String| text(&portable(source, lesson));
    let pace = |pace: Pace| match pace {
        Pace::PerSecond(rate) => Value::from(rate),
        Pace::Max => Value::from("max"),
        Pace::Auto => Value::from("auto"),
    };
    vec![
        ("caption", text(caption)),
        ("system", source(&request.source)),
        (
            "layout",
            request.layout.and_then(|layout| text(layout.name())),
        ),
        ("rhs", request.rhs.as_ref().and_then(source)),
        ("x0", request.x0.as_ref().and_then(source)),
        (
            "grid",
            request.grid.and_then(|grid| text(&grid.to_string())),
        ),
        (
            "remedies",
            Some(
                request
                    .transforms
                    .iter()
                    .map(|transform| transform.name())
                    .collect::<Vec<_>>()
                    .into(),
            ),
        ),
        (
            "methods",
            Some(
                line_up
                    .iter()
                    .map(ToString::to_string)
                    .collect::<Vec<_>>()
                    .into(),
            ),
        ),
        ("select", whole(staging.selected + 1)),
        ("criterion", text(stopping.criterion.name())),
        ("norm", text(stopping.norm.name())),
        ("tol", text(&crate::text::exact(stopping.tolerance))),
        ("max-iter", whole(stopping.max_iterations as usize)),
        ("pace", staging.pace.map(pace)),
        ("paused", flag(staging.paused)),
        ("tab", text(view.tab.name())),
        (
            "panel",
            (view.focus > 0).then(|| view.focused().name().into()),
        ),
        ("zoom", flag(view.zoomed)),
        ("axis", text(view.chart_axis.name())),
        ("predicted", flag(view.predicted)),
        ("field", text(view.quantity.name())),
        ("alone", flag(view.alone)),
        ("fit", flag(view.fitted)),
        ("slice", view.slice.and_then(|slice| whole(slice + 1))),
        ("step", whole(view.step)),
        (
            "pivot",
            view.walk
                .pivoting
                .and_then(|pivoting| text(pivoting.name())),
        ),
        ("digits", view.walk.digits.and_then(whole)),
        (
            "eigenvalues",
            text(if view.of_matrix {
                "matrix"
            } else {
                "iteration"
            }),
        ),
    ]
}

/// A file's name as the lesson should hold it: relative if it lies beside the lesson, so that both can move together.
fn portable(source: &str, lesson: &Path) -> String {
    let path = expand_home(source);
    let (true, Ok(file), Ok(lesson)) = (
        names_file(source, &path),
        std::path::absolute(&path),
        std::path::absolute(lesson),
    ) else {
        return source.to_owned();
    };
    file.strip_prefix(folder_of(&lesson))
        .map_or(file.clone(), |inside| Path::new(".").join(inside))
        .to_string_lossy()
        .into_owned()
}
