"""One pattern has re's interface. against_re_test.py compares the matches themselves."""

import array
import copy
import io
import mmap
import re
import unittest
import warnings

import trawl


def outcome(work, module):
    try:
        return work(module)
    except (re.error, IndexError, TypeError, ValueError, OverflowError) as raised:
        return re.error if isinstance(raised, re.error) else type(raised)


class LikeRe(unittest.TestCase):
    def assert_like_re(self, *works):
        for number, work in enumerate(works):
            self.assertEqual(outcome(work, trawl), outcome(work, re), f"case {number}")

    def test_it_has_the_names_that_re_has(self):
        self.assertEqual(set(re.__all__) - set(trawl.__all__), {"template"} & set(re.__all__))
        for theirs, ours in ((re.compile("a"), trawl.compile("a")),
                             (re.match("a", "a"), trawl.match("a", "a"))):
            self.assertLessEqual({name for name in dir(theirs) if not hasattr(ours, name)},
                                 {"scanner"})
        self.assertEqual(trawl.Pattern[str].__origin__, trawl.Pattern)
        self.assertIsInstance(trawl.match("a", "a"), trawl.Match[str].__origin__)

    def test_the_modules_functions(self):
        self.assert_like_re(
            lambda m: m.search("B", "ab", m.I).span(), lambda m: m.match("b", "ab"),
            lambda m: m.fullmatch("a|ab", "ab")[0], lambda m: m.findall("(a)(b)?", "aab"),
            lambda m: [one.span() for one in m.finditer("x*", "axb")],
            lambda m: m.split("(,)|;", "a,b;c,d", maxsplit=2), lambda m: m.split(r"\b", "a b"),
            lambda m: m.sub("x*", "-", "abxd"),
            lambda m: m.subn("a", "b", "aAa", count=2, flags=m.I),
            lambda m: m.sub("a", "b", "aa", count=-1), lambda m: m.split("a", "bab", maxsplit=-1),
            lambda m: m.findall("$", "a\n"), lambda m: m.findall(r"\Z", "a\n"),
            lambda m: m.search(m.escape("a.b é#"), "a.b é#").span(), lambda m: m.purge(),
            lambda m: m.search(m.compile("a"), "ba").span(),
            lambda m: m.search(re.compile("A", re.I), "ba").span(),
            lambda m: m.search(m.compile("a"), "a", m.I),
            lambda m: len({m.compile("a"), m.compile("a", m.U), m.compile("a", m.I)}))

    def test_arguments_by_keyword_and_of_the_wrong_kind(self):
        self.assert_like_re(
            lambda m: m.compile("a").search(string="aaa", endpos=2, pos=1).span(),
            lambda m: m.compile("a").sub(repl="b", string="aa", count=1),
            lambda m: m.compile("a").search("a", 2**70), lambda m: m.compile("a").search("a", 1.0),
            lambda m: m.compile("a").search("a", None), lambda m: m.compile("a").search(),
            lambda m: m.compile("a").search("a", 0, 1, 2),
            lambda m: m.compile("a").search("a", at=1),
            lambda m: m.compile("a").search("a", 0, pos=0), lambda m: m.search("a", b"a"),
            lambda m: m.search(b"a", "a"), lambda m: m.search("a", None), lambda m: m.compile(1),
            lambda m: m.sub("a", b"b", "a"), lambda m: m.sub("a", 1, "a"),
            lambda m: m.compile(b"a", m.U), lambda m: m.compile("a", m.A | m.U))

    def test_a_match(self):
        def found(module):
            return module.compile(r"(?P<k>\w+)=(?P<v>\d+)?(x)?").search("é: ключ=12 ", 1, 10)

        self.assert_like_re(*(lambda m, read=read: read(found(m)) for read in (
            lambda one: (one.group(), one.group("k", 2, 3), one[0], one["v"], one.group(True)),
            lambda one: (one.groups("-"), one.groups(default=0), one.groupdict(default="-")),
            lambda one: (one.span("k"), one.start(3), one.end(), one.regs, one.pos, one.endpos),
            lambda one: (one.string, one.re.pattern, one.lastindex, one.lastgroup, bool(one)),
            lambda one: one.expand(r"\g<v>\1\3\n"), lambda one: copy.deepcopy(one) is one,
            lambda one: one.group(4), lambda one: one[-1], lambda one: one["x"],
            lambda one: one.span(2**70), lambda one: one.group(1.0),
            lambda one: one.expand(r"\4"))))
        self.assertEqual(repr(found(trawl)),
                         "<trawl.Match object; span=(3, 10), match='ключ=12', index=0>")

    def test_templates(self):
        warnings.simplefilter("ignore", DeprecationWarning)
        templates = [r"\1\2", r"\g<0>\g<n>\g<2>0", r"\0\07\101\1000", r"\a\b\f\n\r\t\v\\", r"\-\é",
                     r"\10", r"\3", r"\400", r"\q", r"\x41", "\\", r"\g", r"\g<", r"\g<>", r"\g<n",
                     r"\g<m>", r"\g<-1>", r"\g<a b>", r"\g<3>", "é😀\udc80", r"\08", r"\18"]
        for template in templates:
            with self.subTest(template):
                self.assert_like_re(
                    lambda m: m.sub("(?P<n>a)(b)?", template, "xaébab"),
                    lambda m: m.sub("(?P<n>a)(b)?", template, "none"),
                    lambda m: m.sub(b"(?P<n>a)(b)?", template.encode(errors="replace"), b"xabb"))

    def test_a_function_as_the_replacement(self):
        self.assert_like_re(
            lambda m: m.sub(r"\d+", lambda one: str(2 * int(one[0])), "é1 é21"),
            lambda m: m.subn("a", lambda one: None, "bab"),
            lambda m: m.sub("a", lambda one: 1, "a"),
            lambda m: m.sub("a", lambda one: one[5], "a"),
            lambda m: m.sub(r"\w+", lambda one: m.sub(r"\w+", "<>", one[0] + " x"), "a b"))

    def test_any_buffer(self):
        mapped = mmap.mmap(-1, 6)
        mapped.write(b"a1b22c")
        for text in (bytearray(b"a1b22c"), memoryview(b"-a1b22c")[1:], array.array("B", b"a1b22c"),
                     mapped, io.BytesIO(b"a1b22c").getbuffer()):
            rules = trawl.compile(rb"(\d+)")
            self.assertEqual((rules.search(text, 2)[1], rules.findall(text), rules.sub(b"-", text),
                              rules.split(text, 1), rules.match(text, 1).string is text),
                             (b"22", [b"1", b"22"], b"a-b-c", [b"a", b"1", b"b22c"], True))
        mapped.close()
        self.assert_like_re(lambda m: m.search(b"a", memoryview(b"abab")[::2]),
                            lambda m: m.search(b"\1", array.array("H", [0, 257])).span())

    def test_a_buffer_may_change_after_a_search_but_not_under_an_iterator(self):
        text = bytearray(b"xxab")
        match = trawl.search(b"(a)b", text)
        del text[3:]
        self.assertEqual((match[0], match[1]), (b"a", b"a"))
        matches = trawl.finditer(b"x", text)
        self.assertRaises(BufferError, text.clear)
        self.assertEqual(len(list(matches)), 2)
        del matches
        text.clear()

    def test_many_matches_in_a_long_text(self):
        text = "".join(f"é{number} 😀=\udc80," for number in range(5000))
        self.assert_like_re(lambda m: [one.regs for one in m.finditer(r"(\d+) (.)", text)],
                            lambda m: m.sub(r"(\d)\b", r"<\1>", text), lambda m: m.split(",", text),
                            lambda m: [m.compile(r"\w+").search(text, at).span()
                                       for at in (40_000, 300, 20_000, 20_001)])

    def test_a_lexer_on_texts_that_take_turns(self):
        def tokens(module):
            token = module.compile(r"\w+|.")
            return [token.match(text, at, end).span() for turn in range(3) for text in texts
                    for at in range(250 + turn, 600, 7) for end in (at + 2, 9999, 700 - turn)]

        texts = ["é😀a " * 200, "\udc80éa " * 200, "a\udc80b " * 200, "éé😀 " * 200]
        self.assert_like_re(tokens)
        texts.append(type("Unhashable", (str,), {"__hash__": None})("aé " * 300))
        self.assert_like_re(tokens)

    def test_what_makes_re_backtrack_is_quick(self):
        self.assertIsNone(trawl.search("(a+)+b", "a" * 100_000))
        self.assertIsNone(trawl.fullmatch(r"(\w+\s?)*", "ab " * 100_000 + "!"))


class Errors(unittest.TestCase):
    def refusal(self, *arguments, **options):
        with self.assertRaises(trawl.error) as caught:
            trawl.compile(*arguments, **options)
        self.assertIsInstance(caught.exception, re.error)
        return caught.exception

    def test_what_cannot_mean_the_same_raises_at_its_place(self):
        for source, pos, words in ((r"é(a)\1", 4, "backreference"), ("(a)(?(1)b)", 3, "condition"),
                                   ("(?P<a>x)(?P=a)", 8, "backreference"), ("a{65536}", 1, "count"),
                                   ("(|a){2,5}", 4, "rather match nothing"),
                                   (r"a\ud800", 1, "surrogates"), (rb"a(?L:b)", 1, "LOCALE"),
                                   ("(" * 81 + ")" * 81, 80, "nested"), ("é(", 1, "missing )")):
            raised = self.refusal(source)
            self.assertEqual((raised.pattern, raised.pos, raised.index), (source, pos, None))
            self.assertIn(words, raised.msg)

    def test_a_set_names_the_rule(self):
        for syntax in ("python", "perl", "grok"):
            raised = self.refusal(["a", "éé)"], syntax=syntax)
            self.assertEqual((raised.index, raised.pattern, raised.pos), (1, "éé)", 2))
            self.assertRegex(str(raised), "^rule 1: .* at position 2$")
        self.assertEqual(self.refusal("éé)".encode(), syntax="perl").pos, 4)
        self.assertNotIn("TRAWL_", self.refusal(r"(a)\1", syntax="perl").msg)
        self.assertIn("NOPE", self.refusal("a%{NOPE}", syntax="grok").msg)

    def test_bad_options(self):
        for options in ({"syntax": "pcre"}, {"mode": "last"}, {"metric": None}, {"errors": -1},
                        {"definitions": {}}, {"syntax": "grok", "definitions": {"A": "a\nB b"}}):
            self.assertRaises(ValueError, trawl.compile, "a", **options)
        for patterns in (["a", b"a"], [None], {1: "a"}, bytearray(b"a")):
            self.assertRaises(TypeError, trawl.compile, patterns)
        self.assertIn("VERBOSE", self.refusal("a", re.X, literal=True).msg)
