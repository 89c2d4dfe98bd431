//! Eigenvalues in the complex plane, and the spectral radius against the relaxation parameter.

use std::f64::consts::TAU;

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Line;

use super::{say, split_bottom, working, write_lines};
use crate::analysis::spectrum::{RadiusPoint, Spectrum};
use crate::linalg::eigen::{Certainty, modulus};
use crate::system::System;
use crate::text::{counted, near_one, omega_text, significant};
use crate::tui::plot::{Axis, Plot};
use crate::tui::{App, theme};

/// Up to this many eigenvalues are drawn as marks, and more as dots.
const FEW: usize = 70;

pub fn eigenvalues(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, method) = (app.display.palette, app.spectrum_method());
    let spectrum = match &app.studies.spectrum.value {
        None => return working(app, area, buffer),
        Some(Err(reason)) => {
            return say(
                &format!("{reason} Press a for those of A."),
                palette.warning(),
                area,
                buffer,
            );
        }
        Some(Ok(spectrum)) => spectrum,
    };
    let (chart, caption) = split_bottom(area, 1);
    let style = method
        .as_ref()
        .and_then(|_| app.series().get(app.selected).map(|series| series.style))
        .unwrap_or(palette.accent());
    // Dots are about square, so equal units on both axes keep the circle round.
    let aspect =
        (f64::from(chart.width) - 5.0).max(1.0) / (2.0 * (f64::from(chart.height) - 2.0).max(1.0));
    let (centre, reach) = if method.is_some() {
        (0.0, [1.08 * spectrum.radius.max(1.0); 2])
    } else {
        frame_of(spectrum)
    };
    let half_height = reach[1].max(reach[0] / aspect);
    let (x, y) = (
        Axis::linear(centre - aspect * half_height, centre + aspect * half_height),
        Axis::linear(-half_height, half_height),
    );
    if let Some(mut plot) = Plot::new(chart, x, y, "Re", palette.faint(), buffer) {
        plot.horizontal(0.0, palette.faint());
        match method {
            Some(_) => plot.line(
                (0..=120).map(|step| (f64::from(step) * TAU / 120.0).sin_cos()),
                palette.faint(),
            ),
            None => plot.vertical(0.0, "┆", palette.faint()),
        }
        for point in spectrum.values.iter().map(|value| (value.re, value.im)) {
            if spectrum.values.len() <= FEW {
                plot.mark(point, "●", style)
            } else {
                plot.line([point], style)
            }
        }
        let leader = spectrum
            .values
            .iter()
            .max_by(|a, b| modulus(a).total_cmp(&modulus(b)));
        leader.into_iter().for_each(|value| {
            plot.mark(
                (value.re, value.im),
                "★",
                Style::reset().patch(theme::bold()),
            )
        });
    }
    write_lines(
        [Line::styled(summary(spectrum, method.is_some()), theme::bold()).centered()],
        caption,
        buffer,
    );
    let subject = app
        .selected_lane()
        .filter(|_| method.is_some())
        .map_or("A".to_owned(), |lane| format!("G for {}", lane.label()));
    let extent = match spectrum.certainty {
        _ if spectrum.is_complete => "",
        Certainty::Exact => ", a sample",
        _ => ", outer estimates",
    };
    format!("of {subject}{extent}")
}

/// The middle of the real parts, and how far the values reach from there along each axis.
fn frame_of(spectrum: &Spectrum) -> (f64, [f64; 2]) {
    let (low, high) = spectrum
        .values
        .iter()
        .fold((0.0f64, 0.0f64), |(low, high), value| {
            (low.min(value.re), high.max(value.re))
        });
    let tall = spectrum
        .values
        .iter()
        .map(|value| value.im.abs())
        .fold(f64::MIN_POSITIVE, f64::max);
    (low / 2.0 + high / 2.0, [0.55 * (high - low), 1.1 * tall])
}

fn summary(spectrum: &Spectrum, of_method: bool) -> String {
    let (sign, radius) = (spectrum.certainty.sign(), spectrum.radius);
    let least = spectrum.values.iter().map(modulus).fold(f64::MAX, f64::min);
    let is_real = spectrum.values.iter().all(|value| value.im == 0.0);
    let parts = || spectrum.values.iter().map(|value| value.re);
    let text = match radius {
        _ if of_method && spectrum.certainty == Certainty::Unsettled => {
            format!("★ ρ ≈ {}", near_one(radius))
        }
        ..0.999_999_999_999 if of_method => {
            format!(
                "★ ρ {sign} {} < 1: converges",
                near_one(if radius < 1e-12 { 0.0 } else { radius })
            )
        }
        _ if of_method => format!("★ ρ {sign} {}: does not converge", near_one(radius)),
        _ if is_real && (spectrum.is_complete || spectrum.values.len() == 2) => {
            let [low, high] = [
                parts().fold(f64::MAX, f64::min),
                parts().fold(f64::MIN, f64::max),
            ]
            .map(|end| significant(end, 4));
            format!("real, λ {sign} {low} to {high}")
        }
        _ if spectrum.is_complete => format!(
            "{}, |λ| = {} to {}",
            counted(spectrum.values.len(), "value"),
            significant(least, 3),
            significant(radius, 3)
        ),
        _ => format!("★ largest |λ| ≈ {}", significant(radius, 4)),
    };
    if spectrum.certainty == Certainty::Unsettled {
        format!("{text} (not settled)")
    } else {
        text
    }
}

pub fn radius(app: &App, _: &System, area: Rect, buffer: &mut Buffer) -> String {
    let (palette, spec) = (app.display.palette, app.swept_spec());
    let points = match &app.studies.radius.value {
        None => return working(app, area, buffer),
        Some(Err(reason)) => return say(reason, palette.warning(), area, buffer),
        Some(Ok(points)) => points,
    };
    let Some(least) = points.iter().min_by(|a, b| a.radius.total_cmp(&b.radius)) else {
        return String::new();
    };
    let (symbol, style, (chart, caption)) = (
        app.relaxation_symbol(),
        app.swept_style(),
        split_bottom(area, 1),
    );
    let highest = points
        .iter()
        .map(|point| point.radius)
        .fold(1.0, f64::max)
        .min(2.0 * least.radius.max(1.0));
    let lowest = least.radius.min(1.0);
    let x = if symbol == "ω" {
        Axis::linear(0.0, 2.0)
    } else {
        Axis::decades(points.iter().map(|point| point.omega))
    };
    let y = Axis::linear(
        (lowest - 0.1 * (highest - lowest)).max(0.0),
        highest + 0.05 * (highest - lowest),
    );
    if let Some(mut plot) = Plot::new(chart, x, y, symbol, palette.faint(), buffer) {
        plot.horizontal(1.0, palette.faint());
        app.omega()
            .into_iter()
            .for_each(|omega| plot.cursor(omega, style));
        let place = |point: &RadiusPoint| (point.omega, point.radius);
        match points
            .iter()
            .all(|point| point.certainty == Certainty::Exact)
        {
            true => plot.line(points.iter().map(place), style),
            false => plot.dashes(points.iter().map(place), style),
        }
        plot.mark(place(least), "★", Style::reset().patch(theme::bold()));
    }
    let text = format!(
        "★ least {} {} at {symbol} = {}",
        least.certainty.sign(),
        near_one(least.radius),
        omega_text(least.omega)
    );
    write_lines(
        [Line::styled(text, theme::bold()).centered()],
        caption,
        buffer,
    );
    let trust = match points.iter().map(|point| point.certainty).max() {
        Some(Certainty::Unsettled) => ", unsettled estimates",
        Some(Certainty::Estimate) => ", estimated",
        _ => "",
    };
    format!("of {} against {symbol}{trust}", spec.name())
}
