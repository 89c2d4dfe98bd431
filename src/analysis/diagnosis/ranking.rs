//! Gathering the diagnoses from every stage of an analysis, and putting them in order.

use super::statement::{Diagnosis, Topic, Treatment};
use super::{accuracy, indefinite, relaxation, singular};
use crate::analysis::Analysis;
use crate::analysis::forecast::Forecast;
use crate::analysis::properties::Definiteness;
use crate::analysis::prospects::widest;
use crate::methods::MethodSpec;
use crate::methods::direct::band::BAND_LU;
use crate::methods::stationary::jacobi::JACOBI;
use crate::run::Transform;
use crate::run::remedy::{Cure, Evidence, Remedy};
use crate::size;
use crate::structure::DiagnosisKind as Kind;
use crate::text::count;

impl Analysis {
    /// Returns all that is known so far: the troubles, the weightiest first, and then the other remarks. A run measured
    /// in `forecasts` overrules theory. A remedy comes with the first diagnosis that it cures.
    pub fn diagnoses(&self, forecasts: &[Forecast]) -> Vec<Diagnosis> {
        let mut found = self.first_look.clone();
        if self.is_singular() {
            found.extend(singular::diagnose(self));
        } else {
            let jacobi = MethodSpec::of(&JACOBI);
            let forecast = forecasts.iter().find(|forecast| forecast.spec == jacobi);
            found.extend(relaxation::jacobi_speed(self, forecast));
            found.extend(accuracy::diagnose(self));
            found.extend(self.unexplained_asymmetry());
        }
        found.extend(self.hidden_indefiniteness());
        found.extend(relaxation::dominance(self));
        found.extend(self.wide_band());
        found.extend(self.recommendation());

        // Relaxation is what homework is set for, and the last thing to run on a large system.
        let is_homework = self.facts.n <= size::HOMEWORK;
        found.sort_by_key(|diagnosis| {
            let is_of_relaxation = diagnosis.topic >= Topic::Dominance;
            let comes_later = diagnosis.is_mild
                || (is_homework && diagnosis.kind().is_none() && !is_of_relaxation);
            (diagnosis.kind().is_none(), comes_later, diagnosis.topic)
        });

        let mut offered: Vec<Cure> = Vec::new();
        for diagnosis in &mut found {
            let tried = self
                .cure_of(diagnosis.topic)
                .filter(|_| diagnosis.treatment != Treatment::None);
            let cure = tried.cloned().or(diagnosis.cure.take());
            diagnosis.cure = cure.filter(|cure| !offered.contains(cure));
            offered.extend(diagnosis.cure.clone());
        }
        found
    }

    /// Returns the diagnoses that name a trouble.
    pub fn troubles(&self) -> Vec<Diagnosis> {
        let mut found = self.diagnoses(&[]);
        found.retain(|diagnosis| diagnosis.kind().is_some());
        found
    }

    /// Diagnoses a matrix that only a factorisation or Lanczos has shown to be indefinite.
    fn hidden_indefiniteness(&self) -> Option<Diagnosis> {
        let is_explained = [Kind::SaddlePoint, Kind::Indefinite, Kind::WrongSign]
            .iter()
            .any(|&kind| self.has_seen(kind));
        (self.definiteness() == Some(Definiteness::Indefinite) && !is_explained).then(|| {
            let least_dominant = self.facts.dominance.worst.iter().map(|worst| worst.row);
            indefinite::diagnosis(self.facts.n, "it has eigenvalues of both signs")
                .shown_by(least_dominant)
        })
    }

    fn unexplained_asymmetry(&self) -> Option<Diagnosis> {
        let causes = [
            Kind::IdentityRows,
            Kind::Convection,
            Kind::Asymmetry,
            Kind::SaddlePoint,
            Kind::Scaling,
        ];
        let is_explained = causes.iter().any(|&kind| self.has_seen(kind));
        (!self.facts.basics.symmetric && !is_explained).then(|| {
            Diagnosis::on(
                Topic::Symmetry,
                "A is not symmetric, so CG and Cholesky do not apply.",
            )
        })
    }

    fn wide_band(&self) -> Option<Diagnosis> {
        let text = format!(
            "The numbering spreads A over a band of {}; reordering by RCM narrows it to {}.",
            count(widest(self.facts.basics.bandwidth)),
            count(self.prospects.narrower_band(&self.facts)?)
        );
        let mut diagnosis = Diagnosis::on(Topic::Band, text);
        if !self.is_singular() {
            let reordered = Remedy::using(MethodSpec::of(&BAND_LU)).after(Transform::Reorder);
            diagnosis.treatment = Treatment::Listed(vec![reordered]);
            // The narrower band has been measured, and without a trial no more than that is claimed.
            diagnosis.cure = Some(Cure {
                remedy: Remedy::default().after(Transform::Reorder),
                evidence: Evidence::Proved,
            });
        }
        Some(diagnosis)
    }

    fn recommendation(&self) -> Option<Diagnosis> {
        let cure = self.cure_of(Topic::Recommendation)?;
        let text = format!(
            "{} suits this system, because {}.",
            self.recommended.spec, self.recommended.reason
        );
        Some(Diagnosis {
            cure: Some(cure.clone()),
            ..Diagnosis::on(Topic::Recommendation, text)
        })
    }
}
