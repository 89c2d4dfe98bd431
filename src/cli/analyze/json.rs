//! An analysis as JSON.

use serde_json::{Value, json};

use super::text::with_remedy;
use crate::analysis::Analysis;
use crate::analysis::diagnosis::{Diagnosis, Topic};
use crate::analysis::forecast::Forecast;
use crate::analysis::properties::{ConditionNumbers, SpectralRadius};
use crate::analysis::ritz::Ritz;
use crate::cli::wording::arguments;
use crate::linalg::eigen::Certainty;
use crate::methods::MethodSpec;
use crate::structure::dominance::RowRatio;

pub fn to_json(analysis: &Analysis, forecasts: &[Forecast], left_out: &[String]) -> Value {
    let facts = &analysis.facts;
    let conditioning = analysis.conditioning;
    let kappa = conditioning.map_or(ConditionNumbers::UNKNOWN, |known| known.kappa);
    let [jacobi, gauss_seidel] = ["jacobi", "gauss-seidel"].map(|method| {
        let spec = MethodSpec::known(method);
        forecasts
            .iter()
            .find(|forecast| forecast.spec == spec)
            .and_then(radius_of)
    });
    let diagnoses = analysis.diagnoses(forecasts);
    json!({
        "diagnoses": diagnoses.iter().filter_map(trouble_json).collect::<Value>(),
        "symmetric": facts.basics.symmetric,
        "definiteness": conditioning.and_then(|known| known.definiteness).map(|kind| kind.name()),
        "singular": conditioning.and_then(|known| known.singular),
        "bandwidth": facts.basics.bandwidth,
        "zero_diagonals": facts.basics.zero_diagonals,
        "irreducible": facts.irreducible,
        "scarborough": facts.dominance.passes(),
        "worst_rows": facts.dominance.worst.iter().map(row_json).collect::<Value>(),
        "condition": {"1": kappa.one, "2": kappa.two, "inf": kappa.infinity},
        "verdict": conditioning.and_then(|known| known.verdict()),
        "error_bound": kappa.two * analysis.stopping.tolerance,
        "spectral_radius": {
            "jacobi": jacobi.map(|radius| radius.value),
            "gauss_seidel": gauss_seidel.map(|radius| radius.value),
        },
        "omega_opt": analysis.prospects.jacobi.and_then(|jacobi| jacobi.young_omega()),
        "estimated": estimated_keys(analysis, [jacobi, gauss_seidel]),
        "forecasts": forecasts.iter().map(forecast_json).collect::<Value>(),
        "recommended": analysis.recommended.spec.to_string(),
        "recommended_was_tried": analysis.cure_of(Topic::Recommendation).is_some(),
        "findings": diagnoses.iter().map(with_remedy).collect::<Value>(),
        "left_out": left_out,
    })
}

/// Returns `None` for a diagnosis that names no trouble.
fn trouble_json(diagnosis: &Diagnosis) -> Option<Value> {
    let cure = diagnosis.cure.as_ref();
    Some(json!({
        "kind": diagnosis.kind()?.name(),
        "text": diagnosis.text,
        "rows": diagnosis.rows.iter().map(|row| row + 1).collect::<Value>(),
        "remedy": cure.map(|cure| arguments(&cure.remedy)),
        "remedy_evidence": cure.map(|cure| cure.evidence.clause()),
    }))
}

fn radius_of(forecast: &Forecast) -> Option<SpectralRadius> {
    forecast.spectral_radius.as_ref().ok().copied()
}

/// Returns the keys whose values are estimates.
fn estimated_keys(analysis: &Analysis, radii: [Option<SpectralRadius>; 2]) -> Vec<&'static str> {
    let mut keys = Vec::new();
    if let Some(conditioning) = &analysis.conditioning {
        if conditioning.definiteness_is_estimated {
            keys.push("definiteness");
        }
        if conditioning.singular_is_estimated {
            keys.push("singular");
        }
        if conditioning.certainty != Certainty::Exact {
            keys.push("condition");
        }
    }
    if radii
        .iter()
        .flatten()
        .any(|radius| radius.certainty != Certainty::Exact)
    {
        keys.push("spectral_radius");
    }
    if let Some(jacobi) = &analysis.prospects.jacobi {
        let is_proved = jacobi.certainty == Certainty::Exact && jacobi.young_applies();
        if jacobi.young_omega().is_some() && !is_proved {
            keys.push("omega_opt");
        }
    }
    keys
}

fn row_json(worst: &RowRatio) -> Value {
    json!({"row": worst.row + 1, "ratio": worst.ratio})
}

fn ritz_json(ritz: &Ritz) -> Value {
    ritz.values
        .iter()
        .map(|value| json!([value.re, value.im]))
        .collect()
}

fn forecast_json(forecast: &Forecast) -> Value {
    let radius = radius_of(forecast);
    let ritz = forecast.ritz.as_ref();
    let certainty = radius
        .map(|radius| radius.certainty)
        .or(ritz.map(|ritz| ritz.certainty));
    json!({
        "method": forecast.spec.to_string(),
        "spectral_radius": radius.map(|radius| radius.value),
        "condition_number": ritz.and_then(Ritz::condition),
        "ritz_values": ritz.map(ritz_json),
        "ritz_steps": ritz.map(|ritz| ritz.steps),
        "estimated": certainty.map(|certainty| certainty != Certainty::Exact),
        "settled": certainty.map(|certainty| certainty != Certainty::Unsettled),
        "predicted_iterations": forecast.predicted.map(|steps| steps as u64),
        "iterations_by_radius": forecast.by_radius_alone.map(|steps| steps as u64),
        "iterations_by_condition": forecast.by_condition_alone.map(|steps| steps as u64),
        "trial_iterations": forecast.trial_iterations,
        "caveat": forecast.caveat.map(|caveat| caveat.name()),
        "note": forecast.note(),
        "measured_iterations": forecast.measured.map(|run| run.iterations),
        "status": forecast.measured.map(|run| run.status.to_string()),
    })
}
