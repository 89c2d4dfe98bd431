//! The view that a slide stores: which tab is open, and how it is set.

use super::board::Board;
use crate::analysis::field::Quantity;

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Race,
    Field,
    Steps,
    Why,
    Spectrum,
    Scale,
}

impl Tab {
    pub const ALL: [Self; 6] = [
        Self::Race,
        Self::Field,
        Self::Steps,
        Self::Why,
        Self::Spectrum,
        Self::Scale,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Race => "race",
            Self::Field => "field",
            Self::Steps => "steps",
            Self::Why => "why",
            Self::Spectrum => "spectrum",
            Self::Scale => "scale",
        }
    }

    /// Returns the tab's panels in the order in which the focus visits them.
    pub fn panels(self) -> &'static [Panel] {
        match self {
            Self::Race => &[
                Panel::Methods,
                Panel::Sparsity,
                Panel::Iterations,
                Panel::Sweep,
                Panel::Convergence,
            ],
            Self::Field => &[
                Panel::Field,
                Panel::Problem,
                Panel::Cell,
                Panel::Methods,
                Panel::Modes,
                Panel::Comparison,
                Panel::Figures,
                Panel::Stencil,
                Panel::Cycle,
            ],
            Self::Steps => &[Panel::Board, Panel::Editor],
            Self::Why => &[
                Panel::Findings,
                Panel::Facts,
                Panel::Forecast,
                Panel::Anatomy,
            ],
            Self::Spectrum => &[Panel::Eigenvalues, Panel::Radius, Panel::Ritz],
            Self::Scale => &[Panel::Growth, Panel::Time, Panel::Operations],
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Panel {
    Methods,
    Sparsity,
    Iterations,
    Sweep,
    Convergence,
    Field,
    Problem,
    Cell,
    Stencil,
    Cycle,
    Board,
    Editor,
    Findings,
    Facts,
    Forecast,
    Anatomy,
    Eigenvalues,
    Radius,
    Ritz,
    Growth,
    Time,
    Operations,
    Modes,
    Comparison,
    Figures,
}

impl Panel {
    /// Returns the name that a lesson uses. With a capital, it is the panel's title.
    pub fn name(self) -> &'static str {
        match self {
            Self::Methods => "methods",
            Self::Sparsity => "sparsity",
            Self::Iterations => "iterations",
            Self::Sweep => "sweep",
            Self::Convergence => "convergence",
            Self::Field => "field",
            Self::Problem => "problem",
            Self::Cell => "cell",
            Self::Stencil => "stencil",
            Self::Cycle => "cycle",
            Self::Board => "steps",
            Self::Editor => "editor",
            Self::Findings => "findings",
            Self::Facts => "facts",
            Self::Forecast => "forecast",
            Self::Anatomy => "anatomy",
            Self::Eigenvalues => "eigenvalues",
            Self::Radius => "radius",
            Self::Ritz => "ritz",
            Self::Operations => "operations",
            Self::Modes => "modes",
            Self::Comparison => "comparison",
            Self::Figures => "figures",
            Self::Growth => "growth",
            Self::Time => "time",
        }
    }
}

/// The horizontal axis of the convergence chart.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum ChartAxis {
    #[default]
    Iterations,
    LogIterations,
    Time,
}

impl ChartAxis {
    pub const ALL: [Self; 3] = [Self::Iterations, Self::LogIterations, Self::Time];

    pub fn name(self) -> &'static str {
        match self {
            Self::Iterations => "iterations",
            Self::LogIterations => "log",
            Self::Time => "time",
        }
    }
}

/// The matrix whose eigenvalues the spectrum tab shows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum EigenvaluesOf {
    /// The selected method's iteration matrix G, or A if the method has none.
    #[default]
    Iteration,
    Matrix,
}

impl EigenvaluesOf {
    pub const ALL: [Self; 2] = [Self::Matrix, Self::Iteration];

    pub fn name(self) -> &'static str {
        match self {
            Self::Iteration => "iteration",
            Self::Matrix => "matrix",
        }
    }
}

/// The number that the figures panel shows for each method.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Figure {
    #[default]
    Iterations,
    Error,
    Residual,
}

impl Figure {
    pub const ALL: [Self; 3] = [Self::Iterations, Self::Error, Self::Residual];

    pub fn name(self) -> &'static str {
        match self {
            Self::Iterations => "iterations",
            Self::Error => "error",
            Self::Residual => "residual",
        }
    }
}

/// How the system and its methods are being looked at.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct View {
    pub tab: Tab,
    /// The index of the focused panel in `tab.panels()`.
    pub focus: usize,
    /// Whether the focused panel fills the screen.
    pub zoomed: bool,
    pub chart_axis: ChartAxis,
    /// Whether the chart shows the slopes that the spectral radii predict.
    pub predicted: bool,
    /// What the field tab shows.
    pub quantity: Quantity,
    /// Whether the field is one method's alone, without the next beside it.
    pub alone: bool,
    /// Whether the field's scale shrinks with its values.
    pub fitted: bool,
    pub figure: Figure,
    /// Whether operations are counted on the fullest matrix that each method takes, and not on the example.
    pub full: bool,
    /// The plane of a 3D field, or `None` for the middle one.
    pub slice: Option<usize>,
    /// The cell whose heat balance is shown.
    pub cell: usize,
    /// The least and greatest of each of two unknowns, if their plane is not to frame itself.
    pub window: Option<[f64; 4]>,
    /// How many sizes the Scale tab runs, if not all.
    pub sizes: Option<usize>,
    /// The step on the board.
    pub step: usize,
    pub board: Board,
    pub eigenvalues: EigenvaluesOf,
}

impl View {
    pub const MOST_SIZES: usize = 7;

    pub fn focused(&self) -> Panel {
        self.tab.panels()[self.focus]
    }

    /// Returns the plane on show in a field that has `planes` of them.
    pub fn plane(&self, planes: usize) -> usize {
        self.slice.unwrap_or(planes / 2)
    }
}
