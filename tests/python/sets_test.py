"""What re lacks: sets, literals, grok, edits and streams."""

import random
import re
import unittest

import trawl
from support import log_lines


def spans(rules, text):
    return [(*match.span(), match.index) for match in rules.finditer(text)]


class Sets(unittest.TestCase):
    def test_the_four_questions(self):
        rules = trawl.compile({"slow": r"timeout after (?P<ms>\d+)", "no": "(re)fused", "é": "é"})
        line = "é refused, timeout after 50, refused"
        self.assertEqual((rules.is_match(line), rules.count(line), rules.which(line)),
                         (True, 4, [0, 1, 2]))
        first, leftmost = rules.classify(line), rules.search(line, 1)
        self.assertEqual((rules.names[first.index], first.span(), first.groupdict()),
                         ("slow", (11, 27), {"ms": "50"}))
        self.assertEqual((leftmost.index, leftmost.groups(), leftmost["ms"]), (1, ("re",), None))
        self.assertEqual((rules.is_match("x"), rules.count("x"), rules.which("x"),
                          rules.classify("x")), (False, 0, [], None))
        self.assertEqual(rules.sub(r"<\g<ms>>", line), "<> <>, <50>, <>")

    def test_a_set_may_be_empty_large_or_of_compiled_rules(self):
        self.assertEqual((trawl.compile([]).search("a"), trawl.compile([]).which("")), (None, []))
        rules = trawl.compile(f"k{number};" for number in range(2000))
        self.assertEqual(rules.which("".join(rules.pattern)), list(range(2000)))
        rules = trawl.compile([re.compile("a", re.I), trawl.compile("^b", re.M), "c"])
        self.assertEqual(rules.which("A\nbC"), [0, 1])

    def test_modes(self):
        for mode, expected in (("first", [(1, 3, 0)]), ("longest", [(1, 4, 1)]),
                               ("all", [(1, 3, 0), (1, 4, 1), (2, 4, 2)])):
            for literal in (False, True):
                rules = trawl.compile(["ab", "abc", "bc"], mode=mode, literal=literal)
                self.assertEqual((spans(rules, "éabc"), rules.count("éabc")),
                                 (expected, len(expected)))
        self.assertRaises((trawl.error, ValueError), rules.sub, "", "abc")

    def test_literals(self):
        rules = trawl.compile(["a.b", "(É", "\0"], literal=True, ignore_case=True)
        self.assertEqual(spans(rules, "axb A.B (é\0"), [(4, 7, 0), (8, 10, 1), (10, 11, 2)])
        self.assertEqual((rules.match("xa.b"), rules.match("xa.b", 1).span(),
                          rules.fullmatch("a.b!"), rules.fullmatch("(é").index),
                         (None, (1, 4), None, 1))
        kelvins = trawl.compile("kk", literal=True, ignore_case=True)  # of three bytes each
        self.assertEqual(kelvins.match("a\u212a\u212a k", 1).span(), (1, 3))
        self.assertEqual(trawl.compile([b"\xff*"], literal=True).findall(b"\xff\xff*"), [b"\xff*"])

    def test_the_librarys_syntaxes(self):
        for syntax, source in (("default", r"[[:digit:]]+"), ("perl", r"x\h\K\d+"),
                               ("basic", r"[0-9]\{1,\}"), ("grok", "%{INT}")):
            self.assertEqual(trawl.compile(source, syntax=syntax).search("éx 12").span(), (3, 5))

    def test_grok_fields_have_types(self):
        rules = trawl.compile("%{ORDER:id} %{IP:[client][ip]} %{INT:n:int} %{NOTSPACE:t:float}",
                              syntax="grok", definitions={"ORDER": "o-%{INT}"})
        self.assertEqual(rules.search("o-7 10.0.0.1 -12 1.5").fields(),
                         {"id": "o-7", "[client][ip]": "10.0.0.1", "n": -12, "t": 1.5})
        match = rules.search("o-7 10.0.0.1 5 soon")
        self.assertEqual((match["n"], match.fields()["t"]), ("5", "soon"))
        from_file = trawl.compile(b"%{A:a}", syntax="grok", definitions="# mine\r\nA a+\r\n")
        self.assertEqual(from_file.search(b"baa").fields(), {"a": b"aa"})

    def test_edits_count_characters(self):
        for literal in (False, True):
            rules = trawl.compile(["connection", "déjà vu"], errors=1, literal=literal)
            self.assertEqual([(match[0], match.index, match.distance)
                              for match in rules.finditer("é conection, deja vu, déja vu")],
                             [("conection", 0, 1), ("déja vu", 1, 1)])
        self.assertEqual(trawl.compile(r"(?a)\bhello\b", errors=1).findall("ééhelloéé"), ["hello"])
        cat = trawl.compile("cat", errors=1, metric="hamming")
        self.assertEqual((cat.findall("ct cut"), cat.which("ct"), cat.fullmatch("cut").distance),
                         (["cut"], [], 1))
        self.assertEqual(trawl.compile(r"port \d+;", errors=1).classify("é prt 22;")[0], "prt 22;")


class Streams(unittest.TestCase):
    def test_any_chunks_give_what_the_whole_does(self):
        chance = random.Random(1)
        whole = "\n".join(log_lines(200)) + " josé😀 é\udc80"
        for text, pattern, options in (
                (whole, [r"\d+ms$", r"for \w+", "é."], {"flags": re.M}), (whole, r"\b\w+\b", {}),
                (whole, ["password", "é"], {"literal": True, "mode": "all"}),
                (whole, "pasword", {"errors": 1}), (whole, "%{IPV4}", {"syntax": "grok"}),
                (whole.encode(errors="replace"), rb"\d+\.\d+|\xc3", {})):
            rules = trawl.compile(pattern, **options)
            stream, found, at = rules.stream(), [], 0
            while at < len(text):
                step = chance.choice((0, 1, 2, 7, 300))
                found += stream.write(text[at:at + step])
                at += step
            self.assertTrue(found)
            self.assertEqual(found + stream.close(), [(*match.span(), match.index, match.distance)
                                                      for match in rules.finditer(text)], pattern)

    def test_a_match_in_doubt_waits_for_the_end(self):
        stream = trawl.compile(r"\d+").stream()
        self.assertEqual((stream.write("é1"), stream.write("2")), ([], []))
        self.assertEqual(stream.close(), [trawl.StreamMatch(start=1, end=3, index=0, distance=0)])
        self.assertRaisesRegex(ValueError, "closed", stream.write, "3")

    def test_refusals_come_before_any_text(self):
        for source in ("a*", "(?<=ab)c"):
            self.assertRaises(trawl.error, trawl.compile(source).stream)
        self.assertRaises(TypeError, trawl.compile("a").stream().write, b"a")
