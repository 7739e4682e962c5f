"""Lines that have yet to be written."""

import os
import subprocess
import threading

from harness import TRAWL, InFolder


class Following(InFolder):
    def start(self, *arguments):
        search = subprocess.Popen([TRAWL, *arguments], stdin=subprocess.PIPE, bufsize=0,
                                  stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        deadline = threading.Timer(60, search.kill)
        deadline.start()
        self.addCleanup(search.communicate)
        self.addCleanup(search.kill)
        self.addCleanup(deadline.cancel)
        return search

    def expect(self, search, *lines):
        self.assertEqual(tuple(search.stdout.readline() for _ in lines), lines)

    def test_a_line_from_a_pipe_is_printed_as_soon_as_it_is_whole(self):
        search = self.start("-m2", "up")
        search.stdin.write(b"up\nu")
        self.expect(search, b"up\n")
        search.stdin.write(b"p\n")
        self.assertEqual((search.stdout.read(), search.wait()), (b"up\n", 0))

    def test_through_rotation(self):
        log = self.file("log", b"up 1\nup")
        search = self.start("--follow", "up", log)
        self.expect(search, b"up 1\n")
        with open(log, "ab", buffering=0) as old:
            os.rename(log, log + ".1")
            self.file("log", b"")
            old.write(b" 2\nup 3\n")
            self.expect(search, b"up 2\n", b"up 3\n")
        self.file("log", b"up 4\n")
        self.expect(search, b"up 4\n")

    def test_through_truncation_even_if_the_file_has_grown_again(self):
        log = self.file("log", b"up 1\n")
        search = self.start("--follow", "-m4", "up", log)
        self.expect(search, b"up 1\n")
        self.file("log", b"up 2, and longer\n")
        self.expect(search, b"up 2, and longer\n")
        self.file("log", b"up 3\n")
        self.expect(search, b"up 3\n")
        self.file("log", bytes(5000) + b"up 4\n")
        self.assertEqual((search.stdout.read(), search.wait()), (b"up 4\n", 0))

    def test_waits_for_a_file_while_it_follows_another(self):
        search = self.start("--follow", "-h", "up", str(self.folder / "b"), self.file("a", b"up\n"))
        self.expect(search, b"up\n")
        self.assertIn(b"waiting", search.stderr.readline())
        self.file("b", "up too\n".encode("utf-16"))
        self.expect(search, b"up too\n")
