"""The survey's rates, their targets and their misses."""

from dataclasses import dataclass, field


@dataclass
class Rate:
    title: str
    # The least share of cases that must hold, or `None` for a rate that is only reported.
    target: float | None
    cases: int = 0
    misses: list[str] = field(default_factory=list)

    def count(self, holds: bool, case: object) -> None:
        self.cases += 1
        if not holds:
            self.misses.append(str(case))

    @property
    def share(self) -> float:
        return 1 - len(self.misses) / self.cases

    @property
    def is_missed(self) -> bool:
        return self.target is not None and self.cases > 0 and self.share < self.target


class Rates:
    def __init__(self) -> None:
        self.success_right = Rate("Successes that are within 1e-3 in every field", 1.0)
        self.right_unflagged = Rate("Answers with an error under 1e-6 that are successes", 0.95)
        self.auto_solves = Rate("Regular systems that `auto` solves to 1e-4 in every field", 0.98)
        self.estimated = Rate("Answers on regular systems that have an `error_estimate`", None)
        self.estimate_close = Rate("Error estimates within a factor of 10, for errors from 1e-10 to 0.5", None)
        self.analysis_advice = Rate("Remedies and recommendations of `analyze` that work", 0.98)
        self.run_advice = Rate("Remedies in the messages of failed runs that work", 0.98)
        self.figures = Rate("Figures not marked as estimates that are right", 1.0)
        self.figures_checked = Rate("Such figures that have a trustworthy reference", None)
        self.forecasts = Rate("Forecasts within a factor of two", 0.9)
        self.forecasts_checked = Rate("Forecasts that are short enough to run", None)
        self.reported = Rate("Systems on which no call crashed, hung or was refused", 1.0)

    def measured(self) -> list[Rate]:
        return [rate for rate in vars(self).values() if rate.cases]

    def print(self) -> None:
        for rate in self.measured():
            if rate.misses:
                print(f"\n### Misses: {rate.title}\n")
                print(*(f"- {miss}" for miss in rate.misses), sep="\n")
        print("\n| Rate | Count | Share | Target |\n|---|--:|--:|--:|")
        for rate in self.measured():
            target = "" if rate.target is None else f"{rate.target:.0%}{' MISSED' if rate.is_missed else ''}"
            print(f"| {rate.title} | {rate.cases - len(rate.misses)} of {rate.cases} | {rate.share:.1%} | {target} |")
