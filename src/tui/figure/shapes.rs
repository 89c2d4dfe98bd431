//! The shapes for which characters stand, so that a figure needs no font that has them.

/// A rectangle within a cell, in fractions of the cell.
#[derive(Clone, Copy)]
pub struct Patch {
    pub left: f64,
    pub top: f64,
    pub width: f64,
    pub height: f64,
}

impl Patch {
    pub const WHOLE: Self = Self {
        left: 0.0,
        top: 0.0,
        width: 1.0,
        height: 1.0,
    };

    /// Returns the square of a braille dot. A cell has two across and four down.
    pub fn dot(across: usize, down: usize) -> Self {
        Self {
            left: across as f64 / 2.0,
            top: down as f64 / 4.0,
            width: 0.5,
            height: 0.25,
        }
    }
}

/// Returns the part of its cell that a block character fills.
pub fn block(symbol: char) -> Option<Patch> {
    let eighths_from = |first: char| f64::from(u32::from(symbol) - u32::from(first)) / 8.0;
    let mut patch = Patch::WHOLE;
    match symbol {
        '▀' => patch.height = 0.5,
        '▔' => patch.height = 0.125,
        '▁'..='█' => {
            patch.height = eighths_from('▀');
            patch.top = 1.0 - patch.height;
        }
        '▉'..='▏' => patch.width = 1.0 - eighths_from('█'),
        '▐' => {
            patch.left = 0.5;
            patch.width = 0.5;
        }
        _ => return None,
    }
    Some(patch)
}

/// Returns the share of its cell that a shade character covers.
pub fn shade(symbol: char) -> Option<f64> {
    match symbol {
        '░' => Some(0.25),
        '▒' => Some(0.5),
        '▓' => Some(0.75),
        _ => None,
    }
}

/// A box-drawing character, as the arms that leave the middle of its cell.
#[derive(Clone, Copy)]
pub struct Rule {
    pub left: bool,
    pub right: bool,
    pub up: bool,
    pub down: bool,
    pub is_dotted: bool,
}

pub fn rule(symbol: char) -> Option<Rule> {
    let rule = Rule {
        left: "─━┄┐┘┤┬┴┼╮╯┓┛⎤⎦".contains(symbol),
        right: "─━┄┌└├┬┴┼╭╰┏┗⎡⎣⎧⎩".contains(symbol),
        up: "│┃┆└┘├┤┴┼╰╯┗┛⎢⎥⎣⎦⎪⎨⎩".contains(symbol),
        down: "│┃┆┌┐├┤┬┼╭╮┏┓⎢⎥⎡⎤⎪⎨⎧".contains(symbol),
        is_dotted: "┄┆".contains(symbol),
    };
    let left = rule.left || symbol == '⎨';
    (left || rule.right || rule.up || rule.down).then_some(Rule { left, ..rule })
}

/// The shape of a mark.
pub struct Outline {
    /// SVG path commands, relative to the mark's centre.
    pub path: &'static str,
    pub is_hollow: bool,
}

pub fn mark(symbol: &str) -> Option<Outline> {
    let path = match symbol {
        "●" | "○" => "m-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0z",
        "•" => "m-2 0a2 2 0 1 0 4 0a2 2 0 1 0-4 0z",
        "■" | "□" => "m-4-4h8v8h-8z",
        "▲" | "△" => "m0-5l4.5 9h-9z",
        "▼" | "▽" => "m0 5l4.5-9h-9z",
        "◆" | "◇" => "m0-5l5 5l-5 5l-5-5z",
        _ => return None,
    };
    let is_hollow = "○□△▽◇".contains(symbol);
    Some(Outline { path, is_hollow })
}
