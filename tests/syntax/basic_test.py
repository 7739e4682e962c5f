"""Compares the basic syntax with GNU grep, on seeded random patterns.

usage: basic_test.py LIBRARY [SEED [ROUNDS]]
"""

import random
import re
import shutil
import subprocess
import sys

from libraries import BASIC, CASELESS, LEFTMOST_LONGEST, UTF8, Refused, Trawl, report, skip

TOKENS = r"""a a a b b A 1 _ - . * * ^ ^ $ $ + ? | ( ) { } , : ] \+ \? \| \| \{ \} \{2\}
\{,2\} \{1,\} \{1,2\} \{,\} \{2,1\} \( \) \< \> \b \B \w \W \s \S \` \' \. \* \[ \\ \^ \$ \n \d
\- [:alpha:] é""".split() + [" "]
MEMBERS = r"""a b z A a-c - - ] ^ \ [ . * : [:alpha:] [:upper:] [:digit:] [:space:] [:punct:]
[:alnum:] [:word:] [=a=] [.a.] [.-.] [.ab.] [: é""".split()
LETTERS = "aaaabbbcAz1_-.*^$+?|(){},:[]\\ nd"
# GNU grep has two matchers. They disagree about a repeat that follows an assertion or nothing, and
# about a $ before a plain ) or |.
DISPUTED = re.compile(r"\\[<>bB`'](\*|\\[+?{])|(^|\\[(|])\^?\\\{|\$[)|]")


def random_pattern(generator, depth=2):
    def item():
        chance = generator.random()
        if chance < 0.15 and depth > 0:
            return rf"\({random_pattern(generator, depth - 1)}\)"
        if chance < 0.35:
            return f"[{''.join(generator.choices(MEMBERS, k=generator.randint(1, 3)))}]"
        return generator.choice(TOKENS)
    return "".join(item() for _ in range(generator.randint(1, 4)))


def grep(pattern, flags, lines, options):
    """The first thing that it prints for each line, by number; or None if it refuses."""
    done = subprocess.run([GREP, "-Gan" + options + "i" * (flags & CASELESS), "-e", pattern],
                          input=b"\n".join(lines) + b"\n", capture_output=True, check=False,
                          env={"LC_ALL": "C.UTF-8" if flags & UTF8 else "C"})
    rows = [row.split(b":", 1) for row in reversed(done.stdout.splitlines())]
    return None if done.returncode == 2 else {int(number): rest for number, rest in rows}


def compare(pattern, flags, lines):
    """Returns how many lines matched, and the first difference."""
    case, selected = f"{pattern!r} with flags {flags}", grep(pattern, flags, lines, "")
    try:
        ours = Trawl(pattern.encode(), BASIC, flags, LEFTMOST_LONGEST)
    except Refused as refusal:
        # With -i, grep puts the ends of a range in capitals before it compares them.
        agrees = (selected is None or "TRAWL_PREFILTER" in str(refusal)
                  or (flags & CASELESS and re.search(r"[a-z]-[\[-`]", pattern)))
        return 0, None if agrees else f"{case}: only we refuse it: {refusal}"
    if selected is None:
        return 0, f"{case}: only grep refuses it"
    parts = grep(pattern, flags, lines, "o") if selected else {}
    for number, line in enumerate(lines, 1):
        found = ours.find(line)
        if isinstance(found, str) or (found is not None) != (number in selected):
            return 0, f"{case} in {line}: grep says {number in selected}, and we {found}"
        part = line[slice(*found[0])] if found else b""
        if part and part != parts.get(number):
            return 0, f"{case} in {line}: grep finds {parts.get(number)}, and we {part}"
    return len(selected), None


def cases(generator, rounds):
    for _ in range(rounds):
        pattern = random_pattern(generator)
        flags = generator.choice([0, UTF8]) | generator.choice([0, 0, 0, CASELESS])
        # In that locale grep refuses these forms, or orders a range by other rules.
        if flags & UTF8 and re.search(r"é-|-é", pattern):
            flags &= ~UTF8
        # With -i, its -o loses a small letter that follows a stray backslash.
        if re.search(r"\\[nd]", pattern):
            flags &= ~CASELESS
        lines = [pattern, pattern.replace("\\", ""), "",
                 *("".join(generator.choices(letters, k=generator.randint(1, 7)))
                   for letters in [LETTERS + "éÉ", pattern + "ab "] * 15)]
        if not DISPUTED.search(pattern):
            yield compare(pattern, flags, [line.encode() for line in lines])


def main(library, seed="1", rounds="1200"):
    if GREP is None or b"GNU grep" not in subprocess.run([GREP, "-V"], capture_output=True).stdout:
        skip("GNU grep is not installed")
    Trawl.open(library)
    results = list(cases(random.Random(int(seed)), int(rounds)))
    matched = sum(count for count, _ in results)
    report([failure for _, failure in results if failure]
           + ["too few lines matched"] * (matched < 1000),
           f"{len(results)} patterns, {matched} matching lines")


GREP = shutil.which("grep")
main(*sys.argv[1:])
