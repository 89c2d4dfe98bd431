"""Turns a matrix into a system on disk whose solution is known."""

import zlib
from dataclasses import dataclass
from enum import Enum, auto
from pathlib import Path

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from numpy.random import Generator
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import splu

from families import FAMILIES, Member

SOLUTIONS = ["smooth", "random", "ones"]
# If rounding the data moves x by more than this, no solver can be asked for three digits of it.
MOST_SENSITIVITY = 1e-4
# The share of an inconsistent b that is outside the range of A.
IMBALANCE = 1e-2


class Kind(Enum):
    REGULAR = auto()
    BEYOND_PRECISION = auto()
    MANY_SOLUTIONS = auto()
    NO_SOLUTION = auto()


@dataclass
class System:
    path: Path
    a: sp.csr_matrix
    solution: np.ndarray
    kind: Kind
    null_space: np.ndarray | None
    jacobi_radius: float | None
    fields: np.ndarray
    sizes: np.ndarray | float

    @property
    def is_solvable(self) -> bool:
        return self.kind in (Kind.REGULAR, Kind.MANY_SOLUTIONS)

    def error(self, x: np.ndarray) -> float:
        """Returns ‖x − x*‖∞/‖x*‖∞ in the worst field, modulo the null space and with the units taken off."""
        if self.kind is Kind.NO_SOLUTION or not np.isfinite(x).all():
            return np.inf
        difference = abs(self.off_null_space(x - self.solution) / self.sizes)
        solution = abs(self.off_null_space(self.solution) / self.sizes)
        members = [self.fields == field for field in np.unique(self.fields)]
        return float(max(difference[member].max() / solution[member].max() for member in members))

    def off_null_space(self, x: np.ndarray) -> np.ndarray:
        return x if self.null_space is None else x - self.null_space @ (self.null_space.T @ x)


def seeded(name: str) -> Generator:
    return np.random.default_rng(zlib.crc32(name.encode()))


def chosen_solution(shape: str, n: int, is_singular: bool, random: Generator) -> np.ndarray:
    if shape == "random":
        return random.normal(size=n)
    # Ones often lie in the null space, and would make b zero.
    if shape == "ones" and not is_singular:
        return np.ones(n)
    position = np.linspace(0, 1, n)
    return 1 + position + np.sin(np.pi * position)


def precise_product(a: sp.csr_matrix, x: np.ndarray) -> np.ndarray:
    return a.astype(np.longdouble) @ x.astype(np.longdouble)


def stored_solution(
    a: sp.csr_matrix, b: np.ndarray, x: np.ndarray, sizes: np.ndarray | float, random: Generator
) -> np.ndarray | None:
    """Corrects x for the rounding of b. Returns `None` if double precision does not determine x."""
    without_units = a @ sp.diags(sizes * np.ones(len(x)))
    largest = abs(without_units).max(axis=1).toarray().ravel()
    if not largest.all():
        return None
    try:
        factors = splu((sp.diags(1 / largest) @ without_units).tocsc())
    except RuntimeError:
        return None
    rounding = np.finfo(float).eps * (abs(a) @ abs(x)) / largest
    for signs in [np.ones(len(x)), random.choice([-1.0, 1.0], len(x))]:
        if not abs(factors.solve(signs * rounding)).max() <= MOST_SENSITIVITY * abs(x / sizes).max():
            return None
    for _ in range(2):
        x = x + sizes * factors.solve((b - precise_product(a, x)).astype(float) / largest)
    return x


def write_system(path: Path, member: Member, shape: str, is_consistent: bool = True) -> System:
    random = seeded(path.name)
    a = sp.csr_matrix(member.a, dtype=float)
    a.sum_duplicates()
    a.eliminate_zeros()
    x = member.sizes * chosen_solution(shape, a.shape[0], member.null_space is not None, random)
    b = precise_product(a, x).astype(float)
    if member.null_space is None:
        corrected = stored_solution(a, b, x, member.sizes, random)
        kind = Kind.BEYOND_PRECISION if corrected is None else Kind.REGULAR
        x = x if corrected is None else corrected
    elif is_consistent:
        kind = Kind.MANY_SOLUTIONS
    else:
        kind = Kind.NO_SOLUTION
        b += IMBALANCE * np.linalg.norm(b) * member.null_space[:, 0]
    np.savez(path, format=b"csr", shape=a.shape, indptr=a.indptr, indices=a.indices, data=a.data, b=b)
    np.save(path.with_suffix(".solution.npy"), x)
    fields = np.zeros(len(x), int) if member.fields is None else member.fields
    return System(path, a, x, kind, member.null_space, member.jacobi_radius, fields, member.sizes)


def generated(folder: Path, name: str, side: int, shape: str, seed: int) -> System:
    family = FAMILIES[name]
    member = family.make(side, seeded(f"{name} {side} {seed}"))
    path = folder / f"{name}-n{member.a.shape[0]}-{shape}-seed{seed}.npz"
    return write_system(path, member, shape, family.is_consistent)


def dense_null_space(a: np.ndarray) -> np.ndarray:
    if (a != a.T).any() or not a.any():
        return scipy.linalg.null_space(a)
    # A few eigenvectors cost far less than a singular value decomposition.
    rounding = len(a) * np.finfo(float).eps * abs(a).max()
    return scipy.linalg.eigh(a, subset_by_value=(-rounding, rounding))[1]


def numerical_null_space(a: sp.csr_matrix) -> np.ndarray:
    """Takes one connected component at a time, which keeps the dense work small."""
    count, labels = connected_components(a, directed=False)
    vectors: list[np.ndarray] = []
    for label in range(count):
        nodes = np.flatnonzero(labels == label)
        for local in dense_null_space(a[nodes][:, nodes].toarray()).T:
            vectors.append(np.zeros(a.shape[0]))
            vectors[-1][nodes] = local
    return np.array(vectors).T


def public(folder: Path, name: str, a: sp.csr_matrix, shape: str) -> System:
    path = folder / f"{name}-{shape}.npz"
    system = write_system(path, Member(a), shape)
    if system.kind is Kind.REGULAR:
        return system
    cache = folder / f"{name}.null-space.npz"
    if not cache.exists():
        np.savez_compressed(cache, basis=numerical_null_space(system.a))
    basis = np.load(cache)["basis"]
    return write_system(path, Member(a, null_space=basis), shape) if basis.size else system
