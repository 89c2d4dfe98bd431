"""Runs residuum or a peer once on a system, in a process of its own."""

import json
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from accuracy import Problem
from harness import BINARY, HERE, measure_apart
from settings import MODULES

PEERS_PYTHON = os.environ.get("PEERS_PYTHON", sys.executable)
ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OMP_THREAD_LIMIT", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# Open MPI would spend a second of each start on looking for a network.
ONE_PROCESS = {"OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self"}
# A pinned kernel would slow the peer.
PINS = ["OPENBLAS_CORETYPE", "OPENBLAS_L2_SIZE"]
TOLERANCE = 1e-8


@dataclass(frozen=True)
class Peer:
    setting: str
    tolerance: float = TOLERANCE

    def __str__(self) -> str:
        return f"`{self.setting}`" + ("" if self.tolerance == TOLERANCE else f" to {self.tolerance:.0e}")


@dataclass
class Run:
    label: str
    seconds: float
    megabytes: float
    x: np.ndarray | None
    reference: np.ndarray | None = None


def peers_python(*arguments: object) -> subprocess.CompletedProcess[str]:
    environment = {name: value for name, value in os.environ.items() if name not in PINS} | ONE_THREAD | ONE_PROCESS
    command = [PEERS_PYTHON, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=False)


def complaint(finished: subprocess.CompletedProcess[str]) -> str:
    return (finished.stderr.strip() or f"exit status {finished.returncode}").splitlines()[-1]


def require_peers(settings: Iterable[str]) -> None:
    advice = f"Set PEERS_PYTHON as {HERE / 'README.md'} describes."
    for module in sorted({"scipy.sparse", *(MODULES[setting] for setting in settings)}):
        try:
            finished = peers_python("-c", f"import {module}")
        except OSError as error:
            sys.exit(f"the peers' Python cannot be started: {error}\n{advice}")
        if finished.returncode != 0:
            sys.exit(f"{PEERS_PYTHON} cannot import {module}: {complaint(finished)}\n{advice}")


def theirs(problem: Problem, peer: Peer, limit: float, refine: bool = False) -> Run | None:
    """None if the peer fails, or takes more than `limit` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        scratch = Path(folder)
        np.save(scratch / "b.npy", problem.b)
        arguments = [problem.path, scratch, peer.setting, peer.tolerance, limit, *(["--refine"] if refine else [])]
        finished = peers_python(HERE / "expert.py", *arguments)
        if finished.returncode not in (0, -signal.SIGALRM):
            print(f"{problem.path.stem}: {peer} failed: {complaint(finished)}", file=sys.stderr)
        if not (scratch / "x.npy").exists():
            return None
        reference = np.load(scratch / "reference.npy") if (scratch / "reference.npy").exists() else None
        result = json.loads((scratch / "result.json").read_text())
        return Run(str(peer), result["seconds"], result["megabytes"], np.load(scratch / "x.npy"), reference)


def ours(problem: Problem, threads: int = 1) -> Run:
    """The run has no x if residuum did not solve the system."""
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder, "x.csv")
        command = [BINARY, "solve", str(problem.path), "--threads", str(threads), "--json", "--out", str(out)]
        report = measure_apart(command)
        if not report or not report.get("runs"):
            sys.exit(f"this printed no result: {' '.join(command)}")
        run = report["runs"][0]
        seconds = run["setup_seconds"] + run["solve_seconds"] + run["audit_seconds"]
        x = np.loadtxt(out, ndmin=1) if out.exists() else None
        return Run(f"`{run.get('chosen')}`: {run['status']}", seconds, report["megabytes"], x)
