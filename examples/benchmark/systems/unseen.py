"""Systems that are kept out of tuning, to show whether `auto` does as well in fields that it was not fitted to."""

from itertools import combinations

import numpy as np
import scipy.sparse as sp
import skfem as fem
from scipy.interpolate import BSpline
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import cdist
from skfem.helpers import curl, dot

from .catalogue import Catalogue, Equations
from .geometry import cube, eliminate, grid_edges, incidence, network

SYSTEMS = Catalogue()


def differences(*shape: int) -> sp.csr_matrix:
    """A row for each pair of neighbouring cells."""
    return sp.vstack([incidence(*edges, int(np.prod(shape))) for edges in grid_edges(*shape)], "csr")


def smooth_field(rng: np.random.Generator, m: int, width: float) -> np.ndarray:
    """Random values on an m × m grid, with mean 0 and deviation 1, that vary over `width` cells."""
    field = gaussian_filter(rng.normal(size=(m, m)), width).ravel()
    return (field - field.mean()) / field.std()


@SYSTEMS.add("klu", "pardiso-lu", "umfpack", size=130_000, power=1)
def powerflow(m: int) -> Equations:
    """A Newton step of AC power flow on m buses: an angle at each but the slack ones, and a voltage at each load."""
    rng = np.random.default_rng(11)
    first, second = network(m, rng, kept=0.15)
    B = incidence(first, second, m)
    impedance = 10 ** rng.uniform(-3, -1, len(first)) * (rng.uniform(0.1, 0.5, len(first)) + 1j)
    Y = B.T @ sp.diags(1 / impedance) @ B
    voltage = rng.normal(1, 0.002, m) * np.exp(1j * rng.normal(0, 0.01, m))
    V, current, phase = sp.diags(voltage), sp.diags(Y @ voltage), sp.diags(voltage / abs(voltage))
    by_angle = 1j * V @ (current - Y @ V).conj()
    by_magnitude = V @ (Y @ phase).conj() + current.conj() @ phase
    J = sp.bmat([[by_angle.real, by_magnitude.real], [by_angle.imag, by_magnitude.imag]])
    slack, generators = np.arange(0, m, 2000), np.arange(0, m, 8)
    return eliminate(J, rng.normal(0, 0.01, 2 * m), np.r_[slack, m + generators])


@SYSTEMS.add("bicgstab-ilu", "gmres-ilu", "pardiso-lu", size=130, power=2)
def kinetics(m: int, species: int = 12) -> Equations:
    """An implicit step of stiff first-order reactions among species that diffuse over a plate of uneven temperature."""
    rng = np.random.default_rng(12)
    coldness = 1 + 0.1 * np.tanh(smooth_field(rng, m, 6))
    rates = 1e4 * np.exp(-rng.uniform(0, 20, (species, species)) * coldness[:, None, None])
    blocks = np.eye(species) * (1 + rates.sum(axis=1))[:, None, :] - rates
    reactions = sp.bsr_matrix((blocks, np.arange(m * m), np.arange(m * m + 1)))
    B = differences(m, m)
    diffusion = sp.kron(B.T @ B, sp.diags(10 ** rng.uniform(0, 2, species)), "csr")
    return reactions.tocsr() + diffusion, rng.uniform(size=m * m * species)


@SYSTEMS.add("cholmod", "pardiso-cholesky", "cg-hypre", size=800, power=2)
def inpainting(m: int) -> Equations:
    """Biharmonic filling of the blotches that cover two fifths of an image: many separate pieces of all sizes."""
    rng = np.random.default_rng(13)
    image = 128 + 40 * smooth_field(rng, m, 3)
    is_kept = smooth_field(rng, m, 8) < 0.25
    B = differences(m, m)
    A = (B.T @ B) @ (B.T @ B)
    return eliminate(A, -A @ (image * is_kept), np.flatnonzero(is_kept))


@SYSTEMS.add("gmres", "lapack-lu", size=3400, power=2)
def panels(m: int) -> Equations:
    """The charge on an ellipsoid in a field, by collocation on m boundary elements: dense and not symmetric."""
    height, turn = 1 - (2 * np.arange(m) + 1) / m, np.pi * (3 - np.sqrt(5)) * np.arange(m)
    radius, axes = np.sqrt(1 - height**2), np.array([2.0, 1.0, 0.7])
    sphere = np.c_[radius * np.cos(turn), radius * np.sin(turn), height]
    points = sphere * axes
    areas = 4 * np.pi / m * axes.prod() * np.linalg.norm(sphere / axes, axis=1)
    A = areas / (4 * np.pi * (cdist(points, points) + np.eye(m)))
    # A panel acts on itself as a disc would.
    np.fill_diagonal(A, np.sqrt(areas / np.pi) / 2)
    return A, 1 + points @ [0.3, 0.2, 0.1]


@SYSTEMS.add("cholmod", "pardiso-cholesky", "cg-icc", size=23, power=3)
def maxwell(m: int) -> Equations:
    """A time step of eddy currents round a conducting core, on edge elements."""
    basis = fem.Basis(cube(m), fem.ElementTetN0(), intorder=2)
    conductivity = np.where((abs(np.asarray(basis.global_coordinates()) - 0.5) < 0.2).all(axis=0), 1e3, 0.1)
    A = fem.BilinearForm(lambda u, v, w: dot(curl(u), curl(v)) + conductivity * dot(u, v)).assemble(basis)
    b = fem.LinearForm(lambda v, w: (0.5 - w.x[1]) * v[0] + (w.x[0] - 0.5) * v[1]).assemble(basis)
    return eliminate(A, b, basis.get_dofs().all())


@SYSTEMS.add("cholmod", "pardiso-cholesky", "cg-gamg-block3", size=140, power=2)
def truss(m: int) -> Equations:
    """A wavy roof of two layers of pin-jointed bars, held at its rim and on a column every 20 bays, under snow."""
    rng = np.random.default_rng(14)
    top, bottom = np.arange(m * m).reshape(m, m), m * m + np.arange((m - 1) ** 2)
    bars = [*grid_edges(m, m), *((a + m * m, b + m * m) for a, b in grid_edges(m - 1, m - 1))]
    bars += [(bottom, top[i : m - 1 + i, j : m - 1 + j].ravel()) for i in (0, 1) for j in (0, 1)]
    first, second = map(np.concatenate, zip(*bars))
    x, y = np.c_[np.indices((m, m)).reshape(2, -1), np.indices((m - 1, m - 1)).reshape(2, -1) + 0.5]
    is_top = np.arange(len(x)) < m * m
    B = incidence(first, second, len(x))
    spans = B @ np.c_[x, y, 0.7 * is_top + 2 * np.sin(x / 9) * np.cos(y / 13)]
    lengths = np.linalg.norm(spans, axis=1)
    x_part, y_part, z_part = (sp.kron(sp.diags(spans[:, i] / lengths) @ B, np.eye(3)[[i]], "csr") for i in range(3))
    stretch = x_part + y_part + z_part
    A = stretch.T @ sp.diags(210e9 * rng.choice([4e-4, 1e-3, 3e-3], len(first)) / lengths) @ stretch
    is_held = is_top & ((x % (m - 1) == 0) | (y % (m - 1) == 0) | ((x % 20 == 0) & (y % 20 == 0)))
    return eliminate(A, np.kron(is_top, [0, 0, -1e3]), np.flatnonzero(np.repeat(is_held, 3)))


@SYSTEMS.add("cholmod", "pardiso-cholesky", "cg-icc", size=240, power=2)
def splines(m: int) -> Equations:
    """The normal equations of a smoothed least-squares fit of m × m bicubic splines to unevenly scattered heights."""
    rng = np.random.default_rng(15)
    x, y = rng.beta(2, 3, (2, 5 * m * m))
    knots = np.arange(-3, m + 1) / (m - 3)
    across, along = (sp.csr_matrix(BSpline.design_matrix(t, knots, 3)) for t in (x, y))
    values = across.data.reshape(-1, 4, 1) * along.data.reshape(-1, 1, 4)
    columns = m * across.indices.reshape(-1, 4, 1) + along.indices.reshape(-1, 1, 4)
    design = sp.csr_matrix((values.ravel(), columns.ravel(), 16 * np.arange(len(x) + 1)), (len(x), m * m))
    B = differences(m, m)
    heights = np.sin(9 * x) * np.cos(7 * y) + rng.normal(0, 0.05, len(x))
    return design.T @ design + 1e-2 * (B.T @ B) @ (B.T @ B), design.T @ heights


@SYSTEMS.add("bicgstab", "gmres", "bicgstab-ilu", size=500, power=1)
def leontief(m: int, sectors: int = 160) -> Equations:
    """The output that meets a final demand in m regions, whose sectors buy mostly at home and from a few big ones."""
    rng, n, suppliers = np.random.default_rng(16), m * sectors, 100
    buyer = np.repeat(np.arange(n), suppliers)
    is_imported = rng.uniform(size=len(buyer)) < 0.25
    region = np.where(is_imported, rng.integers(m, size=len(buyer)), buyer // sectors)
    seller = region * sectors + (sectors * rng.uniform(size=len(buyer)) ** 2).astype(int)
    purchases = (rng.lognormal(0, 2, len(buyer)) * np.where(is_imported, 0.2, 1)).reshape(n, suppliers)
    shares = purchases / purchases.sum(axis=1, keepdims=True) * rng.uniform(0.5, 0.95, (n, 1))
    return sp.eye(n) - sp.csr_matrix((shares.ravel(), (seller, buyer)), (n, n)), rng.lognormal(0, 1.5, n)


@SYSTEMS.add("bicgstab-ilu", "bicgstab-hypre", "klu", size=190, power=2)
def neutrons(m: int, groups: int = 8) -> Equations:
    """Diffusion of neutrons that only lose energy, numbered cell by cell: block triangular once sorted by energy."""
    rng = np.random.default_rng(17)
    is_fuel = (np.indices((m, m)) // 6 % 2 == 0).all(axis=0).ravel()
    scattering = np.tril(np.triu(rng.uniform(0.005, 0.03, (groups, groups)), -3), -1)
    B = differences(m, m)
    leakage = sp.kron(B.T @ B, sp.diags(np.geomspace(60, 6, groups)), "csr")
    slowing = sp.kron(sp.diags(np.where(is_fuel, 0.2, 1)), np.diag(scattering.sum(axis=0)) - scattering, "csr")
    absorption = np.kron(np.where(is_fuel, 1, 0.02), np.geomspace(0.003, 0.1, groups))
    births = np.kron(is_fuel * np.exp(smooth_field(rng, m, 10)), 0.3 ** np.arange(groups))
    return leakage + slowing + sp.diags(absorption), births


@SYSTEMS.add("bicgstab-ilu", "gmres-ilu", "bicgstab", size=66, power=3)
def basket(m: int) -> Equations:
    """An implicit time step of the Black-Scholes equation for a put on three correlated assets."""
    volatilities, correlation, interest, step = (0.2, 0.3, 0.45), 0.5, 0.04, 0.1
    # Prices are in units of the grid's spacing, and the put is worth nothing beyond the grid.
    prices = sp.diags(np.arange(m, dtype=float))
    slope = prices @ sp.diags([-0.5, 0.5], [-1, 1], (m, m))
    curvature = prices @ prices @ sp.diags([1.0, -2.0, 1.0], [-1, 0, 1], (m, m))

    def along(axis: int, operator: sp.spmatrix) -> sp.csr_matrix:
        return sp.kron(sp.kron(sp.eye(m**axis), operator, "csr"), sp.eye(m ** (2 - axis)), "csr")

    change = -interest * sp.eye(m**3)
    for i, volatility in enumerate(volatilities):
        change += along(i, volatility**2 / 2 * curvature + interest * slope)
    for i, j in combinations(range(3), 2):
        change += correlation * volatilities[i] * volatilities[j] * along(i, slope) @ along(j, slope)
    return sp.eye(m**3) - step * change, np.maximum(1 - 4 * np.indices((m, m, m)).mean(axis=0).ravel() / m, 0)
