//! One thing that is true of a system, and what to do about it.

use super::figures::EXAMPLES;
use crate::run::remedy::{Cure, Remedy};
use crate::structure::DiagnosisKind;

/// What a diagnosis is about. A system has at most one of each.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Topic {
    /// Something that makes the system hard. The other topics are only worth knowing.
    Trouble(DiagnosisKind),
    Accuracy,
    Band,
    Symmetry,
    Recommendation,
    Dominance,
    JacobiSpeed,
}

/// What to try against a diagnosis.
#[derive(Debug, Clone, PartialEq)]
pub enum Treatment {
    None,
    /// The methods that suit the system, those that cope with this trouble first.
    SuitedMethods,
    /// This change, with each of the iterations that suit the system after it.
    IterationsAfter(Remedy),
    /// These, in order.
    Listed(Vec<Remedy>),
}

#[derive(Debug, Clone)]
pub struct Diagnosis {
    pub topic: Topic,
    /// The cause, the evidence for it, and what it does to a solver.
    pub text: String,
    /// Some rows that show it, counted from 0.
    pub rows: Vec<usize>,
    pub cure: Option<Cure>,
    pub treatment: Treatment,
    /// Whether it is true but does little harm here, which ranks it after the other troubles.
    pub is_mild: bool,
}

impl Diagnosis {
    pub fn new(kind: DiagnosisKind, text: String) -> Self {
        Self::on(Topic::Trouble(kind), text)
    }

    pub fn on(topic: Topic, text: impl Into<String>) -> Self {
        Self {
            topic,
            text: text.into(),
            rows: Vec::new(),
            cure: None,
            treatment: Treatment::None,
            is_mild: false,
        }
    }

    /// Returns `None` for a remark that names no trouble.
    pub fn kind(&self) -> Option<DiagnosisKind> {
        match self.topic {
            Topic::Trouble(kind) => Some(kind),
            _ => None,
        }
    }

    pub fn shown_by(mut self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.rows = rows.into_iter().take(EXAMPLES).collect();
        self
    }

    pub fn treated_by(self, treatment: Treatment) -> Self {
        Self { treatment, ..self }
    }

    pub fn mild_if(self, is_mild: bool) -> Self {
        Self { is_mild, ..self }
    }

    /// Returns the opening clause of the text, which names the cause.
    pub fn headline(&self) -> String {
        let ends = [": ", ". ", ", as ", ", from ", " ("];
        let end = ends.iter().filter_map(|end| self.text.find(end)).min();
        let clause = &self.text[..end.unwrap_or(self.text.len())];
        format!("{}.", clause.trim_end_matches('.'))
    }

    /// Returns the text, followed by the example rows.
    pub fn with_examples(&self) -> String {
        let rows: Vec<String> = self.rows.iter().map(|row| (row + 1).to_string()).collect();
        match rows.as_slice() {
            // Scarborough's test names its own row.
            _ if self.kind() == Some(DiagnosisKind::Dominance) => self.text.clone(),
            [] => self.text.clone(),
            [row] => format!("{} See row {row}.", self.text),
            [others @ .., last] => {
                format!("{} See rows {} and {last}.", self.text, others.join(", "))
            }
        }
    }
}
