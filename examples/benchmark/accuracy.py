"""How far an x is from the solution, with care for null spaces and penalty rows."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components

ACCURACY = 1e-4
# A row sums to zero if the sum is below this share of its magnitudes.
ROUNDING = 1e-12


def floating_sets(A: sp.csr_matrix) -> list[np.ndarray]:
    """The sets of unknowns on which a constant is in the null space.

    It tries each connected piece, and then its unknowns with a zero diagonal, such as the pressures of a flow.
    """
    pieces, labels = connected_components(A, directed=False)
    magnitudes = abs(A)
    found: dict[int, np.ndarray] = {}
    for members in [np.ones(len(labels), bool), A.diagonal() == 0]:
        sums, sizes = np.zeros((2, pieces))
        np.maximum.at(sums, labels, abs(A @ members))
        np.maximum.at(sizes, labels, magnitudes @ members)
        for piece in np.unique(labels[members & (sums <= ROUNDING * sizes)[labels]]):
            found.setdefault(piece, np.flatnonzero(members & (labels == piece)))
    return list(found.values())


class Problem:
    """The system in a file, with b made consistent."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.A = sp.load_npz(path).tocsr()
        self.floating = floating_sets(self.A)
        # For a matrix that is not symmetric, these constants say nothing of which b are consistent.
        self.is_projected = bool(self.floating) and abs(self.A - self.A.T).max() <= ROUNDING * abs(self.A).max()
        self.b = self.consistent(np.load(path)["b"])

    def without_constants(self, vector: np.ndarray) -> np.ndarray:
        vector = vector.copy()
        for unknowns in self.floating:
            vector[unknowns] -= vector[unknowns].mean()
        return vector

    def consistent(self, b: np.ndarray) -> np.ndarray:
        return self.without_constants(b) if self.is_projected else b

    def error(self, x: np.ndarray | None, reference: np.ndarray) -> float:
        if x is None or not np.isfinite(x).all():
            return np.inf
        return abs(self.without_constants(x - reference)).max() / abs(self.without_constants(reference)).max()

    def scaled_residual(self, x: np.ndarray) -> float:
        """Each row counts alike, since penalty rows can fool a solver's own test."""
        sizes = abs(self.A).max(axis=1).toarray().ravel()
        return float(np.linalg.norm((self.b - self.A @ x) / sizes) / np.linalg.norm(self.b / sizes))

    def refined(self, x: np.ndarray, solve: Callable[[np.ndarray], np.ndarray]) -> np.ndarray | None:
        """Corrects x from residuals in extended precision until it is fit to be a reference. None if it never is."""
        extended = self.A.astype(np.longdouble)
        for _ in range(4):
            before, x = x, x + solve(self.consistent((self.b - extended @ x).astype(float)))
            if self.error(before, x) <= ACCURACY / 10:
                return x if self.scaled_residual(x) <= ACCURACY else None
        return None
