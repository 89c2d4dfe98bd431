//! The parts that an analysis spends its time on.

/// The parts of an analysis that may not fit.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    NullSpace,
    Remedies,
    Recommendation,
    Definiteness,
    Condition,
    Prospects,
}

impl Part {
    pub const ALL: [Self; 6] = [
        Self::NullSpace,
        Self::Remedies,
        Self::Recommendation,
        Self::Definiteness,
        Self::Condition,
        Self::Prospects,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::NullSpace => "the search for a null space",
            Self::Remedies => "some trials of remedies",
            Self::Recommendation => "the trial of a method to recommend",
            Self::Definiteness => "definiteness",
            Self::Condition => "the condition numbers",
            Self::Prospects => "the study of relaxation and orderings",
        }
    }
}
