//! One entry of `auto`'s plan.

use crate::methods::MethodSpec;

#[derive(Debug, Clone)]
pub struct Attempt {
    pub spec: MethodSpec,
    /// Finishes "Chose … because".
    pub reason: &'static str,
    /// The iterations after which it is given up, whatever its rate.
    pub patience: u64,
    pub outlook: Outlook,
}

/// What an attempt is expected to cost, in the units of [`super::work`].
#[derive(Debug, Clone, Copy)]
pub enum Outlook {
    /// A factorisation. Its work is a guess until a symbolic factorisation has confirmed it.
    Direct { work: f64, is_confirmed: bool },
    Iterative {
        work: f64,
        step_work: f64,
        /// The iterations before its rate is judged.
        grace: u64,
    },
    /// It is made when all else has failed, and runs to its end.
    LastResort,
}

impl Attempt {
    /// An attempt that nothing cuts short.
    pub fn plain(spec: &str, reason: &'static str) -> Self {
        Self {
            spec: MethodSpec::known(spec),
            reason,
            patience: u64::MAX,
            outlook: Outlook::LastResort,
        }
    }

    pub fn work(&self) -> f64 {
        match self.outlook {
            Outlook::Direct { work, .. } | Outlook::Iterative { work, .. } => work,
            Outlook::LastResort => f64::INFINITY,
        }
    }
}

/// Puts the cheapest first. Equals keep their order.
pub fn rank(attempts: &mut [Attempt]) {
    attempts.sort_by(|one, other| one.work().total_cmp(&other.work()));
}
