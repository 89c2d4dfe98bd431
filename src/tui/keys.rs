//! The one key map. Input, the hint line and the help screen all read it.

use crossterm::event::KeyCode::{
    self, BackTab, Char, Down, End, Enter, Esc, Home, Left, PageDown, PageUp, Right, Tab, Up,
};
use crossterm::event::{KeyEvent, KeyModifiers};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Quit,
    Suspend,
    Repaint,
    Help,
    Pause,
    Step,
    Restart,
    Pace(i8),
    Omega(i8),
    Select(isize),
    Focus(isize),
    Zoom,
    Back,
    ChartAxis,
    PickSystem,
    PickMethods,
    EditOptions,
    NextTheme,
    NextGlyphs,
    /// Rows and columns, in cells.
    Cursor(isize, isize),
    /// Rows and columns, in half views.
    Pan(isize, isize),
    Magnify(i8),
    NextEntry,
    Scroll(isize),
    ScrollPages(isize),
    Confirm,
    Tick,
    Edit,
    Duplicate,
    Complete,
    Tab(usize),
    Slide(isize),
    KeepSlide,
    Save,
    Predict,
    NextQuantity,
    NextStart,
    SideBySide,
    Fit,
    Slice(isize),
    Walk(isize),
    NextPivot,
    NextDigits,
    /// Rows and columns, in entries of the editor.
    Entry(isize, isize),
    Nudge(i8),
    Coarser(i8),
    Finding(isize),
    ApplyRemedy,
    UndoRemedy,
    OtherMatrix,
}

/// Where a binding holds. A panel's bindings come before the general ones; a popup has only its own.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    Race,
    General,
    Pattern,
    Table,
    Chart,
    Field,
    Board,
    Editor,
    Findings,
    Spectrum,
    Lesson,
    SystemPicker,
    MethodPicker,
    Form,
    Question,
    Help,
}

impl Scope {
    /// The heading in the help screen. Popups explain themselves on the hint line.
    pub fn heading(self) -> Option<&'static str> {
        match self {
            Self::Race => Some("Race"),
            Self::General => Some("Everywhere"),
            Self::Pattern => Some("Sparsity (tab to it)"),
            Self::Table => Some("Iterations (tab to it)"),
            Self::Chart => Some("Convergence"),
            Self::Field => Some("Field"),
            Self::Board => Some("Steps"),
            Self::Editor => Some("Editor (tab to it)"),
            Self::Findings => Some("Findings"),
            Self::Spectrum => Some("Spectrum"),
            Self::Lesson => Some("Lesson"),
            Self::SystemPicker | Self::MethodPicker | Self::Form | Self::Question | Self::Help => {
                None
            }
        }
    }
}

pub struct Binding {
    pub scope: Scope,
    pub label: &'static str,
    /// A word for the hint line, or nothing to stay off it.
    pub hint: &'static str,
    pub help: &'static str,
    keys: &'static [(KeyCode, Action)],
}

const fn bind(
    scope: Scope,
    label: &'static str,
    hint: &'static str,
    help: &'static str,
    keys: &'static [(KeyCode, Action)],
) -> Binding {
    Binding {
        scope,
        label,
        hint,
        help,
        keys,
    }
}

use Action as A;
use Scope as S;

const SELECT: &[(KeyCode, Action)] = &[(Up, A::Select(-1)), (Down, A::Select(1))];
const SELECT_IN_LIST: &[(KeyCode, Action)] = &[
    (Up, A::Select(-1)),
    (Down, A::Select(1)),
    (PageUp, A::Select(-8)),
    (PageDown, A::Select(8)),
];
const ARROWS: &[(KeyCode, Action)] = &[
    (Up, A::Cursor(-1, 0)),
    (Down, A::Cursor(1, 0)),
    (Left, A::Cursor(0, -1)),
    (Right, A::Cursor(0, 1)),
];

#[rustfmt::skip]
pub static BINDINGS: &[Binding] = &[
    bind(S::Race, "space", "pause", "pause or resume", &[(Char(' '), A::Pause)]),
    bind(S::Race, "←→", "ω", "change ω and rerun", &[(Left, A::Omega(-1)), (Right, A::Omega(1))]),
    bind(S::Race, ".", "step", "one iteration", &[(Char('.'), A::Step)]),
    bind(S::Race, "+-", "pace", "faster, slower", &[(Char('+'), A::Pace(1)), (Char('='), A::Pace(1)), (Char('-'), A::Pace(-1))]),
    bind(S::Race, "↑↓", "select", "select a method", SELECT),
    bind(S::Race, "r", "restart", "restart", &[(Char('r'), A::Restart)]),
    bind(S::General, "s", "system", "pick an example or a file", &[(Char('s'), A::PickSystem)]),
    bind(S::General, "m", "methods", "tick and edit methods", &[(Char('m'), A::PickMethods)]),
    bind(S::General, "o", "options", "stopping rule, b and x0", &[(Char('o'), A::EditOptions)]),
    bind(S::General, "1-6", "tabs", "open a tab", &[(Char('1'), A::Tab(0)), (Char('2'), A::Tab(1)), (Char('3'), A::Tab(2)), (Char('4'), A::Tab(3)), (Char('5'), A::Tab(4)), (Char('6'), A::Tab(5))]),
    bind(S::General, "tab", "panel", "go to the next panel", &[(Tab, A::Focus(1)), (BackTab, A::Focus(-1))]),
    bind(S::General, "z", "full screen", "that panel full screen", &[(Char('z'), A::Zoom)]),
    bind(S::General, "esc", "", "leave that panel", &[(Esc, A::Back)]),
    bind(S::General, "w", "save", "write x, a table or a chart", &[(Char('w'), A::Save)]),
    bind(S::General, "b", "", "bookmark as a slide", &[(Char('b'), A::KeepSlide)]),
    bind(S::General, "c", "", "next colour theme", &[(Char('c'), A::NextTheme)]),
    bind(S::General, "g", "", "braille, blocks or ASCII", &[(Char('g'), A::NextGlyphs)]),
    bind(S::General, "?", "help", "this help", &[(Char('?'), A::Help), (KeyCode::F(1), A::Help)]),
    bind(S::General, "q", "quit", "quit", &[(Char('q'), A::Quit)]),
    bind(S::Lesson, "pgup/dn", "slide", "previous, next slide", &[(PageUp, A::Slide(-1)), (PageDown, A::Slide(1))]),
    bind(S::Chart, "t", "axis", "by iteration, log or time", &[(Char('t'), A::ChartAxis)]),
    bind(S::Chart, "p", "predict", "show predicted slopes", &[(Char('p'), A::Predict)]),
    bind(S::Field, "v", "x/error/r", "x, error or residual", &[(Char('v'), A::NextQuantity)]),
    bind(S::Field, "e", "start", "mixed, smooth, rough start", &[(Char('e'), A::NextStart)]),
    bind(S::Field, "a", "", "one method alone, or two", &[(Char('a'), A::SideBySide)]),
    bind(S::Field, "f", "", "fit the scale, or hold it", &[(Char('f'), A::Fit)]),
    bind(S::Field, "[]", "", "lower, higher plane in 3D", &[(Char('['), A::Slice(-1)), (Char(']'), A::Slice(1))]),
    bind(S::Board, "←→", "step", "one step back, forward", &[(Left, A::Walk(-1)), (Right, A::Walk(1)), (Char(' '), A::Walk(1)), (Char('.'), A::Walk(1))]),
    bind(S::Board, "home", "", "first step (end: last)", &[(Home, A::Walk(isize::MIN)), (End, A::Walk(isize::MAX))]),
    bind(S::Board, "p", "pivot", "next pivot rule", &[(Char('p'), A::NextPivot)]),
    bind(S::Board, "d", "digits", "round to 2, 3, … digits", &[(Char('d'), A::NextDigits)]),
    bind(S::Editor, "←↑↓→", "entry", "choose an entry", &[(Up, A::Entry(-1, 0)), (Down, A::Entry(1, 0)), (Left, A::Entry(0, -1)), (Right, A::Entry(0, 1))]),
    bind(S::Editor, "+-", "nudge", "nudge it up, down", &[(Char('+'), A::Nudge(1)), (Char('='), A::Nudge(1)), (Char('-'), A::Nudge(-1))]),
    bind(S::Editor, "[]", "size", "smaller, larger nudges", &[(Char('['), A::Coarser(-1)), (Char(']'), A::Coarser(1))]),
    bind(S::Editor, "enter", "type", "type its value", &[(Enter, A::Edit)]),
    bind(S::Findings, "↑↓", "finding", "choose a finding", &[(Up, A::Finding(-1)), (Down, A::Finding(1))]),
    bind(S::Findings, "a", "apply", "apply its remedy and rerun", &[(Char('a'), A::ApplyRemedy), (Enter, A::ApplyRemedy)]),
    bind(S::Findings, "u", "undo", "undo a change to A", &[(Char('u'), A::UndoRemedy)]),
    bind(S::Spectrum, "a", "A or G", "eigenvalues of A, or of G", &[(Char('a'), A::OtherMatrix)]),
    bind(S::Pattern, "←↑↓→", "cursor", "move the cursor", ARROWS),
    bind(S::Pattern, "+-", "zoom", "zoom in, out", &[(Char('+'), A::Magnify(1)), (Char('='), A::Magnify(1)), (Char('-'), A::Magnify(-1))]),
    bind(S::Pattern, "hjkl", "pan", "pan by half a view", &[(Char('h'), A::Pan(0, -1)), (Char('j'), A::Pan(1, 0)), (Char('k'), A::Pan(-1, 0)), (Char('l'), A::Pan(0, 1))]),
    bind(S::Pattern, "n", "next entry", "go to the next nonzero", &[(Char('n'), A::NextEntry)]),
    bind(S::Table, "↑↓", "scroll", "scroll", &[(Up, A::Scroll(-1)), (Down, A::Scroll(1))]),
    bind(S::Table, "pgup/dn", "page", "scroll by a page", &[(PageUp, A::ScrollPages(-1)), (PageDown, A::ScrollPages(1))]),
    bind(S::Table, "home", "first", "go to iteration 0", &[(Home, A::Scroll(isize::MIN))]),
    bind(S::Table, "end", "follow", "follow the run", &[(End, A::Scroll(isize::MAX))]),
    bind(S::SystemPicker, "↑↓", "choose", "", SELECT_IN_LIST),
    bind(S::SystemPicker, "enter", "load", "", &[(Enter, A::Confirm)]),
    bind(S::SystemPicker, "tab", "complete a file name", "", &[(Tab, A::Complete)]),
    bind(S::SystemPicker, "esc", "cancel", "", &[(Esc, A::Back)]),
    bind(S::MethodPicker, "↑↓", "choose", "", SELECT_IN_LIST),
    bind(S::MethodPicker, "space", "tick", "", &[(Char(' '), A::Tick)]),
    bind(S::MethodPicker, "e", "edit", "", &[(Char('e'), A::Edit), (Right, A::Edit)]),
    bind(S::MethodPicker, "d", "duplicate", "", &[(Char('d'), A::Duplicate)]),
    bind(S::MethodPicker, "enter", "run", "", &[(Enter, A::Confirm)]),
    bind(S::MethodPicker, "esc", "cancel", "", &[(Esc, A::Back), (Char('q'), A::Back)]),
    bind(S::Form, "↑↓", "field", "", &[(Up, A::Select(-1)), (Down, A::Select(1)), (BackTab, A::Select(-1)), (Tab, A::Select(1))]),
    bind(S::Form, "←→", "change (or type)", "", &[]),
    bind(S::Form, "enter", "apply", "", &[(Enter, A::Confirm)]),
    bind(S::Form, "esc", "cancel", "", &[(Esc, A::Back)]),
    bind(S::Question, "y", "replace it", "", &[(Char('y'), A::Confirm)]),
    bind(S::Question, "n", "keep it", "", &[(Char('n'), A::Back), (Esc, A::Back), (Enter, A::Back)]),
    bind(S::Help, "↑↓", "scroll", "", SELECT_IN_LIST),
    bind(S::Help, "esc", "close", "", &[(Esc, A::Back), (Enter, A::Back), (Char('?'), A::Back), (Char(' '), A::Back)]),
    bind(S::Help, "q", "quit", "", &[(Char('q'), A::Quit)]),
];

/// The bindings of these scopes, in order, without those whose keys an earlier one has taken.
pub fn active(scopes: &[Scope]) -> Vec<&'static Binding> {
    let mut active: Vec<&Binding> = Vec::new();
    for binding in scopes.iter().flat_map(|&scope| {
        BINDINGS
            .iter()
            .filter(move |binding| binding.scope == scope)
    }) {
        let taken = |code: KeyCode| {
            active
                .iter()
                .flat_map(|earlier| earlier.keys)
                .any(|key| key.0 == code)
        };
        if binding.keys.is_empty() || !binding.keys.iter().all(|key| taken(key.0)) {
            active.push(binding);
        }
    }
    active
}

pub fn action(scopes: &[Scope], key: KeyEvent) -> Option<Action> {
    if key
        .modifiers
        .intersects(KeyModifiers::CONTROL | KeyModifiers::ALT)
    {
        let control = [
            (Char('c'), A::Quit),
            (Char('z'), A::Suspend),
            (Char('l'), A::Repaint),
        ];
        return control
            .iter()
            .find(|bound| bound.0 == key.code && key.modifiers == KeyModifiers::CONTROL)
            .map(|bound| bound.1);
    }
    // Caps lock must not disable the dashboard.
    let code = key
        .code
        .as_char()
        .map_or(key.code, |letter| Char(letter.to_ascii_lowercase()));
    active(scopes)
        .iter()
        .flat_map(|binding| binding.keys)
        .find(|bound| bound.0 == code)
        .map(|bound| bound.1)
}
