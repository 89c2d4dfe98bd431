"""Finds the advice in what residuum prints, and follows it as a user would."""

import re
import shlex
from functools import cache

from answers import DEFAULT_LIMIT, USABLE
from binary import NoReport, Report, Run, call, solve
from rates import Rate
from systems import System

Options = tuple[str, ...]
# A remedy gets the default iteration limit, unless that would take more than this many products with an entry.
MOST_WORK = 5e8
VALUE = r"\w(?:[\w:=,.+-]*\w)?"
FLAG = rf"(?<![\w-])(?:-m|--method|--remedy|--criterion|--tol|--max-iter|--norm|--block|--grid) {VALUE}"


@cache
def method_names() -> set[str]:
    return {method["name"] for method in call(["list"])["methods"]}


def with_parameter(method: str, setting: str) -> str:
    name, _, settings = method.partition(":")
    key = setting.partition("=")[0]
    kept = [old for old in settings.split(",") if old and old.partition("=")[0] != key]
    return f"{name}:{','.join([*kept, setting])}"


def offers_in(text: str, method: str) -> list[Options]:
    """Reads runs of flags, or else words such as "try gmres or lu". An offer that names no method keeps `method`."""
    offers: list[Options] = []
    for sentence in re.split(r"(?<=\.) ", text):
        flag_runs = re.findall(rf"{FLAG}(?: {FLAG})*", sentence)
        for flags in flag_runs:
            offers.append(completed(flags.split(), method))
        if flag_runs:
            continue
        for choices in re.findall(rf"\b(?:[Tt]ry|[Uu]se) ({VALUE}(?:(?:,? or|,) (?!use |try ){VALUE})*)", sentence):
            for word in re.split(r",? or |, ", choices):
                if word.partition(":")[0] in method_names():
                    offers.append(("-m", word))
                elif "=" in word:
                    offers.append(("-m", with_parameter(method, word)))
    return offers


def completed(options: list[str], method: str) -> Options:
    return tuple(options if {"-m", "--method"} & set(options) else ["-m", method, *options])


def offers_of_analysis(system: System, analysis: Report) -> dict[Options, str]:
    """Returns each offer once, with the words that made it."""
    offers: dict[Options, str] = {}
    for finding in analysis["findings"]:
        for options in offers_in(finding, "auto"):
            offers.setdefault(options, finding)
    for diagnosis in analysis.get("diagnoses", []):
        remedy = diagnosis["remedy"]
        if remedy:
            options = completed(shlex.split(remedy) if isinstance(remedy, str) else remedy, "auto")
            offers.setdefault(options, diagnosis["text"])
    # This key always names a method, even where there is no x to find.
    if system.is_solvable and analysis["recommended"]:
        offers.setdefault(("-m", analysis["recommended"]), "recommended")
    return offers


def offers_of_runs(runs: list[Run]) -> dict[Options, str]:
    offers: dict[Options, str] = {}
    for run in runs:
        if run.is_flagged or not run.succeeded:
            message = run.report["message"] or ""
            for options in offers_in(message, run.method):
                offers.setdefault(options, f"{run.method}: {message}")
    return offers


def judge_offers(system: System, offers: dict[Options, str], rate: Rate) -> None:
    limit = min(DEFAULT_LIMIT, int(MOST_WORK / system.a.nnz))
    for options, source in offers.items():
        try:
            run = solve(system, list(options), limit)
            rate.count(run.succeeded and run.error < USABLE, f"{run} ← {source}")
        except NoReport as refusal:
            rate.count(False, f"{refusal} ← {source}")
