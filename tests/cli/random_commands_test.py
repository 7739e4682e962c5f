"""Seeded random command lines give what GNU grep gives, and for its own flags what ripgrep does.

For a longer run, set SEED and COUNT in the environment.
"""

import functools
import os
import random
import shutil
import unittest

from harness import ENVIRONMENT, IS_SANITIZED, InFolder, output, run

SEED = int(os.environ.get("SEED", "1"))
COUNT = int(os.environ.get("COUNT", "60" if IS_SANITIZED else "400"))
WORDS = ["a", "b", "ab", "aa", "abab", "Ab", "B", "é", "Éa", "a.b", "(a)", "12", "x=1", "a|b", ""]
# Each has a backreference or none, and no repeat whose reading the programs dispute.
PATTERNS = {
    "-F": ["a", "ab", "a.b", "(a)", "É", "b a", ""],
    "-G": ["a", "^a", "b$", r"a\|ab", r"\(ab\)\{2\}", r"a\+b\?", "(a)", "a|b", r"\<a", "a.b", "*a",
           "[^a ]b*", "[[:upper:]][[:alpha:]]", r"\([ab]\)\1", r"\(a\|ab\)\1", r"^\(.*\) .*\1$",
           r"\(\w\+\) \1\>", r"[\]\|\([0-9]\).*\1", "^$", "b.*a"],
    "-E": ["a", "^a", "b$", "a|ab", "(ab){2}", "a+b?", r"\(a\)", r"b\>", "[^a ]b*", "x*",
           "[[:alpha:]]{2}", r"([ab])\1", r"(a|ab)\1", r"(\w+) \1", r"(a)b{,2}\1", "^.$"],
    "-P": ["a", "^a", "a|ab", r"x=\K\d", "a(?=b)", "(?<!a)b", "a++b", r"([ab])\1", "a.*?b",
           r"(?<q>[ab]) \k<q>", r"(\()?a(?(1)\)|b)", r"(a(?1)?b)", r"(a) \K\1", "(?i)AB"],
}
GREP_FLAGS = ["-i", "-y", "--no-ignore-case", "-w", "-x", "-v", "-z", "-n", "-b", "-o", "-c", "-l",
              "-L", "-q", "-H", "-h", "-Z", "-T", "-s", "-a", "-m1", "-m2", "-1", "-2",
              "-0", "-n10", "-A1", "-B2", "-C1", "--no-group-separator", "--group-separator==",
              "--color=always", "--color=always", "--colour=yes", "--label=in", "--line-buffered",
              "-dskip", "-dread", "-Dskip", "--exclude-from=globs", "--include=t*"]
COLORS = ["", "", "ms=04", "mt=01;32:ne", "sl=1:cx=2", "sl=7:cx=2:rv:mc=33", "fn=:ln=34:bn=:se=1",
          "ms=:sl=4", "xx=1:ln=31:se=?:fn=32"]
RIPGREP_PATTERNS = ["a", "ab", "A", "É", "é", r"(?P<key>\w)=(\d)", "(a)(b)?", r"\Wb", "[A-Z]",
                    r"\pL\pL", "^(.)", "(b)$", r"\x41b"]
SPANNING_PATTERNS = [r"a\nb", r"(b)\s+(a)", r"b\n+", r"(?s)x.*?2", r"^(a.*)\n.*b$", "[^a]1", "ab"]
REPLACEMENTS = ["X", "", "<$0>", "$2$1", "${1}x", "$1x", "$key=$$", "$", "${key", "é$9"]


@functools.cache
def ripgrep_version():
    return int(output("--version", program="rg").split()[1].partition(b".")[0])


class RandomCommands(InFolder):
    def setUp(self):
        super().setUp()
        self.chance = random.Random(SEED)
        self.file("globs", b"o*e \n")
        self.file("folder/inner", b"a\n")

    def text(self, ends):
        lines = (" ".join(self.chance.choices(WORDS, k=self.chance.randrange(4))) +
                 self.chance.choice(ends) for _ in range(self.chance.randrange(14)))
        return ("".join(lines) + self.chance.choice(["", "", "ab"])).encode()

    def agree(self, arguments, peer, ends=("\n",), colors="", peer_arguments=()):
        texts = [self.text(ends) for _ in range(3)]
        self.file("one", texts[0])
        self.file("two", texts[1])
        options = {"cwd": self.folder, "text": texts[2],
                   "env": {**ENVIRONMENT, "LC_ALL": "C.UTF-8", "GREP_COLORS": colors}}
        with self.subTest(arguments=arguments, texts=texts, colors=colors):
            self.assertEqual(run(*arguments, **options)[:2],
                             run(*peer_arguments, *arguments, program=peer, **options)[:2])

    def test_agree_with_grep(self):
        for _ in range(COUNT):
            syntax = self.chance.choice(list(PATTERNS))
            flags = self.chance.sample(GREP_FLAGS, self.chance.randrange(5))
            if syntax == "-P" and "-w" in flags:  # before 3.9, grep takes words there to be ASCII
                flags.remove("-w")
            patterns = self.chance.sample(PATTERNS[syntax],
                                          1 if syntax == "-P" else self.chance.choice([1, 1, 2]))
            files = self.chance.choice([[], ["one"], ["one", "two"], ["two", "folder", "-"]])
            self.agree([syntax, *flags, *(f"--regexp={pattern}" for pattern in patterns), *files],
                       "grep", ends=["\0", "\0", "\n"] if "-z" in flags else ["\n"],
                       colors=self.chance.choice(COLORS))

    def agree_with_ripgrep(self, flags, patterns):
        flags = self.chance.sample(flags, self.chance.randrange(4))
        if "-o" in flags or "-m1" in flags:  # with context or -v, these keep grep's meanings
            flags = [flag for flag in flags if flag[1] not in "ABCv"]
        if "--multiline" in patterns and "-r" in flags and "-n" in flags:  # as docs/grep.md says
            flags.remove("-n")
        if ripgrep_version() < 14:  # which repeats text after such a replacement, and stops early
            flags = [flag for flag in flags if not (flag == "-r" and "--multiline" in patterns) and
                     not (flag == "-m1" and "--passthru" in flags)]
        flags = [f"--replace={self.chance.choice(REPLACEMENTS)}" if flag == "-r" else flag
                 for flag in flags]
        files = self.chance.choice([["-"], ["one"], ["one", "two"]])
        self.agree([*flags, *patterns, *files], "rg", peer_arguments=["--no-config", "-j1"])

    @unittest.skipUnless(shutil.which("rg"), "ripgrep is not installed")
    def test_agree_with_ripgrep(self):
        for _ in range(COUNT // 2):
            self.agree_with_ripgrep(["-r", "-r", "--passthru", "--smart-case", "-S", "--column",
                                     "--count-matches", "-o", "-n", "-b", "-i", "-v", "-m1", "-C1"],
                                    [self.chance.choice(RIPGREP_PATTERNS)])

    @unittest.skipUnless(shutil.which("rg"), "ripgrep is not installed")
    def test_agree_with_ripgrep_across_lines(self):
        for _ in range(COUNT // 2):
            self.agree_with_ripgrep(["-r", "--passthru", "--count-matches", "-o", "-n", "-i", "-A1",
                                     "-B1", "-w"],
                                    ["--multiline", self.chance.choice(SPANNING_PATTERNS)])
