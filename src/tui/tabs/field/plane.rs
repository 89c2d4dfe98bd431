//! Two equations as two lines, and each method's path towards their crossing.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::bowl::Bowl;
use super::scene::{Equation, Landmark, Path, Scene};
use crate::methods::{MethodSpec, Working};
use crate::system::System;
use crate::text::significant;
use crate::tui::context::Context;
use crate::tui::plot::{Axis, Plot, Point};
use crate::tui::theme::{Palette, Series};

/// The view makes room for this many iterations, and a path that runs away then leaves it.
const FRAMED_ITERATIONS: usize = 4;
const DRAWN_ITERATIONS: usize = 300;
/// An iterate this many times further out than every landmark is not framed, or the two lines would merge.
const FURTHEST_FRAMED: f64 = 40.0;
/// The margin on each side, as a share of the span of what is framed.
const MARGIN: f64 = 0.15;
/// A line is drawn in this many pieces, so that none ends far off the canvas.
const LINE_PIECES: u32 = 50;
/// The colour slots for the equations, those that methods seldom take first.
const EQUATION_SLOTS: [usize; 7] = [5, 6, 3, 4, 2, 1, 0];

pub fn draw(context: &Context, area: Rect, buffer: &mut Buffer) -> String {
    let system = context.system;
    let faint = context.palette.faint();
    let series = context.series();
    // The lines are those of the system as a remedy left it, so the points go into its unknowns too.
    let point = |x: &[f64]| {
        let y = system.substitute(&x[..2]);
        (y[0], y[1])
    };
    let solution = context.studies.known_solution().map(|x| point(x));
    let mut paths = Vec::new();
    for (place, lane) in context.lanes.iter().enumerate() {
        if !context.view.alone || place == context.selected {
            let samples = lane.history.rows().into_iter().take(DRAWN_ITERATIONS);
            let iterates = samples.map(|sample| point(&sample.x)).collect();
            paths.push(Path {
                lane,
                series: series[place],
                iterates,
            });
        }
    }
    let bowl = solution
        .filter(|_| descends(context.selected_spec()))
        .and_then(|bottom| Bowl::of(system, bottom));
    // The equations explain the other methods' paths, and would only clutter a bowl.
    let is_bowl_alone = bowl.is_some() && paths.iter().all(|path| descends(&path.lane.spec));
    let (x, y) = match (context.view.window, &bowl) {
        (Some([left, right, bottom, top]), _) => {
            (Axis::linear(left, right), Axis::linear(bottom, top))
        }
        (None, Some(bowl)) if is_bowl_alone => {
            let iterates = paths.iter().flat_map(|path| path.iterates.iter().copied());
            bowl.axes(iterates.chain([(system.x0[0], system.x0[1])]), area)
        }
        _ => axes(system, solution, &paths),
    };
    let title = format!(
        "{}{} across, {} up",
        if bowl.is_some() {
            "contours of xᵀAx/2 − bᵀx, "
        } else {
            ""
        },
        system.column_name(0),
        system.column_name(1)
    );
    let Some(mut plot) = Plot::new(area, x, y, "", faint, buffer) else {
        return title;
    };

    for contour in bowl.iter().flat_map(Bowl::contours) {
        plot.line(contour, faint);
    }
    let rows = if is_bowl_alone { 0..0 } else { 0..2 };
    let colours = equation_styles(context.palette, &series);
    let equations = rows.map(|row| Equation {
        points: line_of(system, row, x, y),
        style: colours[row],
    });
    let mut landmarks = Vec::new();
    if is_bowl_alone || paths.iter().any(Path::has_moved) {
        landmarks.push(Landmark {
            point: (system.x0[0], system.x0[1]),
            mark: "○",
            name: "start".to_owned(),
        });
    }
    landmarks.extend(solution.map(|point @ (across, up)| Landmark {
        point,
        mark: "★",
        name: format!("({}, {})", significant(across, 4), significant(up, 4)),
    }));
    let scene = Scene {
        equations: equations.collect(),
        paths,
        landmarks,
    };
    scene.draw(&mut plot);
    title
}

/// Returns whether a method goes down the quadratic whose lowest point is the solution.
fn descends(spec: &MethodSpec) -> bool {
    matches!(
        spec.working(),
        Some(Working::SteepestDescent | Working::ConjugateGradient)
    )
}

/// Returns two colours that no method has, as far as there are any left.
fn equation_styles(palette: Palette, series: &[Series]) -> [Style; 2] {
    let mut styles = EQUATION_SLOTS.map(|slot| palette.series(slot).style);
    styles.sort_by_key(|&style| series.iter().any(|method| method.style == style));
    [styles[0], styles[1]]
}

fn max_norm(&(x, y): &Point) -> f64 {
    x.abs().max(y.abs())
}

/// Returns the point on an equation's line that is nearest to x0.
fn nearest_to_start(system: &System, row: usize) -> Point {
    let (a, b) = (system.a.get(row, 0), system.a.get(row, 1));
    let residual = system.b[row] - system.a.row_product(row, &system.x0);
    let step = residual / (a * a + b * b);
    (system.x0[0] + step * a, system.x0[1] + step * b)
}

/// Frames the start, the solution and the first iterates, and a point of each line even if the two never cross.
fn axes(system: &System, solution: Option<Point>, paths: &[Path]) -> (Axis, Axis) {
    let mut framed = vec![
        (system.x0[0], system.x0[1]),
        nearest_to_start(system, 0),
        nearest_to_start(system, 1),
    ];
    framed.extend(solution);
    let extent = framed
        .iter()
        .map(max_norm)
        .filter(|size| size.is_finite())
        .fold(0.0, f64::max);
    for path in paths {
        let early = path.iterates.iter().take(FRAMED_ITERATIONS + 1);
        framed.extend(early.filter(|point| max_norm(point) <= FURTHEST_FRAMED * extent));
    }
    framed.retain(|(x, y)| x.is_finite() && y.is_finite());
    let default_span = 4.0 * framed.iter().map(max_norm).fold(1.0, f64::max);
    let (across, up): (Vec<f64>, Vec<f64>) = framed.into_iter().unzip();
    (
        axis_around(&across, default_span),
        axis_around(&up, default_span),
    )
}

/// `default_span` sizes the margin if the values all coincide.
fn axis_around(values: &[f64], default_span: f64) -> Axis {
    let low = values.iter().copied().fold(f64::MAX, f64::min);
    let high = values.iter().copied().fold(f64::MIN, f64::max);
    let span = if high > low { high - low } else { default_span };
    Axis::linear(low - MARGIN * span, high + MARGIN * span)
}

/// Returns points on the line ax + by = c of one equation, walking along whichever axis it is flatter against.
fn line_of(system: &System, row: usize, x: Axis, y: Axis) -> Vec<Point> {
    let (a, b, c) = (system.a.get(row, 0), system.a.get(row, 1), system.b[row]);
    let (width, height) = (x.high - x.low, y.high - y.low);
    let is_flat = (a * width).abs() < (b * height).abs();
    let mut points = Vec::new();
    for piece in 0..=LINE_PIECES {
        let along = f64::from(piece) / f64::from(LINE_PIECES);
        if is_flat {
            let across = x.low + along * width;
            points.push((across, (c - a * across) / b));
        } else {
            let up = y.low + along * height;
            points.push(((c - b * up) / a, up));
        }
    }
    points
}
