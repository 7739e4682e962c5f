"""Seeded random patterns give what they do in `re`, through every method, or else raise.

For a longer run, or on another interpreter: against_re_test.py SEED COUNT
"""

import os
import random
import re
import signal
import sys
import unittest
import warnings

import trawl

SEED, COUNT = 1, 300 if os.environ.get("SANITIZERS") else 2500

ATOMS = [*"aaabbbc ,-1_", ".", r"\n", r"\d", r"\D", r"\w", r"\W", r"\s", r"\S", "[ab]", "[^a]",
         "[a-c1]", r"[^\W\d]", r"[\s,]", r"[^\n]", "[]a]", "[^]]", r"[\]-]", "[a-]", r"\x41", "A",
         "k", "s", "i", "[h-t]", "[^K-M]", r"\101", r"\0", r"[\b\7]", "{", "}", "{}", "a{x}", "%",
         r"\.", r"\ ", r"\#", "[# ]", r"\xe9", r"[\x80-\xff]", "[[:a]", "&&", "[a&]", r"\\",
         r"[\0-\x7f]", r"[^\0-\x7f]", r"[\1-\x7f]", r"[\0-\xff]", r"[^\x80-\xff]", r"[\s\S]",
         r"[^\s\S]", r"[\w\0-~\x7f]"]
WIDE_ATOMS = ["é", "É", "ß", "ı", "İ", "ſ", "ς", "σ", "я", "[а-я]", "[^é]", "𐐀", "😀", r"\u212a",
              r"\N{EM DASH}", r"[\u0100-\U0010ffff]", r"[^\x00-\uffff]", "[ǅa]", "µ"]
ASSERTIONS = ["^", "$", r"\A", r"\Z", r"\b", r"\B"]
REPEATS = ["*", "+", "?", "*", "+", "?", "{2}", "{0}", "{1,2}", "{,2}", "{2,}", "{0,3}", "{,}"]
LETTERS = "aaaabbbcc ,-1_\n\nAkKsSi]{}%#.\0\x1c\x85\xe9\xa0"
WIDE_LETTERS = "éÉßẞıİſKςσΣяЯ𐐀𐐨😀—²٣\u0301\u2028\udc80\ud800ǆǄμ\U0001e030"
FLAGS = [0, 0, 0, 0, re.I, re.M, re.S, re.X, re.A, re.I | re.A, re.I | re.M | re.S]


class Inventor:
    def __init__(self, chance, is_bytes):
        self.chance = chance
        self.is_bytes = is_bytes
        self.names = 0

    def atom(self):
        is_wide = not self.is_bytes and self.chance.random() < 0.15
        return self.chance.choice(WIDE_ATOMS if is_wide else ATOMS[:self.chance.choice((8, 99))])

    def group(self, depth):
        self.names += 1
        opener = self.chance.choice([*["(", "(?:"] * 6, f"(?P<n{self.names}>", "(?=", "(?!", "(?>",
                                     "(?<=", "(?<!", "(?i:", "(?-i:", "(?s:", "(?m:", "(?x:"])
        if "<" in opener[2:3]:
            inner = "".join(self.chance.choice([self.atom(), self.atom(), "(a)", r"\b", "(?:a|b)"])
                            for _ in range(self.chance.randint(1, 3)))
            return opener + inner + ")"
        return opener + self.pattern(depth - 1) + ")"

    def item(self, depth):
        draw = self.chance.random()
        if draw < 0.12:
            return self.chance.choice([*ASSERTIONS, "(?#x)"])
        item = self.group(depth) if draw < 0.45 and depth > 0 else self.atom()
        if self.chance.random() < 0.4:
            item += self.chance.choice(REPEATS) + self.chance.choice([""] * 12 + ["?"] * 5 + ["+"])
        return item

    def pattern(self, depth):
        return "|".join("".join(self.item(depth)
                                for _ in range(self.chance.choice((0, 1, 1, 2, 3))))
                        for _ in range(self.chance.choice((1, 1, 1, 2, 2, 3))))

    def text(self):
        letters = self.chance.choice([LETTERS[:9], LETTERS[:17], LETTERS[:-3], LETTERS,
                                      LETTERS + ("" if self.is_bytes else WIDE_LETTERS)])
        return "".join(self.chance.choices(letters, k=self.chance.choice((0, 1, 2, 4, 8, 8, 20))))

    def typed(self, text):
        return text.encode("latin-1") if self.is_bytes else text


def described(match):
    return match and (match.regs, match.groups(), match.groupdict(), match.lastindex,
                      match.lastgroup, match.pos, match.endpos)


def answers(pattern, text, bounds, template):
    return {"search": described(pattern.search(text, *bounds)),
            "match": described(pattern.match(text, *bounds)),
            "fullmatch": described(pattern.fullmatch(text, *bounds)),
            "finditer": list(map(described, pattern.finditer(text, *bounds))),
            "findall": pattern.findall(text, *bounds),
            "split": pattern.split(text, len(bounds)),
            "subn": pattern.subn(template, text, len(bounds))}


def give_up(*_):
    raise TimeoutError


def unless_re_fails(work):
    """Backtracking may take years, and some of re's own faults raise. Either gives None."""
    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.2)
    try:
        return work()
    except (TimeoutError, SystemError):
        return None
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def differences(chance, counts):
    """Of one random pattern."""
    inventor = Inventor(chance, chance.random() < 0.25)
    source, flags = inventor.typed(inventor.pattern(chance.randint(0, 3))), chance.choice(FLAGS)
    try:
        theirs = re.compile(source, flags)
    except re.error as expected:
        try:
            trawl.compile(source, flags)
        except trawl.error as raised:
            if (raised.msg, raised.pos) == (expected.msg, expected.pos):
                return
        yield f"{source!r}, {flags!r}: expected {expected}"
        return
    try:
        ours = trawl.compile(source, flags)
    except trawl.error:
        counts["refused"] += 1
        return
    counts["compared"] += 1
    if any(getattr(ours, key) != getattr(theirs, key) for key in ("groups", "groupindex", "flags")):
        yield f"{source!r}, {flags!r}: attributes"
    for _ in range(8):
        text = inventor.typed(inventor.text())
        bounds = sorted(chance.randint(-1, len(text) + 1) for _ in range(chance.choice((0, 1, 2))))
        template = inventor.typed(chance.choice(["", "-", rf"<\g<{theirs.groups}>\n>"]))
        expected = unless_re_fails(lambda: dict(answers(theirs, text, bounds, template),
                                                count=len(theirs.findall(text)),
                                                is_match=bool(theirs.search(text))))
        if expected is None:
            continue
        found = answers(ours, text, bounds, template)
        found.update(count=ours.count(text), is_match=ours.is_match(text))
        for method in expected:
            if found[method] != expected[method]:
                yield (f"{source!r}, {flags!r}: {method}({text!r}, {bounds})\n"
                       f"   ours {found[method]}\n   re's {expected[method]}")
                return


class AgainstRe(unittest.TestCase):
    def test_random_patterns_agree_or_raise(self):
        warnings.simplefilter("ignore", FutureWarning)
        chance, counts = random.Random(SEED), {"refused": 0, "compared": 0}
        found = [difference for _ in range(COUNT) for difference in differences(chance, counts)]
        self.assertFalse(found,
                         f"{len(found)} of {counts}:\n" + "\n".join(sorted(found, key=len)[:25]))
        self.assertGreater(counts["compared"], 0.8 * COUNT)
        self.assertLess(counts["refused"], 0.04 * COUNT)

    def test_a_set_finds_what_its_alternation_does(self):
        warnings.simplefilter("ignore", FutureWarning)
        chance, compared = random.Random(SEED), 0
        for _ in range(COUNT // 10):
            inventor = Inventor(chance, False)
            sources = [inventor.pattern(1) for _ in range(chance.choice((2, 3, 16)))]
            try:
                ours = trawl.compile(sources)
            except trawl.error:
                continue
            each = list(map(re.compile, sources))
            joined = re.compile("|".join(f"(?:{source})" for source in sources))
            compared += 1
            for text in (inventor.text() for _ in range(6)):
                where = (sources, text)
                self.assertEqual([match.span() for match in ours.finditer(text)],
                                 [match.span() for match in joined.finditer(text)], where)
                firsts = {i: match for i, one in enumerate(each) if (match := one.search(text))}
                self.assertEqual(ours.which(text), list(firsts), where)
                found = ours.classify(text)
                self.assertEqual(found and (found.index, found.regs),
                                 next(((i, match.regs) for i, match in firsts.items()), None),
                                 where)
        self.assertGreater(compared, COUNT // 20)

    def test_classes_and_case_are_this_interpreters_for_every_character(self):
        text = "".join(map(chr, range(sys.maxunicode + 1)))
        for source in (r"\w+", r"\d+", r"\s+", r"[\W\d]+", r"[^\S\n]+", r"\b", r"(?a)\W+",
                       r"(?i)[a-zà-ÿа-яα-ω𐐨-𐑏]+", r"(?i)[^i-sǅ]+", r"(?i)[\wͅ]+", r"(?ai)[k-sé]",
                       r"[\0-\x7f]+", r"(?i)[\0-\x7f]+", r"(?ai)[\0-\x7f]+"):
            self.assertEqual([match.span() for match in trawl.finditer(source, text)],
                             [match.span() for match in re.finditer(source, text)], source)


if __name__ == "__main__":
    SEED, COUNT = map(int, sys.argv[1:3])
    unittest.main(argv=sys.argv[:1])
