"""The meshes, grids and networks that the systems are built on."""

from typing import Any

import numpy as np
import scipy.sparse as sp
import skfem as fem
from scipy.spatial import Delaunay

from .catalogue import Equations

Edges = tuple[np.ndarray, np.ndarray]
# What scikit-fem passes to a form.
Field = Any


def line(cells: int, length: float = 1.0) -> np.ndarray:
    return np.linspace(0, length, cells + 1)


def jiggle(mesh: fem.Mesh, h: float) -> fem.Mesh:
    """Moves interior vertices by up to h/5, so that no plain stencil is left."""
    points, inner = mesh.p.copy(), mesh.interior_nodes()
    points[:, inner] += np.random.default_rng(1).uniform(-h / 5, h / 5, (points.shape[0], inner.size))
    return type(mesh)(points, mesh.t)


def square(m: int, length: int = 1) -> fem.Mesh:
    return jiggle(fem.MeshTri.init_tensor(line(length * m, length), line(m)), 1 / m)


def cube(m: int, length: int = 1) -> fem.Mesh:
    return jiggle(fem.MeshTet.init_tensor(line(length * m, length), line(m), line(m)), 0.7 / m)


def eliminate(A: sp.spmatrix, b: np.ndarray, fixed: np.ndarray) -> Equations:
    free = np.setdiff1d(np.arange(A.shape[0]), fixed)
    return A.tocsr()[free][:, free], b[free]


def incidence(first: np.ndarray, second: np.ndarray, nodes: int) -> sp.csr_matrix:
    """A row for each edge, with +1 at its first node and -1 at its second."""
    edges = np.arange(len(first))
    return sp.csr_matrix(
        (np.repeat([1.0, -1.0], len(first)), (np.tile(edges, 2), np.r_[first, second])), (len(first), nodes)
    )


def grid_edges(*shape: int) -> list[Edges]:
    """The pairs of neighbouring cells along each axis."""
    cells = np.arange(np.prod(shape)).reshape(shape)
    return [(np.delete(cells, -1, axis).ravel(), np.delete(cells, 0, axis).ravel()) for axis in range(len(shape))]


def network(nodes: int, rng: np.random.Generator, kept: float = 0.2) -> Edges:
    """A planar network: a spanning tree of near neighbours, and a share of the other short edges."""
    points = rng.uniform(size=(nodes, 2))
    triangles = Delaunay(points).simplices
    first, second = np.unique(np.sort(np.c_[triangles.ravel(), np.roll(triangles, 1, 1).ravel()], axis=1), axis=0).T
    length = np.linalg.norm(points[first] - points[second], axis=1)
    tree = sp.csgraph.minimum_spanning_tree(sp.csr_matrix((length, (first, second)), (nodes, nodes))).tocoo()
    extra = rng.uniform(size=len(first)) < kept
    return np.r_[tree.row, first[extra]], np.r_[tree.col, second[extra]]
