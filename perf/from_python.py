#!/usr/bin/env python3
"""Times the Python package against re, google-re2, Polars and pyarrow, and on two workers.

usage: PYTHONPATH=BUILD/python perf/from_python.py FOLDER [--rules CASE.klv[.xz]] [--only TABLE]

FOLDER is as for trawl-bench. --rules names a case in rebar's format, whose lines are each given to
the first rule that matches. Contenders take turns on one thread, must agree, and keep their best
time. A peer that is not installed is left out.
"""

import argparse
import importlib
import itertools
import logging
import lzma
import os
import re
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import trawl

Contenders = dict[str, Callable[[], object]]

LINES_CALLED, COLUMN_ROWS, RUNS = 100_000, 1_000_000, 5
LARGE_SET_BYTES = 10_000  # the peers are so slow on a longer regex that it gets fewer lines
SLOW_SECONDS = 10.0  # a contender that has taken so long gets no more turns
FIELDS = {
    "address": r"(?P<ip>[0-9]{1,3}(?:\.[0-9]{1,3}){3}):(?P<port>[0-9]+)",
    "login": r"Failed password for (?:invalid user )?(?P<user>\S+) from (?P<ip>\S+) "
             r"port (?P<n>\d+)",
    "key-value": r"(?P<key>[A-Za-z_]+)=(?P<value>[^ ,]+)",
    "syslog": r"^(?P<month>[A-Z][a-z]{2}) +(?P<day>\d+) (?P<time>[\d:]{8}) (?P<host>\S+) "
              r"(?P<program>[^:\[]+)(?:\[(?P<pid>\d+)\])?: (?P<message>.*)",
    "columns": r"^(?P<first>\S+) +(?P<second>\S+) +(?P<third>\S+) +(?P<rest>.*)",
}


def peer(name: str) -> Any:
    try:
        return importlib.import_module(name)
    except ImportError:
        print(f"({name} is not installed)")
        return None


def best_times(name: str, contenders: Contenders) -> dict[str, float]:
    best = dict.fromkeys(contenders, float("inf"))
    answers = {}
    for turn in range(RUNS):
        for contender, run in contenders.items():
            if turn == 0 or turn * best[contender] < SLOW_SECONDS:
                start = time.perf_counter()
                answers[contender] = run()
                best[contender] = min(best[contender], time.perf_counter() - start)
    if len(set(answers.values())) > 1:
        raise SystemExit(f"{name}: the answers differ: {answers}")
    return best


def print_table(title: str, cases: Iterator[tuple[str, int, Contenders]]) -> None:
    """Our times come first. The ratio is the fastest peer's time over our slowest."""
    for row, (name, lines, contenders) in enumerate(cases):
        best = best_times(name, contenders)
        if row == 0:
            columns = list(best)
            print(f"\n| {title}, in ns a line | {' | '.join(columns)} | ratio |")
            print("| --- " * (len(best) + 2) + "|")
        ours = [seconds for who, seconds in best.items() if who.startswith("trawl")]
        theirs = [seconds for who, seconds in best.items() if not who.startswith("trawl")]
        cells = " | ".join(f"{best[who] * 1e9 / lines:.0f}" if who in best else ""
                           for who in columns)
        print(f"| {name} | {cells} | {min(theirs) / max(ours):.2f} |", flush=True)


def regex_workloads(folder: Path) -> dict[str, list[str]]:
    rows = (line.split("\t") for line in (folder / "workloads.tsv").read_text().splitlines())
    return {row[0]: ["(?i:" + one + ")" if row[2] == "1" else one
                     for one in (folder / row[4]).read_text().splitlines()]
            for row in rows if row[1:2] == ["regex"]}


def as_one(sources: list[str]) -> str:
    return sources[0] if len(sources) == 1 else "|".join(f"(?:{one})" for one in sources)


def log_lines(folder: Path, count: int) -> list[str]:
    lines = (folder / "logs.txt").read_text(errors="replace").splitlines()
    return list(itertools.islice(itertools.cycle(lines), count))


def line_cases(folder: Path) -> Iterator[tuple[str, int, Contenders]]:
    def searching(pattern: Any) -> Callable[[], object]:
        return lambda: sum(1 for line in lines if pattern.search(line))

    def parsing(pattern: Any) -> Callable[[], object]:
        return lambda: sum(len(found.groups()) for line in lines if (found := pattern.search(line)))

    every_line = log_lines(folder, LINES_CALLED)
    compilers: dict[str, Callable[[str], Any]] = {"trawl": trawl.compile, "re": re.compile}
    if re2 := peer("re2"):
        quiet = re2.Options()
        quiet.log_errors = False  # or a large set prints a line whenever its DFA gives up
        compilers["re2"] = lambda source: re2.compile(source, quiet)
    cases = [(name, as_one(sources), searching)
             for name, sources in regex_workloads(folder).items()]
    cases += [("one literal", "Connection closed", searching)]
    cases += [(f"groups: {name}", source, parsing) for name, source in FIELDS.items()]
    for name, source, loop in cases:
        lines = every_line[:len(every_line) // 20] if len(source) > LARGE_SET_BYTES else every_line
        yield name, len(lines), {who: loop(build(source)) for who, build in compilers.items()}


def read_case(path: Path) -> tuple[list[str], list[str]]:
    data = lzma.decompress(path.read_bytes()) if path.suffix == ".xz" else path.read_bytes()
    values: dict[bytes, list[str]] = {}
    while data:
        key, length, data = data.split(b":", 2)
        values.setdefault(key, []).append(data[:int(length)].decode())
        data = data[int(length) + 1:]
    return values[b"pattern"], values[b"haystack"][0].splitlines()


def rule_cases(folder: Path, paths: list[Path]) -> Iterator[tuple[str, int, Contenders]]:
    def by_trawl() -> object:
        return tuple((found.index, found.groups()) for line in lines
                     if (found := rules.classify(line)))

    def first_by_re(line: str) -> object:
        for index, search in searches:
            if found := search(line):
                return index, found.groups()
        return None

    largest = max(regex_workloads(folder).items(), key=lambda item: len(item[1]))
    cases = {largest[0]: (largest[1], log_lines(folder, LINES_CALLED // 20))}
    cases.update({path.name.removesuffix(".xz").removesuffix(".klv"): read_case(path)
                  for path in paths})
    for name, (sources, lines) in cases.items():
        rules = trawl.compile(sources)
        searches = [(index, re.compile(one).search) for index, one in enumerate(sources)]
        yield name, len(lines), {"trawl": by_trawl,
                                 "re": lambda: tuple(filter(None, map(first_by_re, lines)))}


def column_cases(folder: Path) -> Iterator[tuple[str, int, Contenders]]:
    """Trawl is timed on each library's own column, up to a result of that library's."""
    os.environ["POLARS_MAX_THREADS"] = "1"
    polars, arrow, compute = peer("polars"), peer("pyarrow"), peer("pyarrow.compute")
    if not (polars and arrow):
        return
    arrow.set_cpu_count(1)
    lines = log_lines(folder, COLUMN_ROWS)
    sources = {name: as_one(rules) for name, rules in regex_workloads(folder).items()}
    for name, source in {**sources, "one literal": "Connection closed"}.items():
        # RE2 gives up its DFA on a large set, and then takes minutes, and prints for each row.
        is_large = len(source) > LARGE_SET_BYTES
        rows = lines[:COLUMN_ROWS // 10] if is_large else lines
        rules, series, array = trawl.compile(source), polars.Series(rows), arrow.array(rows)
        yield f"contains: {name}", len(rows), {
            "trawl on Polars": lambda: polars.Series(trawl.columns.contains(rules, series)).sum(),
            "trawl on pyarrow": lambda: arrow.array(
                trawl.columns.contains(rules, array)).true_count,
            "Polars": lambda: series.str.contains(source).sum(),
            **({} if is_large else {
                "pyarrow": lambda: compute.match_substring_regex(array, source).true_count})}
    series, array = polars.Series(lines), arrow.array(lines)
    for name, source in FIELDS.items():
        rules = trawl.compile(source)
        yield f"extract: {name}", len(lines), {
            "trawl on Polars": lambda: polars.Series(
                trawl.columns.extract(rules, series)).struct[0].null_count(),
            "trawl on pyarrow": lambda: arrow.array(
                trawl.columns.extract(rules, array)).field(0).null_count,
            "Polars": lambda: series.str.extract_groups(source).struct[0].null_count(),
            "pyarrow": lambda: compute.extract_regex(array, source).null_count}


def worker_cases(folder: Path) -> Iterator[tuple[str, int, Contenders]]:
    """Two clusters of processes on loopback take turns, with one worker and with two."""
    distributed, search = peer("distributed"), peer("trawl.dask")
    if not (distributed and search):
        return

    def cluster(workers: int) -> Any:
        return distributed.Client(distributed.LocalCluster(
            n_workers=workers, threads_per_worker=1, host="127.0.0.1",
            dashboard_address="127.0.0.1:0"),
            set_as_default=False)

    logging.disable(logging.INFO)
    text = (folder / "logs.txt").read_bytes()
    copies = max(1, (256 << 20) // len(text))
    largest = max(regex_workloads(folder).items(), key=lambda item: len(item[1]))
    with tempfile.NamedTemporaryFile() as log, cluster(1) as one, cluster(2) as two:
        log.write(text * copies)
        log.flush()
        for name, rules in ((largest[0], largest[1]), ("fields", [FIELDS["syslog"]])):
            count = search.search(log.name, rules, blocksize="16 MiB").count()
            yield name, copies * text.count(b"\n"), {
                "trawl on two workers": lambda: count.compute(scheduler=two),
                "one worker": lambda: count.compute(scheduler=one)}
        one.cluster.close()
        two.cluster.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--rules", type=Path, action="append", default=[])
    parser.add_argument("--only", choices=("lines", "rules", "columns", "workers"))
    arguments = parser.parse_args()
    print(trawl.compile("a").explain().splitlines()[-1])
    tables = {"lines": line_cases(arguments.folder),
              "rules": rule_cases(arguments.folder, arguments.rules),
              "columns": column_cases(arguments.folder), "workers": worker_cases(arguments.folder)}
    for title, cases in tables.items():
        if arguments.only in (None, title):
            print_table(title, cases)


if __name__ == "__main__":
    main()
