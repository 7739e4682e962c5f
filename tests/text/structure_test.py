"""Each call on a text's structure, against its definition."""

import ctypes
import os.path
import random
import unittest
from ctypes import byref, c_size_t, c_void_p

from library import (SEEDED, TEXTS, Record, Refused, array, ask, call, generated, patchwork,
                     records, result_of, strings, words)

TREES = ["divsufsort", "ukkonen", "mccreight", "farach"]
FIBONACCI = b"abaababaabaab"


def places(text, word):
    return [at for at in range(len(text)) if text.startswith(word, at)]


def substrings(text):
    return {text[i:j] for i in range(len(text)) for j in range(i + 1, len(text) + 1)}


def agreement(a, b):
    return len(os.path.commonprefix([a, b]))


def borders_of(text):
    return [size for size in range(len(text)) if text[:size] == text[len(text) - size:]]


def is_covered(text, size):
    starts = places(text, text[:size])
    return all(b - a <= size for a, b in zip(starts, starts[1:]))


def runs_of(text):
    found = {}
    for period in range(len(text) // 2, 0, -1):
        start = 0
        for at in range(len(text) - period + 1):
            if at == len(text) - period or text[at] != text[at + period]:
                if at - start >= period:
                    found[start, at + period - start] = period
                start = at + 1
    return sorted((*span, period) for span, period in found.items())


def sorted_suffixes(text, algorithm):
    suffixes, lcp = ((ctypes.c_uint32 * len(text))() for _ in range(2))
    call("suffix_array", text, algorithm, suffixes, lcp)
    return list(suffixes), list(lcp)


class Definitions(unittest.TestCase):
    def test_borders_periods_and_covers(self):
        for text in TEXTS:
            prefixes = [text[:end] for end in range(1, len(text) + 1)]
            borders = [max(borders_of(prefix)) for prefix in prefixes]
            self.assertEqual(array("borders", text), borders)
            self.assertEqual(array("z", text),
                             [agreement(text, text[at:]) for at in range(len(text))])
            self.assertEqual(array("covers", text), [
                max(size for size in borders_of(prefix) if size == 0 or is_covered(prefix, size))
                for prefix in prefixes], text)
            self.assertEqual(records("periods", "period", text),
                             [(len(text) - size,) for size in reversed(borders_of(text))])
            self.assertEqual(sorted(records("border_tree", "length other count", text)), [
                (0, 0, len(text) + 1),
                *((len(p), b, len(places(text, p))) for p, b in zip(prefixes, borders))])

    def test_palindromes(self):
        for text in TEXTS:
            spans = [(i, j - i) for i in range(len(text)) for j in range(i + 1, len(text) + 1)
                     if text[i:j] == text[i:j][::-1]
                     and (i == 0 or j == len(text) or text[i - 1] != text[j])]
            for algorithm in ["manacher", "hashes"]:
                self.assertEqual(records("palindromes", "start length", text, algorithm),
                                 sorted(spans, key=lambda span: 2 * span[0] + span[1]))

    def test_hashes_tell_substrings_apart_and_differ_each_time(self):
        for text in SEEDED:
            both = [result_of(c_void_p, "hashes_new", text) for _ in range(2)]
            pairs = {(text[i:j], ask("hash", both[0], i, j - i))
                     for i in range(len(text)) for j in range(i + 1, len(text) + 1)}
            self.assertEqual({len(pairs), len({b for _, b in pairs})}, {len(substrings(text))})
            self.assertNotEqual(*(ask("hash", hashes, 0, 9) for hashes in both))
            self.assertEqual(ask("hash", both[0], 1, len(text)), 2**64 - 1)
            for hashes in both:
                ask("hashes_free", hashes)

    def test_a_trie_walks_in_order(self):
        inserted = random.Random(1).choices(strings(b"a\0\xff", 4), k=150)
        trie = c_void_p(ask("trie_new"))
        for word in inserted:
            call("trie_insert", trie, word)
        for prefix in strings(b"a\0\xff", 5):
            self.assertEqual(ask("trie_count", trie, prefix), inserted.count(prefix))
            self.assertEqual(words("trie_walk", trie, prefix), sorted(
                {(word, inserted.count(word)) for word in inserted if word.startswith(prefix)}))
        ask("trie_free", trie)

    def test_suffix_arrays_and_trees(self):
        for text in TEXTS:
            order = sorted(range(len(text)), key=lambda at: text[at:])
            lcp = [agreement(text[a:], text[b:]) for a, b in zip([len(text), *order], order)]
            forks = {b"", *(text[at:at + size] for at, size in zip(order, lcp))}
            nodes = sorted([*((word, len(places(text, word)) + (not word)) for word in forks),
                            *((text[at:], 1) for at in range(len(text) + 1))])
            trees = [records("suffix_tree", "start length count other", text, t) for t in TREES]
            self.assertEqual(sorted((text[s:s + n], count) for s, n, count, _ in trees[0]), nodes)
            for algorithm, tree in zip(TREES, trees):
                self.assertEqual(sorted_suffixes(text, algorithm), (order, lcp), (algorithm, text))
                self.assertEqual(tree, trees[0])

    def test_questions_to_an_index(self):
        for text in TEXTS[::3]:
            repeated = [w for w in substrings(text) if text.find(w) != text.rfind(w)]
            longest = min(repeated, key=lambda word: (-len(word), text.find(word)), default=b"")
            a, b = text[:len(text) // 2], text[len(text) // 2:]
            shared = min(substrings(a) & substrings(b), key=lambda w: (-len(w), a.find(w)),
                         default=b"")
            for algorithm in [*TREES, "dawg"]:
                index = result_of(c_void_p, "index_new", text, algorithm)
                self.assertEqual(result_of(ctypes.c_uint64, "distinct", index).value,
                                 len(substrings(text)))
                self.assertEqual(result_of(Record, "longest_repeat", index).pick("start length"),
                                 (text.find(longest), len(longest)))
                for word in [b"", b"a", b"ba", text[2:5], text + b"a"]:
                    self.assertEqual(records("locate", "start", index, word),
                                     [(at,) for at in places(text, word)], (algorithm, text))
                    self.assertEqual(ask("count", index, word), len(places(text, word)))
                ask("index_free", index)
                self.assertEqual(
                    result_of(Record, "common", a, b, algorithm).pick("start other length"),
                    (a.find(shared), b.find(shared), len(shared)))

    def test_factorizations(self):
        for text in TEXTS:
            factors = [text[s:s + n] for s, n in records("lyndon", "start length", text)]
            self.assertEqual((b"".join(factors), factors), (text, sorted(factors, reverse=True)))
            self.assertTrue(all(w < w[at:] for w in factors for at in range(1, len(w))))
            for name, choose, key in [("least_suffix", min, lambda at: text[at:]),
                                      ("greatest_suffix", max, lambda at: text[at:]),
                                      ("least_rotation", min, lambda at: text[at:] + text[:at])]:
                self.assertEqual(result_of(c_size_t, name, text).value,
                                 choose(range(len(text)), key=key, default=0), (name, text))
            end = 0
            for start, length, other in records("lz", "start length other", text):
                most = max((agreement(text[at:], text[start:]) for at in range(start)), default=0)
                self.assertEqual((start, length, other < start), (end, max(most, 1), most > 0))
                self.assertEqual(text[other:other + length], text[start:start + length])
                end += length
            self.assertEqual(end, len(text))

    def test_runs_and_repetitions(self):
        for text in TEXTS:
            runs = runs_of(text)
            for algorithm in ["kolpakov-kucherov", "main-lorentz"]:
                self.assertEqual(records("runs", "start length period", text, algorithm), runs)
            firsts = {text[run[0]:run[0] + run[1]]: run for run in reversed(runs)}
            self.assertEqual(records("leftmost_runs", "start length period", text),
                             sorted(firsts.values()))
            triples = [(at, size, agreement(text[at:], text[at + size:]) // size + 1)
                       for at in range(len(text)) for size in range(1, (len(text) - at) // 2 + 1)
                       if text.startswith(word := text[at:at + size], at + size)
                       and (word * 2).find(word, 1) == size and not text[:at].endswith(word)]
            for algorithm in ["runs", "crochemore", "main-lorentz"]:
                self.assertEqual(records("repetitions", "start period count", text, algorithm),
                                 triples, (algorithm, text))

    def test_repeats_cannot_be_extended(self):
        for text in TEXTS:
            expected = sorted(
                (starts[0], len(word), len(starts)) for word in substrings(text)
                if text.find(word) != text.rfind(word) and (starts := places(text, word))
                and len({text[:at][-1:] for at in starts}) > 1
                and len({text[at + len(word):][:1] for at in starts}) > 1)
            for algorithm in ["intervals", "franek-smyth-tang"]:
                self.assertEqual(sorted(records("repeats", "start length count", text, algorithm)),
                                 expected, (algorithm, text))

    def test_algorithms_agree_on_long_texts(self):
        for text in [bytes(30_000), generated("fibonacci", 20_000),
                     *(patchwork(random.Random(n), 3000 + n, b"abc"[n % 2:]) for n in range(12))]:
            for algorithm in TREES[1:]:
                self.assertEqual(sorted_suffixes(text, algorithm), sorted_suffixes(text, None))
            for name, algorithm in [("runs", "main-lorentz"), ("repetitions", "crochemore"),
                                    ("repeats", "franek-smyth-tang"), ("palindromes", "hashes")]:
                self.assertEqual(records(name, "start length period count", text, algorithm),
                                 records(name, "start length period count", text, None))


class WorkedExamples(unittest.TestCase):
    def test_of_the_textbook(self):
        self.assertEqual(array("covers", b"abaababaabaababaabababa"),
                         [0, 0, 0, 0, 0, 3, 0, 3, 0, 5, 6, 0, 5, 6, 0, 8, 9, 10, 11, 0, 8, 0, 3])
        self.assertEqual([FIBONACCI[s:s + n] for s, n in records("lz", "start length", FIBONACCI)],
                         b"a b a aba baaba ab".split())
        self.assertIn((0, 5, 3), records("repeats", "start length count", FIBONACCI, None))

    def test_strings(self):
        self.assertEqual(generated("fibonacci", 13), FIBONACCI)
        self.assertEqual(generated("thue-morse", 8), b"abbabaab")
        self.assertEqual(generated("square-free", 11), b"abcabacabcb")
        self.assertEqual(records("runs", "start", generated("square-free", 9999), None), [])
        self.assertEqual([word for word, _ in words("canonical", 3, 26)],
                         b"aaa aab aba abb abc".split())
        self.assertEqual([len(words("canonical", n, 26)) for n in range(7)],
                         [1, 1, 2, 5, 15, 52, 203])
        self.assertEqual(len(words("canonical", 6, 2)), 32)

    def test_refusals_say_why(self):
        with self.assertRaisesRegex(Refused, "choose from manacher, hashes"):
            records("palindromes", "start", b"a", "magic")
        with self.assertRaisesRegex(Refused, "limit of 16777216 bytes"):
            records("repetitions", "start", bytes(2**24 + 1), None)
        with self.assertRaisesRegex(Refused, "limit of 512 bytes"):
            call("approximate_period", bytes(513), 1, byref(Record()))
        with self.assertRaisesRegex(Refused, "NULL"):
            call("borders", b"a", None)
