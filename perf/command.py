#!/usr/bin/env python3
"""Times whole runs of trawl against ripgrep, ugrep and GNU grep.

usage: perf/command.py TRAWL FOLDER [--mib 512] [--runs 5] [--only TABLE]

FOLDER has logs.txt and the .patterns files, as for trawl-bench. The log is repeated up to the size
asked for, in a scratch folder. Contenders take turns, and each figure is the best of its runs.
"""

import argparse
import functools
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

WORKLOADS: dict[str, list[str]] = {"one-phrase": ["-F"], "set-64": ["-F"], "feed-10k": ["-F"],
                                   "regex-ipv4": [], "rules-20": []}
PEERS = {"ripgrep": ["rg", "--no-config", "-j1"], "ugrep": ["ugrep", "-J1"]}
SLOW_SECONDS = 5.0  # a run that takes longer is not repeated

Commands = dict[str, list[str]]


@dataclass
class Bench:
    trawl: str
    folder: Path
    scratch: Path
    mib: int
    runs: int

    @functools.cached_property
    def log(self) -> str:
        text = (self.folder / "logs.txt").read_bytes()
        with (self.scratch / "log").open("wb") as log:
            while log.tell() + len(text) / 2 < self.mib << 20:
                log.write(text)
            log.flush()
            os.fsync(log.fileno())
        return log.name

    def patterns(self, name: str) -> list[str]:
        return [*WORKLOADS.get(name, ["-F"]), "-f", str(self.folder / f"{name}.patterns")]

    def against_peers(self, *arguments: str) -> Commands:
        commands = {"trawl": [self.trawl, "-j1"], **PEERS}
        return {name: [*command, *arguments] for name, command in commands.items()}


def run_once(command: list[str]) -> tuple[float, bytes]:
    """Output goes to a pipe, since some peers stop early on /dev/null."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, bufsize=0) as process:
        assert process.stdout is not None
        counted = "-c" in command
        summary = subprocess.check_output(["wc", "-l"], stdin=process.stdout) \
            if not counted else process.stdout.read()
    if process.returncode > 1:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, summary.strip() or b"0"


def race(title: str, commands: Commands, runs: int, must_agree: bool = True) -> float:
    """Returns how many times as fast the first is as the fastest of the others."""
    times: dict[str, list[float]] = {name: [] for name in commands}
    answers = {}
    for _ in range(runs):
        for name, command in commands.items():
            if min(times[name], default=0) < SLOW_SECONDS:
                seconds, answers[name] = run_once(command)
                times[name].append(seconds)
    ours, *others = (min(laps) for laps in times.values())
    figures = "  ".join(f"{name} {1000 * min(laps):8.2f} ms" for name, laps in times.items())
    differs = must_agree and len(set(answers.values())) > 1
    print(f"{title:12} {figures}  {min(others) / ours:6.2f}x", answers if differs else "",
          flush=True)
    return min(others) / ours


def race_workloads(bench: Bench, flag: str) -> None:
    ratios = [race(name, bench.against_peers(flag, *bench.patterns(name), bench.log), bench.runs)
              for name in WORKLOADS]
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}x, least {min(ratios):.2f}x")


def race_threads(bench: Bench) -> None:
    race("feed-10k", {jobs: [bench.trawl, jobs, "-c", *bench.patterns("feed-10k"), bench.log]
                      for jobs in ["-j2", "-j1"]}, bench.runs)


def race_gzip(bench: Bench) -> None:
    subprocess.run(["gzip", "--keep", bench.log], check=True)
    commands = bench.against_peers("-c", *bench.patterns("one-phrase"), bench.log + ".gz")
    for peer in PEERS:
        commands[peer].append("-z")
    race("one-phrase", commands, bench.runs)


def race_start(bench: Bench) -> None:
    tiny = bench.scratch / "tiny"
    tiny.write_text("one line\n")
    race("one line", {name: [program, "-c", "line", str(tiny)] for name, program in
                      [("trawl", bench.trawl), ("grep", shutil.which("grep") or "grep")]},
         100 * bench.runs)


def race_fuzzy(bench: Bench) -> None:
    """ugrep takes the first letter to be exact, and so may count fewer lines."""
    search = ["-c", *bench.patterns("fuzzy-k2"), str(bench.folder / "logs.txt")]
    race("fuzzy-k2", {"trawl": [bench.trawl, "-j1", "-k2", *search],
                      "ugrep": [*PEERS["ugrep"], "-Z2", *search]}, bench.runs, must_agree=False)


def show_memory(bench: Bench) -> None:
    for jobs in ["-j1", "-j2"]:
        with subprocess.Popen([bench.trawl, jobs, "-n", "e", bench.log],
                              stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            process.stdout.read(bench.mib << 18)
            status = Path(f"/proc/{process.pid}/status").read_text()
            print(jobs, "printing most lines: peak", status.split("VmHWM:")[1].split()[0], "KiB")
            process.kill()


TABLES = {"count": functools.partial(race_workloads, flag="-c"),
          "print": functools.partial(race_workloads, flag="-n"),
          "threads": functools.partial(race_threads), "gzip": functools.partial(race_gzip),
          "start": functools.partial(race_start), "fuzzy": functools.partial(race_fuzzy),
          "memory": functools.partial(show_memory)}


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("trawl")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--mib", type=int, default=512)
    parser.add_argument("--runs", type=int, default=5)
    parser.add_argument("--only", choices=TABLES, action="append")
    options = parser.parse_args()
    for peer in PEERS.values():
        if shutil.which(peer[0]) is None:
            sys.exit(f"{peer[0]} is not installed (on Debian: ripgrep, ugrep)")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.trawl, options.folder, Path(scratch), options.mib, options.runs)
        for name in options.only or TABLES:
            print(f"\n{name}")
            TABLES[name](bench)


if __name__ == "__main__":
    main()
