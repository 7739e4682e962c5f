"""Runs a libFuzzer target from seeds of our own.

usage: run.py PROGRAM CORPUS_FOLDER [LIBFUZZER_FLAG...]
"""

import bz2
import gzip
import lzma
import os
import struct
import subprocess
import sys
from pathlib import Path

LOG = (Path(__file__).resolve().parents[2] / "examples" / "sample.log").read_bytes()
REGEXES = [rb"(?P<a>\d+)\.(?:\w|-){1,3}?$", rb"^(a|ab)*\b[^\s\]]+", rb"(?i:\p{Greek}|\x{44f}k)+\B",
           rb"(?smx) a . [[:alpha:]x-z] \z # c", rb"\Aerr(?E:or)\<|(?U)t*\>",
           "(?u)ж+[а-я]".encode()]
PERL, BASIC, GROK, PREFILTER, STRAY_BYTES, UNICODE_POSIX = 1, 2, 3, 4, 8, 16
OTHER_SYNTAXES = [
    (0, rb"(?<!b)(?>a|ab)+(?=(b)\h)\K.\Z"),
    (PERL, rb"(*UTF)(?xx)(?|(a*+)|(?'n'b)){2} (?#c)[\Q]\E \d[:^lower:]]\R\X$"),
    (PERL, rb"(?^i:(a|)*)(?<=a|(.b))\o{40}\cA?\N{1,2}(*pla:\v|\p{Xwd})|(*F)|[[:<:]]"),
    (PERL | PREFILTER, rb"(?<n>a|b)(?i)\1(?!\k<n>)(?(1)(?&n)|\G(?R))(*SKIP)\g{-1}?(*ACCEPT)"),
    (BASIC, rb"^*\(a\|[[.b.][=c=]\-]\)\{1,2\}\+\<\w\?$"),
    (STRAY_BYTES | UNICODE_POSIX, rb"(\S+?)(?<![[:alpha:]])(\W{2}|.*)(?-u:.)"),
    (BASIC | PREFILTER, rb"\(a*\)\1\'"),
    (GROK, rb"(?m)^%{WORD:[a][b]} %{NUMBER:n:float}[[\h-]&&[^\u0041]]{,2}"),
]
WORDS = [b"%c%c%cQ" % (65 + n % 26, 97 + n % 7, 48 + n % 10) for n in range(30)]
# For each strategy and each way to find groups, a regex that the planner gives it, and a text.
STRATEGIES = [
    (rb"^(GET|PUT) (\S+)", b"GET /a HTTP\n"),
    (rb"(\w+)\.log$", b"a.log b.log"),
    (rb"\b[a-z]{2,4}\b", b"a bc def ghijk 1l "),
    (b"|".join(WORDS), b"Aa0Q Bb1 Cc2Q,"),
    (rb"Sam|Samwise|Frodo", b"Samwise, Frod\n"),
    (rb"(\w+)\s+Quixote", b"Don\n Quixote Quixote, "),
    (b"|".join(word + rb"\d+" for word in WORDS), b"Aa0Q1 Bb1Q Cc2Q33,"),
    (rb"[a-z]+ [a-z]+\b", b"one two3 four,"),
    (b"|".join(b"[%c-%c]+[%c-z]" % (97 + n, 104 + n, 98 + n) for n in range(18)), b"abc, xyz 1"),
    (rb"a*b|a|", b"aaab aa"),
    (rb"(.*): (.*?) ?\[(\d)\]", b"a: b: c [1] [2]\n"),
    ("(?u)(?:(я?)|(ж))*!".encode(), "яж! ".encode() + b"\xd1!"),
]


def regex_seeds():
    """Each starts with the header that regex.c describes."""
    spellings = [flags + bytes(5) + regex + b"\0" + regex
                 for regex in REGEXES for flags in [b"@", b"%", b"\x68"]]
    as_planned, thrashing_without_thresholds = b"\0\0\0\0\0\x1f", b"\x20\0\x08\x03\0\x1f"
    spellings += [flags + bytes([0, 0, 0, syntax, 1]) + regex + b"\0aab 12.5\r\nab\xe9\n"
                  for syntax, regex in OTHER_SYNTAXES for flags in [b"\0", b"%"]]
    return spellings + [header + regex + b"\0" + text for regex, text in STRATEGIES
                        for header in [as_planned, thrashing_without_thresholds]]


def packed_by(program):
    return subprocess.run([program, "-c"], input=LOG[:200], capture_output=True, check=True).stdout


def files():
    text = LOG[:200]
    return [text + bytes(40) + text, gzip.compress(text, mtime=0) * 2, bz2.compress(text),
            lzma.compress(text, preset=0), packed_by("zstd"), packed_by("lz4"),
            *("сбой 中\r\nup\n".encode(name) for name in ["utf-16", "utf-16-be", "utf-32"])]


def hs_seeds():
    """Each starts with the byte that hs.c describes."""
    kept = (Path(__file__).resolve().parents[1] / "hs" / "database_v1.bin").read_bytes()
    literal = struct.pack("<4I", 7, 1 << 31, 0, 2) + b"ab"
    small = [kept[:32] + struct.pack("<2I", mode, 1) + literal for mode in [1, 2, 4]]
    streams = [b"a 12 kitt\0" + damage for damage in [b"", b"\x10\x01", b"\x24\x02\x2c\x01"]]
    return ([choice + database for database in [kept, *small] for choice in [b"\0", b"\1"]]
            + [choice + stream for stream in streams for choice in [b"\2", b"\3", b"\7"]])


SEEDS = {
    "hs": hs_seeds,
    "regex": regex_seeds,
    "grok": lambda: [b"# c\r\nA a|%{B:x:int}\r\n B\t(?<y>[b])%{INT}\nC %{C}\nD (%{A}%{A}\0" + regex
                     for regex in [b"%{A:[p][q]?}+%{B}", rb"\%{A}\Q%{\E%{C}", b"%{D} %{IP:i}"]],
    "where": lambda: [b"#1 and not (#2 or #3 + #4 >= 3)", b"-#5 * 2 % (#1 - 1) != 7 / #2",
                      b"!#1 && 9223372036854775807 <= #5 || #3 == 2"],
    "decoding": lambda: [choice + file for file in files() for choice in [b"\x00", b"\x09"]],
    "engines": lambda: [head + regex + b"\n" + tail + b"timeout\n" + LOG[700:1000]
                        for regex in [*REGEXES, b"ERROR"]
                        for head in [b"\x01\x06\x00", b"\x09\x00\x02"]
                        for tail in [b"\x00\x00", b"\x01\x05"]],
}

program, corpus, *flags = sys.argv[1:]
os.makedirs(corpus, exist_ok=True)
for number, seed in enumerate(SEEDS[program.rpartition("-")[2]]()):
    Path(corpus, f"seed-{number}").write_bytes(seed)
os.execv(program, [program, corpus, "-max_len=1024", "-timeout=20", "-malloc_limit_mb=5000",
                   f"-artifact_prefix={corpus}-", *flags])
