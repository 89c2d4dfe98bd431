"""Figures computed apart from residuum. Each function returns `None` where its own result cannot be trusted."""

import numpy as np
import scipy.linalg
import scipy.sparse as sp
from scipy.sparse.csgraph import connected_components, laplacian
from scipy.sparse.linalg import splu, spsolve

from systems import System, seeded

LARGEST_DENSE = 1300
# A radius is trusted if noise of the first size, far above rounding, moves it by less than the second.
NOISE = 1e-13
MOST_MOVEMENT = 1e-7
# An inverse is trusted to four digits up to this condition number, after scaling.
MOST_SCALED_CONDITION = 1e12
# Eigenvalues of a scaled matrix that are nearer to zero than this have no trustworthy sign.
SIGN_MARGIN = 1e-12


def balanced(a: sp.csr_matrix) -> np.ndarray:
    """Scales D⁻¹A by the diagonal similarity that brings |aᵢⱼ| nearest to |aⱼᵢ|, which keeps both radii."""
    a = (sp.diags(1 / a.diagonal()) @ a).tocoo()
    paired = abs(a).sign().multiply(abs(a.T).sign()).tocsr()
    logarithms = sp.csr_matrix((np.log(abs(a.data)), (a.row, a.col)), shape=a.shape).multiply(paired)
    imbalance = np.asarray((logarithms - logarithms.T).sum(axis=1)).ravel() / 2
    # The shift picks one of the scalings that differ by a constant.
    exponents = spsolve((laplacian(paired) + 1e-12 * sp.eye(a.shape[0])).tocsc(), imbalance)
    values = a.data * np.exp(exponents[a.col] - exponents[a.row])
    return sp.coo_matrix((values, (a.row, a.col)), shape=a.shape).toarray()


def block_radius(block: sp.csr_matrix, method: str) -> float | None:
    if block.shape[0] > LARGEST_DENSE:
        return None
    a = balanced(block)
    identity = np.eye(len(a))
    g = identity - a if method == "jacobi" else -scipy.linalg.solve_triangular(np.tril(a), np.triu(a, 1), lower=True)
    if not np.isfinite(g).all():
        return None
    if abs(g - g.T).max() <= NOISE:
        return float(abs(np.linalg.eigvalsh(g)).max())
    radius = abs(np.linalg.eigvals(g)).max()
    noise = NOISE * abs(g).max() * seeded("noise").normal(size=g.shape)
    moved = abs(np.linalg.eigvals(g + noise)).max()
    return float(radius) if abs(moved - radius) <= MOST_MOVEMENT * max(1, radius) else None


def spectral_radius(system: System, method: str) -> float | None:
    """`method` is "jacobi" or "gauss-seidel"."""
    if system.jacobi_radius is not None:
        return system.jacobi_radius ** (1 if method == "jacobi" else 2)
    if not system.a.diagonal().all():
        return None
    _, labels = connected_components(system.a, connection="strong")
    largest = 0.0
    for label in np.flatnonzero(np.bincount(labels) > 1):
        nodes = np.flatnonzero(labels == label)
        radius = block_radius(system.a[nodes][:, nodes], method)
        if radius is None:
            return None
        largest = max(largest, radius)
    return largest


def equilibrating_factors(a: sp.csr_matrix) -> tuple[np.ndarray, np.ndarray]:
    """Returns Ruiz's factors for the rows and for the columns."""
    rows = np.ones(a.shape[0])
    columns = np.ones(a.shape[0])
    for _ in range(12):
        sizes = abs(sp.diags(rows) @ a @ sp.diags(columns))
        for factors, axis in [(rows, 1), (columns, 0)]:
            largest = sizes.max(axis=axis).toarray().ravel()
            factors /= np.sqrt(np.where(largest > 0, largest, 1))
    return rows, columns


def condition_numbers(system: System) -> dict[str, float] | None:
    if system.a.shape[0] > LARGEST_DENSE or system.null_space is not None:
        return None
    a = system.a.toarray()
    rows, columns = equilibrating_factors(system.a)
    scaled = rows[:, None] * a * columns
    if not np.linalg.cond(scaled, 1) < MOST_SCALED_CONDITION:
        return None
    # QR has no pivot growth.
    q, r = np.linalg.qr(scaled)
    inverse = columns[:, None] * scipy.linalg.solve_triangular(r, q.T) * rows
    norms = {"1": 1, "2": 2, "inf": np.inf}
    return {key: float(np.linalg.norm(a, norm) * np.linalg.norm(inverse, norm)) for key, norm in norms.items()}


def is_positive_definite(a: sp.spmatrix) -> bool:
    """Elimination down the diagonal has positive pivots exactly when a symmetric matrix is positive definite."""
    if (a.diagonal() <= 0).any():
        return False
    try:
        factors = splu(a.tocsc(), permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})
    except RuntimeError:
        return False
    return bool((factors.perm_r == factors.perm_c).all() and (factors.U.diagonal() > 0).all())


def definiteness(system: System) -> str | None:
    symmetric = ((system.a + system.a.T) / 2).tocsr()
    scale = sp.diags(equilibrating_factors(symmetric)[0])
    a = scale @ symmetric @ scale
    margin = SIGN_MARGIN * sp.eye(a.shape[0])
    for name, signed in [("positive", a), ("negative", -a)]:
        if is_positive_definite(signed - margin):
            return name
        if is_positive_definite(signed + margin):
            return None if system.null_space is None else "semidefinite"
    return "indefinite"
