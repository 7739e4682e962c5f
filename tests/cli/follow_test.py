"""Lines that have yet to be written."""

import gzip
import json
import os
import resource
import shutil
import subprocess
from pathlib import Path

from following import WhileFollowing, append, stopped
from harness import IS_SANITIZED, TRAWL, run


class Following(WhileFollowing):
    def test_a_line_from_a_pipe_is_printed_as_soon_as_it_is_whole(self):
        search = self.start("-m2", "up")
        search.stdin.write(b"up\nu")
        self.expect(search, b"up\n")
        search.stdin.write(b"p\n")
        self.assertEqual((search.stdout.read(), search.wait()), (b"up\n", 0))

    def test_matches_across_lines_and_other_line_ends(self):
        log, other = self.file("log", b"a\nb\na\n"), self.file("other", b"")
        search = self.follow("-hn", "--multiline", "--replace=$1", r"a\n(b)", log, other)
        self.expect(search, b"1:b\n")
        append(other, b"x\na\nb!\n")
        self.expect(search, b"2:b!\n")
        append(log, b"b?\n")
        self.expect(search, b"3:b?\n")
        self.expect(self.follow("--cr-lines", "-n", "b", self.file("mac", b"a\rb\r")), b"2:b\n")
        self.expect(self.follow("-z", "b", self.file("records", b"a\0b\nc\0")), b"b\n")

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

    def test_a_link_is_followed_through_its_targets_rotation_and_to_another(self):
        log = self.file("real/log", b"up 1\n")
        link = self.folder / "link"
        link.symlink_to("real/log")
        search = self.follow("-m5", "up", link)
        self.expect(search, b"up 1\n")
        os.rename(log, log + ".1")
        self.file("real/log", b"up 2\n")
        self.expect(search, b"up 2\n")
        (self.folder / "new").symlink_to(self.file("other/log", b"up 3\n"))
        (self.folder / "new").rename(link)
        self.expect(search, b"up 3\n")
        os.rename(self.folder / "other", self.folder / "gone")
        self.file("other/log", b"up 4\nup 5\n")
        self.expect_end(search, b"up 4\n", b"up 5\n")

    def test_a_file_that_gets_its_name_back_is_not_read_again(self):
        log = self.file("log", b"up 1\n")
        search = self.follow("-m3", "up", log)
        self.expect(search, b"up 1\n")
        os.rename(log, log + ".aside")
        self.file("log", b"up 2\n")
        self.expect(search, b"up 2\n")
        os.rename(log + ".aside", log)
        append(log, b"up 3\n")
        self.expect_end(search, b"up 3\n")

    def test_waits_for_a_folder(self):
        search = self.follow("-m1", "up", "a/b/log", cwd=self.folder)
        self.expect_message(search, b"a/b/log: No such file or directory; waiting")
        self.file("a/b/log", b"up\n")
        self.expect_end(search, b"up\n")

    def test_pipes_and_files_do_not_wait_for_each_other(self):
        fifo, log = self.folder / "fifo", self.file("log", b"up 1\n")
        os.mkfifo(fifo)
        search = self.follow("-hm2", "up", fifo, "-", log)
        self.expect(search, b"up 1\n")
        search.stdin.write(b"up 2\nup")
        self.expect(search, b"up 2\n")
        with open(fifo, "wb", buffering=0) as writer:
            writer.write(b"up 3\nup")
            self.expect(search, b"up 3\n")
            append(log, b"up 4\n")
            self.expect(search, b"up 4\n")
            writer.write(b" 5")
        self.expect(search, b"up 5\n")
        search.stdin.write(b" 6\n")
        self.expect_end(search, b"up 6\n")

    def test_each_file_keeps_its_own_unfinished_line_and_its_own_numbers(self):
        length = 300_000
        logs = [self.file(name, b"-\nup\nup " + name.encode() * length) for name in "ab"]
        search = self.follow("-hno", "-m2", "up$|up a+!|up b+!", *logs)
        self.expect(search, b"2:up\n", b"2:up\n")
        for log in logs:
            append(log, b"!\n")
        self.assertEqual(sorted(search.stdout.read().splitlines()),
                         [b"3:up " + name * length + b"!" for name in [b"a", b"b"]])

    def test_a_compressed_file_is_read_as_it_grows(self):
        log = self.file("log", gzip.compress(b"up 1\n"))
        search = self.follow("-m2", "up", log)
        self.expect(search, b"up 1\n")
        append(log, gzip.compress(b"up 2\n"))
        self.expect_end(search, b"up 2\n")

    def test_one_line_is_enough_for_q_and_for_each_name_under_l(self):
        idle, log = self.file("idle", b""), self.file("log", b"up\nup\n")
        self.expect_end(self.follow("-q", "up", idle, "-", log))
        self.expect_end(self.follow("-l", "up", log), log.encode() + b"\n")


class ManyFiles(WhileFollowing):
    def logs(self, count):
        return [self.file(f"logs/{number}", b"up %d\n" % number) for number in range(count)]

    def expect_in_any_order(self, search, lines):
        self.assertCountEqual([search.stdout.readline() for _ in lines], lines)

    def test_one_thread_watches_more_files_than_the_soft_limit_allows(self):
        logs = self.logs(60)
        hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        search = self.follow("-h", "up", *logs, command=["prlimit", f"--nofile=20:{hard}", TRAWL])
        self.expect_in_any_order(search, [b"up %d\n" % number for number in range(60)])
        append(logs[-1], b"up again\n")
        self.expect(search, b"up again\n")
        threads = len(os.listdir(f"/proc/{search.pid}/task"))
        self.assertLessEqual(threads, 2 if IS_SANITIZED else 1)  # a sanitizer may have its own

    def test_files_past_the_hard_limit_are_named(self):
        logs = self.logs(20)
        search = self.follow("-sh", "up", *logs, command=["prlimit", "--nofile=16:16", TRAWL])
        self.expect_message(search, b"the hard limit on open files (ulimit -Hn) is 16")
        self.expect(search, b"up 0\n")

    def test_a_busy_input_starves_no_other(self):
        log = self.file("log", b"up 1\n")
        search = self.follow("-h", "up", "/dev/zero", log)
        self.expect(search, b"up 1\n")
        append(log, b"up 2\n")
        self.expect(search, b"up 2\n")

    def test_no_change_is_lost_with_the_events_that_overflow(self):
        queue = int(Path("/proc/sys/fs/inotify/max_queued_events").read_text())
        if queue > 100_000:
            self.skipTest("inotify's queue is too long to fill")
        logs = self.logs(4)
        search = self.follow("-h", "up", *logs)
        self.expect_in_any_order(search, [b"up %d\n" % number for number in range(4)])
        with stopped(search), open(logs[0], "ab", 0) as one, open(logs[1], "ab", 0) as other:
            for _ in range(queue // 2 + 1):  # in turn, since like events in a row count as one
                one.write(b"\n")
                other.write(b"\n")
            append(logs[2], b"up, appended\n")
            os.rename(self.file("new", b"up, replaced\n"), logs[3])
        self.expect_in_any_order(search, [b"up, appended\n", b"up, replaced\n"])

    def test_files_are_polled_when_no_watches_are_left(self):
        # The limit is that of a user namespace made for this one process.
        command = ["unshare", "--user", "--map-root-user", "sh", "-c",
                   'echo 0 >/proc/sys/user/max_inotify_watches && exec "$@"', "sh"]
        if subprocess.run([*command, "true"], stderr=subprocess.DEVNULL).returncode != 0:
            self.skipTest("there are no user namespaces")
        log = self.file("log", b"up 1\n")
        search = self.follow("-m3", "up", log, command=[*command, TRAWL])
        self.expect(search, b"up 1\n")
        append(log, b"up 2\n")
        self.expect(search, b"up 2\n")
        os.rename(self.file("new", b"up 3\n"), log)
        self.expect_end(search, b"up 3\n")

    def test_a_file_in_proc_is_polled(self):
        with subprocess.Popen(["sh", "-c", "read go; exec cat"], stdin=subprocess.PIPE) as shell:
            search = self.follow("-m2", "-x", "sh|cat", f"/proc/{shell.pid}/comm")
            self.expect(search, b"sh\n")
            os.write(shell.stdin.fileno(), b"\n")
            self.expect_end(search, b"cat\n")


class OwnOutput(WhileFollowing):
    def follow_into(self, path, *arguments, **options):
        with open(path, "ab") as output:
            return self.follow("-h", *arguments, stdout=output, **options)

    def test_it_is_skipped(self):
        log = self.file("log", b"up 1\nup 2\n")
        os.link(self.file("out", b""), self.folder / "hard")
        for count, arguments in [(2, [log, "out"]), (1, [log, "out"]), (2, [log, "hard"]),
                                 (2, ["-r", "--exclude=hard", "."])]:
            with self.subTest(count=count, arguments=arguments):
                out = self.file("out", b"")
                search = self.follow_into(out, f"-m{count}", "up", *arguments, cwd=self.folder)
                self.assertEqual(search.stderr.read().count(b"input file is also the output"), 1)
                self.assertEqual((search.wait(), Path(out).read_bytes()),
                                 (2, b"up 1\nup 2\n"[:5 * count]))

    def test_it_is_skipped_as_standard_input(self):
        out = self.file("out", b"up\n")
        with open(out, "rb") as same:
            search = self.follow_into(out, "-m1", "up", stdin=same)
        self.expect_message(search, b"input file is also the output")
        self.assertEqual((search.wait(), Path(out).read_bytes()), (2, b"up\n"))

    def test_it_is_skipped_when_it_comes_to_a_name_later(self):
        for put_in_place in [os.link, os.symlink]:
            with self.subTest(put_in_place.__name__):
                log, out = self.file("log", b"up 1\n"), Path(self.file("out", b""))
                search = self.follow_into(out, "-m2", "up", log)
                self.wait_until(out.read_bytes)
                os.remove(log)
                put_in_place(out, log)
                self.expect_message(search, b"input file is also the output")
                os.rename(self.file("new", b"up 2\n"), log)
                self.assertEqual((search.wait(), out.read_bytes()), (2, b"up 1\nup 2\n"))

    def test_it_is_read_if_no_line_is_printed(self):
        log = self.file("log", b"up\n")
        self.assertEqual(self.follow_into(log, "-q", "up", log).wait(), 0)


class GoingOn(WhileFollowing):
    def after(self, written, *arguments):
        log = self.file("log", b"up 1\n")
        search = self.follow("-n", *arguments, "up", log)
        self.assertIn(b"up 1", search.stdout.readline())
        append(log, written)
        return search

    def test_a_nul_hides_just_its_line(self):
        search = self.after(b"up 2\n\0up\0up\nup 4\ndown\0\nup 6\n", "-m5")
        self.expect_message(search, b"log: binary file matches")
        self.expect_end(search, b"2:up 2\n", b"4:up 4\n", b"6:up 6\n")

    def test_nothing_is_said_of_a_binary_line_that_is_not_selected(self):
        self.expect_end(self.after(b"\0\nup 3\n", "-m2"), b"3:up 3\n")
        self.expect_end(self.after(b"up\0\nup 3\n", "-m2", "-I"), b"3:up 3\n")

    def test_a_nul_may_be_text(self):
        self.expect_end(self.after(b"up\0\n", "-m2", "-a"), b"2:up\0\n")
        search = self.after(b"up\0\n", "-m2", "--json")
        self.assertEqual(json.loads(search.stdout.read())["text"], "up\0")

    def test_a_file_that_begins_as_binary_is_skipped_until_it_begins_again(self):
        log, other = self.file("log", b"\0\nup 1\n"), self.file("other", b"up 2\n")
        search = self.follow("-Ihm1", "up", log, other)
        self.expect(search, b"up 2\n")
        self.file("log", b"up 3\n")
        self.expect_end(search, b"up 3\n")

    def test_after_a_line_that_is_too_long(self):
        for encoding in ["utf-8", "utf-16"]:
            with self.subTest(encoding):
                log = self.file("log", f"up 1\n{'up ' * 999}\nup 3\n".encode(encoding))
                search = self.follow("-nbm2", "--max-line-bytes=100", "up 3|up 1|up up", log)
                self.expect_message(search, b"a line is longer than 100 bytes")
                mark = 3 * (encoding == "utf-16")
                self.expect_end(search, b"1:%d:up 1\n" % mark, b"3:%d:up 3\n" % (3003 + mark),
                                status=2)

    def test_a_pipe_goes_on_too(self):
        status, printed, said = run("--follow", "-n", "--max-line-bytes=100", "up",
                                    text=b"up\0\n" + b"up" * 100 + b"\nup 3")
        self.assertEqual((status, printed, said.count(b"\n")), (2, b"3:up 3\n", 2))

    def test_after_corrupt_data_once_the_file_begins_again(self):
        log = self.file("log", gzip.compress(b"up 1\n") + b"up, but no gzip\n")
        search = self.follow("-m2", "up", log)
        self.expect_message(search, b"followed by something else")
        self.file("log", b"up 2\n")
        self.expect_end(search, b"up 1\n", b"up 2\n", status=2)

    def test_after_a_read_error(self):
        link = self.folder / "link"
        link.symlink_to("/proc/self/mem")  # whose first byte, at address 0, cannot be read
        search = self.follow("-m1", "up", link)
        self.expect_message(search, b"link: Input/output error; trying again")
        os.rename(self.file("new", b"up\n"), link)
        self.expect_end(search, b"up\n")

    def test_after_a_folder_has_had_the_name(self):
        search = self.after(b"", "-m2")
        os.remove(self.folder / "log")
        os.mkdir(self.folder / "log")
        self.expect_message(search, b"log: not a regular file; waiting for it")
        os.rmdir(self.folder / "log")
        self.file("log", b"up 2\n")
        self.expect_end(search, b"1:up 2\n")

    def test_a_new_file_that_cannot_be_read_is_told_of_once_and_tried_again(self):
        log, new = self.file("log", b"up 1\n"), self.file("new", b"up 3\n")
        program = shutil.copy(TRAWL, self.folder)  # where any user can reach it
        for path, mode in [(self.folder, 0o755), (program, 0o755), (log, 0o644), (new, 0)]:
            os.chmod(path, mode)
        nobody = {"user": 65534, "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        search = self.follow("-m3", "up", log, command=[program], **nobody)
        self.expect(search, b"up 1\n")
        with open(log, "ab", buffering=0) as old:
            os.rename(new, log)
            self.expect_message(search, b"log: Permission denied; waiting for it")
            os.utime(log)
            old.write(b"up 2\n")
            self.expect(search, b"up 2\n")
        os.chmod(log, 0o644)
        self.expect_end(search, b"up 3\n")
