//! Why the eigenvalues do not tell how a run goes.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Caveat {
    /// ρ < 1, yet the run diverged.
    GrowsFirst,
    /// The run is much slower than ρ says.
    SlowerThanRadius,
    /// The run is much faster than ρ says.
    LacksSlowMode,
    /// ρ > 1, yet the run converged.
    LacksGrowingMode,
    /// ρ is 1 to within rounding.
    RadiusOfOne,
    /// ρ < 1, yet the run stopped making progress.
    Stalls,
    /// ρ itself could not be pinned down.
    UnsettledRadius,
    /// The trial that could be afforded neither bore ρ out nor replaced it.
    TrialTooShort,
    /// The trial had not yet come to the pace of ρ, and the count lies between the two.
    PaceUnsettled,
    /// It is a Krylov method other than CG and MINRES.
    NoTheory,
    /// A is not symmetric, or M is not symmetric definite.
    NotSymmetric,
    /// CG was given eigenvalues of both signs.
    NotDefinite,
    /// The trial of a Krylov method was the whole run.
    EndsAbruptly,
    /// The trial of a Krylov method was too short or too uneven to extend.
    UnevenPace,
    /// The run of a Krylov method ended without a solution.
    FailsAnyway,
    /// The run of a Krylov method took far longer than its trial suggested.
    SlowsDown,
}

impl Caveat {
    /// Returns the name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::GrowsFirst => "grows-first",
            Self::SlowerThanRadius => "far-from-normal",
            Self::LacksSlowMode => "lacks-slow-mode",
            Self::LacksGrowingMode => "lacks-growing-mode",
            Self::RadiusOfOne => "radius-of-one",
            Self::Stalls => "stalls",
            Self::UnsettledRadius => "unsettled",
            Self::TrialTooShort => "trial-too-short",
            Self::PaceUnsettled => "pace-unsettled",
            Self::NoTheory => "no-theory",
            Self::NotSymmetric => "not-symmetric",
            Self::NotDefinite => "not-definite",
            Self::EndsAbruptly => "ends-abruptly",
            Self::UnevenPace => "uneven-pace",
            Self::FailsAnyway => "run-fails",
            Self::SlowsDown => "slows-down",
        }
    }

    /// Returns the reason in a few words, for one line of a panel.
    pub fn brief(self) -> &'static str {
        match self {
            Self::GrowsFirst => "far from normal: ‖r‖ grows first",
            Self::SlowerThanRadius => "far from normal: slower than ρ",
            Self::LacksSlowMode => "b has little of the slow mode",
            Self::LacksGrowingMode => "b lacks the growing mode",
            Self::RadiusOfOne => "ρ is 1, so it depends on b",
            Self::Stalls => "the run stalls, though ρ < 1",
            Self::UnsettledRadius => "ρ is too unsure to predict from",
            Self::TrialTooShort => "too slow for a trial to check ρ",
            Self::PaceUnsettled => "a short trial is not yet at ρ's pace",
            Self::NoTheory => "only CG and MINRES get a count",
            Self::NotSymmetric => "A or M does not suit the method",
            Self::NotDefinite => "λ has both signs, which CG may fail on",
            Self::EndsAbruptly => "the run ended within its trial",
            Self::UnevenPace => "a trial found no steady pace",
            Self::FailsAnyway => "the run fails, so there is no count",
            Self::SlowsDown => "the run slows down after its trial",
        }
    }

    pub fn sentence(self) -> &'static str {
        match self {
            Self::GrowsFirst => {
                "ρ < 1, but G is far from normal: the residual grows first, so far that the run is given up."
            }
            Self::SlowerThanRadius => {
                "G is far from normal, so the residual lingers or grows before it falls by ρ a step."
            }
            Self::LacksSlowMode => {
                "The first residual holds little of the slowest mode, so the run is faster than ρ says."
            }
            Self::LacksGrowingMode => {
                "It converged although ρ > 1: the first residual holds too little of the growing mode to show in time. Another b may diverge."
            }
            Self::RadiusOfOne => {
                "ρ is 1 to within rounding, so one mode never shrinks. The run converges only if the first residual lacks it."
            }
            Self::Stalls => {
                "ρ < 1, but the run stalled: either rounding errors keep it above the tolerance, or G is far from normal."
            }
            Self::UnsettledRadius => {
                "ρ is sensitive to rounding or slow to settle, so nothing is predicted from it."
            }
            Self::PaceUnsettled => {
                "The run had not yet come to the pace of ρ, so the count is a rough one between its pace and that."
            }
            Self::TrialTooShort => {
                "A short trial could not tell whether ρ sets the pace for this b, so no count is given."
            }
            Self::NoTheory => {
                "Counts are predicted only for CG and MINRES, whose pace the eigenvalues bound."
            }
            Self::NotSymmetric => {
                "The method needs a symmetric A and an M that is symmetric and definite to working precision, so no count is given."
            }
            Self::NotDefinite => {
                "There are eigenvalues of both signs. CG may fail on those, so no count is given."
            }
            Self::EndsAbruptly => {
                "The run ended within its trial, at a count that κ does not explain, so none is predicted."
            }
            Self::UnevenPace => "A trial found no steady pace, so no count is given.",
            Self::SlowsDown => "The run slowed down after its trial, so the prediction is too low.",
            Self::FailsAnyway => "The run ends without a solution, so no count is given.",
        }
    }
}
