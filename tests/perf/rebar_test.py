"""Runs trawl-bench --rebar on small cases written here. Nothing depends on the timings.

TRAWL_BENCH names the program. DEFINITIONS lists its HAVE_ macros, which tell the optional
libraries that it was built with.
"""

import lzma
import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

BENCH = os.environ["TRAWL_BENCH"]
DEFINITIONS = os.environ["DEFINITIONS"].split()
MACROS = {"hyperscan": "HAVE_HYPERSCAN", "pcre2-jit": "HAVE_PCRE2", "re2": "HAVE_RE2"}
PEERS = [peer for peer, macro in MACROS.items() if macro in DEFINITIONS]
HAS_LZMA = "HAVE_LZMA" in DEFINITIONS
TIME = r"^\d+\.\d{3}$"  # without the star of a different count


def record(key, value):
    data = value if isinstance(value, bytes) else str(value).encode()
    return b"%s:%d:%s\n" % (key.replace("_", "-").encode(), len(data), data)


def case(name, model="count", patterns=("ab",), haystack="ab cab", **keys):
    fields = [("name", name), ("model", model), *keys.items()]
    fields += [("pattern", pattern) for pattern in patterns] + [("haystack", haystack)]
    return b"".join(record(key, value) for key, value in fields)


class RebarTest(unittest.TestCase):
    def folder(self, *cases, suffix=".klv"):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        for number, contents in enumerate(cases):
            Path(folder.name, f"{number:02}{suffix}").write_bytes(contents)
        return folder.name

    def bench(self, folder, *flags, status=0, **environment):
        done = subprocess.run(
            [BENCH, "--benchmark_min_time=0.000001", "--rebar", folder, *flags],
            capture_output=True, timeout=120, env={**os.environ, **environment})
        self.output, self.errors = done.stdout.decode(), done.stderr.decode()
        self.assertEqual(done.returncode, status, self.output + self.errors)

    def rows(self):
        """The table of the last run, by case and then by column."""
        heading, *lines = self.output.split("\nmicroseconds")[1].split("\n\n")[0].splitlines()
        columns = [*heading.split(), "remark"]
        rows = [line.split(None, len(columns)) for line in lines if not line.startswith("skipped:")]
        return {name: dict(zip(columns, cells)) for name, *cells in rows}

    def assert_timed(self, row, peers):
        """Trawl and just these peers ran, and all had the right count."""
        self.assertRegex(row["trawl"], TIME)
        for peer in PEERS:
            self.assertRegex(row[peer], TIME if peer in peers else "^(-|refused)$", peer)
        self.assertRegex(row["ratio"], TIME if set(peers) & set(PEERS) else "^-$")

    def test_every_engine_counts_each_model(self):
        groups = ["([a-z])=([0-9])?"]
        lines = "a=1 b=\r\n\nnone\nc=3"
        cases = {
            "compile": (["ab"], "ab cab", 2),
            "count": (["[0-9]{2}"], "12 x 34 5", 2),
            "count-spans": (["abc|de"], "abc de abc", 8),
            "count-captures": (groups, lines, 8),
            "grep": (["=$|^$|3$"], lines, 3),
            "grep-captures": (["([a-z])=([0-9])?$"], lines, 5),
        }
        self.bench(self.folder(*(case(model, model, patterns, haystack, count=count)
                                 for model, (patterns, haystack, count) in cases.items())))
        self.assertEqual(list(self.rows()), list(cases))
        for model, row in self.rows().items():
            with self.subTest(model):
                self.assertEqual(row["model"], model)
                self.assert_timed(row, ["pcre2-jit", "re2"] if "captures" in model else PEERS)

    def test_flags_and_odd_bytes_reach_every_engine(self):
        self.bench(self.folder(
            case("caseless", haystack="AB ab", case_insensitive="true", count=2),
            case("unicode", patterns=["."], haystack="é", unicode="true", count=1),
            case("bytes", patterns=["."], haystack="é", unicode="false", count=2),
            case("newline", patterns=["a:\nb"], haystack=b"\0\xffa:\nb", count=1),
            case("dollar", patterns=["b$"], haystack="ab", count=1),
            case("no-text", haystack="", count=0),
            case("no-lines", "grep", haystack="", count=0)))
        for name, row in self.rows().items():
            with self.subTest(name):
                self.assert_timed(row, PEERS)

    def test_empty_matches_and_many_groups_count_alike(self):
        keys = {"engines": "trawl,pcre2-jit,re2"}
        self.bench(self.folder(
            case("empty", patterns=["a*"], haystack="aéa", unicode="true", count=2, **keys),
            case("groups", "count-captures", ["(a)" * 80], "a" * 80, count=81, **keys),
            case("empty-group", "count-captures", ["(a*)"], "b", count=2, **keys)))
        for name, row in self.rows().items():
            with self.subTest(name):
                self.assert_timed(row, ["pcre2-jit", "re2"])

    def test_several_patterns_go_to_the_peers_that_take_them(self):
        self.bench(self.folder(case("count", "count", ["ab", "cd"], "ab cd", count=2),
                               case("grep", "grep", ["ab", "cd"], "ab\nx\ncd\n", count=2)))
        self.assert_timed(self.rows()["count"], ["hyperscan"])
        self.assert_timed(self.rows()["grep"], PEERS)

    def test_rule_sets_are_asked_which_match_and_to_parse(self):
        rules = ["(z)(y)?", "(a)(b)(c)", "c$"]
        lines = "abc z\r\nabc\nnone\n"
        self.bench(self.folder(case("which", "which", rules, lines, count=4),
                               case("which-one", "which", rules[:1], lines, count=1),
                               case("parse", "parse", rules, lines, count=6),
                               case("parse-one", "parse", rules[:1], lines, count=2)))
        for name, row in self.rows().items():
            with self.subTest(name):
                self.assert_timed(row, PEERS if "which" in name else ["pcre2-jit", "re2"])

    def test_every_end_counts_in_a_block_and_across_writes(self):
        text = "." * 1458 + "abbb ab"
        self.bench(self.folder(*(case(model, model, ["ab+", "b$"], text, count=5)
                                 for model in ["ends", "stream"])))
        for model in ["ends", "stream"]:
            self.assert_timed(self.rows()[model], ["hyperscan"])

    @unittest.skipUnless("HAVE_LIBHS" in DEFINITIONS, "needs libhs and Hyperscan")
    def test_libhs_races_hyperscan_and_has_its_count_judged(self):
        keys = {"patterns": ["ab+", "b$"], "haystack": "abbb ab"}
        self.bench(self.folder(case("which", "which", count=2, **keys),
                               case("ends", "ends", count=5, **keys),
                               case("stream", "stream", count=5, **keys)))
        for row in self.rows().values():
            self.assertRegex(row["libhs"], TIME)
            self.assertRegex(row["remark"], r"^libhs \d+\.\d\dx hyperscan$")
        self.bench(self.folder(case("wrong", "ends", count=4, **keys)),
                   "--benchmark_filter=/libhs", status=1)
        self.assertEqual(self.rows()["wrong"]["libhs"], "WRONG")

    def test_perl_syntax_reaches_trawl(self):
        keys = {"patterns": ["a++a|b$"], "haystack": "aa aa b\n", "engines": "pcre2-jit"}
        self.bench(self.folder(case("perl", syntax="perl", count=1, **keys)))
        self.assert_timed(self.rows()["perl"], ["pcre2-jit"])

    @unittest.skipUnless("hyperscan" in PEERS, "needs a peer that takes several patterns")
    def test_searches_and_builds_are_summed_up_apart(self):
        self.bench(self.folder(case("a"), case("b", patterns=["ab", "c"]), case("c", "compile")))
        ratios = {name: float(row["ratio"]) for name, row in self.rows().items()}
        self.assertIn("\nsearches: 2 compared (1 of several patterns)", self.output)
        self.assertIn("\nbuilds: 1 compared (0 of several patterns)", self.output)
        least = re.findall(r"geometric mean [\d.]+x, least ([\d.]+)x .* \d behind", self.output)
        self.assertEqual(list(map(float, least)), [min(ratios["a"], ratios["b"]), ratios["c"]])

    def test_a_case_too_short_to_time_alone_can_be_repeated(self):
        self.bench(self.folder(case("short")), "--benchmark_repetitions=5")
        self.assert_timed(self.rows()["short"], PEERS)

    def test_the_machine_is_named(self):
        self.bench(self.folder(case("a")), TRAWL_ISA="scalar")
        self.assertRegex(self.output, r"\ncpu: \S.*; tier: scalar\n")

    def test_a_file_as_rebar_writes_it_runs_on_all_peers(self):
        self.bench(self.folder(case("a", max_iters=1000000, max_warmup_time=1500000000)))
        self.assert_timed(self.rows()["a"], PEERS)

    def test_a_list_of_engines_limits_the_peers(self):
        self.bench(self.folder(case("a", engines="trawl,other,re2,hyper"),
                               case("b", engines="trawl")))
        self.assert_timed(self.rows()["a"], ["re2"])
        self.assertEqual(self.rows()["b"]["remark"], "counts 2, unchecked")

    def test_a_wrong_count_fails_and_the_rest_still_run(self):
        self.bench(self.folder(case("wrong", count=3), case("right", count=2)), status=1)
        self.assertEqual(self.rows()["wrong"]["trawl"], "WRONG")
        self.assertEqual(self.rows()["wrong"]["remark"], "counts 2, but the file says 3")
        self.assert_timed(self.rows()["right"], PEERS)
        self.assertIn("wrong, refused or failed: 1\n", self.output)

    @unittest.skipUnless({"re2", "pcre2-jit"} <= set(PEERS), "needs two peers that disagree")
    def test_without_a_count_the_peers_decide(self):
        keys = {"patterns": [r"\w"], "haystack": "é", "unicode": "true"}
        folder = self.folder(case("listed", engines="pcre2-jit,re2", **keys), case("any", **keys))
        self.bench(folder, status=1)
        self.assertEqual(self.rows()["listed"]["remark"], "counts 1, but re2 says 0")
        self.assertRegex(self.rows()["any"]["trawl"], TIME)
        self.assertRegex(self.rows()["any"]["re2"], r"\*$")
        self.bench(folder, "--benchmark_filter=listed/trawl", status=1)

    def test_a_count_of_every_end_does_not_overrule_one_without_overlaps(self):
        self.bench(self.folder(case("a", patterns=["a+", "b"], haystack="aaa b")))
        self.assertEqual(self.rows()["a"]["remark"], "counts 2, unchecked")

    def test_a_refused_pattern_fails(self):
        self.bench(self.folder(case("a", patterns=["("])), "--benchmark_repetitions=2", status=1)
        self.assertEqual(self.rows()["a"]["trawl"], "refused")
        self.assertIn("remark", self.rows()["a"])

    def test_other_models_are_listed_as_skipped(self):
        models = ["regex-redux", "unheard-of"]
        self.bench(self.folder(*(case(f"a/{model}", model, []) for model in models)))
        for model in models:
            self.assertIn(f"\nskipped: a/{model} (model {model})\n", self.output)

    def test_the_filter_selects_among_several_folders(self):
        first = self.folder(case("in/a"), case("out/b", count=9), case("out/c", "regex-redux"))
        self.bench(first, "--rebar", self.folder(case("in/d")), "--benchmark_filter=^rebar/in/")
        self.assertEqual(list(self.rows()), ["in/a", "in/d"])
        self.assertNotIn("out/", self.output)

    def test_a_malformed_file_is_named_with_the_byte(self):
        faults = {
            b"model": "byte 5: expected ':' after a key",
            b"\nmodel:5:count\n": "byte 0: expected ':' after a key",
            b"model:5": "byte 7: expected ':' after a length",
            b"model::\n": "byte 6: expected a digit",
            b"model:-5:count\n": "byte 6: expected a digit",
            b"model:99999999999999999999:": "byte 6: the number is too large",
            b"model:5:cou": "byte 8: the file ends within the value",
            b"model:5:count": "byte 13: expected a newline",
            b"model:4:count\n": "byte 12: expected a newline",
            b"unicode:3:yes\n": "byte 10: expected 'true' or 'false'",
            b"count:2:1x\n": "byte 9: expected a digit",
            b"name:1:a\n": "byte 9: the file ends without a model",
            b"model:5:count\n": "byte 14: the file ends without a haystack",
            b"model:5:count\nhaystack:0:\n": "byte 26: the file ends without a pattern",
            b"": "the file is empty",
        }
        for contents, message in faults.items():
            with self.subTest(contents):
                folder = self.folder(contents)
                self.bench(folder, status=2)
                self.assertIn(f"{folder}/00.klv: {message}", self.errors)

    def test_a_folder_without_cases_is_an_error(self):
        folder = self.folder(case("a"), suffix=".txt")
        self.bench(folder, status=2)
        self.assertIn("no .klv or .klv.xz file", self.errors)
        self.bench(f"{folder}/missing", status=2)
        self.assertIn(f"{folder}/missing: ", self.errors)

    def test_other_workloads_do_not_go_with_it(self):
        self.bench(self.folder(case("a")), "--mib", "1", status=2)
        self.assertIn("wrong arguments", self.errors)

    @unittest.skipUnless(HAS_LZMA, "built without liblzma")
    def test_xz_files_are_unpacked(self):
        packed = lzma.compress(case("a", haystack="ab " * 50000, count=50000))
        self.bench(self.folder(packed, suffix=".klv.xz"))
        self.assert_timed(self.rows()["a"], PEERS)
        faults = {
            packed[:40]: "00.klv.xz: byte 40: the xz data is cut short",
            case("a"): "this is not an xz file",
            lzma.compress(b"model"): "00.klv.xz (unpacked): byte 5: ",
        }
        for contents, message in faults.items():
            self.bench(self.folder(contents, suffix=".klv.xz"), status=2)
            self.assertIn(message, self.errors)

    @unittest.skipIf(HAS_LZMA, "built with liblzma")
    def test_xz_files_need_liblzma(self):
        self.bench(self.folder(lzma.compress(case("a")), suffix=".klv.xz"), status=2)
        self.assertIn("00.klv.xz: this build has no liblzma", self.errors)

    def test_control_characters_are_escaped(self):
        name = "é\x1b[2J\n\x9b".encode() + b"\xff"
        self.bench(self.folder(case(name), case("b", "\x1b")))
        self.assertEqual(list(self.rows()), [r"é\x1b[2J\x0a\xc2\x9b\xff"])
        self.assertIn(r"skipped: b (model \x1b)", self.output)
        self.assertNotIn("\x1b", self.output + self.errors)
        for contents in b"", b"model":
            self.bench(self.folder(contents, suffix="\x1b.klv"), status=2)
            self.assertIn(r"00\x1b.klv: ", self.errors)
