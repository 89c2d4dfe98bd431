//! A run as the front ends see it, wherever its method works.

use crate::linalg::Cancel;
use crate::methods::{Family, MethodSpec, Notes};
use crate::petsc::remote::RemoteRun;
use crate::run::Driver;
use crate::run::history::{History, Sample};
use crate::run::outcome::Outcome;
use crate::run::stopping::Stopping;
use crate::run::task::Detail;
use crate::select;
use crate::status::Halt;
use crate::system::{Subject, System};

/// One method at work on one system.
pub enum Run {
    Local(Box<Driver>),
    /// On PETSc.
    Remote(Box<RemoteRun>),
}

impl Run {
    /// Sets the method up. If it does not apply, the run is over at once and says why.
    pub fn new(
        system: &System,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
    ) -> Self {
        if spec.family() == Family::External {
            let subject = system.clone().into();
            return Self::remote(&subject, spec, stopping, detail, cancel);
        }
        let run = select::start(system, spec, stopping, detail, cancel);
        Self::Local(Box::new(run))
    }

    /// The same for a system that may have stayed in its file, where only PETSc's methods apply.
    pub fn on(
        subject: &Subject,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
    ) -> Self {
        match subject.loaded() {
            Some(system) => Self::new(system, spec, stopping, detail, cancel),
            None => Self::remote(subject, spec, stopping, detail, cancel),
        }
    }

    fn remote(
        subject: &Subject,
        spec: &MethodSpec,
        stopping: Stopping,
        detail: Detail,
        cancel: &Cancel,
    ) -> Self {
        let run = RemoteRun::new(subject, spec, stopping, detail, cancel);
        Self::Remote(Box::new(run))
    }

    /// Does one iteration and returns true, or returns false if the run ended without doing one.
    pub fn step(&mut self) -> bool {
        match self {
            Self::Local(run) => run.step(),
            Self::Remote(run) => run.step(),
        }
    }

    /// Takes in what has arrived from elsewhere, and returns whether `step` would still have to wait.
    pub fn is_waiting(&mut self) -> bool {
        match self {
            Self::Local(_) => false,
            Self::Remote(run) => run.is_waiting(),
        }
    }

    /// Ends the run as cancelled, unless it is over already.
    pub fn abandon(&mut self) {
        match self {
            Self::Local(run) => run.abandon(),
            Self::Remote(run) => run.abandon(),
        }
    }

    /// The verdict, once there is one.
    pub fn end(&self) -> Option<&Halt> {
        match self {
            Self::Local(run) => run.end(),
            Self::Remote(run) => run.end(),
        }
    }

    /// The system that is being solved. It may be a renumbered copy, whose substitution restores the caller's order.
    pub fn subject(&self) -> Subject {
        match self {
            Self::Local(run) => run.system().clone().into(),
            Self::Remote(run) => run.subject().clone(),
        }
    }

    pub fn latest(&self) -> &Sample {
        match self {
            Self::Local(run) => run.latest(),
            Self::Remote(run) => run.latest(),
        }
    }

    pub fn history(&self) -> &History {
        match self {
            Self::Local(run) => run.history(),
            Self::Remote(run) => run.history(),
        }
    }

    pub fn notes(&self) -> &Notes {
        match self {
            Self::Local(run) => run.notes(),
            Self::Remote(run) => run.notes(),
        }
    }

    /// The current iterate, in the user's units and order. It is empty until PETSc has handed one over.
    pub fn x(&mut self) -> Vec<f64> {
        match self {
            Self::Local(run) => run.x(),
            Self::Remote(run) => run.x().to_vec(),
        }
    }

    /// Runs to the end.
    pub fn finish(self) -> Outcome {
        match self {
            Self::Local(run) => run.finish(),
            Self::Remote(run) => run.finish(),
        }
    }
}
