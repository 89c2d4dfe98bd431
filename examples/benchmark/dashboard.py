#!/usr/bin/env python3
"""Measures how quick and how quiet the dashboard is, on the real binary in a 120×36 pseudo-terminal. Linux only.

python3 examples/benchmark/dashboard.py [--soak SECONDS]
"""

import argparse
import fcntl
import os
import pty
import random
import re
import select
import statistics
import struct
import subprocess
import tempfile
import termios
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from run import BINARY, HERE, POISSON, duration, heading, note_target, print_targets, row

ESCAPES = re.compile(rb"\x1b\[[0-9;?]*[a-zA-Z]")


class Dashboard:
    """`rate` is the bytes a second that the terminal takes."""

    def __init__(self, *arguments: str, rate: float | None = None, remote: bool = False) -> None:
        self.master, slave = pty.openpty()
        fcntl.ioctl(slave, termios.TIOCSWINSZ, struct.pack("4H", 36, 120, 0, 0))
        environment = dict(LANG="C.UTF-8", TERM="xterm-256color", **({"SSH_TTY": os.ttyname(slave)} if remote else {}))
        self.rate, self.folder, self.started = rate, tempfile.TemporaryDirectory(), time.perf_counter()
        self.process = subprocess.Popen(
            [BINARY, *arguments],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            env=environment,
            cwd=self.folder.name,
            start_new_session=True,
        )
        os.close(slave)

    def read(self, seconds: float, until: bytes | None = None) -> bytes:
        output, end = b"", time.perf_counter() + seconds
        while (left := end - time.perf_counter()) > 0 and select.select([self.master], [], [], left)[0]:
            try:
                chunk = os.read(self.master, 200 if self.rate else 1 << 16)
            except OSError:
                break
            output += chunk
            time.sleep(len(chunk) / self.rate if self.rate else 0)
            if until and until in ESCAPES.sub(b"", output):
                return output
        assert not until, f"never saw {until!r}"
        return output

    def answer(self, key: bytes, expected: bytes) -> float:
        start = time.perf_counter()
        os.write(self.master, key)
        self.read(30, expected)
        return time.perf_counter() - start

    def latencies(self, count: int, pause: float) -> list[float]:
        """Of the key that changes the theme, whose answer redraws the whole screen."""
        times = []
        for _ in range(count):
            self.read(pause * random.uniform(0.5, 1.5))
            times.append(self.answer(b"c", b"Theme"))
            os.write(self.master, b"\x00")
        return sorted(times)

    def cpu_seconds(self) -> float:
        fields = Path(f"/proc/{self.process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def megabytes(self) -> float:
        return int(Path(f"/proc/{self.process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGESIZE") / 1e6

    def end(self, hang_up: bool = False) -> float:
        start, self.rate = time.perf_counter(), None
        if not hang_up:
            os.write(self.master, b"\x03")
            self.read(10)
        os.close(self.master)
        self.process.wait()
        return time.perf_counter() - start


def report(name: str, result: str, target: str) -> None:
    row(name, result)
    note_target(name, result, target)


def launch_and_leave() -> None:
    firsts, exits = [], []
    for arguments, wait in [([], 0.5), (["poisson2d:m=4000"], 0.3), (["poisson3d:m=50", "-m", "lu"], 4)] * 2:
        dashboard = Dashboard(*arguments)
        dashboard.read(5, b"quit")
        firsts.append(time.perf_counter() - dashboard.started)
        dashboard.read(wait)
        exits.append(dashboard.end())
    report("Launch to first frame, worst of three systems up to 16 million unknowns", duration(max(firsts)), "100 ms")
    report("Quit, worst of racing, loading and factorising", duration(max(exits)), "200 ms")
    dashboard = Dashboard(POISSON)
    dashboard.read(2)
    report("Terminal gone, without SIGHUP, to process gone", duration(dashboard.end(hang_up=True)), "1 s")


def keys_and_idling() -> None:
    dashboard = Dashboard(POISSON)
    dashboard.read(10, b"running")
    times = dashboard.latencies(100, 0.1)
    report(f"Key to changed frame on `{POISSON}`, 95th percentile", duration(times[94]), "30 ms")
    dashboard.end()
    for name, arguments, keys in [("Paused", [], b" "), ("Finished", ["--pace", "max"], b"")]:
        dashboard = Dashboard(*arguments)
        dashboard.read(1)
        os.write(dashboard.master, keys)
        dashboard.read(5)
        before, written = dashboard.cpu_seconds(), len(dashboard.read(5))
        report(f"{name}, over 5 s", f"{written} bytes, {(dashboard.cpu_seconds() - before) / 5:.1%} CPU", "none, 1%")
        dashboard.end()


def output() -> None:
    for arguments, target in [([], "20 kB/s"), (["--fps", "2"], "4 kB/s")]:
        dashboard = Dashboard(*arguments)
        written = len(dashboard.read(60, b"finished"))
        report(
            f"Output during the default race {' '.join(arguments)}".strip(),
            f"{written / (time.perf_counter() - dashboard.started) / 1e3:.1f} kB/s",
            target,
        )
        dashboard.end()


def slow_link() -> None:
    for name, remote in [("", False), (", marked as SSH", True)]:
        dashboard = Dashboard(rate=10_000, remote=remote)
        dashboard.read(2)
        times = []
        for key, expected in [(b" ", b"PAUSED"), (b" ", b"pace")] * 4:
            dashboard.read(2.5 if expected == b"PAUSED" else 0.1)
            times.append(dashboard.answer(key, expected))
        report(f"Key to changed frame at 10 kB/s{name}, worst", duration(max(times)), "1 s")
        dashboard.end()

    def iterations(rate: float | None) -> int:
        dashboard = Dashboard(
            "poisson2d:m=300", "-m", "jacobi", "--max-iter", "1e9", "--pace", "max", "--history", "h.csv", rate=rate
        )
        dashboard.read(6)
        dashboard.end()
        return int(Path(dashboard.folder.name, "h.csv").read_text().splitlines()[-1].split(",")[1])

    speeds = [statistics.median(iterations(rate) for _ in range(3)) for rate in [10_000, None]]
    report("Solver speed at 10 kB/s, against a fast link", f"{speeds[0] / speeds[1]:.0%}", "the same")


def soak(seconds: float, name: str, arguments: list[str], keys: list[bytes]) -> None:
    dashboard, chance, sizes = Dashboard(*arguments), random.Random(1), []
    dashboard.read(5, b"quit")
    while (elapsed := time.perf_counter() - dashboard.started) < seconds:
        os.write(dashboard.master, chance.choice(keys) if keys else b"")
        assert (
            b"defect" not in ESCAPES.sub(b"", dashboard.read(0.03 if keys else 1)) and dashboard.process.poll() is None
        ), "it failed"
        sizes.append((elapsed, dashboard.megabytes()))
    thirds = [statistics.median(size for at, size in sizes if part <= 3 * at / seconds < part + 1) for part in range(3)]
    report(
        f"{name} for {seconds:.0f} s: median memory in each third",
        ", ".join(f"{size:.0f}" for size in thirds) + " MB; no panic",
        "flat",
    )
    dashboard.end()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument(
        "--soak", type=float, default=600, help="seconds of random keys and of an endless run; 0 for none"
    )
    parser.add_argument("--only-soak", action="store_true")
    options = parser.parse_args()
    if "RESIDUUM" not in os.environ:
        subprocess.run(["cargo", "build", "--release", "--locked", "--quiet"], cwd=HERE, check=True)
    heading("The dashboard", "Measure", "Result")
    for part in [] if options.only_soak else [launch_and_leave, keys_and_idling, output, slow_link]:
        part()
    arrows = [b"\x1b[A", b"\x1b[B", b"\x1b[C", b"\x1b[D"]
    any_key = [bytes([key]) for key in b"\r\r\t\t\x1b\x1b\x1b\x7f .+-[]123456abcdefghjklmnoprstuvwyz?"] + 2 * arrows
    endless = ["heat-rod", "-m", "sor:omega=2", "--max-iter", "1e15", "--pace", "max"]
    with ThreadPoolExecutor() as pool:
        list(
            pool.map(
                lambda case: soak(options.soak, *case),
                [("Random keys", [], any_key), ("A run that never converges", endless, [])] * (options.soak > 0),
            )
        )
    print_targets()
