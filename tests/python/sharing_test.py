"""Patterns in pickles, threads and processes, and the memory that they use."""

import concurrent.futures
import gc
import importlib.util
import multiprocessing
import pickle
import re
import subprocess
import sys
import unittest
import weakref
from pathlib import Path

import trawl
from support import assert_lets_threads_run, log_lines, malloced_bytes

STORED = Path(__file__).with_name("stored")


def examples():
    """stored/ has a pickle of these in each format. Each rule needs its options to match."""
    return [(trawl.compile(r"(?P<word>é+)$", re.I | re.M), "ÉÉ\nx", 0, {"word": "ÉÉ"}),
            (trawl.compile({"dot": b".", "star": b"*"}, literal=True), b"a*", 1, {}),
            (trawl.compile("%{ID:n:int}", syntax="grok", definitions={"ID": r"\d+"}), "7", 0,
             {"n": 7}),
            (trawl.compile(["cart", "dog"], errors=1, metric="hamming", mode="all"), "cat dig",
             1, {})]


class Pickles(unittest.TestCase):
    def assert_are_the_examples(self, loaded):
        self.assertEqual(loaded, [example[0] for example in examples()])
        for rules, (_, text, index, fields) in zip(loaded, examples()):
            match = rules.classify(text)
            self.assertEqual((match.index, match.fields()), (index, fields))
        self.assertEqual(loaded[1].names, ("dot", "star"))

    def test_every_protocol(self):
        for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
            self.assert_are_the_examples(
                pickle.loads(pickle.dumps([example[0] for example in examples()], protocol)))

    def test_a_file_of_every_format_so_far_opens(self):
        _, (current, _) = trawl.compile("a").__reduce__()
        for version in range(1, current + 1):
            self.assert_are_the_examples(pickle.loads((STORED / f"{version}.pickle").read_bytes()))

    def test_a_later_format_is_refused(self):
        load, (version, fields) = trawl.compile("a").__reduce__()
        self.assertRaisesRegex(ValueError, "upgrade Trawl", load, version + 1, fields)

    def test_patterns_and_errors_cross_processes(self):
        afresh = multiprocessing.get_context("spawn")
        with concurrent.futures.ProcessPoolExecutor(1, afresh) as pool:
            self.assertEqual(pool.submit(trawl.compile(["a", "b"]).which, "b").result(), [1])
            raised = pool.submit(trawl.compile, ["a", "b("]).exception()
        self.assertEqual((type(raised), raised.index, raised.pos), (trawl.error, 1, 1))


class Threads(unittest.TestCase):
    def test_they_share_a_set_from_its_first_use(self):
        def answers(rules, text):
            return (rules.findall(text), rules.which(text), rules.classify(text).regs,
                    rules.match(text).span(), rules.sub(r"<\1>", text))

        sources = [r"for (\w+)", r"(\d+)ms\b", r"^(\d+)"]
        texts = ["\n".join(log_lines(600, seed)) for seed in range(8)]
        expected = [answers(trawl.compile(sources), text) for text in texts]
        with concurrent.futures.ThreadPoolExecutor(8) as pool:
            for _ in range(5):
                self.assertEqual(list(pool.map(answers, [trawl.compile(sources)] * 8, texts)),
                                 expected)

    def test_they_share_an_iterator_without_losing_a_match(self):
        def drain(_):
            found = []
            while True:
                try:
                    found.append(next(matches).start())
                except StopIteration:
                    return found
                except ValueError:  # as re says, when another thread is in it
                    pass

        matches = trawl.finditer("a", ("a" + "b" * 100) * 20_000)
        with concurrent.futures.ThreadPoolExecutor(4) as pool:
            self.assertEqual(sorted(sum(pool.map(drain, range(4)), [])),
                             list(range(0, 2_020_000, 101)))

    @unittest.skipUnless(importlib.util.find_spec("_xxsubinterpreters"), "it is 3.11's and 3.12's")
    def test_a_subinterpreter_as_mod_wsgi_has(self):
        script = r"import trawl; print(trawl.match(r'\w+', 'é' * 20000).end(), flush=True)"
        printed = subprocess.check_output([sys.executable, "-c", (
            f"import _xxsubinterpreters as s; s.run_string(s.create(isolated=False), {script!r})")],
            timeout=60)
        self.assertEqual(printed, b"20000\n")

    def test_long_scans_release_the_gil(self):
        rules, text = trawl.compile(r"[a-z]+\d\b"), "no match " * 100_000
        stream = rules.stream()
        for work in (rules.search, rules.findall, rules.split, rules.is_match, rules.count,
                     rules.which, rules.classify, stream.write, trawl.compile(r"[\w ]*\d").match,
                     lambda text: rules.sub("", text), lambda text: list(rules.finditer(text))):
            assert_lets_threads_run(lambda: work(text))
        self.assertRaises(AssertionError, assert_lets_threads_run, lambda: rules.search("short"))


def use_everything(rules, text, template):
    for method in (rules.search, rules.match, rules.fullmatch, rules.findall, rules.split,
                   rules.is_match, rules.count, rules.which, rules.classify, rules.finditer):
        method(text)
    for match in rules.finditer(text):
        (match.groups(), match.groupdict(), match.fields(), match.regs, match.lastgroup,
         repr(match),
         match.group(0, "n"), match.expand(template), match.re, match.string)
    rules.subn(template, text), rules.sub(lambda match: match[0], text)
    stream = rules.stream()
    stream.write(text), stream.close(), rules.stream().write(text)
    for failing in (lambda: rules.search(1), lambda: rules.search(text, "a"), lambda: match["x"],
                    lambda: rules.sub(lambda _: 1, text), lambda: rules.sub(lambda _: [][0], text),
                    lambda: stream.write(text)):
        try:
            failing()
        except (TypeError, IndexError, ValueError):
            continue
        raise AssertionError("it did not fail")


def live_blocks():
    gc.collect()
    sys._clear_type_cache()  # which keeps the names of up to 4,096 attributes that were looked up
    return sys.getallocatedblocks()


class Leaks(unittest.TestCase):
    def assert_steady(self, work, times):
        for _ in range(times // 4):
            work()
        blocks, malloced = live_blocks(), malloced_bytes()
        for _ in range(times):
            work()
        self.assertLess(live_blocks() - blocks, times // 2)
        self.assertLess(malloced_bytes() - malloced, 16 * times)

    def test_searching_keeps_no_object_and_no_memory(self):
        many = "(x)?" * 60
        for sources, text, template in (([r"(?P<n>\d+)", many + "k"], "é k=12 \udc80" * 40, r"\1-"),
                                        ([rb"(?P<n>\d+)"], bytearray(b"k=12 "), rb"\1-")):
            rules = trawl.compile(sources)
            use_everything(rules, text, template)
            held = [rules, text, template, trawl.Match]
            counts = list(map(sys.getrefcount, held))
            self.assert_steady(lambda: use_everything(rules, text, template), 400)
            self.assertEqual(list(map(sys.getrefcount, held)), counts)

    def test_compiling_keeps_no_memory(self):
        def work():
            trawl.compile([r"(?P<n>\w+)=\d", "b"]).fullmatch("é=1")
            self.assertRaises(trawl.error, trawl.compile, ["a", "("], syntax="perl")

        self.assert_steady(work, 200)

    def test_an_iterator_over_a_view_is_collected_from_a_cycle(self):
        text = bytearray(b"aaaa")
        cycle = [trawl.finditer(b"a", memoryview(text))]
        cycle.append(cycle)
        del cycle
        gc.collect()
        text.clear()  # which raises while it is exported

    def test_a_match_that_its_own_text_holds_is_collected(self):
        class Line(str):
            pass

        line = Line("a")
        line.match, line.matches = trawl.search("a", line), trawl.finditer("a", line)
        alive = weakref.ref(line)
        del line
        gc.collect()
        self.assertIsNone(alive())
