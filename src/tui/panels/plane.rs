//! Two equations as two lines, and each method's path towards their crossing.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use crate::methods::Family;
use crate::system::System;
use crate::text::significant;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::race::Lane;
use crate::tui::{App, theme};

/// The view makes room for this many iterations, and a path that runs away then leaves it.
const FRAMED_ITERATIONS: usize = 4;
const DRAWN_ITERATIONS: usize = 300;

fn iterates(lane: &Lane) -> Vec<Point> {
    lane.history
        .rows()
        .iter()
        .take(DRAWN_ITERATIONS)
        .map(|sample| (sample.x[0], sample.x[1]))
        .collect()
}

pub fn draw(app: &App, system: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, lanes, series) = (app.display.palette, app.race.lanes(), app.series());
    let solution = app
        .studies
        .solution
        .value
        .iter()
        .flatten()
        .next()
        .map(|x| (x[0], x[1]));
    let shown: Vec<usize> = (0..lanes.len())
        .filter(|&at| !app.view.alone || at == app.selected)
        .collect();
    let early = shown
        .iter()
        .flat_map(|&at| iterates(&lanes[at]).into_iter().take(FRAMED_ITERATIONS + 1));
    // The nearest point of each line keeps both in view, even if they never cross.
    let foot = |i: usize| {
        let (a, b) = (system.a.get(i, 0), system.a.get(i, 1));
        let reach = (system.b[i] - system.a.row_product(i, &system.x0)) / (a * a + b * b);
        (system.x0[0] + reach * a, system.x0[1] + reach * b)
    };
    let landmarks = solution
        .into_iter()
        .chain([(system.x0[0], system.x0[1]), foot(0), foot(1)]);
    let extent = landmarks
        .clone()
        .map(|(x, y)| x.abs().max(y.abs()))
        .filter(|size| size.is_finite())
        .fold(0.0, f64::max);
    // A path that leaps out of sight must not shrink the lines to one.
    let framed: Vec<Point> = early
        .filter(|(x, y)| x.abs().max(y.abs()) <= 40.0 * extent)
        .chain(landmarks)
        .filter(|(x, y)| x.is_finite() && y.is_finite())
        .collect();
    let axis = |part: fn(&Point) -> f64, other: f64| {
        let (low, high) = framed
            .iter()
            .map(part)
            .fold((f64::MAX, f64::MIN), |(low, high), at| {
                (low.min(at), high.max(at))
            });
        let margin = 0.15 * Some(high - low).filter(|&span| span > 0.0).unwrap_or(other);
        Axis::linear(low - margin, high + margin)
    };
    let reach = framed
        .iter()
        .map(|(x, y)| x.abs().max(y.abs()))
        .fold(1.0, f64::max);
    let (x, y) = (
        axis(|point| point.0, 4.0 * reach),
        axis(|point| point.1, 4.0 * reach),
    );
    let title = format!("{} across, {} up", system.unknown(0), system.unknown(1));
    let Some(mut plot) = Plot::new(area, x, y, "", palette.faint(), buffer) else {
        return title;
    };
    let equations = [0, 1].map(|i| {
        let (a, b, c) = (system.a.get(i, 0), system.a.get(i, 1), system.b[i]);
        // Walk along whichever axis the line is flatter against.
        let point = |along: f64| match (a * (x.high - x.low)).abs() < (b * (y.high - y.low)).abs() {
            true => {
                Some(x.low + along * (x.high - x.low)).map(|across| (across, (c - a * across) / b))
            }
            false => Some(y.low + along * (y.high - y.low)).map(|up| ((c - b * up) / a, up)),
        };
        (0..=50)
            .filter_map(|step| point(f64::from(step) / 50.0))
            .collect::<Vec<Point>>()
    });
    equations
        .iter()
        .for_each(|line| plot.line(line.iter().copied(), palette.faint()));
    for &at in &shown {
        let (spec, points) = (&lanes[at].spec, iterates(&lanes[at]));
        // These change one unknown at a time, which draws a staircase.
        let has_corners = ["gauss-seidel", "sor", "red-black"].contains(&spec.name());
        let corner = |pair: &[Point]| {
            [
                if has_corners {
                    (pair[1].0, pair[0].1)
                } else {
                    pair[0]
                },
                pair[1],
            ]
        };
        let path = points
            .first()
            .copied()
            .into_iter()
            .chain(points.windows(2).flat_map(corner));
        if spec.family() == Family::Direct {
            plot.dashes(path, series[at].style)
        } else {
            plot.line(path, series[at].style)
        }
    }
    for &at in &shown {
        let points = iterates(&lanes[at]);
        points
            .iter()
            .skip(1)
            .take(6)
            .chain(points.last())
            .for_each(|&point| plot.mark(point, series[at].mark, series[at].style));
    }
    if let Some(point) = solution {
        plot.mark(point, "★", Style::reset().patch(theme::bold()));
        plot.label(
            point,
            &format!("({}, {})", significant(point.0, 4), significant(point.1, 4)),
            Style::reset().patch(theme::bold()),
        );
    }
    for (line, number) in equations.iter().zip(1..) {
        let inside: Vec<Point> = line
            .iter()
            .copied()
            .filter(|&point| plot.cell(point).is_some())
            .collect();
        inside
            .get(inside.len() * number / 9)
            .into_iter()
            .for_each(|&point| plot.label(point, &format!("equation {number}"), Style::reset()));
    }
    title
}
