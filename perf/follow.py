#!/usr/bin/env python3
"""Measures what trawl --follow costs while its files are idle, and how soon it prints a new line.

usage: perf/follow.py TRAWL [--files 1000] [--seconds 20] [--lines 500]

The files are in a scratch folder, and each has 64 KiB of lines to begin with. A delay runs from
just before a line is written until it has been read from trawl's output.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import IO

OLD_LINES = b"INFO a request was served, as so many had been before it, in 3ms\n" * 1000
LONGEST_PAUSE = 0.04  # between new lines; a random one keeps them out of step with any polling


def seconds_on_a_core(pid: int) -> float:
    """From the scheduler, since the ticks in /proc/PID/stat are too coarse."""
    return sum(int(path.read_text().split()[0])
               for path in Path(f"/proc/{pid}/task").glob("*/schedstat")) / 1e9


def status_of(pid: int, field: str) -> int:
    return int(Path(f"/proc/{pid}/status").read_text().split(f"{field}:")[1].split()[0])


def show_idle_cost(pid: int, files: int, seconds: float) -> None:
    used, start = seconds_on_a_core(pid), time.perf_counter()
    time.sleep(seconds)
    share = (seconds_on_a_core(pid) - used) / (time.perf_counter() - start)
    print(f"{files} idle files: {share:.2%} of a core, threads {status_of(pid, 'Threads')}, "
          f"memory {status_of(pid, 'VmRSS') / 1024:.1f} MiB", flush=True)


def expect(output: IO[bytes], line: bytes) -> None:
    printed = output.readline()
    if printed != line:
        sys.exit(f"trawl printed {printed!r}, and not {line!r}")


def delay_of(line: bytes, log: Path, output: IO[bytes]) -> float:
    with log.open("ab", buffering=0) as file:
        start = time.perf_counter()
        file.write(line)
        expect(output, line)
        return time.perf_counter() - start


def show_delays(logs: list[Path], output: IO[bytes], lines: int) -> None:
    chance = random.Random(1)
    delays = []
    for number in range(lines):
        time.sleep(chance.uniform(0, LONGEST_PAUSE))
        delays.append(delay_of(b"ERROR %d\n" % number, chance.choice(logs), output))
    print(f"{lines} new lines: median delay {1000 * statistics.median(delays):.2f} ms, "
          f"worst {1000 * max(delays):.2f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=(__doc__ or "").splitlines()[0])
    parser.add_argument("trawl")
    parser.add_argument("--files", type=int, default=1000)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--lines", type=int, default=500)
    options = parser.parse_args()
    print(subprocess.check_output([options.trawl, "--version"], text=True).splitlines()[0])
    with tempfile.TemporaryDirectory() as scratch:
        logs = [Path(scratch, f"{number}.log") for number in range(options.files)]
        for log in logs:
            log.write_bytes(OLD_LINES + b"ERROR so far\n")
        os.sync()
        with subprocess.Popen([options.trawl, "--follow", "-rh", "ERROR", scratch],
                              stdout=subprocess.PIPE) as process:
            assert process.stdout is not None
            try:
                for _ in logs:
                    expect(process.stdout, b"ERROR so far\n")
                show_idle_cost(process.pid, len(logs), options.seconds)
                show_delays(logs, process.stdout, options.lines)
            finally:
                process.kill()


if __name__ == "__main__":
    main()
