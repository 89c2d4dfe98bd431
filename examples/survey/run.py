"""Checks residuum's answers, advice, figures and forecasts on systems whose solutions are known.

    python3 examples/survey/run.py [--only answers,remedies] [--families upwind,corpus] [--largest 600] [--keep FOLDER]

RESIDUUM names the binary, which is otherwise built. RESIDUUM_CORPUS names a folder of public matrices.
It prints each miss as a command to repeat, then the rates, and exits with 1 if a target is missed.
README.md, beside this file, describes the method.
"""

import os

# NumPy reads these as it loads.
os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")

import argparse
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import scipy.sparse as sp

from answers import judge_answer, run_methods
from binary import NoReport, build_unless_named, call, iteration_limit
from families import FAMILIES, LARGEST_DENSE_SIDE
from figures import judge_figures, judge_forecasts
from rates import Rates
from remedies import judge_offers, offers_of_analysis, offers_of_runs
from systems import SOLUTIONS, System, generated, public

PARTS = ["answers", "remedies", "figures", "forecasts"]
# Every family is tried at these sides, whose squares are a homework size and both sides of 100.
SMALL_SIDES = [4, 10, 11]
# These lie on both sides of 200, 500, 1,200, 5,000 and 20,000 unknowns, where residuum changes its algorithms.
LARGER_SIDES = [14, 15, 22, 23, 34, 35, 70, 71, 141, 142]
# A family takes one in so many of the larger sides, and the seed moves it on to the next ones.
STRIDE = 5
MATRIX_SUFFIXES = {".mtx", ".rb", ".rsa", ".rua", ".mat", ".npz", ".petsc"}


def generated_systems(options: argparse.Namespace, folder: Path) -> Iterator[System]:
    for number, (name, family) in enumerate(FAMILIES.items()):
        if name not in options.families:
            continue
        turn = number + options.seed
        larger = LARGER_SIDES if options.every_size else LARGER_SIDES[turn % STRIDE :: STRIDE]
        for side in SMALL_SIDES + larger:
            if side * side <= options.largest and not (family.is_dense and side > LARGEST_DENSE_SIDE):
                shape = SOLUTIONS[(turn + (SMALL_SIDES + LARGER_SIDES).index(side)) % len(SOLUTIONS)]
                yield generated(folder, name, side, shape, options.seed)


def public_systems(options: argparse.Namespace, folder: Path) -> Iterator[System]:
    if "corpus" not in options.families or not os.environ.get("RESIDUUM_CORPUS"):
        return
    corpus = Path(os.environ["RESIDUUM_CORPUS"])
    if (corpus / "matrices").is_dir():
        corpus /= "matrices"
    # A matrix that is there in two formats counts once.
    paths = {path.stem: path for path in sorted(corpus.iterdir()) if path.suffix in MATRIX_SUFFIXES}
    if not paths:
        sys.exit(f"there is no matrix in {corpus}")
    for number, (name, path) in enumerate(paths.items()):
        copy = folder / f"{name}.matrix.npz"
        call(["export", str(path), str(copy)])
        a = sp.load_npz(copy)
        if a.shape[0] <= options.largest:
            yield public(folder, name, a, SOLUTIONS[(number + options.seed) % len(SOLUTIONS)])


def survey(system: System, parts: list[str], rates: Rates) -> None:
    runs = run_methods(system) if {"answers", "remedies"} & set(parts) else []
    if "answers" in parts:
        for run in runs:
            judge_answer(system, run, rates)
    if parts == ["answers"]:
        return
    analysis = call(["analyze", str(system.path), "--budget", "120", "--max-iter", str(iteration_limit(system))])
    if "remedies" in parts:
        judge_offers(system, offers_of_analysis(system, analysis), rates.analysis_advice)
        judge_offers(system, offers_of_runs(runs), rates.run_advice)
    if "figures" in parts:
        judge_figures(system, analysis, rates)
    if "forecasts" in parts:
        judge_forecasts(system, analysis, rates)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    lists = {"only": PARTS, "families": [*FAMILIES, "corpus"]}
    for key, known in lists.items():
        parser.add_argument(
            f"--{key}", type=lambda text: text.split(","), default=known, help=f"some of: {', '.join(known)}"
        )
    parser.add_argument("--largest", type=int, default=sys.maxsize, help="the most unknowns, roughly")
    parser.add_argument("--every-size", action="store_true", help="try each family at every size")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the systems and references here")
    options = parser.parse_args()
    for key, known in lists.items():
        for name in set(getattr(options, key)) - set(known):
            parser.error(f"--{key} has no {name}")
    return options


def main() -> int:
    options = parse_options()
    build_unless_named()
    rates = Rates()
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for systems in [generated_systems(options, folder), public_systems(options, folder)]:
            for system in systems:
                print(system.path.stem, system.kind.name.lower(), file=sys.stderr, flush=True)
                try:
                    survey(system, options.only, rates)
                    rates.reported.count(True, system.path)
                except NoReport as failure:
                    rates.reported.count(False, failure)
    if not rates.measured():
        sys.exit("these options select no system")
    rates.print()
    if options.keep is None:
        print("\nGive --keep FOLDER to keep the files that the misses name.")
    return int(any(rate.is_missed for rate in rates.measured()))


if __name__ == "__main__":
    sys.exit(main())
