"""trawl.columns on real pyarrow and Polars columns gives what a call for each row does."""

import gc
import random
import re
import threading
import unittest
import warnings

import polars
import pyarrow

import trawl
from against_re_test import FLAGS, Inventor
from support import IS_SANITIZED, assert_lets_threads_run, log_lines, malloced_bytes
from trawl import columns

LAYOUTS = (pyarrow.string(), pyarrow.large_string(), pyarrow.string_view())
LOGIN = r"(?P<user>\w+) from (?P<ip>[\d.]+)(?: port (?P<port>\d+))?"
ROWS = ["ann from 10.0.0.1 port 22", None, "", "nothing", "é from 1.2", "bob from 192.168.100.200"]


def listed(column):
    array = pyarrow.array(column)
    array.validate(full=True)
    return array.to_pylist()


def by_rows(rules, rows):
    """The four answers. Unnamed groups are left out if any group has a name."""
    matches = [None if row is None else rules.classify(row) for row in rows]
    answers = {
        "contains": [None if row is None else bool(match) for row, match in zip(rows, matches)],
        "count": [None if row is None else rules.count(row) for row in rows],
        "classify": [match and match.index for match in matches]}
    if rules.groups:
        nulls = dict.fromkeys(rules.groupindex or map(str, range(1, rules.groups + 1)))
        answers["extract"] = [nulls if not match else nulls | (
            match.groupdict() if rules.groupindex
            else {str(number): text for number, text in enumerate(match.groups(), 1)})
            for match in matches]
    return answers


class Columns(unittest.TestCase):
    def assert_like_rows(self, rules, rows, *given):
        for question, expected in by_rows(rules, rows).items():
            for column in given:
                found = listed(getattr(columns, question)(rules, column))
                self.assertEqual(len(found), len(rows))
                wrong = [one for one in zip(rows, found, expected) if one[1] != one[2]]
                self.assertEqual(wrong[:2], [], (question, rules.pattern, rules.flags))

    def test_each_question_has_its_type_and_keeps_nulls(self):
        rules, array = trawl.compile(["nothing", LOGIN]), pyarrow.array(ROWS)
        for question, kind, expected in (
                (columns.contains, pyarrow.bool_(), [True, None, False, True, True, True]),
                (columns.count, pyarrow.int64(), [1, None, 0, 1, 1, 1]),
                (columns.classify, pyarrow.int32(), [1, None, None, 0, 1, 1])):
            result = question(rules, array)
            self.assertEqual((len(result), pyarrow.array(result).type, listed(result)),
                             (6, kind, expected))
        table = pyarrow.table(columns.extract(rules, array, types={"port": int}))
        self.assertEqual(table.to_pydict(),
                         {"user": ["ann", None, None, None, "é", "bob"],
                          "ip": ["10.0.0.1", None, None, None, "1.2", "192.168.100.200"],
                          "port": [22, None, None, None, None, None]})

    def test_polars_gives_and_takes_them(self):
        frame = polars.DataFrame({"line": ROWS})
        found = frame.filter(polars.Series(columns.contains("from", frame["line"])))
        fields = polars.DataFrame(columns.extract(LOGIN, found["line"], types={"port": float}))
        self.assertEqual(fields.rows(), [("ann", "10.0.0.1", 22.0), ("é", "1.2", None),
                                         ("bob", "192.168.100.200", None)])
        self.assertEqual(polars.Series(columns.extract(LOGIN, frame["line"])).struct[1].to_list(),
                         frame["line"].str.extract(LOGIN, 2).to_list())

    def test_every_layout_slice_and_chunking(self):
        rules, rows = trawl.compile([LOGIN, "^$", "(?P<user>no)thing"]), ROWS * 4
        for layout in LAYOUTS:
            array = pyarrow.array(rows, layout)
            for start, end in ((0, 24), (1, 24), (7, 9), (9, 23), (5, 5), (24, 24)):
                cuts = sorted([start, end, (start + end) // 2, (start + end) // 2,
                               min(start + 3, end)])
                chunks = [pyarrow.array(rows[:b], layout)[a:] for a, b in zip(cuts, cuts[1:])]
                self.assert_like_rows(rules, rows[start:end], array[start:end],
                                      pyarrow.chunked_array(chunks), polars.Series(rows)[start:end])
            self.assert_like_rows(rules, [], pyarrow.chunked_array([], layout))
        self.assert_like_rows(rules, [None] * 3, pyarrow.nulls(3), polars.Series([None] * 3))
        series = polars.concat([polars.Series(ROWS), polars.Series(ROWS[::-1])], rechunk=False)
        self.assert_like_rows(rules, series.to_list(), series)

    def test_binary_columns_take_bytes_patterns(self):
        rows = [b"k=\xff\0", None, b"k=" + b"\x80" * 20, b"none"]
        self.assert_like_rows(trawl.compile(rb"k=(?P<v>.+)"), rows, polars.Series(rows), *(
            pyarrow.array(rows, layout) for layout in (pyarrow.binary(), pyarrow.large_binary(),
                                                       pyarrow.binary_view())))

    def test_a_null_rows_hidden_text_is_not_searched(self):
        rows = log_lines(3000)
        hidden = pyarrow.array([number % 7 != 3 for number in range(len(rows))])
        array = pyarrow.Array.from_buffers(pyarrow.string(), len(rows), [
            hidden.buffers()[1], *pyarrow.array(rows).buffers()[1:]])
        self.assert_like_rows(trawl.compile(LOGIN), array.to_pylist(), array)

    # The second batch of 1,024 rows is always filtered as one text, in which rows run together.
    def test_random_patterns_find_no_match_across_rows_and_lose_none(self):
        warnings.simplefilter("ignore", FutureWarning)
        chance, compared = random.Random(1), 0
        while compared < (30 if IS_SANITIZED else 150):
            inventor = Inventor(chance, False)
            needed = chance.choice(["", "c", "cc", "-1"])
            sources = [f"(?:{inventor.pattern(1)}){needed}(?:{inventor.pattern(1)})"
                       for _ in range(chance.choice((1, 1, 1, 3)))]
            try:
                rules = trawl.compile(sources, chance.choice(FLAGS))
            except trawl.error:
                continue
            compared += 1
            texts = [None] + [re.sub("[\ud800-\udfff]", "", inventor.text()) for _ in range(60)]
            if chance.random() < 0.5:
                texts = [text for text in texts if text is None or text.isascii()]
            rows = chance.choices(texts, k=1024 + 400)
            self.assert_like_rows(rules, rows, pyarrow.array(rows, chance.choice(LAYOUTS)))

    def test_logs_with_short_and_shuffled_rows(self):
        chance = random.Random(2)
        rows = [chance.choice([line] * 8 + [None, "", "a from 1", "x=1"])
                for line in log_lines(4000)]
        series = polars.Series(rows)
        for pattern, options in (
                (LOGIN, {}), (r"\b\d{1,3}(?:\.\d{1,3}){3}\b", {}), (r"([a-z]+)=(\S+)", {}),
                (r"^\S+ (\w+)$|(\d)$", {}), (r"(?i)FAILED.*port", {}), ([LOGIN, "took", "x=1"], {}),
                (["from 1", "ms"], {"literal": True}),
                (["1x", "É"], {"literal": True, "flags": re.I}),
                ("pasword", {"errors": 1}), (["om", "from", "m"], {"mode": "all"}),
                (["(?P<a>fr)", "(?P<a>from)"], {"mode": "longest"}),
                ("from %{IP:ip}", {"syntax": "grok"})):
            rules = trawl.compile(pattern, **options)
            self.assert_like_rows(rules, rows, series, pyarrow.array(rows))
            self.assert_like_rows(rules, series.sort().to_list(), series.sort())

    def test_wide_rows_among_narrow_ones(self):
        rows = ["nothing to see here", "josé from ١.٢", "ann from 1.2", "éx1 or x1é"] * 600
        for source in (LOGIN, r"\bx1\b", "(.{4}) from"):
            self.assert_like_rows(trawl.compile(source), rows, pyarrow.array(rows))

    def test_a_group_of_bytes_never_splits_a_character(self):
        rules = trawl.compile(r"((?-u:.))((?-u:.))", syntax="default")
        for layout in LAYOUTS:
            self.assert_like_rows(rules, ["é", "aé"], pyarrow.array(["é", "aé"], layout))

    def test_typed_fields(self):
        rows = ["n=12 t=1.5", "n=-9223372036854775808 t=1e3", "n=9223372036854775808 t=x",
                "n=x t=-.5"]
        rules = trawl.compile("n=%{NOTSPACE:n:int} t=%{NOTSPACE:t:float}", syntax="grok")
        self.assertEqual(polars.DataFrame(columns.extract(rules, polars.Series(rows))).rows(),
                         [(12, 1.5), (-2**63, 1000.0), (None, None), (None, -0.5)])
        self.assertEqual(listed(columns.extract(rules, pyarrow.array(rows), types={"n": str}))[3],
                         {"n": "x", "t": -0.5})
        mixed = trawl.compile(["a%{INT:n:int}", "b%{NUMBER:n:float}"], syntax="grok")
        self.assertEqual(listed(columns.extract(mixed, pyarrow.array(["a1", "b1.5"]))),
                         [{"n": 1.0}, {"n": 1.5}])

    def test_views_are_extracted_without_a_copy_and_outlive_their_column(self):
        array = pyarrow.array(["key=" + "v" * 40] * 3, pyarrow.string_view())
        address = array.buffers()[2].address
        field = pyarrow.array(columns.extract("=(v+)", array)).field(0)
        del array
        gc.collect()
        self.assertEqual((field.buffers()[2].address, field.to_pylist()), (address, ["v" * 40] * 3))

    def test_a_result_can_be_read_twice_and_searched_again(self):
        result = columns.extract("(a+)", pyarrow.array(["baa", "b"]))
        self.assertEqual(listed(result), polars.Series(result).to_list())
        self.assertEqual(listed(columns.count("a", pyarrow.array(result).field(0))), [2, None])

    def test_what_is_no_column_of_strings_is_refused(self):
        for pattern, column, words in (
                ("a", ["a"], "PyCapsule"), ("a", pyarrow.array([1]), "format 'l'"),
                ("a", polars.DataFrame({"a": ["a"]}), "give one column"),
                ("a", polars.Series(["a"], dtype=polars.Categorical), "cast it"),
                ("a", pyarrow.array([b"a"]), "binary column"),
                (b"a", pyarrow.array(["a"]), "bytes pattern")):
            with self.assertRaisesRegex(TypeError, words):
                columns.contains(pattern, column)
        for pattern, types, words in (("a", None, "no pattern has a group"),
                                      ("(a)", {"b": int}, "no field is named 'b'"),
                                      ("(a)", {"1": list}, "must be str, int or float")):
            with self.assertRaisesRegex(ValueError, words):
                columns.extract(pattern, pyarrow.array(["a"]), types=types)

    def test_threads_share_rules_and_run_meanwhile(self):
        rules, array, results = trawl.compile(LOGIN), pyarrow.array(log_lines(5000)), []
        threads = [threading.Thread(target=lambda: results.append(listed(columns.extract(
            rules, array)))) for _ in range(4)]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()
        self.assertEqual(results, [by_rows(rules, array.to_pylist())["extract"]] * 4)
        long = pyarrow.chunked_array([array] * 20)
        assert_lets_threads_run(lambda: columns.count(rules, long))

    @unittest.skipIf(IS_SANITIZED, "the sanitizer has its own malloc")
    def test_nothing_leaks(self):
        def work(times):
            for layout in LAYOUTS * times:
                array = pyarrow.array(rows, layout)
                for result in (columns.extract(LOGIN, array), columns.count(LOGIN, array)):
                    result.__arrow_c_stream__(), result.__arrow_c_array__()  # and never read
                    pyarrow.array(result), pyarrow.chunked_array(result)
                self.assertRaises(TypeError, columns.contains, b"a", array)

        rows = log_lines(500)
        work(20)
        before = pyarrow.total_allocated_bytes(), malloced_bytes()
        work(300)
        self.assertEqual(pyarrow.total_allocated_bytes(), before[0])
        self.assertLess(malloced_bytes() - before[1], 16 << 10)
