"""Compares what hs-answers prints on the two libraries.

usage: answers_test.py PROGRAM
"""

import sys

from libraries import HYPERSCAN, OURS, output_on, skip


def answers(library):
    return dict(line.rsplit("\t", 1) for line in output_on(library, sys.argv[1]).splitlines())


ours = answers(OURS)
if not HYPERSCAN:
    skip("Hyperscan is absent")
theirs = answers(HYPERSCAN)
assert (ours.pop("library"), theirs.pop("library")) == ("Trawl", "Hyperscan")
assert ours.keys() == theirs.keys()
wrong = [question for question in ours if ours[question] != theirs[question]]
for question in wrong:
    print(f"{question}: {ours[question]}; Hyperscan has: {theirs[question]}")
sys.exit(bool(wrong))
