"""The trawl command, run as a user would. TRAWL names the program."""

import gzip
import itertools
import os
import random
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

TRAWL = os.environ["TRAWL"]
SAMPLE = Path(__file__).resolve().parents[2] / "examples" / "sample.log"


def run(*arguments, text=b"", program=TRAWL, **options):
    options.setdefault("stdout", subprocess.PIPE)
    done = subprocess.run([program, *arguments], input=text, stderr=subprocess.PIPE,
                          env={**os.environ, "LC_ALL": "C"}, timeout=120, **options)
    return done.returncode, done.stdout, done.stderr


class InFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def file(self, name, contents):
        (self.folder / name).write_bytes(contents)
        return str(self.folder / name)

    def assert_trouble(self, result, words, output=b""):
        self.assertEqual(result[:2], (2, output))
        self.assertIn(words, result[2])


class Output(InFolder):
    def test_selects_lines_and_ends_the_last(self):
        self.assertEqual(run("up", text=b"up\ndown\ncup"), (0, b"up\ncup\n", b""))

    def test_exits_with_1_when_nothing_is_selected(self):
        self.assertEqual(run("-c", "up", text=b"down\n"), (1, b"0\n", b""))

    def test_fixed_strings_are_leftmost_longest(self):
        self.assertEqual(run("-Fonb", "-e", "log", "-e", "logout", text=b"\nlogout log")[1],
                         b"2:1:logout\n2:8:log\n")

    def test_no_patterns_match_nothing_and_an_empty_one_everything(self):
        self.assertEqual(run("-v", "-f", os.devnull, text=b"up")[:2], (0, b"up\n"))
        self.assertEqual(run("-e", "", text=b"up")[:2], (0, b"up\n"))

    def test_counts_lines_and_bytes_across_reads(self):
        text = b"down\n" * 200_000 + b"x" * 700_000 + b"up\n"
        self.assertEqual(run("-nbo", "up", self.file("log", text))[1], b"200001:1700000:up\n")

    def test_prints_a_line_from_a_pipe_as_soon_as_it_is_whole(self):
        with subprocess.Popen([TRAWL, "up"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as live:
            live.stdin.write(b"up\ndo")
            live.stdin.flush()
            self.assertEqual(live.stdout.readline(), b"up\n")

    def test_explains_on_standard_error(self):
        status, output, errors = run("--explain", "--verify", "--isa=scalar", "--engine=hash", "up",
                                     text=b"up\n")
        self.assertEqual((status, output), (0, b"up\n"))
        self.assertRegex(errors, rb"^engine: hash \(.+\)\ntier: scalar \(.+\)\n$")

    def test_answers_help_and_version(self):
        self.assertIn(b"--ignore-case", run("--help")[1])
        self.assertRegex(run("--version")[1], rb"^trawl \d+\.\d+\.\d+\n$")

    @unittest.skipIf(os.environ.get("SANITIZERS"), "sanitizers reserve address space")
    def test_memory_does_not_grow_with_the_file(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (32 << 20, 32 << 20))
        self.assertEqual(run("-c", "up", text=b"a line, up\n" * 10**7, preexec_fn=limit)[1],
                         b"10000000\n")

    def test_agrees_with_gnu_grep(self):
        if b"GNU" not in run("--version", program="grep")[1]:
            self.skipTest("needs GNU grep")
        log = SAMPLE.read_bytes()
        files = [self.file("odd", b"\n\n" + log[:900].upper() + b"\r\n\nend"), str(SAMPLE)]
        chance = random.Random(1)
        outputs = ["", "c", "n", "b", "o", "onb", "q", "l", "co", "cl"]
        for output, selector, count in itertools.product(outputs, ["", "i", "v", "iv"], [1, 2, 40]):
            starts = [chance.randrange(len(log)) for _ in range(count)]
            pieces = [log[at:at + chance.choice([1, 3, 8, 20])] for at in starts]
            arguments = [f"-UF{output}{selector}", "-f", self.file("patterns", b"\n".join(pieces)),
                         *files[chance.randrange(2):]]
            with self.subTest(arguments=arguments, pieces=pieces):
                self.assertEqual(run(*arguments), run(*arguments, program="grep"))


class SavedFiles(InFolder):
    def test_a_pattern_file_may_have_a_mark_and_crlf(self):
        patterns = self.file("patterns", b"\xef\xbb\xbfup\r\ndown\r\n")
        self.assertEqual(run("-c", "-f", patterns, text=b"up\ndown\n")[1], b"2\n")
        self.assertEqual(run("-Uc", "-f", patterns, text=b"up\ndown\n")[1], b"0\n")

    def test_a_utf16_pattern_file_is_refused(self):
        for encoding in ["utf-16", "utf-16-le", "utf-16-be"]:
            patterns = self.file("patterns", "up\n".encode(encoding))
            self.assert_trouble(run("-f", patterns), b"UTF-16")

    def test_an_encoded_log_is_not_missed_silently(self):
        self.assertIn(b"UTF-16", run("up", text="up\n".encode("utf-16"))[2])
        self.assertIn(b"gzip", run("up", text=gzip.compress(b"up\n"))[2])


class Trouble(InFolder):
    def test_bad_usage(self):
        self.assert_trouble(run(), b"Usage:")
        self.assert_trouble(run("--colour-me", "up"), b"Usage:")
        self.assert_trouble(run("--max-line-bytes=-1", "up"), b"positive number")
        self.assert_trouble(run("--isa=mmx", "up"), b"unknown tier 'mmx'")
        self.assert_trouble(run("--engine=magic", "up"), b"unknown engine 'magic'")

    def test_a_regex_is_refused_with_its_place(self):
        self.assert_trouble(run("a.b"), b"use -F")
        self.assert_trouble(run("-f", self.file("rules", b"up\na+\n")), b"rules:2: regular")

    def test_other_files_are_searched_after_a_bad_one(self):
        log = self.file("log", b"up\n")
        self.assert_trouble(run("-l", "up", log + "x", log), b"No such file", log.encode() + b"\n")
        self.assert_trouble(run("up", str(self.folder)), b"Is a directory")
        self.assertEqual(run("-q", "up", log + "x", log)[0], 0)

    def test_a_line_just_over_the_limit(self):
        self.assertEqual(run("--max-line-bytes=5", "up", text=b"up\n123up\n")[0], 0)
        self.assert_trouble(run("--max-line-bytes=5", "up", text=b"up\n1234up\n"),
                            b"--max-line-bytes", b"up\n")

    def test_a_full_disk(self):
        with open("/dev/full", "wb") as full:
            self.assert_trouble(run("up", text=b"up\n", stdout=full), b"No space left", None)

    def test_output_into_the_input(self):
        log = self.file("log", b"up\n")
        with open(log, "ab") as same:
            self.assert_trouble(run("up", log, stdout=same), b"also the output", None)


if __name__ == "__main__":
    unittest.main()
