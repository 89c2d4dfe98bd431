"""Are the figures of `analyze` right, and do its forecasts come true?"""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

import reference
from binary import Report, solve, typed
from rates import Rates
from systems import System

# These cover the digits that are printed.
RADIUS_TOLERANCE = 1e-5
CONDITION_TOLERANCE = 1e-3
# A forecast is run unless it needs more than this many products with an entry.
MOST_WORK = 2e8


def cached(system: System, key: str, compute: Callable[[], Any]) -> Any:
    """Keeps references beside the system, so that a second survey of the folder skips the dense work."""
    path = system.path.with_suffix(".reference.json")
    known = json.loads(path.read_text()) if path.exists() else {}
    if key not in known:
        known[key] = compute()
        path.write_text(json.dumps(known))
    return known[key]


def judge_figures(system: System, analysis: Report, rates: Rates) -> None:
    def compare(name: str, found: Any, expected: Any, tolerance: float = 0.0) -> None:
        case = f"{typed(['analyze', str(system.path)])}: {name} is given as {found}"
        rates.figures_checked.count(expected is not None, case)
        if expected is not None:
            agrees = found == expected or (tolerance > 0 and abs(found - expected) <= tolerance)
            rates.figures.count(agrees, f"{case}, and is {expected}")

    def is_exact(key: str) -> bool:
        return analysis[key] is not None and key not in analysis["estimated"]

    for forecast in analysis["forecasts"]:
        method = forecast["method"]
        if (
            method in ("jacobi", "gauss-seidel")
            and forecast["spectral_radius"] is not None
            and not forecast["estimated"]
        ):
            radius = cached(system, method, partial(reference.spectral_radius, system, method))
            compare(f"ρ of {method}", forecast["spectral_radius"], radius, RADIUS_TOLERANCE * max(1, radius or 0))
    if is_exact("condition"):
        for norm, kappa in analysis["condition"].items():
            if kappa is not None:
                expected = (cached(system, "condition", lambda: reference.condition_numbers(system)) or {}).get(norm)
                compare(f"κ in the {norm}-norm", kappa, expected, CONDITION_TOLERANCE * (expected or 0))
    if is_exact("singular"):
        compare("singular", analysis["singular"], system.null_space is not None)
    if is_exact("definiteness"):
        compare(
            "definiteness",
            analysis["definiteness"],
            cached(system, "definiteness", lambda: reference.definiteness(system)),
        )


def judge_forecasts(system: System, analysis: Report, rates: Rates) -> None:
    for forecast in analysis["forecasts"]:
        predicted = forecast["predicted_iterations"]
        if predicted is None:
            continue
        is_affordable = predicted * system.a.nnz <= MOST_WORK
        rates.forecasts_checked.count(is_affordable, f"{system.path}: {predicted} steps of {forecast['method']}")
        if is_affordable:
            run = solve(system, ["-m", forecast["method"]], 2 * predicted)
            steps = run.report["iterations"]
            # A run that the audit calls inaccurate has still met its rule, which is what was forecast.
            has_stopped = run.succeeded or run.report["status"] == "inaccurate"
            case = f"{run.command}: {predicted} forecast, {run.report['status']} after {steps}"
            rates.forecasts.count(has_stopped and 2 * steps >= predicted, case)
