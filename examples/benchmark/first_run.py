"""The processor time of the README's first two commands from a clean checkout.

    python3 examples/benchmark/first_run.py [EARLIER_COMMIT]

An earlier commit is built at the same time as HEAD, so that a machine whose speed drifts treats them alike.
"""

import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import HERE, heading, row


def commands_of(checkout: Path) -> list[list[str]]:
    """The first two cargo commands of the README. The dashboard is built, but not opened."""
    lines = re.findall(r"^cargo [^#\n]*", (checkout / "README.md").read_text(), re.MULTILINE)
    return [line.replace("cargo run", "cargo build").split() for line in lines[:2]]


def minutes_of(command: list[str], checkout: Path) -> float:
    child = subprocess.Popen(command, cwd=checkout, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        print(f"this failed, so its time is too short: {' '.join(command)} in {checkout}", file=sys.stderr)
    return (usage.ru_utime + usage.ru_stime) / 60


def first_run(commit: str) -> list[float]:
    with tempfile.TemporaryDirectory(suffix=f"-{commit}") as folder:
        checkout = Path(folder)
        archive = subprocess.check_output(["git", "archive", commit], cwd=HERE.parent.parent)
        subprocess.run(["tar", "-x"], input=archive, cwd=checkout, check=True)
        subprocess.run(["cargo", "fetch", "--locked", "--quiet"], cwd=checkout, check=True)
        return [minutes_of(command, checkout) for command in commands_of(checkout)]


def main(earlier: list[str]) -> None:
    commits = [*earlier, "HEAD"]
    results = list(ThreadPoolExecutor(len(commits)).map(first_run, commits))
    heading("Minutes of processor time", "Commit", "Build", "Tests", "Both", "Ratio")
    for commit, (build, tests) in zip(commits, results):
        both = build + tests
        row(commit, f"{build:.1f}", f"{tests:.1f}", f"{both:.1f}", f"{both / sum(results[0]):.2f}")


if __name__ == "__main__":
    main(sys.argv[1:])
