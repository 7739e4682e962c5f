"""Runs a program on either libhs. TRAWL_HS names our libhs.so.5, and HYPERSCAN the real one."""

import os
import subprocess
import sys
from pathlib import Path

OURS = Path(os.environ["TRAWL_HS"])
HYPERSCAN = Path(os.environ["HYPERSCAN"]) if os.environ.get("HYPERSCAN") else None
SKIPPED = 77


def output(*command, **variables):
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **variables})
    assert done.returncode == 0, \
        f"{command} ended with {done.returncode}\n{done.stdout[-2000:]}\n{done.stderr}"
    return done.stdout


def output_on(library, *command):
    return output(*command, LD_LIBRARY_PATH=str(library.parent))


def skip(reason):
    print("skipped:", reason)
    sys.exit(SKIPPED)
