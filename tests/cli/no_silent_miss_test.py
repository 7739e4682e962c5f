"""Lines that must not be missed, and hints where a search is probably not what was meant."""

import os
import resource
import subprocess
import unittest

from harness import ENVIRONMENT, IS_SANITIZED, TRAWL, InFolder, output, run


class Misses(InFolder):
    def test_a_stray_byte_is_one_character(self):
        line = b"login for jos\xe9 from\n"
        for flags, pattern in [("-n", "login for .* from"), ("-En", r"for \S+ from"),
                               ("-Gn", "jos[^ ] f"), ("-Pn", r"s\W\s"), ("-nk1", "lagin.*from")]:
            self.assertEqual(output(flags, pattern, text=line), b"1:" + line, pattern)
        self.assertEqual(output("-cx", "...", text=b"\xe2\x82a\n\xe2\x82\xaca\n"), b"1\n")

    def test_posix_classes_are_grep_s_under_its_flags(self):
        for flags, count in [("-Ecx", b"1\n"), ("-Gcx", b"1\n"), ("-cx", b"0\n")]:
            self.assertEqual(output(flags, "[[:alnum:]]*", text="Müller".encode()), count)

    def test_a_pattern_that_asks_for_a_cr_finds_it(self):
        text = b"a\r\nb\nc\rd\r\n"
        for arguments in [["\r"], ["-F", "\r"], [r"\r$"], ["-P", r"\x0d"], [r"[\r]"], ["-G", "\r$"],
                          [r"(?=\r)"], [r"(.)\1?\r"]]:
            self.assertEqual(output("-n", *arguments, text=text), b"1:a\r\n3:c\rd\r\n", arguments)
        self.assertEqual(output("-v", r"\r$", text=text), b"b\n")
        self.assertEqual(output("-ob", r"\r", text=text), b"1:\r\n6:\r\n8:\r\n")
        self.assertEqual(output("--count-patterns", "-e", "\r", "-e", "d$", text=text),
                         b"\r:3\nd$:1\n")
        self.assertEqual(output("--passthru", "--replace=", r"\r$", text=text), b"a\nb\nc\rd\n")
        rules = self.file("rules", b"dos \\r$\nother .\n")
        self.assertEqual(output("--rules", rules, text=text), b"dos\nother\ndos\n")

    def test_a_replacement_takes_the_cr_with_the_rest_of_its_match(self):
        self.assertEqual(output("--replace=X", r"[ \r]+$", text=b"a \r\n"), b"aX\n")
        self.assertEqual(output("--replace=X", r"\r?$", text=b"a\r\n"), b"aX\n")
        self.assertEqual(output("--count-matches", r"\r?$", text=b"a\r\n"), b"1\n")

    def test_passing_through_tells_where_a_binary_file_stops_it(self):
        text = b"down\n" * 10_000
        self.assert_trouble(run("--passthru", "up", text=text + b"\0\n"), b"-a prints it", text)
        self.assertEqual(output("--passthru", "-a", "up", text=b"\0\n"), b"\0\n")

    def test_other_patterns_still_do_not_see_it(self):
        self.assertEqual(output("-o", r"^\w\r?$", text=b"a\r\n"), b"a\n")
        self.assertEqual(output("-cx", r"[^\r]*", text=b"a\r\n"), b"1\n")
        self.assertEqual(output("-c", r"\s$", text=b"a\r\n"), b"0\n")

    def test_lines_may_end_in_a_lone_cr(self):
        text = b"INFO a\rERROR b\rERROR c\r"
        self.assertEqual(run("--cr-lines", "-c", "ERROR", text=text), (0, b"2\n", b""))
        self.assertEqual(output("--cr-lines", "-nx", ".", text=b"a\rb\r\nc\n\rd"),
                         b"1:a\n2:b\n3:c\n5:d\n")

    def test_globs_count_characters(self):
        self.file("é.log", b"up\n")
        self.assertEqual(output("-r", "--include=?.log", "up", cwd=self.folder),
                         "é.log:up\n".encode())
        self.assertEqual(run("-r", "--exclude=[éa].log", "up", cwd=self.folder)[0], 1)

    def test_standard_input_is_left_after_the_last_line_wanted(self):
        for filler in [b"", b"down\n" * 200_000]:
            path = self.file("log", filler + b"up 1\ndown\nup 2\nrest\nup 3")
            for flags in ["-m1", "-cm1", "-om1 -A1", "-m1 -j1", "-m1 --json"]:
                with open(path, "rb", buffering=0) as log:
                    for rest in [b"down\nup 2\nrest\nup 3", b"rest\nup 3", b""]:
                        run(*flags.split(), "up", text=None, stdin=log)
                        self.assertEqual(os.path.getsize(path) - log.tell(), len(rest), flags)

    def test_devices_and_folders_are_read_or_skipped_as_asked(self):
        self.file("folder/log", b"up\n")
        os.mkfifo(self.folder / "folder" / "pipe")
        for flags in ["-D skip folder/pipe", "-d skip folder", "-d recurse folder", "-r -d read .",
                      "-R -D skip folder"]:
            self.assert_like_grep("up", *flags.split(), cwd=self.folder)
        with subprocess.Popen(["sh", "-c", "echo up >folder/pipe"], cwd=self.folder):
            self.assertEqual(output("-rc", "-D", "read", "up", cwd=self.folder),
                             b"folder/log:1\nfolder/pipe:1\n")

    def test_records_that_end_in_nul_carry_across_blocks(self):
        for inner in [b" ", b"\n"]:
            path = self.file("large", b"".join(b"%d%sx\0" % (n, inner) for n in range(90_000)))
            for flags in ["-zn 7.x$", "-zvc 1", "-znB1 ^8888", "-zob 99*"]:
                self.assert_like_grep(*flags.split(), path)
        self.assert_like_grep("-z", "b", text=b"a\0b\0c\0d\0")

    def test_a_negative_limit_is_none(self):
        self.assert_like_grep("-m", "-3", "up", text=b"up\nup\n")

    def test_a_released_abbreviation_keeps_its_meaning(self):
        for flag, printed in [("--col=never", b"up\n"), ("--count-", b"up:1\n"), ("--nu", b"up\n"),
                              ("--exclude-=x", b"up\n"), ("--d", b"up\n"), ("--colu", b"1:1:up\n")]:
            self.assertEqual(run(flag, "up", "-", text=b"up\n"), (0, printed, b""), flag)

    @unittest.skipIf(IS_SANITIZED, "the sanitizers need the address space")
    def test_a_line_s_matches_take_no_memory(self):
        size = 12 << 20
        path = self.file("long", b"x" * size + b"\r\n")
        for flags in ["-o", "-onb", "--color=always", "--replace=yy", "--count-matches"]:
            done = subprocess.run(
                [TRAWL, "-j1", flags, "x$|x", path], stdout=subprocess.DEVNULL, env=ENVIRONMENT,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (2 * size, 2 * size)))
            self.assertEqual(done.returncode, 0, flags)

    def test_a_long_line_is_printed_whole_among_others(self):
        text = b"a\nxa\n" + b"xy" * 600_000 + b"\nb\nx\n"
        for flags in ["-n", "-o", "-C1", "-vA1", "--color=always"]:
            self.assert_like_grep(flags, "x", self.file("long", text))
        self.assertEqual(output("--json", "x", text=text).count(b'"start"'), 600_002)


class Hints(InFolder):
    def assert_hint(self, arguments, text, words):
        hinted, silent = run(*arguments, text=text), run("-s", *arguments, text=text)
        self.assertEqual(silent, (*hinted[:2], b""), arguments)
        self.assertEqual(hinted[2].count(b"\n"), 1, arguments)
        self.assertIn(words, hinted[2])

    def test_basic_syntax_that_finds_nothing(self):
        for pattern in [r"ERROR\|WARN", r"[0-9]\{3\}", r"\(x\)", r"[0-9]\+", r"colou\?r"]:
            self.assert_hint([pattern], b"WARN x 404 color\n", b"-G")
        self.assert_hint(["-v", r"ERROR\|WARN"], b"WARN\n", b"-G")
        self.assert_hint(["-e", r"ERROR\|WARN", "-e", "INFO"], b"INFO\n", b"-G")
        self.assert_trouble(run(r"\(a\)\1"), b"-G")

    def test_brackets_that_were_meant_as_text(self):
        self.assert_hint(["main()  at"], b"main()  at\n", b"-F")
        self.assert_trouble(run("main("), b"-F")

    def test_a_bare_posix_class(self):
        self.assert_hint(["[:digit:]"], b"edit\n", b"[[:digit:]]")
        self.assert_hint(["-E", "[^:space:]+"], b"edit\n", b"[^[:space:]]")

    def test_a_pattern_that_needs_a_newline(self):
        for arguments in [[r"a\nb"], ["-P", r"a\x0Ab"], ["-G", r"a\nb"]]:
            self.assert_hint(arguments, b"a\nb\n", b"--multiline")

    def test_a_pattern_that_seeks_the_mark(self):
        for arguments in [["\ufeff"], ["-F", "\ufeff"], [r"^\x{FEFF}"], ["-P", r"\xEF\xBB\xBF"]]:
            self.assert_hint(arguments, "\ufeffa\n".encode(), b"-U")

    def test_lines_that_end_in_a_lone_cr(self):
        self.assert_hint(["-c", "ERROR"], b"INFO a\rERROR b\rERROR c\r", b"--cr-lines")
        self.assertEqual(run("c", text=b"a\nb\rc")[2], b"")

    def test_a_replacement_that_names_no_group(self):
        self.assert_hint(["--replace=$1x", "(a)"], b"a\n", b"${1}x")

    def test_a_sound_search_gets_none(self):
        self.assertEqual(run("-f", self.file("list", b"a\\|b\nc\n"), text=b"c\n")[2], b"")
        for arguments in [[r"a\|b"], ["-E", r"x\|y"], ["-F", r"x\|y\n"], [r"f\((\d+)\)"],
                          [r"[\|]x"], [r"x[^\n]"], [r"x\n?"], ["[[:digit:]]"], [r"x\\n"],
                          ["-G", r"x\|y"], ["--multiline", r"x\ny"],
                          ["-U", r"\xEF\xBB\xBF"], ["[::]"]]:
            self.assertEqual(run(*arguments, text=b"a|b\r50%\r\n")[2], b"", arguments)
