#!/usr/bin/env python3
"""Times whole runs of trawl against ripgrep, ugrep and GNU grep.

usage: perf/command.py TRAWL FOLDER [--mib 64] [--runs 9] [--only TABLE]

FOLDER has logs.txt and the .patterns files, as for trawl-bench. The log is repeated up to the size
asked for, in a scratch folder. Contenders take turns, and each figure is the best of its runs. The
peers are whichever are on the PATH.
"""

import argparse
import functools
import hashlib
import os
import random
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

WORKLOADS: dict[str, list[str]] = {"one-phrase": ["-F"], "set-64": ["-F"], "feed-10k": ["-F"],
                                   "regex-ipv4": [], "regex-address": [], "rules-20": []}
PEERS = {"ripgrep": ["rg", "--no-config", "-j1"], "ugrep": ["ugrep", "-J1"]}
SLOW_SECONDS = 5.0  # a run that takes longer is not repeated
ONE_LINERS = Path(__file__).parent / "suites" / "one_liners.txt"
TREE_FILES = 20_000
FEW_SEARCHES = ["-n ERROR", "-l -i 'error|warn|fatal'", "-c INFO", "-n 'no such phrase'",
                r"-o '\w+=\w+'"]

PERL_SEARCHES = [r"-oP 'user=\K\w+'", r"-oP '(?<=port )\d+'", r"-nP '(\d)\1.*Connection closed'",
                 r"-nP 'Invalid user (\w)\w*\1'", r"-nP 'failure.*=(\w+) .*\1'"]
RIPGREP_SEARCHES = [r"--multiline -c 'ERROR.*\n.*WARN'", r"--replace '$1' -o 'user=(\w+)'",
                    r"--passthru --replace IP '\d+\.\d+\.\d+\.\d+'", "--count-matches -S error",
                    "--column ERROR"]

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

    def small_texts(self, count: int) -> list[bytes]:
        """Stretches of the log, of 1 to 60 lines."""
        lines = (self.folder / "logs.txt").read_bytes().splitlines(keepends=True)
        chance = random.Random(1)
        starts = (chance.randrange(len(lines)) for _ in range(count))
        return [b"".join(lines[start:start + chance.randint(1, 60)]) for start in starts]

    def patterns(self, name: str) -> list[str]:
        return [*WORKLOADS.get(name, ["-F"]), "-f", str(self.folder / f"{name}.patterns")]

    def against_peers(self, *arguments: str) -> Commands:
        commands = {"trawl": [self.trawl, "-j1"], **PEERS}
        return {name: [*command, *arguments] for name, command in commands.items()}


def answer_of(command: list[str], in_order: bool) -> bytes:
    """A digest of the output. A count of 0 is left out, as ripgrep leaves it out."""
    run = subprocess.run(command, stdout=subprocess.PIPE, check=False)
    if run.returncode > 1:
        sys.exit(f"failed: {shlex.join(command)}")
    lines = run.stdout.split(b"\n")
    if "-c" in command:
        lines = [line for line in lines if line.rpartition(b":")[2] != b"0"]
    return hashlib.sha256(b"\n".join(lines if in_order else sorted(lines))).digest()


def seconds_of(command: list[str]) -> float:
    """Output goes to a pipe, since some peers stop early on /dev/null."""
    with subprocess.Popen(["cat"], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as reader:
        start = time.perf_counter()
        subprocess.run(command, stdout=reader.stdin, check=False)
        return time.perf_counter() - start


def race(title: str, commands: Commands, runs: int, must_agree: bool = True) -> float:
    """Returns how many times as fast the first is as the fastest of the others."""
    in_order = not any("-r" in command for command in commands.values())
    answers = [answer_of(command, in_order) for command in commands.values()]
    differing = [name for name, answer in zip(commands, answers)
                 if must_agree and answer != answers[0]]
    times: dict[str, list[float]] = {name: [] for name in commands}
    for _ in range(runs):
        for name, command in commands.items():
            if min(times[name], default=0) < SLOW_SECONDS:
                times[name].append(seconds_of(command))
    ours, *others = (min(laps) for laps in times.values())
    figures = "  ".join(f"{name} {1000 * min(laps):8.2f} ms" for name, laps in times.items())
    print(f"{title:40} {figures}  {min(others) / ours:6.2f}x",
          *(f"({name}'s output differs)" for name in differing), flush=True)
    return min(others) / ours


def print_mean(ratios: list[float]) -> None:
    print(f"geometric mean {statistics.geometric_mean(ratios):.2f}x, least {min(ratios):.2f}x, "
          f"{sum(ratio < 1 for ratio in ratios)} of {len(ratios)} behind")


def race_one_liners(bench: Bench) -> None:
    lines = [line for line in ONE_LINERS.read_text().splitlines() if line and line[0] != "#"]
    print_mean([race(line, bench.against_peers(*shlex.split(line), bench.log), bench.runs)
                for line in lines])


def race_perl(bench: Bench) -> None:
    """grep gets the locale in which it is fastest."""
    tools = {"trawl": [bench.trawl, "-j1"], "grep": ["grep"]}
    print_mean([race(line, {name: ["env", "LC_ALL=C", *tool, *shlex.split(line), bench.log]
                            for name, tool in tools.items()}, bench.runs)
                for line in PERL_SEARCHES])


def race_ripgrep_flags(bench: Bench) -> None:
    print_mean([race(line, {name: command for name, command in
                            bench.against_peers(*shlex.split(line), bench.log).items()
                            if name != "ugrep"}, bench.runs) for line in RIPGREP_SEARCHES])


def race_workloads(bench: Bench, flag: str) -> None:
    print_mean([race(name, bench.against_peers(flag, *bench.patterns(name), bench.log), bench.runs)
                for name in WORKLOADS if (bench.folder / f"{name}.patterns").exists()])


def race_tree(bench: Bench) -> None:
    """On one thread, and then on as many as each tool takes by itself."""
    root = bench.scratch / "tree"
    for number, text in enumerate(bench.small_texts(TREE_FILES)):
        path = root / f"host-{number // 1000}" / f"day-{number // 25}" / f"{number}.log"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text)
    os.sync()
    for title, threads in [("-j1 ", {"trawl": ["-j1"], "ripgrep": ["-j1"], "ugrep": ["-J1"]}),
                           ("", {})]:
        # So that no peer spends time on what to ignore, which trawl does not ask.
        tools = {"trawl": [bench.trawl, "-r"], "ripgrep": ["rg", "--no-config", "-uu"],
                 "ugrep": ["ugrep", "-r"]}
        print_mean([race(title + search,
                         {name: [*tool, *threads.get(name, []), *shlex.split(search), str(root)]
                          for name, tool in tools.items()}, bench.runs)
                    for search in FEW_SEARCHES])


def race_small_file(bench: Bench) -> None:
    path = bench.scratch / "small"
    path.write_bytes(b"".join(bench.small_texts(3)))
    print_mean([race(search, bench.against_peers(*shlex.split(search), str(path)), 20 * bench.runs)
                for search in FEW_SEARCHES])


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


TABLES = {"everyday": functools.partial(race_one_liners), "tree": functools.partial(race_tree),
          "small": functools.partial(race_small_file),
          "perl": functools.partial(race_perl), "ripgrep": functools.partial(race_ripgrep_flags),
          "count": functools.partial(race_workloads, flag="-c"),
          "print": functools.partial(race_workloads, flag="-n"),
          "threads": functools.partial(race_threads), "gzip": functools.partial(race_gzip),
          "start": functools.partial(race_start), "fuzzy": functools.partial(race_fuzzy),
          "memory": functools.partial(show_memory)}


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("trawl")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--mib", type=int, default=64)
    parser.add_argument("--runs", type=int, default=9)
    parser.add_argument("--only", choices=TABLES, action="append")
    options = parser.parse_args()
    for peer in PEERS.values():
        if shutil.which(peer[0]) is None:
            sys.exit(f"{peer[0]} is not installed (on Debian: ripgrep, ugrep)")
    for program in [options.trawl, *(peer[0] for peer in PEERS.values())]:
        print(subprocess.check_output([program, "--version"], text=True).splitlines()[0])
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.trawl, options.folder, Path(scratch), options.mib, options.runs)
        for name in options.only or TABLES:
            print(f"\n{name}")
            TABLES[name](bench)


if __name__ == "__main__":
    main()
