#!/usr/bin/env python3
"""Times `residuum solve FILE`, with no options, against the best of other solvers, and prints a Markdown table.

Systems that FOLDER lacks are written there. README.md, beside this file, says what to install.
It exits with 1 if an x of ours is not within 1e-4 of a reference, or could not be checked.
"""

import argparse
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from accuracy import ACCURACY, Problem
from contest import Contest, contest, fastest
from harness import build, duration, heading, row
from sides import ours, require_peers
from systems import SETS
from systems.catalogue import System

SYSTEMS = {name: system for members in SETS.values() for name, system in members.items()}
# Added to both sides of a ratio, so that the noise in very short times does not decide it.
SLACK_SECONDS = 0.02
# Only runs that take longer than this are timed on two threads.
LONG_SECONDS = 1.0


@dataclass
class Job:
    system: System
    size: int
    folder: Path

    def load(self, tenfold: bool = False) -> Problem:
        return Problem(self.system.file(self.folder, self.system.tenfold(self.size) if tenfold else self.size))


def title(problem: Problem) -> list[str]:
    return [f"`{problem.path.stem}`", f"{len(problem.b):,}"]


def contest_heading(text: str) -> None:
    sides = ["`auto` chose", "Time", "Best peer", "Its time"]
    heading(text, "System", "n", *sides, "Ratio", "Peak MB", "Memory ratio", "Error")


def contest_row(problem: Problem, result: Contest) -> tuple[float, float] | None:
    """Returns the ratios of time and of memory, if a peer answered."""
    mine, best = result.mine, result.best
    start = [*title(problem), mine.label, duration(mine.seconds)]
    if not best:
        row(*start, "no answer", "", "", f"{mine.megabytes:.0f} / -", "", "UNCHECKED")
        return None
    time, memory = (mine.seconds + SLACK_SECONDS) / (best.seconds + SLACK_SECONDS), mine.megabytes / best.megabytes
    peaks = f"{mine.megabytes:.0f} / {best.megabytes:.0f}"
    error = f"{result.error:.0e}" + ("" if result.is_right else " WRONG")
    row(*start, best.label, duration(best.seconds), f"{time:.2f}", peaks, f"{memory:.2f}", error)
    return time, memory


def worst(ratios: dict[str, float]) -> str:
    name = max(ratios, key=ratios.__getitem__)
    return f"{ratios[name]:.2f} (`{name}`)"


def against_peers(jobs: list[Job], repeats: int) -> list[str]:
    """Like the other tables, it returns the systems on which our x is not known to be right."""
    contest_heading("`solve` with no options against the best peer, one thread each")
    times, memories, wrong = {}, {}, []
    for job in jobs:
        problem = job.load()
        result, name = contest(problem, job.system.settings, repeats), problem.path.stem
        if ratios := contest_row(problem, result):
            times[name], memories[name] = ratios
        if not result.is_right:
            wrong.append(name)
    if times:
        mean = statistics.geometric_mean(times.values())
        print(f"\nOver {len(times)} systems, the geometric mean of the ratios is {mean:.2f}.")
        print(f"The worst ratio is {worst(times)}, and the worst memory ratio is {worst(memories)}.")
    return wrong


def two_threads(jobs: list[Job], repeats: int) -> list[str]:
    columns = ["System", "n", "`auto` chose", "One", "Two", "Speed-up", "Difference in x"]
    heading(f"Two threads against one, where one takes over {LONG_SECONDS:g} s", *columns)
    wrong = []
    for job in jobs:
        problem = job.load()
        first = ours(problem)
        if first.x is None:
            wrong.append(problem.path.stem)
        if first.x is None or first.seconds <= LONG_SECONDS:
            continue
        runs = [first, *(ours(problem, threads) for threads in [2, *[1, 2] * (repeats - 1)])]
        one, two = fastest(runs[::2]), fastest(runs[1::2])
        difference = max(problem.error(run.x, first.x) for run in runs)
        chosen = one.label if one.label == two.label else f"{one.label} / {two.label}"
        times = [duration(one.seconds), duration(two.seconds), f"{one.seconds / two.seconds:.2f}×"]
        row(*title(problem), chosen, *times, f"{difference:.0e}" + (" WRONG" if difference > ACCURACY else ""))
        if difference > ACCURACY:
            wrong.append(problem.path.stem)
    return wrong


def growth(jobs: list[Job], repeats: int) -> list[str]:
    contest_heading("At the usual size and at about ten times that, one thread each")
    rows, wrong = [], []
    for job in jobs:
        settings, results, unknowns = job.system.settings, [], []
        for tenfold in [False, True]:
            problem = job.load(tenfold)
            result = contest(problem, settings, repeats)
            contest_row(problem, result)
            results.append(result)
            unknowns.append(len(problem.b))
            settings = (result.peer.setting,) if result.peer else settings
            if not result.is_right:
                wrong.append(problem.path.stem)
        small, large = results
        if small.best and large.best:
            pairs = [(small.mine, large.mine), (small.best, large.best)]
            factors = [unknowns[1] / unknowns[0], *(after.seconds / before.seconds for before, after in pairs)]
            factors += [after.megabytes / before.megabytes for before, after in pairs]
            rows.append([f"`{job.system.make.__name__}`", *(f"{factor:.1f}×" for factor in factors)])
    heading("Growth", "System", "Unknowns", "Our time", "The peer's time", "Our memory", "The peer's memory")
    for cells in rows:
        row(*cells)
    return wrong


def names(text: str) -> list[str]:
    if unknown := [name for name in text.split(",") if name not in SYSTEMS]:
        raise argparse.ArgumentTypeError(f"no system is called {unknown[0]!r}; there are {', '.join(SYSTEMS)}")
    return text.split(",")


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number")
    return int(text)


def sized(text: str) -> tuple[str, int]:
    name, _, size = text.partition(":")
    return names(name)[0], positive(size)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path, metavar="FOLDER")
    parser.add_argument("--set", choices=SETS, default="known", help="the systems to run (default: known)")
    parser.add_argument("--only", type=names, metavar="A,B", help="run these systems instead")
    parser.add_argument("--repeats", type=positive, default=3, metavar="N", help="take the best of N (default: 3)")
    parser.add_argument("--size", type=sized, action="append", default=[], metavar="NAME:SIZE", help="repeatable")
    tables = parser.add_mutually_exclusive_group()
    tables.add_argument("--threads", action="store_true", help="time two threads against one instead")
    tables.add_argument("--growth", type=names, metavar="A,B,C", help="time these at two sizes instead")
    options = parser.parse_args()
    chosen, sizes = options.growth or options.only or SETS[options.set], dict(options.size)
    jobs = [Job(SYSTEMS[name], sizes.get(name, SYSTEMS[name].size), options.folder) for name in chosen]
    if not options.threads:
        require_peers(setting for job in jobs for setting in job.system.settings)
    build()
    table = two_threads if options.threads else growth if options.growth else against_peers
    wrong = table(jobs, options.repeats)
    sys.exit(f"wrong or unchecked answers: {', '.join(wrong)}" if wrong else 0)


if __name__ == "__main__":
    main()
