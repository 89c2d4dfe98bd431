"""A system that can be made at any size, and its file."""

import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import scipy.sparse as sp

Equations = tuple[sp.spmatrix | np.ndarray, np.ndarray]
Generator = Callable[[int], Equations]


@dataclass(frozen=True)
class System:
    make: Generator
    # The peer settings worth trying, the likeliest first.
    settings: tuple[str, ...]
    size: int
    # The entries of A grow as this power of the size. So do the unknowns, unless A is dense.
    power: int

    def tenfold(self, size: int) -> int:
        return round(size * 10 ** (1 / self.power))

    def file(self, folder: Path, size: int) -> Path:
        """NAME.npz, or NAME-SIZE.npz for another size than the usual one. It is written if it is missing."""
        path = folder / (self.make.__name__ + ("" if size == self.size else f"-{size}") + ".npz")
        if not path.exists():
            print(f"writing {path}", file=sys.stderr)
            save(path, *self.make(size))
        return path


class Catalogue(dict[str, System]):
    def add(self, *settings: str, size: int, power: int) -> Callable[[Generator], Generator]:
        def register(make: Generator) -> Generator:
            self[make.__name__] = System(make, settings, size, power)
            return make

        return register


def save(path: Path, matrix: sp.spmatrix | np.ndarray, b: np.ndarray) -> None:
    A = sp.csr_matrix(matrix)
    A.sum_duplicates()
    A.eliminate_zeros()
    path.parent.mkdir(parents=True, exist_ok=True)
    # An interrupted run must not leave half a file to be reused.
    partial = path.with_suffix(".partial.npz")
    np.savez(partial, format=np.array(b"csr"), shape=A.shape, data=A.data, indices=A.indices, indptr=A.indptr, b=b)
    partial.replace(path)
