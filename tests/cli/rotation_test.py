"""Following a log that the real logrotate rotates."""

import io
import itertools
import os
import shutil
import subprocess
import threading
import time
import unittest
from pathlib import Path

from following import WhileFollowing, append, stopped

LOGROTATE = shutil.which("logrotate", path=f"{os.environ['PATH']}:/usr/sbin:/sbin")


class SteadyWriter(threading.Thread):
    """Writes numbered lines. None crosses a page, so that no copy ends inside one."""

    def __init__(self, path, mode, encoding):
        super().__init__()
        self.path, self.mode, self.encoding = path, mode, encoding
        self.written = 0
        self.must_reopen = self.must_stop = False

    def run(self):
        file = open(self.path, self.mode, buffering=0)
        if self.encoding != "utf-8":
            file.write(f"\ufeff{'-' * 14}\n".encode(self.encoding))
        while not self.must_stop:
            if self.must_reopen:
                self.must_reopen = False
                file.close()
                file = open(self.path, self.mode, buffering=0)
            file.write(f"up {self.written + 1:012}\n".encode(self.encoding))
            self.written += 1
            time.sleep(0.0001)
        file.close()

    def stop(self):
        self.must_stop = True
        self.join()


@unittest.skipUnless(LOGROTATE, "logrotate is not installed")
class Rotation(WhileFollowing):
    def new_log(self, contents=b""):
        shutil.rmtree(self.folder / "logs", ignore_errors=True)
        self.log = self.file("logs/app.log", contents)
        return self.log

    def rotate(self, *directives):
        lines = [f'"{self.log}" {{', "rotate 9", *directives, "}", ""]
        configuration = self.file("logrotate.conf", "\n".join(lines).encode())
        os.chmod(configuration, 0o644)
        os.chmod(self.folder / "logs", 0o755)
        subprocess.run([LOGROTATE, "--force", "--state", self.folder / "state", configuration],
                       check=True)

    def rotate_under_steady_writer(self, directive, mode="ab", encoding="utf-8"):
        search = self.follow("^up", self.new_log())
        lines = io.BufferedReader(search.stdout)
        self.addCleanup(lines.close)
        writer = SteadyWriter(self.log, mode, encoding)
        printed = [0]

        def read_up_to(number):
            while printed[-1] < number:
                printed.append(int(lines.readline().removeprefix(b"up ")))

        writer.start()
        self.addCleanup(writer.stop)
        for _ in range(4):
            read_up_to(writer.written + 20)
            self.rotate(directive)
            read_up_to(writer.written + 5)
            writer.must_reopen = directive == "create"
        read_up_to(writer.written + 5)
        writer.stop()
        read_up_to(writer.written)
        self.assertEqual(printed, sorted(set(printed)))
        # Under copytruncate, a line that comes between the copy and the truncation is in no file.
        kept = {int(number) for path in (self.folder / "logs").iterdir()
                for number in path.read_bytes().decode(encoding).split() if number.isdigit()}
        self.assertEqual(kept - set(printed), set())
        return printed

    def test_create_under_a_steady_writer(self):
        printed = self.rotate_under_steady_writer("create")
        self.assertEqual(printed, list(range(len(printed))))

    def test_copytruncate_under_a_steady_writer(self):
        self.rotate_under_steady_writer("copytruncate")

    def test_copytruncate_under_a_steady_writer_that_leaves_holes(self):
        self.rotate_under_steady_writer("copytruncate", mode="r+b")

    def test_copytruncate_under_a_steady_writer_that_leaves_holes_in_utf16(self):
        self.rotate_under_steady_writer("copytruncate", mode="r+b", encoding="utf-16-le")

    def test_lines_that_reached_only_the_copy_are_read_from_it(self):
        for directives in [[], ["compress"], ["dateext"], ["dateext", "compress"],
                           ["extension .log"], ["start 0"]]:
            with self.subTest(directives):
                search = self.follow("-nbm5", "up", self.new_log(b"up 1\nu"))
                self.expect(search, b"1:0:up 1\n")
                with stopped(search):
                    append(self.log, b"p 2\nup")
                    self.rotate("copytruncate", *directives)
                    append(self.log, b" 3\nup 4, past the old offset\nup 5\n")
                self.expect_end(search, b"2:5:up 2\n", b"3:10:up 3\n",
                                b"2:3:up 4, past the old offset\n", b"3:29:up 5\n")

    def test_several_rotations_between_two_looks(self):
        for directives in itertools.product(["create", "copytruncate"], ["nocompress", "compress"]):
            with self.subTest(directives):
                self.new_log(b"up 0\n")
                self.rotate(*directives)
                append(self.log, b"up 1\n")
                search = self.follow("-nm5", "up", self.log)
                self.expect(search, b"1:up 1\n")
                with stopped(search):
                    for number in [2, 3, 4]:
                        append(self.log, b"up %d\n" % number)
                        self.rotate(*directives)
                    append(self.log, b"up 5\n")
                self.expect_end(search, b"2:up 2\n", b"1:up 3\n", b"1:up 4\n", b"1:up 5\n")

    def test_a_log_that_was_empty_at_the_last_look(self):
        for directives in [[], ["compress"], ["compress", "delaycompress"]]:
            with self.subTest(directives):
                self.new_log(b"up 0\n")
                self.rotate("copytruncate", *directives)
                search = self.follow("-hm2", "up", self.log, self.file("other", b"up\nup\n"))
                self.expect(search, b"up\n", b"up\n")
                with stopped(search):
                    append(self.log, b"up 1\n")
                    self.rotate("copytruncate", *directives)
                append(self.log, b"up 2\n")
                self.expect_end(search, b"up 1\n", b"up 2\n")

    def test_a_copy_is_not_read_while_the_log_still_has_its_lines(self):
        search = self.follow("-hm2", "up", self.new_log(), self.file("other", b"up\nup\n"))
        self.expect(search, b"up\n", b"up\n")
        with stopped(search):
            append(self.log, b"up 1\n")
            self.rotate("copy")
            append(self.log, b"up 2\n")
        self.expect_end(search, b"up 1\n", b"up 2\n")

    def test_an_old_archive_that_begins_alike_is_not_taken_for_the_copy(self):
        self.new_log(b"up 1\n")
        os.utime(self.file("logs/app.log.1", b"up 1\nup, long ago\n"), (0, 0))
        self.file("logs/app-2.log", b"up 1\nup, in another log\n")
        search = self.follow("-m2", "up", self.log)
        self.expect(search, b"up 1\n")
        self.file("logs/app.log", b"up 2\n")
        self.expect_end(search, b"up 2\n")

    def test_the_encoding_outlasts_its_mark(self):
        for encoding, mode in itertools.product(["utf-16-le", "utf-16-be", "utf-32-be"],
                                                ["ab", "r+b"]):
            with self.subTest(encoding=encoding, mode=mode), open(self.new_log(), mode, 0) as log:
                search = self.follow("-m2", "^一", self.log)
                log.write("\ufeff一\n".encode(encoding))
                self.expect(search, "一\n".encode())
                self.rotate("copytruncate")
                log.write("一二\n".encode(encoding))
                self.expect_end(search, "一二\n".encode())

    def test_a_hole_is_passed_with_no_copy_to_go_by(self):
        with open(self.new_log(), "r+b", buffering=0) as log:
            search = self.follow("-nm2", "^up", self.log)
            log.write("up 1\n".encode("utf-16"))
            self.expect(search, b"1:up 1\n")
            os.truncate(self.log, 0)
            log.write("up 2\n".encode("utf-16-le"))
        self.expect_end(search, b"1:up 2\n")

    def test_an_unfinished_line_is_not_joined_to_another_text(self):
        search = self.follow("-m5", "up", self.new_log(b"up 1\nup 2"))
        self.expect(search, b"up 1\n")
        self.file("logs/app.log", b"up 3\nup 4")
        self.expect(search, b"up 2\n", b"up 3\n")
        self.rotate("create")
        append(self.log, b"up 5\n")
        self.expect_end(search, b"up 4\n", b"up 5\n")

    def test_a_copy_that_ends_inside_a_write_swallows_no_line(self):
        search = self.follow("-m3", "^up", self.new_log(b"up 1\n"))
        self.expect(search, b"up 1\n")
        with stopped(search):
            append(self.log, b"\nup, torn".rjust(4096 - len(b"up 1\n")))
            self.rotate("copytruncate")
            append(self.log, b"up 2\n")
        self.expect_end(search, b"up, torn\n", b"up 2\n")

    def test_a_late_writer_to_the_old_file_is_read_beside_the_new(self):
        search = self.follow("-nm4", "up", self.new_log(b"up 1\n"))
        self.expect(search, b"1:up 1\n")
        self.rotate("create")
        append(self.log, b"up 2\n")
        self.expect(search, b"1:up 2\n")
        append(self.log + ".1", b"up 3\n")
        self.expect(search, b"2:up 3\n")
        append(self.log, b"up 4\n")
        self.expect_end(search, b"2:up 4\n")

    def test_archives_that_are_followed_too_repeat_no_line(self):
        for directive in ["create", "copytruncate"]:
            with self.subTest(directive):
                self.new_log(b"up 1\n")
                self.file("logs/app.log.1", b"up 0\n")
                search = self.follow("-rhm2", "up", Path(self.log).parent)
                self.assertCountEqual([search.stdout.readline() for _ in range(2)],
                                      [b"up 0\n", b"up 1\n"])
                self.rotate(directive)
                self.expect_message(search, b"app.log.1: no longer followed")
                append(self.log, b"up 2\n")
                self.expect_end(search, b"up 2\n")
