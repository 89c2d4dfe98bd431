"""Seeded families of matrices. Each takes a side m and has about m² unknowns."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from numpy.random import Generator

# Dense families stop just past the size up to which the analysis is dense.
LARGEST_DENSE_SIDE = 23


@dataclass
class Member:
    """A matrix, with what is known from its construction."""

    a: sp.spmatrix
    # Orthonormal columns. Every singular family is symmetric, and its sums are exact in binary.
    null_space: np.ndarray | None = None
    # Given only for consistently ordered matrices, where Gauss-Seidel's radius is its square.
    jacobi_radius: float | None = None
    # The field of each unknown, if there are several, and the size that the solution is to have there.
    fields: np.ndarray | None = None
    sizes: np.ndarray | float = 1.0


@dataclass
class Family:
    make: Callable[[int, Generator], Member]
    is_dense: bool = False
    is_consistent: bool = True


def band(n: int, lower: float, diagonal: float, upper: float) -> sp.spmatrix:
    return sp.diags([float(lower), float(diagonal), float(upper)], [-1, 0, 1], shape=(n, n), format="csr")


def band_radius(n: int, lower: float, diagonal: float, upper: float) -> float:
    return float(2 * np.sqrt(abs(lower * upper)) * np.cos(np.pi / (n + 1)) / abs(diagonal))


def tridiagonal(lower: float, diagonal: float, upper: float, m: int, _: Generator) -> Member:
    return Member(band(m * m, lower, diagonal, upper), jacobi_radius=band_radius(m * m, lower, diagonal, upper))


def five_point(lower: float, diagonal: float, upper: float, m: int, _: Generator) -> Member:
    """The same difference formula along x and along y."""
    line = band(m, lower, diagonal, upper)
    return Member(sp.kronsum(line, line), jacobi_radius=band_radius(m, lower, diagonal, upper))


poisson = partial(five_point, -1, 2, -1)
upwind = partial(five_point, -3, 4, -1)


def anisotropic(m: int, _: Generator) -> Member:
    line = band(m, -1, 2, -1)
    return Member(sp.kronsum(line, 1e-4 * line), jacobi_radius=band_radius(m, -1, 2, -1))


def beam(m: int, _: Generator) -> Member:
    line = band(m * m, -1, 2, -1)
    return Member(line @ line)


def biharmonic(m: int, random: Generator) -> Member:
    a = poisson(m, random).a
    return Member(a @ a)


def lower_triangular(m: int, _: Generator) -> Member:
    return Member(sp.diags([1.0, -4.0, 3.0], [-2, -1, 0], shape=(m * m, m * m)))


def reducible(m: int, random: Generator) -> Member:
    """Rows of a grid, each of which depends on the row before it only."""
    return Member(sp.kronsum(band(m, -1, 2, -1), band(m, -1, 1, 0)), jacobi_radius=band_radius(m, -1, 3, -1))


def cyclic_shift(n: int) -> sp.spmatrix:
    return sp.eye(n, k=1) + sp.eye(n, k=1 - n)


def cycle(m: int, _: Generator) -> Member:
    return Member(sp.eye(m * m) - 0.9 * cyclic_shift(m * m))


def periodic(m: int, _: Generator) -> Member:
    ring = 2 * sp.eye(m) - cyclic_shift(m) - cyclic_shift(m).T
    return Member(sp.kronsum(ring, ring), null_space=np.full((m * m, 1), 1 / m))


def periodic_convection(m: int, _: Generator) -> Member:
    ring = 2.01 * sp.eye(m) - 1.5 * cyclic_shift(m).T - 0.5 * cyclic_shift(m)
    return Member(sp.kronsum(ring, ring))


def scaled(base: Callable[[int, Generator], Member], rows: float, columns: float, m: int, random: Generator) -> Member:
    """Scales by up to so many powers of ten either way, which leaves every spectral radius as it is."""
    member = base(m, random)
    left = sp.diags(10 ** random.uniform(-rows, rows, m * m))
    right = sp.diags(10 ** random.uniform(-columns, columns, m * m))
    return Member(left @ member.a @ right, jacobi_radius=member.jacobi_radius)


def scaled_symmetrically(m: int, random: Generator) -> Member:
    member = poisson(m, random)
    scale = sp.diags(2.0 ** random.integers(-12, 13, m * m))
    return Member(scale @ member.a @ scale, jacobi_radius=member.jacobi_radius)


def differences(m: int) -> sp.spmatrix:
    """Has a row for each edge of the grid, with −1 and 1 at its ends."""
    line = band(m, 0, -1, 1)[:-1]
    return sp.vstack([sp.kron(sp.eye(m), line), sp.kron(line, sp.eye(m))]).tocsr()


def diffusion(m: int, conductivity: np.ndarray) -> sp.spmatrix:
    """An insulated plate. An edge conducts as well as the worse of its ends."""
    edges = differences(m)
    edges.eliminate_zeros()
    weights = conductivity[edges.indices].reshape(-1, 2).min(axis=1)
    return edges.T @ sp.diags(weights) @ edges


def left_wall(m: int) -> np.ndarray:
    return (np.arange(m * m) % m == 0).astype(float)


def neumann(m: int, _: Generator) -> Member:
    return Member(diffusion(m, np.ones(m * m)), null_space=np.full((m * m, 1), 1 / m))


def floating(m: int, random: Generator) -> Member:
    """One plate that is held, and another that is not."""
    half = max(2, round(m / np.sqrt(2)))
    free = neumann(half, random)
    assert free.null_space is not None
    null_space = np.vstack([np.zeros((half * half, 1)), free.null_space])
    return Member(sp.block_diag([poisson(half, random).a, free.a]), null_space=null_space)


def nearly_singular(m: int, random: Generator) -> Member:
    return Member(neumann(m, random).a + 1e-9 * sp.eye(m * m))


def penalty(size: float, m: int, random: Generator) -> Member:
    return Member(neumann(m, random).a + sp.diags(size * left_wall(m)))


def identity_rows(m: int, random: Generator) -> Member:
    """Boundary values set by rows of the identity, among equations in physical units."""
    wall = left_wall(m)
    return Member(sp.diags(1e9 * (1 - wall)) @ neumann(m, random).a + sp.diags(wall))


def jumps(m: int, random: Generator) -> Member:
    patches = 10.0 ** random.integers(0, 8, (4, 4))
    patch = np.arange(m) * 4 // m
    conductivity = patches[np.ix_(patch, patch)].ravel()
    return Member(diffusion(m, conductivity) + sp.diags(conductivity * left_wall(m)))


def island(tie: float, m: int, _: Generator) -> Member:
    """The half of a plate that is away from the held wall hangs on a strip that hardly conducts."""
    conductivity = np.where(np.arange(m * m) % m == m // 2, tie, 1.0)
    return Member(diffusion(m, conductivity) + sp.diags(left_wall(m)))


def saddle_point(m: int, random: Generator) -> Member:
    """Mixed Poisson: a flux on each edge, and a pressure at each node but one."""
    side = max(2, round(m / np.sqrt(3)))
    gradient = differences(side)[:, 1:]
    mass = sp.diags(random.uniform(1, 2, gradient.shape[0]))
    return Member(sp.bmat([[mass, gradient], [gradient.T, None]]))


def bordered(m: int, random: Generator) -> Member:
    ones = sp.csr_matrix(np.ones((m * m, 1)))
    return Member(sp.bmat([[neumann(m, random).a, ones], [ones.T, None]]))


def indefinite(m: int, random: Generator) -> Member:
    return five_point(-1, 2 - random.uniform(30, 40) / (m + 1) ** 2, -1, m, random)


def shuffled(m: int, random: Generator) -> Member:
    order = random.permutation(m * m)
    return Member(upwind(m, random).a.tocsr()[order][:, order])


def shuffled_rows(m: int, random: Generator) -> Member:
    return Member(poisson(m, random).a.tocsr()[random.permutation(m * m)])


def random_band(m: int, random: Generator) -> Member:
    offsets = [-m, -1, 0, 1, m]
    diagonals = [random.normal(3 if offset == 0 else 0, 1, m * m - abs(offset)) for offset in offsets]
    return Member(sp.diags(diagonals, offsets))


def dense_random(m: int, random: Generator) -> Member:
    return Member(sp.csr_matrix(random.normal(size=(m * m, m * m))))


def hilbert_like(shift: float, m: int, _: Generator) -> Member:
    return Member(sp.csr_matrix(scipy.linalg.hilbert(m * m) + shift * np.eye(m * m)))


def pivot_growth(m: int, _: Generator) -> Member:
    """Blocks of Wilkinson's matrix, on which partial pivoting doubles the last column at each step."""
    size = min(m * m, 60)
    block = np.eye(size) - np.tril(np.ones((size, size)), -1)
    block[:, -1] = 1
    return Member(sp.kron(sp.eye(m * m // size), block))


def in_units(
    make: Callable[[int, Generator], Member], rows: float, columns: float, m: int, random: Generator
) -> Member:
    """Every equation and unknown has a unit of its own, of up to so many decades."""
    a = make(m, random).a
    row_units, column_units = (10 ** random.uniform(-decades, decades, a.shape[0]) for decades in (rows, columns))
    return Member(sp.diags(row_units) @ a @ sp.diags(column_units), sizes=1 / column_units)


def one_column(m: int, random: Generator) -> Member:
    units = np.where(np.arange(m * m) == m * m // 2, 2e11, 1.0)
    return Member(poisson(m, random).a @ sp.diags(units), sizes=1 / units)


def two_fields(forward: float, back: float, m: int, random: Generator) -> Member:
    """A field of size 1e5 that is easy to solve, and one of size 1e-5 that is not. Each has half of the unknowns."""
    k = poisson(round(m / np.sqrt(2)), random).a
    identity = sp.eye(k.shape[0])
    fields = np.repeat([0, 1], k.shape[0])
    a = sp.bmat([[k + identity, -back * identity], [-forward * identity, k]])
    return Member(a, fields=fields, sizes=np.where(fields, 1e-5, 1e5))


def ties(m: int, random: Generator) -> Member:
    """Two pairs of points are tied by Lagrange multipliers."""
    points = random.choice(m * m, 4, replace=False)
    constraints = sp.csr_matrix(([1.0, -1.0, 1.0, -1.0], ([0, 0, 1, 1], points)), (2, m * m))
    a = sp.bmat([[poisson(m, random).a, constraints.T], [constraints, None]])
    return Member(a, fields=np.repeat([0, 1], [m * m, 2]))


def stiff_ties(m: int, random: Generator) -> Member:
    """Two rows of points are joined by penalty springs."""
    springs = sp.eye(m, m * m, m * (m // 4)) - sp.eye(m, m * m, m * (3 * m // 4))
    return Member(poisson(m, random).a + 1e9 * springs.T @ springs)


def layers(m: int, _: Generator) -> Member:
    """Sand and shale, held along the first layer."""
    permeability = np.repeat(np.where(np.arange(m) * 4 // m % 2, 1e-8, 1.0), m)
    step = sp.eye(m - 1, m, 1) - sp.eye(m - 1, m)
    gradient = sp.vstack([sp.kron(step, sp.eye(m)), sp.kron(sp.eye(m), step)])
    conductance = 2 / (abs(gradient) @ (1 / permeability))
    return Member(gradient.T @ sp.diags(conductance) @ gradient + sp.diags(2.0 * (np.arange(m * m) < m)))


FAMILIES: dict[str, Family] = {
    "poisson": Family(poisson),
    "negative": Family(partial(five_point, 1, -2, 1)),
    "anisotropic": Family(anisotropic),
    "beam": Family(beam),
    "biharmonic": Family(biharmonic),
    "upwind": Family(upwind),
    "central": Family(partial(five_point, -4, 2, 2)),
    "non-normal": Family(partial(tridiagonal, -0.8, 2, -1.2)),
    "transient-growth": Family(partial(tridiagonal, -2.3, 2, 0.3)),
    "bidiagonal": Family(partial(tridiagonal, -1, 1, 0)),
    "triangular": Family(lower_triangular),
    "reducible": Family(reducible),
    "cycle": Family(cycle),
    "rows-uneven": Family(partial(scaled, poisson, 0.3, 0)),
    "rows-scaled": Family(partial(scaled, poisson, 6, 0)),
    "columns-scaled": Family(partial(scaled, upwind, 0, 4)),
    "both-scaled": Family(partial(scaled, upwind, 3, 3)),
    "symmetric-scaled": Family(scaled_symmetrically),
    "penalty-1e7": Family(partial(penalty, 1e7)),
    "penalty-1e12": Family(partial(penalty, 1e12)),
    "penalty-1e30": Family(partial(penalty, 1e30)),
    "identity-rows": Family(identity_rows),
    "jumps": Family(jumps),
    "island-1e-6": Family(partial(island, 1e-6)),
    "island-1e-9": Family(partial(island, 1e-9)),
    "nearly-singular": Family(nearly_singular),
    "neumann": Family(neumann),
    "neumann-inconsistent": Family(neumann, is_consistent=False),
    "floating": Family(floating),
    "floating-inconsistent": Family(floating, is_consistent=False),
    "periodic": Family(periodic),
    "periodic-convection": Family(periodic_convection),
    "saddle-point": Family(saddle_point),
    "bordered": Family(bordered),
    "indefinite": Family(indefinite),
    "shuffled": Family(shuffled),
    "shuffled-rows": Family(shuffled_rows),
    "random-band": Family(random_band),
    "dense-random": Family(dense_random, is_dense=True),
    "hilbert": Family(partial(hilbert_like, 0), is_dense=True),
    "hilbert-shifted": Family(partial(hilbert_like, 1e-9), is_dense=True),
    "one-column": Family(one_column),
    "column-units": Family(partial(in_units, poisson, 0, 7)),
    "all-units": Family(partial(in_units, upwind, 12, 12)),
    "two-pieces": Family(partial(two_fields, 0, 0)),
    "two-fields": Family(partial(two_fields, 1e-11, 0)),
    "two-way-fields": Family(partial(two_fields, 1e-11, 1e-11)),
    "ties": Family(ties),
    "stiff-ties": Family(stiff_ties),
    "layers": Family(layers),
    "pivot-growth": Family(pivot_growth, is_dense=True),
}
