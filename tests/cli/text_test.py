"""The trawl-text command."""

import gzip
import json
import os
import random
import resource
import subprocess
import unittest
from pathlib import Path

from harness import IS_SANITIZED, SAMPLE, TRAWL, InFolder, on_terminal, output, run

TEXT = str(Path(TRAWL).with_name("trawl-text"))


class Verbs(InFolder):
    def test_each_prints_its_records(self):
        for command, text, expected in [
            ("distance kitten sitting", "", "3"), ("distance --metric=indel ab ba", "", "2"),
            ("align --costs=1,1,1 cat cuts", "", "2 =X=I"), ("lcs rests stress", "", "ress"),
            ("borders", "abab", "0|0|1|2"), ("borders --tree", "aa", "0 0 3|1 0 2|2 1 1"),
            ("z", "abab", "4|0|2|0"), ("covers", "aaa", "0|1|2"), ("period", "abcabca", "3 2 1"),
            ("period --all", "aba", "2 1 1|3 1 0"), ("period -k1", "abcabdabc", "3 0 1 abc"),
            ("period --generator=ac", "abacbc", "1"), ("rotate", "bca", "2"),
            ("palindromes --min-length=3", "x\n\\\n", "1 3 \\n\\\\\\n"),
            ("complete ab", "abc\r\nb\nab\nabc", "ab|abc"), ("suffix-array", "aba", "2|0|1"),
            ("suffix-array --lcp --algorithm=farach", "aba", "2 0|0 1|1 0"),
            ("suffix-array --tree", "a", "1 0 0 2|1 0 0 1|0 1 0 1"), ("distinct", "", "0"),
            ("locate an", "banana", "1|3"), ("locate --count --algorithm=dawg a", "banana", "3"),
            ("distinct", "banana", "15"), ("lyndon", "banana", "0 1|1 2|3 2|5 1"),
            ("lyndon --suffix=greatest", "banana", "2"), ("lz", "aaab", "0 1 0|1 2 0|3 1 3"),
            ("squares --algorithm=crochemore", "banana", "1 2 2|2 2 2"),
            ("runs --top=2", "aabbbcccc", "5 4 1 cccc|2 3 1 bbb"),
            ("runs --leftmost", "aabaa", "0 2 1 aa"), ("repeats --longest", "banana", "1 3 2 ana"),
            ("repeats --min-count=3", "banana", "1 1 3 a"), ("generate fibonacci 5", "", "abaab"),
            ("repeats -k1 --top=1", "abcdefabxdef", "0 12 6 1 abcdefabxdef"),
            ("generate canonical 2", "", "aa|ab"),
        ]:
            self.assertEqual(run(*command.split(), text=text.encode(), program=TEXT),
                             (0, expected.replace("|", "\n").encode() + b"\n", b""), command)

    def test_files_and_json(self):
        a, b = self.file("a", b"xban\0"), self.file("b", b"ban\0k")
        self.assertEqual(json.loads(output("common", "--json", a, b, program=TEXT)),
                         {"start": 1, "other": 0, "length": 4, "excerpt": "ban\\x00"})
        self.assertEqual(json.loads(output("align", "--json", "-f", a, b, program=TEXT)),
                         {"distance": 2, "script": "D====I"})

    def test_repeats_make_a_pattern_file(self):
        patterns = output("repeats", "--top=3", "--patterns", SAMPLE, program=TEXT)
        counts = output("--count-patterns", "-f", self.file("patterns", patterns), SAMPLE)
        self.assertEqual([int(line.rpartition(b":")[2]) >= 2 for line in counts.splitlines()],
                         [True] * 3)

    def test_trouble(self):
        for command, words in [("", b"Usage"), ("dance", b"unknown verb"), ("lcs a", b"takes A B"),
                               ("z --top=1", b"not take --top"), ("z /no/file", b"No such file"),
                               ("runs --algorithm=x", b"choose from"), ("period -k99", b"limit"),
                               ("distance --metric=hamming a bb", b"cannot turn")]:
            self.assert_trouble(run(*command.split(), program=TEXT), words)

    def test_a_probable_slip_draws_a_hint_and_changes_nothing(self):
        files = [self.file("a", b"x"), self.file("b", b"y")]
        for command, text, words in [
            (["repeats", "--patterns"], gzip.compress(b"up up"), b"gzip data"),
            (["locate", "up"], "up\n".encode("utf-16"), b"UTF-16"),
            (["complete", "up"], "upper\n".encode("utf-16-be"), b"UTF-16"),
            (["z"], "up".encode("utf-32"), b"UTF-32"), (["z"], b"\xef\xbb\xbfup", b"mark"),
            (["distance", "-f", "-", files[0]], b"x\r\n", b"CR"),
            (["complete", "up"], b"a\rup\r", b"lone CR"), (["period"], b"abab\n", b"newline"),
            (["locate", "é"], b"\xe9", b"not UTF-8"), (["distance", *files], b"", b"-f"),
            (["lcs", "é", "è"], b"", b"beyond ASCII"),
        ]:
            status, printed, errors = run(*command, text=text, program=TEXT)
            self.assertEqual((status, errors.count(b"\n")), (0, 1), command)
            self.assertIn(words, errors)
            self.assertEqual(run("-s", *command, text=text, program=TEXT), (0, printed, b""))
        saved = b"\xef\xbb\xbfup 1\r\nup 2\r\n"
        self.assertEqual(run("repeats", "--top=1", "--patterns", text=saved, program=TEXT),
                         (0, b"up \n", b""))

    def test_an_input_that_the_shell_emptied_is_told(self):
        with open(self.file("a", b"abab"), "wb") as emptied:
            self.assertIn(b"also the output",
                          run("distinct", emptied.name, stdout=emptied, program=TEXT)[2])

    def test_standard_input_may_be_both_texts(self):
        self.assertEqual(run("distance", "-f", "-", "-", text=b"ab", program=TEXT),
                         (0, b"0\n", b""))

    def test_standard_input_that_does_not_block_is_awaited(self):
        reading, writing = os.pipe2(os.O_NONBLOCK | os.O_CLOEXEC)
        with subprocess.Popen([TEXT, "distinct"], stdin=reading, stdout=subprocess.PIPE) as command:
            with open(reading, "rb"), open(writing, "wb") as pipe:
                self.assertRaises(subprocess.TimeoutExpired, command.wait, 0.1)
                pipe.write(b"banana")
            self.assertEqual(command.communicate()[0], b"15\n")

    def test_a_terminal_gets_no_control_or_bad_byte(self):
        for command in ["complete a", "complete --json a", "repeats", "repeats --patterns",
                        "lcs -f - -", "z /\033[2J"]:
            for stream in ["stdout", "stderr"]:
                shown = on_terminal(*command.split(), text=b"a\033[2J\xc2\x9b\xff\x7f" * 2,
                                    stream=stream, program=TEXT)
                self.assertRegex(shown, rb"\A[ -~\n]*\Z", command)

    @unittest.skipIf(IS_SANITIZED, "sanitizers reserve address space")
    def test_aligning_a_million_bytes_takes_little_memory(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20))
        a = random.Random(1).randbytes(500_000).hex().encode()
        b = bytearray(a)
        b[::100] = b"#" * 10_000
        aligned = output("align", "-f", self.file("a", a), self.file("b", b), program=TEXT,
                         preexec_fn=limit)
        self.assertEqual(aligned, b"10000 " + (b"X" + b"=" * 99) * 10_000 + b"\n")
