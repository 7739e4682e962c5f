"""Runs hs-misuse on our library, and on Hyperscan to show that it expects the right codes.

usage: misuse_test.py PROGRAM
"""

import sys

from libraries import HYPERSCAN, OURS, output_on

assert output_on(OURS, sys.argv[1]) == "Trawl\n"
if HYPERSCAN:
    assert output_on(HYPERSCAN, sys.argv[1]) == "Hyperscan\n"
