//! Draws and names what the plane of two unknowns holds: lines, paths and marked points.

use ratatui::layout::Position;
use ratatui::style::Style;

use crate::methods::{Family, Splitting};
use crate::tui::plot::{Name, Plot, Point, Strand, Stroke, Track, distance};
use crate::tui::race::Lane;
use crate::tui::theme::{self, Series};
use crate::tui::widgets::text::standout;

/// Later iterates crowd together, so only these and the latest are marked.
const MARKED_ITERATIONS: usize = 6;
/// Arrows go on the first pieces of a path. A staircase has two for each iteration.
const PIECES_WITH_ARROWS: usize = 2 * MARKED_ITERATIONS;

pub struct Equation {
    pub points: Vec<Point>,
    pub style: Style,
}

/// Where a method has been.
pub struct Path<'a> {
    pub lane: &'a Lane,
    pub series: Series,
    pub iterates: Vec<Point>,
}

/// A marked point with a name.
pub struct Landmark {
    pub point: Point,
    pub mark: &'static str,
    pub name: String,
}

pub struct Scene<'a> {
    pub equations: Vec<Equation>,
    pub paths: Vec<Path<'a>>,
    /// A later one covers an earlier one in the same cell.
    pub landmarks: Vec<Landmark>,
}

impl Scene<'_> {
    pub fn draw(&self, plot: &mut Plot) {
        let routes: Vec<Vec<Point>> = self.paths.iter().map(Path::route).collect();
        let mut strands: Vec<Strand> = self.equations.iter().map(Equation::strand).collect();
        for (path, route) in self.paths.iter().zip(&routes) {
            strands.push(path.strand(route));
        }
        let tracks = plot.weave(&strands);
        for (path, route) in self.paths.iter().zip(&routes) {
            path.mark_steps(route, plot);
        }
        let mut points = Vec::new();
        for landmark in &self.landmarks {
            plot.mark(landmark.point, landmark.mark, standout());
            let cell = plot.cell(landmark.point);
            points.push(cell.map_or_else(Track::default, |cell| Track::at(cell.into())));
        }

        let (lines, trails) = tracks.split_at(self.equations.len());
        let mut names = Vec::new();
        for (landmark, track) in self.landmarks.iter().zip(&points) {
            names.push(landmark.name(track));
        }
        for (index, track) in lines.iter().enumerate() {
            names.push(self.equations[index].name(index + 1, track, &points));
        }
        for (path, track) in self.paths.iter().zip(trails) {
            names.push(path.name(track, &points));
        }
        plot.name_curves(&names);
    }
}

impl Equation {
    fn strand(&self) -> Strand<'_> {
        Strand {
            points: &self.points,
            style: self.style,
            stroke: Stroke::Solid,
            mark: None,
        }
    }

    fn name<'a>(&self, number: usize, track: &'a Track, landmarks: &[Track]) -> Name<'a> {
        Name {
            spellings: vec![format!("equation {number}")],
            mark: "─",
            style: self.style.patch(theme::bold()),
            track,
            home: furthest_from(landmarks, track),
        }
    }
}

impl Path<'_> {
    pub fn has_moved(&self) -> bool {
        self.iterates.len() > 1
    }

    /// Returns the corners. A method that changes one unknown at a time draws a staircase.
    fn route(&self) -> Vec<Point> {
        let is_staircase = matches!(
            self.lane.spec.splitting(),
            Some(Splitting::Sor | Splitting::RedBlack)
        );
        let mut corners: Vec<Point> = Vec::new();
        for &(x, y) in &self.iterates {
            if is_staircase && let Some(&(_, last_y)) = corners.last() {
                corners.push((x, last_y));
            }
            corners.push((x, y));
        }
        corners
    }

    fn strand<'a>(&self, route: &'a [Point]) -> Strand<'a> {
        let is_direct = self.lane.spec.family() == Family::Direct;
        Strand {
            points: route,
            style: self.series.style,
            stroke: if is_direct {
                Stroke::Dashed
            } else {
                Stroke::Solid
            },
            mark: None,
        }
    }

    fn mark_steps(&self, route: &[Point], plot: &mut Plot) {
        let Series { mark, style, .. } = self.series;
        let early = self.iterates.iter().skip(1).take(MARKED_ITERATIONS);
        for &point in early.chain(self.iterates.last()) {
            plot.mark(point, mark, style);
        }
        for piece in route.windows(2).take(PIECES_WITH_ARROWS) {
            plot.arrow(piece[0], piece[1], style.patch(theme::bold()));
        }
    }

    fn name<'a>(&self, track: &'a Track, landmarks: &[Track]) -> Name<'a> {
        Name {
            spellings: Vec::from_iter(self.has_moved().then(|| self.lane.label())),
            mark: self.series.mark,
            style: self.series.style.patch(theme::bold()),
            track,
            home: furthest_from(landmarks, track),
        }
    }
}

impl Landmark {
    fn name<'a>(&self, track: &'a Track) -> Name<'a> {
        Name {
            spellings: vec![self.name.clone()],
            mark: self.mark,
            style: standout(),
            track,
            home: track.end.unwrap_or_default(),
        }
    }
}

/// Curves meet at the landmarks, so a name is clearest at the cell of its track that is furthest from them.
fn furthest_from(landmarks: &[Track], track: &Track) -> Position {
    let clearance = |cell: Position| {
        let marks = landmarks.iter().filter_map(|landmark| landmark.end);
        marks.map(|mark| distance(cell, mark)).min()
    };
    let cells = track.cells.iter().copied();
    cells
        .max_by_key(|&cell| clearance(cell))
        .unwrap_or_default()
}
