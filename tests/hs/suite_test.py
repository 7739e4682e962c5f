"""Checks our library against the match ends that Hyperscan's authors recorded.

usage: suite_test.py TOOL CASES_FOLDER
"""

import os
import re
import subprocess
import sys
from pathlib import Path

from libraries import OURS, skip

LEAST_PERCENT_RIGHT = 99

tool, cases = map(Path, sys.argv[1:])
if not (tool.is_file() and cases.is_dir()):
    skip(f"{tool} or {cases} is absent")
done = subprocess.run([sys.executable, tool, OURS, cases], env={**os.environ, "VERBOSE": "1"},
                      text=True, capture_output=True)
print(done.stdout, done.stderr)
right, total = map(int, re.search(r"(\d+) of (\d+) right", done.stdout).groups())
assert "died with" not in done.stderr
assert total > 0 and 100 * right >= LEAST_PERCENT_RIGHT * total
