"""Finite-element and graph systems, assembled by scikit-fem, PyAMG and NetworkX."""

import networkx as nx
import numpy as np
import scipy.sparse as sp
import skfem as fem
from pyamg.gallery import diffusion_stencil_2d, stencil_grid
from skfem.helpers import div, dot, grad
from skfem.models.elasticity import lame_parameters, linear_elasticity
from skfem.models.poisson import laplace, mass, unit_load, vector_laplace

from .catalogue import Catalogue, Equations
from .geometry import Field, cube, eliminate, square

SYSTEMS = Catalogue()


def elastic(mesh: fem.Mesh, element: fem.Element) -> Equations:
    up = mesh.p.shape[0] - 1
    basis = fem.Basis(mesh, fem.ElementVector(element), intorder=1)
    A = linear_elasticity(*lame_parameters(210e9, 0.3)).assemble(basis)
    b = fem.LinearForm(lambda v, w: -7850 * 9.81 * v[up]).assemble(basis)
    return eliminate(A, b, basis.get_dofs(lambda x: x[0] == 0).all())


def flow(mesh: fem.Mesh, velocity: fem.Element, pressure: fem.Element, enclosed: bool) -> Equations:
    u = fem.Basis(mesh, fem.ElementVector(velocity), intorder=2)
    p = u.with_element(pressure)
    D = fem.BilinearForm(lambda u, q, w: -div(u) * q).assemble(u, p)
    K = sp.bmat([[vector_laplace.assemble(u), D.T], [D, None]], "csr")
    f = fem.LinearForm(lambda v, w: np.sin(np.pi * w.x[1]) * w.x[1] * v[0] + w.x[0] * v[1]).assemble(u)
    walls = mesh.facets_satisfying(lambda x: enclosed | (x[0] < 1 - 1e-9), boundaries_only=True)
    return eliminate(K, np.r_[f, np.zeros(p.N)], u.get_dofs(walls).all())


def heated(m: int) -> tuple[sp.csr_matrix, np.ndarray, np.ndarray, np.ndarray]:
    basis = fem.Basis(cube(m), fem.ElementTetP1(), intorder=1)
    fixed = basis.get_dofs(lambda x: (x[0] == 0) | (x[0] == 1)).all()
    return laplace.assemble(basis), 100 * unit_load.assemble(basis), fixed, 20 + 80 * basis.doflocs[0, fixed]


@SYSTEMS.add("cholmod", "pardiso-cholesky", size=100, power=2)
def elast2d(m: int) -> Equations:
    """A steel cantilever under its own weight, in SI units."""
    return elastic(square(m, 4), fem.ElementTriP1())


@SYSTEMS.add("cg-gamg-block3", "cg-icc", "cholmod", size=18, power=3)
def elast3d(m: int) -> Equations:
    """The same in 3D."""
    return elastic(cube(m, 4), fem.ElementTetP1())


@SYSTEMS.add("cg-icc", "cg-hypre-aggressive", size=22, power=3)
def p2poisson(m: int) -> Equations:
    """Poisson in 3D on quadratic elements."""
    basis = fem.Basis(cube(m), fem.ElementTetP2(), intorder=2)
    return eliminate(laplace.assemble(basis), unit_load.assemble(basis), basis.get_dofs().all())


@SYSTEMS.add("pardiso-ldl", "mumps-ldl", "schur-hypre", size=90, power=2)
def stokes(m: int) -> Equations:
    """Taylor-Hood flow with an open outlet: a regular saddle point."""
    return flow(square(m), fem.ElementTriP2(), fem.ElementTriP1(), enclosed=False)


@SYSTEMS.add("schur-hypre", "pardiso-ldl", size=60, power=2)
def cavity(m: int) -> Equations:
    """Enclosed flow: consistent, with the pressure fixed only up to a constant."""
    return flow(square(m), fem.ElementTriP2(), fem.ElementTriP1(), enclosed=True)


@SYSTEMS.add("schur-gamg", "schur-hypre", size=12, power=3)
def stokes3d(m: int) -> Equations:
    """Taylor-Hood flow in 3D with an open outlet."""
    return flow(cube(m), fem.ElementTetP2(), fem.ElementTetP1(), enclosed=False)


@SYSTEMS.add("umfpack", "pardiso-lu", size=300, power=2)
def supg(m: int, eps: float = 1e-5) -> Equations:
    """A recirculating wind with one hot wall, stabilised by SUPG."""
    basis = fem.Basis(square(m), fem.ElementTriP1())

    @fem.BilinearForm
    def form(u: Field, v: Field, w: Field) -> np.ndarray:
        x, y = 2 * w.x[0] - 1, 2 * w.x[1] - 1
        wind = np.array([2 * y * (1 - x * x), -2 * x * (1 - y * y)])
        speed = np.sqrt(dot(wind, wind)) + 1e-30
        tau = np.maximum(0, 1 - 2 * eps * m / speed) / (2 * m * speed)
        return eps * dot(grad(u), grad(v)) + dot(wind, grad(u)) * (v + tau * dot(wind, grad(v)))

    A = form.assemble(basis)
    return eliminate(A, -A @ (basis.doflocs[0] == 1).astype(float), basis.get_dofs().all())


@SYSTEMS.add("cg-icc", "cg-hypre", size=350, power=2)
def aniso(m: int) -> Equations:
    """Diffusion with an anisotropy of 1e-3, turned by 22.5 degrees."""
    stencil = diffusion_stencil_2d(epsilon=1e-3, theta=np.pi / 8, type="FE")
    return stencil_grid(stencil, (m, m), format="csr"), np.full(m * m, 1 / (m + 1) ** 2)


@SYSTEMS.add("umfpack", "pardiso-ldl", "mumps-ldl", size=250, power=2)
def helmholtz(m: int) -> Equations:
    """Waves in a closed box: symmetric and indefinite, with a positive diagonal."""
    basis = fem.Basis(square(m), fem.ElementTriP1())
    k = 2 * np.pi * m / 30  # 30 points a wavelength
    b = fem.LinearForm(lambda v, w: np.exp(-2e3 * ((w.x[0] - 0.3) ** 2 + (w.x[1] - 0.4) ** 2)) * v).assemble(basis)
    return eliminate(laplace.assemble(basis) - k * k * mass.assemble(basis), b, basis.get_dofs().all())


@SYSTEMS.add("cg-icc-null", "cg-hypre-null", size=40, power=3)
def neumann(m: int) -> Equations:
    """A pressure equation with no Dirichlet boundary."""
    basis = fem.Basis(cube(m), fem.ElementTetP1(), intorder=1)
    b = fem.LinearForm(lambda v, w: np.cos(3 * w.x[0]) * np.exp(w.x[1]) * (w.x[2] - 0.3) * v).assemble(basis)
    b -= b.mean()
    return laplace.assemble(basis), b


@SYSTEMS.add("cg-icc-scaled", size=40, power=3)
def penalty(m: int) -> Equations:
    """Heat in 3D, with two walls held by 1e30 on the diagonal."""
    A, b, fixed, temperature = heated(m)
    diagonal = A.diagonal()
    diagonal[fixed], b[fixed] = 1e30, 1e30 * temperature
    A.setdiag(diagonal)
    return A, b


@SYSTEMS.add("bicgstab-ilu", "bicgstab-hypre", size=40, power=3)
def idrows(m: int) -> Equations:
    """The same walls held by identity rows, so that A is not symmetric."""
    A, b, fixed, temperature = heated(m)
    keep = np.ones(len(b))
    keep[fixed], b[fixed] = 0, temperature
    return sp.diags(keep) @ A + sp.diags(1 - keep), b


@SYSTEMS.add("cg-jacobi", "cg-icc", size=50_000, power=1)
def graph(m: int) -> Equations:
    """The Laplacian of a power-law graph, with one node grounded."""
    L = sp.csr_matrix(nx.laplacian_matrix(nx.barabasi_albert_graph(m, 3, seed=1)), dtype=float)
    return L[:-1, :-1], np.random.default_rng(2).uniform(size=m - 1)
