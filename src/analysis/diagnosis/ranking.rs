//! Gathering the diagnoses from every stage of an analysis, and putting them in order.

use super::{Diagnosis, DiagnosisKind, indefinite, sensitivity, singular};
use crate::analysis::prospects::RowSwap;
use crate::analysis::remedies::Cure;
use crate::analysis::{Analysis, findings};
use crate::linalg::properties::Definiteness;
use crate::run::HOMEWORK_SIZE;

impl Analysis {
    /// Returns the diagnoses so far, the most important first. A remedy comes with the first that it cures.
    pub fn diagnoses(&self) -> Vec<Diagnosis> {
        let mut found = self.first_look.clone();
        found.extend(singular::diagnose(self));
        if !has_any(
            &found,
            &[DiagnosisKind::SaddlePoint, DiagnosisKind::Indefinite],
        ) {
            found.extend(self.hidden_indefiniteness());
        }
        // Each of these inflates κ, and is the better name for the trouble.
        let inflating = [
            DiagnosisKind::Inconsistent,
            DiagnosisKind::NullSpace,
            DiagnosisKind::PenaltyRows,
            DiagnosisKind::Scaling,
        ];
        if !has_any(&found, &inflating) {
            found.extend(sensitivity::diagnose(self));
        }
        if !has_any(
            &found,
            &[
                DiagnosisKind::SaddlePoint,
                DiagnosisKind::Inconsistent,
                DiagnosisKind::NullSpace,
            ],
        ) {
            found.extend(self.lack_of_dominance());
        }
        found.sort_by_key(|diagnosis| (diagnosis.is_mild, diagnosis.kind));

        let mut offered: Vec<Cure> = Vec::new();
        for diagnosis in &mut found {
            let tried = self
                .remedies
                .by_kind
                .get(&diagnosis.kind)
                .cloned()
                .flatten();
            let cure = tried.or(diagnosis.cure.take());
            diagnosis.cure = cure.filter(|cure| !offered.contains(cure));
            offered.extend(diagnosis.cure.clone());
        }
        found
    }

    /// Diagnoses a matrix that only a factorisation or Lanczos has shown to be indefinite.
    fn hidden_indefiniteness(&self) -> Option<Diagnosis> {
        let evidence = "it has eigenvalues of both signs";
        (self.definiteness() == Some(Definiteness::Indefinite)).then(|| {
            let least_dominant = self.facts.dominance.worst.iter().map(|worst| worst.row);
            indefinite::diagnosis(self.facts.n, evidence).shown_by(least_dominant)
        })
    }

    /// Nobody relaxes a large matrix, so there the test counts only if it shows the rows to be out of order.
    fn lack_of_dominance(&self) -> Option<Diagnosis> {
        let dominance = &self.facts.dominance;
        let is_misordered = self.prospects.row_swap == RowSwap::PassesScarborough;
        let matters = self.facts.n <= HOMEWORK_SIZE
            || is_misordered
            || self.facts.structure.zero_diagonals > 0;
        if dominance.rows_over_one == 0 || !matters {
            return None;
        }
        let finding = findings::dominance(self);
        let outweighed = dominance.worst.iter().filter(|worst| worst.ratio > 1.0);
        Some(Diagnosis {
            cure: finding.cure,
            ..Diagnosis::new(DiagnosisKind::Dominance, finding.text)
                .shown_by(outweighed.map(|worst| worst.row))
        })
    }
}

fn has_any(found: &[Diagnosis], kinds: &[DiagnosisKind]) -> bool {
    found
        .iter()
        .any(|diagnosis| kinds.contains(&diagnosis.kind))
}
