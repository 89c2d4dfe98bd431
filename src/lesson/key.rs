//! The keys of a slide. Reading and writing both match on them, so neither can leave one out.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Caption,
    Text,
    System,
    Layout,
    Symmetric,
    Reading,
    Let,
    Rhs,
    X0,
    Grid,
    Block,
    Coordinates,
    Remedies,
    Methods,
    Select,
    Criterion,
    Norm,
    Tolerance,
    MaxIterations,
    Pace,
    Paused,
    Iteration,
    Tab,
    Panel,
    Zoom,
    Axis,
    Predicted,
    Field,
    Alone,
    Fit,
    Figure,
    Full,
    Slice,
    Cell,
    Window,
    Sizes,
    Step,
    Pivot,
    Digits,
    Arithmetic,
    Eigenvalues,
    Reveal,
}

/// Every key with its spelling, in the order of reading and writing. `select` needs `methods`, `panel` needs `tab`,
/// and `arithmetic` follows `pivot` and `digits`.
pub const KEYS: &[(Key, &str)] = &[
    (Key::Caption, "caption"),
    (Key::Text, "text"),
    (Key::System, "system"),
    (Key::Layout, "layout"),
    (Key::Symmetric, "symmetric"),
    (Key::Reading, "reading"),
    (Key::Let, "let"),
    (Key::Rhs, "rhs"),
    (Key::X0, "x0"),
    (Key::Grid, "grid"),
    (Key::Block, "block"),
    (Key::Coordinates, "coordinates"),
    (Key::Remedies, "remedies"),
    (Key::Methods, "methods"),
    (Key::Select, "select"),
    (Key::Criterion, "criterion"),
    (Key::Norm, "norm"),
    (Key::Tolerance, "tol"),
    (Key::MaxIterations, "max-iter"),
    (Key::Pace, "pace"),
    (Key::Paused, "paused"),
    (Key::Iteration, "iteration"),
    (Key::Tab, "tab"),
    (Key::Panel, "panel"),
    (Key::Zoom, "zoom"),
    (Key::Axis, "axis"),
    (Key::Predicted, "predicted"),
    (Key::Field, "field"),
    (Key::Alone, "alone"),
    (Key::Fit, "fit"),
    (Key::Figure, "figure"),
    (Key::Full, "full"),
    (Key::Slice, "slice"),
    (Key::Cell, "cell"),
    (Key::Window, "window"),
    (Key::Sizes, "sizes"),
    (Key::Step, "step"),
    (Key::Pivot, "pivot"),
    (Key::Digits, "digits"),
    (Key::Arithmetic, "arithmetic"),
    (Key::Eigenvalues, "eigenvalues"),
    (Key::Reveal, "reveal"),
];

impl Key {
    /// Returns whether the key means nothing on a slide of text alone.
    pub fn needs_system(self) -> bool {
        !matches!(self, Self::Caption | Self::Text)
    }

    /// Returns whether an array under this key is a list of values. Under any other, it is one vector or matrix.
    pub fn takes_list(self) -> bool {
        matches!(
            self,
            Self::Reading | Self::Let | Self::Methods | Self::Remedies | Self::Reveal
        )
    }
}
