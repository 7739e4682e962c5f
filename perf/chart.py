#!/usr/bin/env python3
"""Draw one of trawl-bench's tables as an SVG chart, from its JSON output.

Each workload gets a row, and each contender a dot on a logarithmic scale of GB/s.
"""

import argparse
import json
import math
import re
import sys
from html import escape
from pathlib import Path

Speeds = dict[str, dict[str, float]]

COLOURS = ["#0072b2", "#56b4e9", "#d55e00", "#e69f00", "#009e73", "#cc79a7", "#555555"]
WIDTH, LEFT, RIGHT, TOP, ROW = 760, 170, 30, 70, 22


def read_speeds(path: Path, table: str, transposed: bool) -> Speeds:
    """The best repetition of each case, by row and column."""
    speeds: Speeds = {}
    for run in json.loads(path.read_text())["benchmarks"]:
        name, row, column = run["run_name"].split("/")[:3]
        if name == table and run["run_type"] == "iteration" and "bytes_per_second" in run:
            row, column = (column, row) if transposed else (row, column)
            cells = speeds.setdefault(row, {})
            cells[column] = max(cells.get(column, 0), run["bytes_per_second"] / 1e9)
    return speeds


def natural_order(name: str) -> list[tuple[int, str]]:
    parts = re.findall(r"\d+|\D+", name)
    return [(int(part), "") if part.isdigit() else (-1, part) for part in parts]


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def dot(x: float, y: float, index: int) -> str:
    return f'<circle cx="{x:.1f}" cy="{y:.0f}" r="5" fill="{COLOURS[index % len(COLOURS)]}"/>'


def line(x1: float, y1: float, x2: float, y2: float) -> str:
    return f'<path d="M{x1:.0f} {y1:.0f}L{x2:.0f} {y2:.0f}" stroke="#ddd"/>'


def draw(speeds: Speeds, rows: list[str], columns: list[str], title: str) -> str:
    values = [speeds[row][column] for row in rows for column in columns if column in speeds[row]]
    low, high = math.log10(min(values) / 1.3), math.log10(max(values) * 1.3)
    bottom = TOP + ROW * len(rows)

    def place(speed: float) -> float:
        return LEFT + (math.log10(speed) - low) / (high - low) * (WIDTH - LEFT - RIGHT)

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 30}" '
             'font-family="sans-serif" font-size="13">',
             '<rect width="100%" height="100%" fill="white"/>',
             text(10, 22, title, 'font-weight="bold"')]
    x = 16.0
    for index, column in enumerate(columns):
        parts += [dot(x, 42, index), text(x + 10, 46, column)]
        x += 36 + 7 * len(column)
    for tick in (digit * 10.0 ** power for power in range(-4, 4) for digit in (1, 2, 5)):
        if low <= math.log10(tick) <= high:
            parts += [line(place(tick), TOP - ROW / 2, place(tick), bottom - ROW / 2),
                      text(place(tick), bottom + 8, f"{tick:g}", 'text-anchor="middle"')]
    parts.append(text(LEFT - 16, bottom + 8, "GB/s", 'text-anchor="end"'))
    for number, row in enumerate(rows):
        y = TOP + ROW * number
        parts += [line(LEFT, y, WIDTH - RIGHT, y), text(LEFT - 16, y + 4, row, 'text-anchor="end"')]
        parts += [dot(place(speeds[row][column]), y, index)
                  for index, column in enumerate(columns) if column in speeds[row]]
    return "\n".join(parts) + "\n</svg>\n"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("json", type=Path, help="from trawl-bench --benchmark_out=FILE")
    parser.add_argument("table")
    parser.add_argument("contenders", nargs="+", help="the dots, in order")
    parser.add_argument("--title", default="")
    parser.add_argument("--rank", action="store_true",
                        help="swap rows and dots, and put the fastest row first")
    options = parser.parse_args()
    speeds = read_speeds(options.json, options.table, options.rank)
    rows = sorted((row for row in speeds if set(options.contenders) & set(speeds[row])),
                  key=natural_order)
    if not rows:
        sys.exit(f"{options.json}: no such cases in the table '{options.table}'")
    if options.rank:
        rows.sort(key=lambda row: -sum(map(math.log, speeds[row].values())) / len(speeds[row]))
    print(draw(speeds, rows, options.contenders, options.title or options.table), end="")


if __name__ == "__main__":
    main()
