"""Systems from beyond plain finite elements: circuits, chains, optimisation, reservoirs, waves and dense kernels."""

import numpy as np
import scipy.sparse as sp
import skfem as fem
from scipy.ndimage import gaussian_filter
from scipy.spatial.distance import cdist
from skfem.helpers import div, dot, grad
from skfem.models.elasticity import lame_parameters, linear_elasticity
from skfem.models.poisson import laplace, mass

from .catalogue import Catalogue, Equations
from .geometry import Field, cube, eliminate, grid_edges, incidence, line, network, square

SYSTEMS = Catalogue()


@SYSTEMS.add("lapack-cholesky", size=3000, power=2)
def kernel(m: int) -> Equations:
    """A Gaussian-process fit: dense, symmetric and ill-conditioned."""
    rng = np.random.default_rng(5)
    points = rng.uniform(size=(m, 3))
    return np.exp(-cdist(points, points, "sqeuclidean") / 0.08) + 1e-4 * np.eye(m), np.sin(4 * points).sum(axis=1)


@SYSTEMS.add("klu", "pardiso-lu", size=150_000, power=1)
def circuit(m: int) -> Equations:
    """Modified nodal analysis: resistors over six decades, transistors, and voltage sources with zero diagonals."""
    rng = np.random.default_rng(1)
    first, second = network(m, rng)
    B = incidence(first, second, m)
    conductance = 10 ** rng.uniform(-6, 0, len(first))
    G = B.T @ sp.diags(conductance) @ B + 1e-9 * sp.eye(m)
    gates = rng.choice(len(first), m // 10, replace=False)
    G += sp.csr_matrix((0.5 * conductance[gates], (first[gates], second[gates])), (m, m))
    held = rng.choice(m, m // 200, replace=False)
    S = sp.csr_matrix((np.ones(len(held)), (np.arange(len(held)), held)), (len(held), m))
    return sp.bmat([[G, S.T], [S, None]]), np.r_[1e-6 * rng.normal(size=m), rng.uniform(0, 3.3, len(held))]


@SYSTEMS.add("pardiso-lu", "umfpack", "klu", size=300, power=2)
def markov(m: int) -> Equations:
    """The steady state of two queues in tandem, with one equation replaced by sum(x) = 1: a dense row."""
    (left, right), (down, up) = grid_edges(m, m)
    cells = np.arange(m * m).reshape(m, m)
    moves = [(left, right, 0.97), (cells[1:, :-1].ravel(), cells[:-1, 1:].ravel(), 1.0), (up, down, 1.02)]
    Q: sp.csr_matrix = sum(sp.csr_matrix((np.full(len(a), rate), (a, b)), (m * m, m * m)) for a, b, rate in moves)
    balance = (Q - sp.diags(np.asarray(Q.sum(axis=1)).ravel())).T.tocsr()
    return sp.vstack([balance[:-1], np.ones((1, m * m))]), np.r_[np.zeros(m * m - 1), 1.0]


@SYSTEMS.add("bicgstab", "gmres", size=400_000, power=1)
def pagerank(m: int) -> Equations:
    """I - 0.85 P for a web-like directed graph: easy to iterate on, hopeless to factorise."""
    rng = np.random.default_rng(2)
    source = np.repeat(np.arange(m), 8)
    target = rng.permutation(m)[(m * rng.uniform(size=8 * m) ** 3).astype(int)]
    return sp.eye(m) - sp.csr_matrix((np.full(8 * m, 0.85 / 8), (target, source)), (m, m)), np.full(m, 0.15 / m)


@SYSTEMS.add("cholmod", "pardiso-cholesky", size=10, power=3)
def rubber(m: int) -> Equations:
    """Nearly incompressible elasticity (Poisson's ratio 0.4995) on quadratic tetrahedra."""
    basis = fem.Basis(cube(m, 2), fem.ElementVector(fem.ElementTetP2()), intorder=2)
    A = linear_elasticity(*lame_parameters(1e6, 0.4995)).assemble(basis)
    return eliminate(
        A, fem.LinearForm(lambda v, w: -1e4 * v[2]).assemble(basis), basis.get_dofs(lambda x: x[0] == 0).all()
    )


@SYSTEMS.add("mumps-ldl", "pardiso-ldl", size=42, power=3)
def acoustic(m: int) -> Equations:
    """Waves in a closed room in 3D: indefinite, so it needs factors, and so a good ordering."""
    basis = fem.Basis(cube(m), fem.ElementTetP1(), intorder=2)
    source = fem.LinearForm(lambda v, w: np.exp(-300 * ((w.x - 0.37) ** 2).sum(axis=0)) * v).assemble(basis)
    return laplace.assemble(basis) - (2 * np.pi * m / 10) ** 2 * mass.assemble(basis), source


@SYSTEMS.add("pardiso-ldl", "mumps-ldl", size=200, power=2)
def kkt(m: int) -> Equations:
    """A late interior-point step of a control problem, with barrier terms from 1e-6 to 1e6."""
    rng = np.random.default_rng(3)
    B = sp.vstack([incidence(*edges, m * m) for edges in grid_edges(m, m)])
    constraint = sp.hstack([B.T @ B + 1e-3 * sp.eye(m * m), -sp.eye(m * m)])
    H = sp.diags(1e-2 + 10 ** rng.uniform(-6, 6, 2 * m * m))
    return sp.bmat([[H, constraint.T], [constraint, -1e-9 * sp.eye(m * m)]]), rng.normal(size=3 * m * m)


@SYSTEMS.add("cg-icc", "cg-gamg-block3", size=24, power=3)
def bricks(m: int) -> Equations:
    """A steel block of hexahedra, 81 entries a row."""
    basis = fem.Basis(
        fem.MeshHex.init_tensor(line(2 * m, 2), line(m), line(m)), fem.ElementVector(fem.ElementHex1()), intorder=2
    )
    A = linear_elasticity(*lame_parameters(210e9, 0.3)).assemble(basis)
    return eliminate(
        A, fem.LinearForm(lambda v, w: -7e4 * v[2]).assemble(basis), basis.get_dofs(lambda x: x[0] == 0).all()
    )


@SYSTEMS.add("cg-hypre-aggressive", "cg-hypre", size=60, power=3)
def reservoir(m: int) -> Equations:
    """Two-point fluxes in thin layers, with a permeability over six decades and two wells."""
    rng, shape = np.random.default_rng(4), (m, 2 * m, m)
    field = gaussian_filter(rng.normal(size=shape), (0.6, 5, 3))
    k = np.exp(2.3 * field / field.std()).ravel()
    A = sp.csr_matrix((k.size, k.size))
    for (first, second), aspect in zip(grid_edges(*shape), (10.0, 1.0, 0.25)):
        B = incidence(first, second, k.size)
        A += B.T @ sp.diags(aspect * 2 / (1 / k[first] + 1 / k[second])) @ B
    wells, pressure = np.zeros(shape), np.zeros(shape)
    wells[:, 0, 0], wells[:, -1, -1], pressure[:, 0, 0], pressure[:, -1, -1] = 1, 1, 400, 200
    return A + sp.diags(wells.ravel() * k), wells.ravel() * k * pressure.ravel()


@SYSTEMS.add("cg-hypre-aggressive", "cg-hypre", size=100, power=3)
def voxels(m: int) -> Equations:
    """A million-cell pressure equation round a sphere that has been cut out of the grid."""
    fluid = (np.linalg.norm(np.indices((m, m, m)) / m - 0.4, axis=0) > 0.2).ravel()
    first, second = map(np.concatenate, zip(*grid_edges(m, m, m)))
    is_open = fluid[first] & fluid[second]
    B = incidence(first[is_open], second[is_open], m**3)
    A = B.T @ B + sp.diags(2.0 * (np.arange(m**3) < m * m))
    return eliminate(A, np.random.default_rng(6).normal(size=m**3) + 0.1, np.flatnonzero(~fluid))


@SYSTEMS.add("mumps-lu", "pardiso-lu", "umfpack", size=100, power=2)
def oseen(m: int, viscosity: float = 2e-3) -> Equations:
    """A Picard step of Navier-Stokes flow at a Reynolds number of 500: a nonsymmetric saddle point."""
    mesh = square(m)
    u = fem.Basis(mesh, fem.ElementVector(fem.ElementTriP2()), intorder=4)
    p = u.with_element(fem.ElementTriP1())

    @fem.BilinearForm
    def momentum(u: Field, v: Field, w: Field) -> np.ndarray:
        x, y = 2 * w.x[0] - 1, 2 * w.x[1] - 1
        wind = np.array([2 * y * (1 - x * x), -2 * x * (1 - y * y)])
        return viscosity * (grad(u) * grad(v)).sum(axis=(0, 1)) + dot((grad(u) * wind).sum(axis=1), v)

    D = fem.BilinearForm(lambda u, q, w: -div(u) * q).assemble(u, p)
    force = fem.LinearForm(lambda v, w: w.x[1] ** 2 * v[0]).assemble(u)
    K = sp.bmat([[momentum.assemble(u), D.T], [D, None]], "csr")
    return eliminate(K, np.r_[force, np.zeros(p.N)], np.r_[u.get_dofs().all(), u.N])
