//! The command line's words for the engine's advice.

use crate::advice::Advice;

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "Give --grid, or use amg or sor.",
        Advice::SwapRows => "Try --remedy swap-rows, or use lu, which pivots.",
        Advice::ScaledCriterion => "--criterion scaled counts every row alike.",
        Advice::ChooseLayout => {
            "say which with --layout dense or triplets, or a header such as i,j,value"
        }
        Advice::CountFromZero => "for a 0-based file give --layout zero-based",
    };
    words.to_owned()
}
