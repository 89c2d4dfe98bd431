//! The engine's advice in the dashboard's words, which name keys where the command line's name flags.

use crate::advice::Advice;

pub fn wording(advice: &Advice) -> String {
    let words = match advice {
        Advice::GiveGrid => "Press o to give the grid, or use amg or sor.",
        Advice::SwapRows => "Press 4 to look for a remedy, or use lu, which pivots.",
        Advice::ScaledCriterion => "The scaled criterion, under o, counts every row alike.",
        Advice::ChooseLayout => {
            "say which with a header such as i,j,value, or start with --layout dense or triplets"
        }
        Advice::CountFromZero => "for a 0-based file start with --layout zero-based",
    };
    words.to_owned()
}
