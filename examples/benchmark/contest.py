"""Finds the best peer for a system, and times it and residuum in turn."""

import sys
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from accuracy import ACCURACY, Problem
from settings import ITERATIONS
from sides import TOLERANCE, Peer, Run, ours, theirs

PEER_SECONDS = 300
# A setting is stopped once it has taken this many times as long as the best so far, and some more seconds.
PATIENCE, GRACE_SECONDS = 1.5, 0.05
# A setting within this factor of the best may have lost by noise, so it is repeated too.
CLOSE = 1.2


@dataclass
class Contest:
    mine: Run
    # These are None if no peer gave a right x. The error is the worst of our repeats.
    peer: Peer | None = None
    best: Run | None = None
    error: float | None = None

    @property
    def is_right(self) -> bool:
        return self.error is not None and self.error <= ACCURACY


def fastest(runs: Iterable[Run]) -> Run:
    return min(runs, key=lambda run: run.seconds)


def try_settings(problem: Problem, settings: Iterable[str]) -> tuple[dict[Peer, Run], np.ndarray | None]:
    """The runs with a right x, and the reference. An iteration whose x is wrong gets a tighter tolerance."""
    runs: dict[Peer, Run] = {}
    reference = None
    for setting in settings:
        for tolerance in [TOLERANCE, 1e-10, 1e-12] if setting in ITERATIONS else [TOLERANCE]:
            peer = Peer(setting, tolerance)
            limit = PATIENCE * fastest(runs.values()).seconds + GRACE_SECONDS if runs else PEER_SECONDS
            run = theirs(problem, peer, limit, refine=reference is None)
            if not run:
                break
            reference = run.reference if reference is None else reference
            if reference is not None and problem.error(run.x, reference) <= ACCURACY:
                runs[peer] = run
                break
            print(f"{problem.path.stem}: the x of {peer} is not accurate enough", file=sys.stderr)
    return runs, reference


def contest(problem: Problem, settings: Iterable[str], repeats: int) -> Contest:
    runs, reference = try_settings(problem, settings)
    mine = [ours(problem)]
    if not runs or reference is None:
        return Contest(mine[0])
    close = [peer for peer, run in runs.items() if run.seconds <= CLOSE * fastest(runs.values()).seconds]
    for _ in range(repeats - 1):
        for peer in close:
            run = theirs(problem, peer, PEER_SECONDS)
            if run and problem.error(run.x, reference) <= ACCURACY:
                runs[peer] = fastest([runs[peer], run])
        mine.append(ours(problem))
    best = min(runs, key=lambda peer: runs[peer].seconds)
    return Contest(fastest(mine), best, runs[best], max(problem.error(run.x, reference) for run in mine))
