"""Runs trawl beside a test that writes to what it follows.

Nothing is timed. That a line was not printed, or not twice, shows in that a later one comes next.
"""

import os
import signal
import subprocess
import threading
import time
from contextlib import contextmanager

from harness import TRAWL, InFolder

PATIENCE = 60  # seconds


def append(path, contents):
    with open(path, "ab") as file:
        file.write(contents)


@contextmanager
def stopped(search):
    """What happens inside is all done before the search can look."""
    search.send_signal(signal.SIGSTOP)
    os.waitpid(search.pid, os.WUNTRACED)
    yield
    search.send_signal(signal.SIGCONT)


class WhileFollowing(InFolder):
    def start(self, *arguments, command=(TRAWL,), **options):
        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        search = subprocess.Popen([*command, *arguments], bufsize=0, **{**pipes, **options})
        deadline = threading.Timer(PATIENCE, search.kill)
        deadline.start()
        self.addCleanup(search.__exit__, None, None, None)
        self.addCleanup(search.kill)
        self.addCleanup(deadline.cancel)
        return search

    def follow(self, *arguments, **options):
        return self.start("--follow", *arguments, **options)

    def expect(self, search, *lines):
        self.assertEqual(tuple(search.stdout.readline() for _ in lines), lines)

    def expect_message(self, search, words):
        self.assertIn(words, search.stderr.readline())

    def expect_end(self, search, *lines, status=0):
        """With no further message."""
        self.assertEqual((search.stdout.read(), search.stderr.read(), search.wait()),
                         (b"".join(lines), b"", status))

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)
