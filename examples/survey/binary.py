"""Calls residuum, and measures each answer against the known solution."""

import json
import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from systems import System

HERE = Path(__file__).resolve().parent
BINARY = os.environ.get("RESIDUUM", str(HERE.parent.parent / "target/release/residuum"))
# A call that takes this long has hung.
PATIENCE_SECONDS = 300
Report = dict[str, Any]


class NoReport(Exception):
    """The call crashed, hung or was refused."""


@dataclass
class Run:
    method: str
    command: str
    report: Report
    # Measured here from the x that was written, and infinite if the run offered none.
    error: float

    @property
    def succeeded(self) -> bool:
        return self.report["status"] in ("converged", "solved")

    @property
    def is_flagged(self) -> bool:
        return self.report.get("suspect") is True

    def __str__(self) -> str:
        if not self.succeeded and not self.is_flagged:
            return f"{self.command}: {self.report['status']}"
        return f"{self.command}: error {self.error:.1e}, estimate {self.report.get('error_estimate')}"


def build_unless_named() -> None:
    if "RESIDUUM" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=HERE, check=True)


def typed(arguments: list[str]) -> str:
    return shlex.join(["residuum", *arguments])


def call(arguments: list[str]) -> Report:
    command = [BINARY, *arguments, "--json", "--threads", "1"]
    try:
        ran = subprocess.run(command, check=False, capture_output=True, text=True, timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        raise NoReport(f"{typed(arguments)}: no answer in {PATIENCE_SECONDS} s") from None
    if ran.returncode not in (0, 1) or not ran.stdout:
        raise NoReport(f"{typed(arguments)}: exit code {ran.returncode}, {ran.stderr.strip()[:200]}")
    return json.loads(ran.stdout)


def iteration_limit(system: System) -> int:
    """Holds a run that is going nowhere to a fraction of a second."""
    return int(np.clip(1e7 / system.a.nnz, 300, 3000))


def solve(system: System, options: list[str], limit: int) -> Run:
    """Runs one method to a call, since only the first method's x can be written."""
    arguments = ["solve", str(system.path), *options]
    if "--max-iter" not in options:
        arguments += ["--max-iter", str(limit)]
    out = system.path.with_suffix(".x.mtx")
    partial = out.with_suffix(".partial.mtx")
    try:
        report = call([*arguments, "--out", str(out)])["runs"][0]
        run = Run(report["method"], typed(arguments), report, np.inf)
        written = out if run.succeeded else partial
        if (run.succeeded or run.is_flagged) and written.exists():
            # The first line that is not a comment holds the size.
            lines = [line for line in written.read_text().splitlines() if not line.startswith("%")]
            run.error = system.error(np.array(lines[1:], dtype=float))
        return run
    finally:
        out.unlink(missing_ok=True)
        partial.unlink(missing_ok=True)
