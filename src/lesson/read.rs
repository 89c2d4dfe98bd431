//! Reading a lesson. Every mistake is found before the first slide shows, and named with its line.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{FORMAT, Lesson, Slide};
use crate::analysis::field::Quantity;
use crate::error::{Error, Result, bail};
use crate::formats::{Layout, line_at};
use crate::linalg::Norm;
use crate::load::{self, names_file};
use crate::methods::MethodSpec;
use crate::methods::direct::gauss::Pivoting;
use crate::run::{Criterion, Stopping, Transform};
use crate::spec::choose;
use crate::text::{nearest, printable};
use crate::tui::Pace;
use crate::tui::panels::Panel;
use crate::tui::panels::chart::ChartAxis;
use crate::tui::tabs::Tab;

/// A slide's keys, in the order in which they are read: `select` needs `methods`, and `panel` needs `tab`.
const KEYS: [&str; 28] = [
    "caption",
    "system",
    "layout",
    "rhs",
    "x0",
    "grid",
    "remedies",
    "methods",
    "select",
    "criterion",
    "norm",
    "tol",
    "max-iter",
    "pace",
    "paused",
    "tab",
    "panel",
    "zoom",
    "axis",
    "predicted",
    "field",
    "alone",
    "fit",
    "slice",
    "step",
    "pivot",
    "digits",
    "eigenvalues",
];

pub fn lesson(text: &str, folder: &Path) -> Result<Lesson> {
    let at = |offset: usize, error: Error| {
        error.at(format!("line {}", line_at(text, offset.min(text.len()))))
    };
    let table = DeTable::parse(text).map_err(|error| {
        at(
            error.span().map_or(0, |span| span.start),
            Error::new(error.message()),
        )
    })?;
    let table = table.get_ref();
    let Some(format) = table.get("format") else {
        bail!("line 1: a lesson starts with the line: format = {FORMAT}");
    };
    if word(format.get_ref()).ok() != Some(FORMAT.to_string()) {
        return Err(at(
            format.span().start,
            Error::new(format!(
                "this residuum reads format = {FORMAT}; a later format needs a later release"
            )),
        ));
    }
    check_keys(table, &["format", "title", "slide"], &at)?;
    let title = table
        .get("title")
        .map(|title| word(title.get_ref()).map_err(|error| at(title.span().start, error)))
        .transpose()?;
    let slide = |value: &Spanned<DeValue>| {
        let place = value.span().start;
        let table = value
            .get_ref()
            .as_table()
            .ok_or_else(|| at(place, Error::new("start each slide with [[slide]]")))?;
        check_keys(table, &KEYS, &at)?;
        if !table.contains_key("system") {
            return Err(at(
                place,
                Error::new("this slide has no system; add for example: system = \"poisson2d\""),
            ));
        }
        let mut slide = Slide::default();
        for (key, value) in KEYS
            .into_iter()
            .filter_map(|key| Some((key, table.get(key)?)))
        {
            let items = value
                .get_ref()
                .as_array()
                .filter(|_| ["methods", "remedies"].contains(&key));
            for item in items.map_or(std::slice::from_ref(value), |items| items) {
                let read =
                    word(item.get_ref()).and_then(|word| set(&mut slide, key, &word, folder));
                read.map_err(|error| at(item.span().start, error.at(key)))?;
            }
        }
        load::check_vectors(&slide.request).map_err(|error| at(place, error))?;
        Ok(slide)
    };
    match table
        .get("slide")
        .map(|slides| (slides.span().start, slides.get_ref().as_array()))
    {
        Some((_, Some(slides))) if !slides.is_empty() => Ok(Lesson {
            title: printable(&title.unwrap_or_default()),
            slides: slides.iter().map(slide).collect::<Result<_>>()?,
        }),
        other => Err(at(
            other.map_or(text.trim_end().len(), |found| found.0),
            Error::new("there are no slides; start each with [[slide]]"),
        )),
    }
}

fn check_keys(
    table: &DeTable,
    known: &[&'static str],
    at: &dyn Fn(usize, Error) -> Error,
) -> Result<()> {
    let Some(key) = table
        .keys()
        .find(|key| !known.contains(&key.get_ref().as_ref()))
    else {
        return Ok(());
    };
    let hint = nearest(key.get_ref(), known.iter().copied()).unwrap_or_default();
    Err(at(
        key.span().start,
        Error::new(format!(
            "there is no key '{}' here; did you mean '{hint}'?",
            key.get_ref()
        )),
    ))
}

/// A value as it would be typed on the command line, so that quotes round a number make no difference.
fn word(value: &DeValue) -> Result<String> {
    Ok(match value {
        DeValue::String(text) => text.to_string(),
        DeValue::Integer(number) => number.to_string(),
        DeValue::Float(number) => number.to_string(),
        DeValue::Boolean(flag) => flag.to_string(),
        DeValue::Array(items) => {
            format!(
                "[{}]",
                items
                    .iter()
                    .map(|item| word(item.get_ref()))
                    .collect::<Result<Vec<_>>>()?
                    .join(", ")
            )
        }
        _ => bail!("expected text, a number, or true or false"),
    })
}

fn set(slide: &mut Slide, key: &str, word: &str, folder: &Path) -> Result<()> {
    let Slide {
        caption,
        request,
        line_up,
        stopping,
        staging,
    } = slide;
    let view = &mut staging.view;
    let flag = || {
        choose(
            word,
            &[true, false],
            |flag| if flag { "true" } else { "false" },
        )
    };
    let whole = |least: usize, most: usize| match word.parse() {
        Ok(number) if (least..=most).contains(&number) => Ok(number),
        _ => bail!("'{word}' is not a whole number from {least} to {most}"),
    };
    let beside_lesson = || {
        let path = folder.join(load::expand_home(word));
        if names_file(word, &path) {
            path.to_string_lossy().into_owned()
        } else {
            word.to_owned()
        }
    };
    match key {
        "caption" => *caption = printable(&word.split_whitespace().collect::<Vec<_>>().join(" ")),
        "system" => request.source = load::check_source(beside_lesson())?,
        "layout" => request.layout = Some(choose(word, &Layout::ALL, Layout::name)?),
        "rhs" => request.rhs = Some(beside_lesson()),
        "x0" => request.x0 = Some(beside_lesson()),
        "grid" => request.grid = Some(word.parse()?),
        "remedies" => request
            .transforms
            .push(choose(word, &Transform::ALL, Transform::name)?),
        "methods" => line_up.push(MethodSpec::parse(word)?),
        "select" if line_up.is_empty() => {
            bail!("give the slide's methods too, to select one of them")
        }
        "select" => staging.selected = whole(1, line_up.len())? - 1,
        "criterion" => stopping.criterion = choose(word, &Criterion::ALL, Criterion::name)?,
        "norm" => stopping.norm = choose(word, &Norm::ALL, Norm::name)?,
        "tol" => stopping.tolerance = Stopping::parse_tolerance(word)?,
        "max-iter" => stopping.max_iterations = Stopping::parse_limit(word)?,
        "pace" => staging.pace = Some(Pace::parse(word)?),
        "paused" => staging.paused = flag()?,
        "tab" => view.tab = choose(word, &Tab::ALL, Tab::name)?,
        "panel" => {
            let panel = choose(word, view.tab.panels(), Panel::name)?;
            view.focus = view
                .tab
                .panels()
                .iter()
                .position(|&other| other == panel)
                .unwrap_or(0);
        }
        "zoom" => view.zoomed = flag()?,
        "axis" => view.chart_axis = choose(word, &ChartAxis::ALL, ChartAxis::name)?,
        "predicted" => view.predicted = flag()?,
        "field" => view.quantity = choose(word, &Quantity::ALL, Quantity::name)?,
        "alone" => view.alone = flag()?,
        "fit" => view.fitted = flag()?,
        "slice" => view.slice = Some(whole(1, 1_000_000_000)? - 1),
        "step" => view.step = whole(0, 100_000)?,
        "pivot" => view.walk.pivoting = Some(choose(word, &Pivoting::ALL, Pivoting::name)?),
        "digits" => view.walk.digits = Some(whole(1, 17)?),
        _ => {
            view.of_matrix = choose(word, &[true, false], |of_matrix| {
                if of_matrix { "matrix" } else { "iteration" }
            })?
        }
    }
    Ok(())
}
