//! The tabs, and the settings that belong to them.

use super::keys::Scope;
use super::panels::Panel;
use super::panels::chart::ChartAxis;
use crate::analysis::field::Quantity;
use crate::analysis::walk;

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
        ["race", "field", "steps", "why", "spectrum", "scale"][self as usize]
    }

    /// In the order of the focus, which starts on the first.
    pub fn panels(self) -> &'static [Panel] {
        match self {
            Self::Race => &[
                Panel::Methods,
                Panel::Pattern,
                Panel::Table,
                Panel::Sweep,
                Panel::Chart,
            ],
            Self::Field => &[Panel::Field, Panel::Methods],
            Self::Steps => &[Panel::Board, Panel::Editor],
            Self::Why => &[
                Panel::Findings,
                Panel::Facts,
                Panel::Forecast,
                Panel::Anatomy,
            ],
            Self::Spectrum => &[Panel::Eigenvalues, Panel::Radius],
            Self::Scale => &[Panel::Growth, Panel::Time],
        }
    }

    /// The keys that hold throughout the tab.
    pub fn scope(self) -> Option<Scope> {
        match self {
            Self::Race => Some(Scope::Chart),
            Self::Field => Some(Scope::Field),
            Self::Spectrum => Some(Scope::Spectrum),
            Self::Steps | Self::Why | Self::Scale => None,
        }
    }
}

/// How the system and its methods are being looked at. A slide stores all of it.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct View {
    pub tab: Tab,
    /// The place of the focused panel among the tab's.
    pub focus: usize,
    pub zoomed: bool,
    pub chart_axis: ChartAxis,
    /// Whether the chart shows the slopes that the spectral radii predict.
    pub predicted: bool,
    pub quantity: Quantity,
    /// Whether the field is one method's alone, without the next beside it.
    pub alone: bool,
    /// Whether the field's scale follows its values down.
    pub fitted: bool,
    /// The plane of a 3D field, or nothing for the middle one.
    pub slice: Option<usize>,
    pub step: usize,
    pub walk: walk::Style,
    /// Whether the spectrum is A's even if the selected method has an iteration matrix.
    pub of_matrix: bool,
}

impl View {
    pub fn focused(&self) -> Panel {
        self.tab.panels()[self.focus]
    }
}
