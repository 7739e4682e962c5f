"""The trawl-text command."""

import json
import random
import resource
import unittest
from pathlib import Path

from harness import IS_SANITIZED, SAMPLE, TRAWL, InFolder, output, run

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
